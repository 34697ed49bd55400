from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import given, strategies as st

from support.tables import exact, located, named, only, printed


def changed(taps, index, text):
    return [*taps[:index], text, *taps[index + 1 :]]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("0.630880767930", None),
        ("-0.630880767930", "sign"),
        ("0.630880767330", "wrong-digit"),
        ("0.630808767930", "transposed-digits"),
        ("0.630880776793", "doubled-digit"),
        ("0.630881076793", "extra-digit"),
        ("0.63080767930", "dropped-digit"),
        ("0.063088076793", "power-of-ten"),
        ("0.631234567891", "wrong-value"),
        ("0", "wrong-value"),
    ],
)
def test_a_slip_is_located_and_named(text, kind):
    result = only(changed(printed("db4"), 2, text))
    assert result.match.spec == "db4"
    assert result.verdict == ("faulty" if kind else "certified")
    assert [(f.index, f.found, f.expected, f.kind) for f in result.faults] == (
        [((2,), text, "0.630880767930", kind)] if kind else []
    )


@given(st.sampled_from(["db2", "db6", "sym9", "coif3", "bior4.4"]), st.integers(2, 9), st.data())
def test_the_error_bound_is_above_the_error_and_within_a_tenth_of_it(spec, place, data):
    taps = printed(spec)
    index = data.draw(st.sampled_from([i for i, tap in enumerate(taps) if float(tap)]))
    moved = Decimal(taps[index]) + Decimal(3).scaleb(-place)
    result = only(changed(taps, index, moved))
    error = abs(Fraction(moved) - Fraction(exact(spec)["rec_lo"][index]))
    assert error <= Fraction(result.max_error) <= error * Fraction(11, 10)
    assert result.correct_digits == place - 1
    assert [fault.index for fault in result.faults] == [(index,)]
    assert result.properties["normalisation"].status == "refuted"


def test_swapped_taps():
    taps = printed("db2")
    taps[0], taps[1] = taps[1], taps[0]
    assert sorted(located(only(taps))) == [("filter", 0, "swapped"), ("filter", 1, "swapped")]


@pytest.mark.parametrize("index", [0, 2, 6, 10, 11])
def test_a_lost_tap(index):
    taps = printed("db6")
    lost = taps.pop(index)
    result = only(taps)
    assert located(result) == [("filter", index, "missing")]
    assert result.faults[0].expected == lost


@pytest.mark.parametrize("index", [0, 3, 9, 12])
def test_an_inserted_tap(index):
    taps = printed("db6")
    taps.insert(index, "0.05")
    assert located(only(taps)) == [("filter", index, "extra")]


def test_a_typo_is_found_in_every_copy():
    filters = {
        role: [t.replace("0.630880", "0.630890") for t in printed("db4", role=role)] for role in named("db4")
    }
    assert {place[:2] for place in located(only(filters))} == {
        *(("dec_lo", 5), ("dec_hi", 2), ("rec_lo", 2), ("rec_hi", 5))
    }


def test_a_sign_in_a_tail_far_below_the_rounding_of_the_largest_tap():
    taps = named("coif17")["rec_lo"]
    assert abs(taps[-1]) < 1e-20
    assert located(only(changed(taps, 101, -taps[101]))) == [("filter", 101, "sign")]


def test_a_typo_is_found_after_the_table_was_normalised():
    taps = numpy.array(named("db5")["rec_lo"])
    taps[3] += 1e-9
    assert [fault.index for fault in only(taps / numpy.linalg.norm(taps)).faults] == [(3,)]


def test_a_valid_filter_close_to_a_known_one_is_held_against_that():
    taps = a, b, c, d = numpy.array(named("db2")["rec_lo"])
    turn = 1e-6  # a rotation towards the highpass keeps the filter orthogonal
    partner = numpy.array([-d, c, -b, a])
    result = only(numpy.cos(turn) * taps + numpy.sin(turn) * partner)
    assert (result.verdict, result.match.spec) == ("imprecise", "db2")


def test_fractions_are_exact():
    taps = ["-1/8", "2/8", "6/8", "2/8", "-1/8"]
    assert (only(taps).verdict, only(taps).max_error, only(taps).correct_digits) == ("certified", 0, None)
    fault = only(changed(taps, 2, "7/8")).faults[0]
    assert (fault.index, fault.expected, fault.kind) == ((2,), "6/8", "wrong-digit")


def test_decimals_that_could_be_exact_have_no_tolerance():
    assert only([-0.125, 0.25, 0.75, 0.25, -0.125]).verdict == "certified"
    assert located(only([-0.125, 0.25, 0.751, 0.25, -0.125])) == [("filter", 2, "wrong-digit")]


def test_a_scale_near_a_power_of_root_two_is_not_fitted():
    assert only([0.7017, 0.7017]).verdict == "faulty"
    result = only([f"{tap * Decimal('1.005'):.10f}" for tap in exact("db4")["rec_lo"]])
    assert located(result) == [("filter", "scale")]


