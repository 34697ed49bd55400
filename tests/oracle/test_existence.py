"""Outside the catalogue, a table passes only with an exact bank inside its tolerance."""

from decimal import Decimal, localcontext
from fractions import Fraction as F
from math import cos, sin

import pytest

from support.strangers import lattice, lifted
from support.tables import WIDE, located, only

ANGLES = [0.3, 0.9]
STRANGER = [Decimal(tap) for tap in lattice(ANGLES, 40)]
# Orthonormal in fractions: rotations by the angles of the triangles 3, 4, 5 and 5, 12, 13.
RATIONAL = [F(n, 65) for n in (15, 20, -48, 36)]
CUBIC = [F(n, 16) for n in (-1, 9, 9, -1)]
PAIR = lifted(CUBIC, [F(1, 2)] * 2)


def times(taps, factor):
    with localcontext(WIDE):
        return [tap * Decimal(factor) for tap in taps]


def four_filters(lowpass, dual=None):
    dual = dual or lowpass
    return {
        "dec_lo": dual[::-1],
        "dec_hi": [tap * (-1) ** (k + 1) for k, tap in enumerate(lowpass)],
        "rec_lo": lowpass,
        "rec_hi": [tap * (-1) ** k for k, tap in enumerate(dual[::-1])],
    }


@pytest.mark.parametrize("sign", [1, -1])
def test_the_nearest_valid_filter_must_be_within_the_tolerance(sign):
    """Scaling by 1 + e leaves the squared norm off by 2 e, which takes moves of e / sum |taps| at least."""
    least = sum(map(abs, STRANGER)) * Decimal("1e-9")
    assert only(times(STRANGER, 1 + sign * Decimal("1e-9")), digits=9).verdict == "certified"
    result = only(times(STRANGER, 1 + sign * least * Decimal("1.01")), digits=9)
    assert result.verdict == "imprecise"
    assert result.properties["orthogonality"].status == "refuted"
    assert result.min_distance <= result.max_error


@pytest.mark.parametrize(("excess", "verdict"), [("5e-4", "imprecise"), ("9e-3", "faulty")])
def test_a_valid_filter_within_a_thousandth_is_no_pass(excess, verdict):
    assert only(times(STRANGER, 1 + Decimal(excess)), digits=9).verdict == verdict


def test_a_filter_of_fractions_must_solve_the_equations_exactly():
    assert only(RATIONAL).verdict == "certified"
    for index in range(4):
        assert only([x + F(i == index, 10**40) for i, x in enumerate(RATIONAL)]).verdict == "faulty"
    assert only([x * (1 + F(1, 10**40)) for x in RATIONAL]).verdict == "imprecise"


@pytest.mark.parametrize("side", [0, 1])
def test_a_pair_of_fractions_must_solve_the_equations_exactly(side):
    masks = list(PAIR)
    assert only(dict(zip(("rec_lo", "dec_lo"), masks, strict=True))).verdict == "certified"
    for changed in ([x * F(101, 100) for x in PAIR[side]], [PAIR[side][0] + F(1, 10**40), *PAIR[side][1:]]):
        masks[side] = changed
        assert only(dict(zip(("rec_lo", "dec_lo"), masks, strict=True))).verdict == "faulty"


@pytest.mark.parametrize("role", ["dec_lo", "dec_hi", "rec_lo", "rec_hi"])
def test_the_proof_for_one_filter_does_not_cover_its_copies(role):
    filters = four_filters(STRANGER)
    assert only(filters, digits=9).verdict == "certified"
    filters[role] = [filters[role][0] + Decimal("3e-9"), *filters[role][1:]]
    assert only(filters, digits=9).verdict == "faulty"


def test_four_valid_filters_must_still_fit_together():
    filters = four_filters(STRANGER)
    assert [x.kind for x in only(filters | {"rec_hi": times(filters["rec_hi"], -1)}).faults] == ["sign"]


@pytest.mark.parametrize("gap", [2, 4])
@pytest.mark.parametrize("taps", [STRANGER, RATIONAL], ids=["decimals", "fractions"])
def test_any_stretched_filter_is_faulty(taps, gap):
    stretched = [x for tap in taps for x in (tap, *[0 * tap] * gap)]
    assert located(only([0, *stretched], digits=9)) == [("filter", "not-orthonormal")]


def test_exact_taps_are_held_to_lawtons_condition():
    # Stretched Haar, times a paraunitary factor in z^6 that keeps its zeros at pi and pi / 3.
    taps = [F(n, 25) for n in (16, -12, -12, 9, 0, 0, 9, 12, 12, 16)]
    assert located(only(taps)) == [("filter", "not-orthonormal")]


@pytest.mark.parametrize("noise", ["0", "1e-12"])
def test_noise_below_the_tolerance_does_not_hide_a_stretched_filter(noise):
    stretched = [x for tap in STRANGER for x in (Decimal(noise), tap, -Decimal(noise))]
    assert located(only(stretched, digits=9)) == [("filter", "not-orthonormal")]


def test_negative_taps_count_like_positive_ones():
    taps = [Decimal(tap) for tap in lattice([-0.5], 12, lowpass=True)]
    assert [tap > 0 for tap in taps] == [True, False, True, True]
    assert only(taps).verdict == "certified"
    assert only([F(n, 65) for n in (36, -48, -20, -15)]).verdict == "certified"


def test_two_taps_are_too_few_however_exact():
    assert only([F(3, 5), F(4, 5)]).verdict == "undecided"
    assert only({"rec_lo": [F(1, 5), 1, F(1, 3), 0, F(1, 7)], "dec_lo": [2]}).verdict == "undecided"


def test_taps_below_the_tolerance_do_not_count_as_evidence():
    assert only(["0.28", "0.96", "-0.00000000096", "0.00000000028"], digits=9).verdict == "undecided"


def test_a_coarse_table_is_no_pass_outside_the_catalogue_either():
    assert only(lattice(ANGLES, 4)).verdict == "certified"
    assert only(lattice(ANGLES, 3)).verdict == "undecided"


def test_a_filter_beyond_the_limit_is_undecided():
    result = only(lattice(ANGLES, 1200))
    assert (result.verdict, "limited" in result.reason) == ("undecided", True)


def test_a_repaired_table_is_never_certified():
    taps = lattice([0.3, 0.9, -0.2], 12)
    for index, tap in enumerate(taps):
        result = only([*taps[:index], -Decimal(tap), *taps[index + 1 :]])
        assert (result.verdict, bool(result.properties["orthogonality"])) == ("faulty", False)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("angles", [(0.3,), (1.2,), (2.0,), (2.9,), (4.0,), (5.5,)])
def test_a_stretched_stranger_is_faulty(angles, sign):
    taps = [x for tap in lattice(angles, 12) for x in (sign * Decimal(tap), 0, 0)][:-2]
    assert only(taps).verdict == "faulty"


def test_zeros_are_no_taps_to_tell_a_pair_from_chance():
    pair = {"rec_lo": ["1/3", "0", "0", "5/3"], "dec_lo": ["1", "0", "0", "1"]}
    assert only(pair).verdict == "undecided"


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("a", "b"), [(0.3, -0.2), (-0.3, 0.2), (-0.3, -0.2), (-0.1, -0.5)])
def test_a_stretched_filter_with_one_positive_tap_does_not_pass(a, b, sign):
    taps = [cos(a) * cos(b), cos(a) * sin(b), -sin(a) * sin(b), sin(a) * cos(b)]
    assert only([x for tap in taps for x in (f"{sign * tap:.10f}", 0, 0)][:-2]).verdict == "faulty"
