"""The tolerance of each way to write a table, as docs/verdicts.md gives it, and the verdicts at its edge."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction as F

import numpy
import pytest
from flint import fmpq

from support.tables import WIDE, exact, named, only, printed
from wavecert.oracle import build
from wavecert.oracle.kernel.errors import ABSENT, ExactFilter, Tap
from wavecert.oracle.model.decimals import is_plainly_exact
from wavecert.oracle.readers.numbers import parse_number
from wavecert.reference.algebra.radicals import Radical

DB2 = exact("db2")["rec_lo"]
DB2_IN_ROOTS = [f"({a} + {b}*sqrt(3))/(4*sqrt(2))" for a, b in ((1, 1), (3, 1), (3, -1), (1, -1))]
DB4 = exact("db4")["rec_lo"]


def tolerances(*sources, **options):
    result = only(*sources, **options)
    return [F(int(tap.tolerance.p), int(tap.tolerance.q)) for each in result.taps for tap in each.taps]


def powers(*places):
    return [F(1, 10**n) for n in places]


def moved(taps, index, by):
    with localcontext(WIDE):
        return [Decimal(tap) + Decimal(by) * (i == index) for i, tap in enumerate(taps)]


@pytest.mark.parametrize(
    ("taps", "expected"),
    [
        (printed("db4", 8), powers(8) * 8),
        ([f"{tap:.7e}" for tap in DB4], powers(8, 8, 8, 9, 8, 9, 9, 9)),
        ([f"{tap}000" for tap in printed("db2", 6)], powers(6) * 4),
        (["0", *printed("db2", 6), "0.0"], powers(6) * 6),
        (["0.48296291", "0.8365", "0.22414387", "-0.12940952"], powers(8) * 4),
        ([round(tap * 2**15) for tap in DB2], [1] * 4),
        (printed("db2", 14), powers(14) * 4),
        (printed("db2", 15), powers(15) * 4),
        ([f"{tap:.16e}" for tap in DB2], [F(4, 2**53)] * 4),
        (printed("db2", 18), powers(18) * 4),
        ([f"{float(tap):.25f}" for tap in DB2], [F(4, 2**53)] * 4),
        (list(map(float, DB2)), [F(4, 2**53)] * 4),
        (numpy.array(DB2, dtype="float32"), [F(4, 2**24)] * 4),
        (["-1/8", "1/4", "3/4", "1/4", "-1/8"], [0] * 5),
        (["1/2", "1", "1/2"], [0] * 3),
        (["-0.125", "0.25", "0.75", "0.25", "-0.125"], [0] * 5),
    ],
    ids=[
        *("places", "significant digits", "trailing zeros", "padding", "one short tap", "fixed point"),
        *("14 digits", "15 digits", "17 digits", "18 digits", "doubles in full", "doubles", "singles"),
        *("fractions", "an integer among fractions", "exact decimals"),
    ],
)
def test_the_tolerance_follows_from_how_the_table_is_written(taps, expected):
    assert tolerances(taps) == expected


@pytest.mark.parametrize("taps", [list(map(float, DB2)), printed("db2", 30), ["1/2", "1", "1/2"]])
def test_digits_replace_every_other_tolerance(taps):
    assert set(tolerances(taps, digits=9)) == {F(1, 10**9)}


def test_fifteen_significant_digits_are_a_double():
    assert min(tolerances([f"{tap:.14e}" for tap in DB4])) == F(4, 2**53)


def test_floats_keep_their_width_however_they_print():
    singles = numpy.array(DB2, dtype="float32")
    assert only(singles).verdict == "certified"
    assert only(singles.astype("float64")).verdict == "imprecise"


def test_rational_taps_that_the_format_cannot_hold_may_be_rounded():
    masks = exact("bior3.9")["dec_lo"]
    with localcontext(WIDE):
        rounded = [f"{tap * Decimal(2).sqrt():.6f}" for tap in masks]
    assert only(rounded).verdict == "certified"


def test_an_integer_among_fractions_is_exact_and_a_decimal_is_not():
    assert tolerances(["1/3", "0.66666667", "0.33333333"]) == [0, *powers(8, 8)]
    assert tolerances(["1/3", "1", "1", "0.33333333"]) == [0, 0, 0, *powers(8)]


def test_each_filter_of_a_bank_has_the_digits_of_the_finest():
    coarse, fine = printed("db2", 6), printed("db2", 12, "rec_hi")
    assert only({"rec_lo": coarse, "rec_hi": fine}).verdict == "imprecise"


def test_the_widest_float_of_a_table_sets_its_floor():
    mixed = [numpy.float32(DB2[0]), *map(numpy.float64, DB2[1:])]
    assert only(mixed).verdict == "imprecise"


def test_a_tiny_tap_of_the_catalogue_is_held_to_a_thousandth_of_itself():
    taps = named("coif17")["rec_lo"]
    assert abs(taps[-1]) < 1e-20
    assert only([*taps[:-1], taps[-1] * 1.0009]).verdict == "certified"
    assert only([*taps[:-1], taps[-1] * 1.0011]).verdict == "imprecise"


def test_the_zeros_around_floats_have_the_floor():
    taps = named("db2")["rec_lo"]
    assert only([4e-16, *taps]).verdict == "certified"
    assert only([5e-16, *taps]).verdict == "imprecise"


def test_one_tap_that_is_a_double_by_chance_does_not_make_doubles_of_all():
    taps = printed("db2", 25)
    assert only([f"{float(DB2[0]):.25f}", *taps[1:]]).verdict == "faulty"


@pytest.mark.parametrize("by", ["1e-25", "-1e-25"])
def test_doubles_in_full_are_right_to_their_last_digit(by):
    taps = [f"{float(tap):.25f}" for tap in DB2]
    assert only(taps).verdict == "certified"
    assert only(moved(taps, 0, by)).verdict == "imprecise"


def test_dyadic_decimals_are_not_taken_for_doubles():
    taps = [Decimal(n) / 8 for n in (-1, 2, 6, 2, -1)]
    assert only(moved(taps, 0, 2.0**-52)).verdict == "faulty"


@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("sign", [1, -1])
def test_every_tap_is_held_to_the_tolerance_on_both_sides(index, sign):
    for share, is_within in (("0.999999", True), ("1.000001", False)):
        result = only(moved(DB2, index, sign * Decimal(share).scaleb(-9)), digits=9)
        assert (result.verdict == "certified") == is_within
        assert Decimal(share).scaleb(-9) <= result.max_error


@pytest.mark.parametrize("role", ["dec_lo", "dec_hi", "rec_lo", "rec_hi"])
def test_every_filter_is_held_to_the_tolerance(role):
    filters = exact("bior2.2")
    assert only(filters | {role: moved(filters[role], 2, "1.1e-9")}, digits=9).verdict == "imprecise"


def test_an_error_of_exactly_the_tolerance_is_within_it():
    taps = ["-0.125", "0.25", "0.75", "0.25", "-0.125"]
    assert only(moved(taps, 1, "1e-6"), digits=6).verdict == "certified"
    assert only(moved(taps, 1, "1.00000000000000000001e-6"), digits=6).verdict == "imprecise"


@pytest.mark.parametrize(
    ("distance", "is_within", "is_off"),
    [(9, True, False), (10, False, False), (11, False, False), (12, False, True)],
)
def test_the_radius_of_an_exact_tap_counts_against_either_answer(distance, is_within, is_off):
    tap = Tap(0, ABSENT, fmpq(), radius=fmpq(1), distance=fmpq(distance), tolerance=fmpq(10))
    assert (tap.is_within, tap.is_off, tap.error) == (is_within, is_off, distance + 1)


@pytest.mark.parametrize(("scale", "verdict"), [(1000, "certified"), (980, "undecided")])
def test_a_tolerance_above_a_thousandth_of_the_largest_tap_decides_nothing(scale, verdict):
    taps = [F(scale * n, 2000) for n in (1, 2, 1)]
    assert only(taps, digits=3).verdict == verdict


def test_one_coarse_filter_is_enough_to_decide_nothing():
    filters = exact("db2")
    small = [tap / 1024 for tap in filters["rec_hi"]]
    assert only({"rec_lo": filters["rec_lo"], "rec_hi": small}, digits=5).verdict == "undecided"


def test_a_closed_form_is_exact():
    assert only(DB2_IN_ROOTS).verdict == "certified"
    for slip in ("1/10**30", "1/10**65"):
        assert only([f"{DB2_IN_ROOTS[0]} + {slip}", *DB2_IN_ROOTS[1:]]).verdict == "faulty"


@pytest.mark.parametrize("last", ["1/10**5", "1/10**60", "0.001", "0.00390625", "3.7e-30"])
def test_a_fraction_or_a_short_decimal_beside_closed_forms_is_exact(last):
    assert only([*DB2_IN_ROOTS, "0"]).verdict == "certified"
    assert only([*DB2_IN_ROOTS, last]).verdict == "faulty"


def test_a_rounded_decimal_beside_closed_forms_has_its_own_place():
    assert only([*DB2_IN_ROOTS[:3], "-0.12940952"]).verdict == "certified"
    assert only([*DB2_IN_ROOTS[:3], "-0.12940954"]).verdict == "imprecise"
    assert only([f"{DB2_IN_ROOTS[0]} + 1/10**30", *DB2_IN_ROOTS[1:3], "-0.12940952"]).verdict == "faulty"


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_fraction_among_rounded_formulas_is_exact(sign):
    taps = ["0.70710678/sqrt(2)", "1.41421356/sqrt(2)"]
    for last, is_right in (("1/2", True), ("500000001/1000000000", False)):
        assert (only([sign + tap for tap in (*taps, last)]).verdict == "certified") == is_right


@pytest.mark.parametrize(
    ("text", "is_exact"),
    [
        *((text, True) for text in ("4.0", "0.3", "0.37", "0.125", "0.00390625", "0.0048828125")),
        *((text, False) for text in ("0.707", "0.372", "0.48296291", "0.001953125")),
    ],
)
def test_only_short_or_dyadic_decimals_are_meant_as_they_stand(text, is_exact):
    assert is_plainly_exact(parse_number(text)) == is_exact


def test_a_common_factor_scales_the_printed_places_but_not_the_digits_asked_for():
    def over_32(taps):
        return [f"{tap}/(16*sqrt(4))" for tap in taps]

    taps = [f"{32 * tap:.8f}" for tap in DB2]
    assert only(over_32(taps)).verdict == "certified"
    assert only(over_32(moved(taps, 0, "2e-8"))).verdict == "imprecise"
    assert only(over_32(moved(taps, 0, "31e-6")), digits=6).verdict == "certified"
    assert only(over_32(moved(taps, 0, "33e-6")), digits=6).verdict == "imprecise"


def test_a_fitted_scale_gives_no_more_room():
    with localcontext(WIDE):
        taps = [tap * Decimal("1.3") for tap in DB4]
    assert only(taps, digits=9).verdict == "certified"
    assert only(moved(taps, 7, "1.1e-9"), digits=9).verdict == "imprecise"


@pytest.mark.parametrize("band", ["lo", "hi"])
def test_fitted_scales_of_a_channel_must_multiply_to_its_gain_exactly(band):
    def bank(excess):
        factors = {f"dec_{band}": 1.3 * (1 + excess), f"rec_{band}": 1 / 1.3}
        return {role: [factors.get(role, 1) * x for x in taps] for role, taps in named("db2").items()}

    assert only(bank(0), digits=9).verdict == "certified"
    assert only(bank(1e-8), digits=9).verdict == "imprecise"


@pytest.mark.parametrize("step", [1, -1])
def test_a_tap_may_be_left_out_only_if_it_is_below_the_tolerance(step):
    taps = exact("db10")["rec_lo"]
    assert 1e-5 < abs(taps[-1]) < 2e-5
    assert only(taps[:-1][::step], digits=4).verdict == "certified"
    assert only(taps[:-1][::step], digits=5).verdict == "faulty"


def test_one_coarse_tap_is_enough_to_decide_nothing():
    taps = [round(1000 * tap, 2 if abs(tap) > 0.1 else 3) for tap in DB4]
    assert only([f"{tap:.4g}" for tap in taps]).verdict == "certified"
    assert only([f"{tap:.3g}" for tap in taps]).verdict == "undecided"


@pytest.mark.parametrize(("places", "is_double"), [(18, True), (60, True), (18, False)])
def test_a_lone_number_may_be_a_double_printed_in_full(places, is_double):
    tap = f"{Decimal(math.sqrt(0.5)) + Decimal('2e-18') * (not is_double):.{places}f}"
    assert (only([tap, "-" + tap]).verdict == "certified") == is_double


@pytest.mark.parametrize("spec", ["haar", "rbio2.2", "rbio3.1", "db2"])
def test_what_numpy_saves_is_certified(spec, tmp_path):
    numpy.savetxt(tmp_path / "taps.txt", named(spec)["dec_lo"])
    assert only(tmp_path / "taps.txt").verdict == "certified"


def test_a_declared_float_is_one_however_many_digits_it_prints(tmp_path):
    path = tmp_path / "taps.c"
    path.write_text(f"float h[] = {{{', '.join(f'{float(numpy.float32(tap)):.16f}f' for tap in DB2)}}};")
    assert only(path).verdict == "certified"


def test_decimals_beside_a_rounded_formula_keep_their_place():
    assert only(["0.68301270/sqrt(2)", *printed("db2", 8)[1:]]).verdict == "certified"


def test_one_rational_tap_that_fits_the_format_does_not_make_all_exact():
    taps = [F(n, 64) for n in (3, -6, -16, 38, 90, 38, -16, -6, 3)]  # the dual of bior2.4
    assert only([f"{float(tap):.4f}" for tap in taps]).verdict == "certified"


def test_a_closed_form_that_equals_the_tap_has_no_error():
    assert only(DB2_IN_ROOTS).max_error == 0
    highpass = [f"{sign}{tap}" for sign, tap in zip(["", "-"] * 2, DB2_IN_ROOTS[::-1], strict=True)]
    assert only(highpass).max_error == 0


def test_a_plain_number_beside_closed_forms_gets_the_least_of_their_tolerances():
    *own, zero = tolerances([*DB2_IN_ROOTS[:3], f"{DB2_IN_ROOTS[3]} + 1/10**200", "0"])
    assert zero == min(own) < max(own) <= F(1, 10**70)


def test_exact_taps_at_a_fitted_scale_have_no_tolerance_and_rounded_ones_keep_it():
    assert tolerances(["0.3001", "0.6002", "0.3001"]) == [0] * 3
    assert only(["0.3001", "0.6003", "0.3001"]).verdict == "certified"


@pytest.mark.parametrize("digits", [100, 300])
def test_the_exact_taps_are_as_accurate_as_the_question(digits):
    taps = build("db2", digits=digits + 5).decimals()["rec_lo"]
    assert only(taps).verdict == "certified"
    assert only([F(Decimal(tap)) for tap in taps], digits=digits).verdict == "certified"
    assert only([F(Decimal(tap)) for tap in taps]).verdict == "imprecise"


def test_lists_that_only_their_numbers_join_are_each_held_to_their_own_digits(tmp_path):
    def verdict(**lists):
        path = tmp_path / "taps.c"
        path.write_text("".join(f"double {name}[] = {{{', '.join(x)}}};\n" for name, x in lists.items()))
        return only(path).verdict

    assert verdict(first=printed("db2", 6), second=printed("db2", 12, "rec_hi")) == "certified"


def test_a_closed_form_beyond_the_end_of_the_filter_is_an_error():
    for taps in ([*DB2_IN_ROOTS, "sqrt(2)/10**9"], ["sqrt(2)/10**9", *DB2_IN_ROOTS]):
        assert only(taps).verdict == "faulty"


def test_a_closed_form_is_compared_with_a_filter_that_is_only_enclosed():
    assert only([*DB2_IN_ROOTS[:3], "sqrt(2)/10**9", "1/100", "sqrt(2)/100"], spec="db3").verdict == "faulty"


def test_the_error_of_a_closed_form_is_bounded_from_above_in_every_digit():
    result = only(["1/2", "1", "1/2 + sqrt(2)/10**9"])
    tap = result.taps[0].taps[2]
    assert (tap.distance - tap.radius) ** 2 < fmpq(2, 10**18) < tap.error**2


@pytest.mark.parametrize(("error", "verdict"), [("0.6e-6", "certified"), ("0.8e-6", "imprecise")])
def test_the_users_digits_are_for_the_taps_with_their_factor(error, verdict):
    """Times sqrt 2, the errors are 0.85e-6 and 1.13e-6."""
    with localcontext(WIDE):
        taps = [tap / Decimal(2).sqrt() + Decimal(error) for tap in exact("db3")["rec_lo"]]
    assert only([f"{tap:.9f}*sqrt(2)" for tap in taps], digits=6).verdict == verdict


def test_a_mask_has_its_own_taps_in_its_own_scale_and_no_others():
    mask = ExactFilter({(3,): fmpq(1), (4,): fmpq(5)}, 64, square=fmpq(4))
    assert mask.scaled(fmpq(9)) == {(3,): (6, 0), (4,): (30, 0)}
    assert [k for k in range(1, 7) if mask.has_tap((k,), Radical(30), fmpq(9))] == [4]


def test_one_number_counts_once_towards_the_odds_of_a_double():
    """Its ulp is 55 units of the 18th place, which is too few to tell a double from chance."""
    tap = f"{math.sqrt(0.125):.18f}"
    assert only([tap, "-" + tap]).verdict == "imprecise"