def test_a_tap_cut_short_is_imprecise():
    result = only(changed(printed("db4"), 2, "0.63088076"))
    assert (result.verdict, result.faults) == ("imprecise", ())
    assert "cut short" in result.reason
    assert result.worst_tap.index == (2,)


def test_single_precision():
    singles = numpy.array(named("db6")["rec_lo"], dtype="float32")
    assert (only(singles).verdict, only(singles).rounding.format) == ("certified", "single")
    widened = only(singles.astype(float))
    assert (widened.verdict, "single precision" in widened.reason) == ("imprecise", True)


def test_doubles_printed_to_needless_digits_are_doubles():
    result = only([f"{tap:.25f}" for tap in named("db4")["rec_lo"]])
    assert (result.verdict, result.rounding.format) == ("certified", "double")


def test_fixed_point_integers():
    taps = [round(tap * 2**15) for tap in named("db4")["rec_lo"]]
    assert (only(taps).verdict, only(taps).tolerance) == ("certified", 1)
    assert [fault.index for fault in only(changed(taps, 4, taps[4] + 10)).faults] == [(4,)]


def test_a_coarse_table_is_named_but_never_passes():
    result = only(printed("db2", places=2))
    assert (result.verdict, result.match.spec, result.passed) == ("undecided", "db2", False)


def test_digits_set_the_tolerance():
    taps = changed(printed("db4"), 2, "0.630880767330")
    assert [only(taps, digits=n).verdict for n in (2, 8, 11, 30)] == [
        "undecided",
        "certified",
        "faulty",
        "faulty",
    ]
    assert only(named("db4"), digits=30).verdict == "imprecise"


def test_taps_below_their_tolerance_are_listed():
    small = tuple(i for i, tap in enumerate(named("db20")["rec_lo"]) if abs(tap) < 1e-6)
    assert only(printed("db20", places=6)).unchecked == {"filter": small}


@pytest.mark.parametrize("taps", [[1, 2, 3], [1, 2, 3, 4], [1, 1, 1, 1], [3, 1, 4, 1, 5]])
def test_small_integers_are_not_taken_for_a_damaged_bank(taps):
    assert (only(taps).verdict, only(taps).match) == ("undecided", None)


@pytest.mark.parametrize(
    ("text", "kind"), [("0.630887767930", "wrong-digit"), ("0.360880767930", "transposed-digits")]
)
def test_a_slip_is_named_after_the_table_was_rescaled(text, kind):
    taps = numpy.array(changed(printed("db4"), 2, text), dtype=float)
    assert located(only([f"{tap:.12f}" for tap in taps / numpy.linalg.norm(taps)])) == [("filter", 2, kind)]


def test_a_sign_in_one_copy_of_an_imprecise_bank():
    filters = named("sym6")
    filters["dec_hi"][4] *= -1
    assert located(only(filters)) == [("dec_hi", 4, "sign")]


def test_a_lost_tap_over_noise_and_in_a_bank():
    noise = numpy.random.default_rng(0).normal(0, 1e-6, 20)
    assert located(only(numpy.delete(named("sym10")["rec_lo"] + noise, 14))) == [("filter", 14, "missing")]
    filters = named("db5")
    del filters["rec_hi"][3]
    assert located(only(filters)) == [("rec_hi", 3, "missing")]


@pytest.mark.parametrize(("spec", "kept"), [("db4", 6), ("db10", 10), ("coif3", 12)])
def test_a_cut_length(spec, kept):
    taps = printed(spec)
    assert [(fault.kind, fault.expected) for fault in only(taps[:kept]).faults] == [
        ("missing", tap) for tap in taps[kept:]
    ]


def test_closed_forms_are_compared_exactly(tmp_path):
    path = tmp_path / "filter.m"
    path.write_text("h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1-sqrt(3)] / (4*sqrt(2));")
    assert (only(path).verdict, only(path).max_error) == ("certified", 0)
    path.write_text("h = [1+sqrt(3), 3+sqrt(3), 3-sqrt(3), 1+sqrt(3)] / (4*sqrt(2));")
    assert [fault.index for fault in only(path).faults] == [(3,)]


def test_a_wrong_common_factor(tmp_path):
    path = tmp_path / "filter.m"
    path.write_text(
        "h = [35 -70 -300 670 1228 -3126 -3796 10718 22050 ...\n"
        "10718 -3796 -3126 1228 670 -300 -70 35] * sqrt(2) / 32678;"
    )
    assert located(only(path)) == [("h", "scale")]


def test_a_slip_in_the_padding_of_an_exact_pair_is_no_other_valid_bank():
    filters = {"dec_lo": ["0.5", "1.0", "0.50000000004"], "dec_hi": ["0.25", "0.5", "-1.5", "0.5", "0.25"]}
    assert located(only(filters)) == [("dec_lo", 2, "wrong-digit")]


def test_the_right_value_keeps_the_exponent_of_a_fortran_tap():
    (fault,) = only(["0.48296291e+00", "0.83651630e+00", "0.22441387e+00", "-0.12940952e+00"]).faults
    assert (fault.expected, fault.kind) == ("0.22414387e+00", "transposed-digits")
