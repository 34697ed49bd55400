"""What rests on the transition operator: Gram symbols, orthonormal shifts, stability, semi-orthogonality."""

from fractions import Fraction as F

import pytest
from flint import acb, arb, fmpq

from support.banks import GHM, HERMITE_CUBIC, R3, lowpass, two_channel
from support.masks import COMPLEX_DB3, HAAR, STRETCHED, TENT, box_mask, in_basis, step_and_ramp, vouched
from wavecert.properties import Status, orthonormal_shifts, riesz_stability, semi_orthogonality
from wavecert.properties.autocorrelation import gram_symbol
from wavecert.properties.cohen import has_no_zero_in_band
from wavecert.properties.transition import coordinates, transition_size
from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.matrix import LaurentMatrix

TINY = F(1, 10**30)
ORTHOGONAL = ("orthogonality", "normalisation", "paraunitarity")
SWAP, SHEAR = [[0, 1], [1, 0]], [[1, 0], [9, 1]]
# The indicator of [0, 1] and the Legendre polynomial of degree 1.
LEGENDRE = step_and_ramp(R3 / 2, F(1, 2))


def symbol(taps):
    return lowpass(taps).lowpass[0, 0]


def centred_gram(bank, taps):
    return LaurentMatrix([[Laurent.from_list(bank.field, taps, -(len(taps) // 2))]])


@pytest.mark.parametrize("dilation", [2, 3])
@pytest.mark.parametrize("step", range(-29, 30, 2))
def test_cohens_test_finds_a_zero_wherever_it_is_in_the_band(step, dilation):
    angle = fmpq(step, 40)
    root = acb(angle).exp_pi_i()
    for taps in ([-root, 1], [1, -2 * root.real, 1], [-3 * root, 3 - root, 1]):
        assert has_no_zero_in_band(symbol(taps), dilation) == (abs(angle) > fmpq(1, dilation)), taps


@pytest.mark.parametrize("root", [acb(fmpq(k, 4)).exp_pi_i() for k in (-2, -1, 0, 1, 2)])
def test_cohens_test_finds_a_zero_at_the_ends_and_centres_of_its_intervals(root):
    assert not has_no_zero_in_band(symbol([-root, 1]), 2)


def test_cohens_test_speaks_for_every_mask_in_the_balls():
    assert not has_no_zero_in_band(symbol([1, arb(-0.6, 0.45)]), 2)


@pytest.mark.parametrize(
    "bank",
    [
        lowpass([1, 0, 1, 0, 1], dilation=3),
        FilterBank.from_taps([HAAR], [STRETCHED]),
        FilterBank.from_taps([STRETCHED], [HAAR]),
        lowpass([[[1, 0], [0, 1]]] * 2),
        lowpass([[1, 0, 0, 1]] * 2, dimension=2),
        lowpass([tap + 0 * COMPLEX_DB3[0] for tap in STRETCHED]),
    ],
    ids=["dilation 3", "analysis", "synthesis", "one function twice", "second variable", "complex field"],
)
def test_orthogonal_taps_without_orthonormal_shifts(bank):
    assert orthonormal_shifts(bank).status is Status.REFUTED
    assert "not simple" in orthonormal_shifts(bank).details["reason"]


@pytest.mark.parametrize("taps", [LEGENDRE, in_basis(LEGENDRE, SWAP), COMPLEX_DB3])
def test_orthonormal_shifts_whichever_function_has_the_integral(taps):
    assert orthonormal_shifts(lowpass(taps))


def test_orthonormal_shifts_in_two_complex_variables():
    assert orthonormal_shifts(lowpass([[1 + 0 * COMPLEX_DB3[0], 1], HAAR], dimension=2))


def test_balls_cannot_show_that_an_eigenvalue_is_double():
    bank = vouched(two_channel(STRETCHED).within(TINY), *ORTHOGONAL, approximation_order=(1, 1))
    for check in (orthonormal_shifts, riesz_stability, semi_orthogonality):
        assert check(bank).status is Status.UNDECIDED


def test_orthonormal_shifts_need_both_equations():
    blurred = lowpass(HAAR).within(TINY)
    assert orthonormal_shifts(vouched(blurred, "orthogonality", "normalisation"))
    for known in ("orthogonality", "normalisation"):
        assert orthonormal_shifts(vouched(blurred, known)).status is Status.UNDECIDED


def test_stability_needs_the_normalisation_and_the_sum_rule():
    blurred = lowpass(TENT).within(TINY)
    assert riesz_stability(vouched(blurred, "normalisation", approximation_order=(1,)))
    assert riesz_stability(vouched(blurred, "normalisation")).status is Status.UNDECIDED
    assert riesz_stability(vouched(blurred, approximation_order=(1,))).status is Status.UNDECIDED


@pytest.mark.parametrize("check", [orthonormal_shifts, riesz_stability, semi_orthogonality])
def test_a_lowpass_with_the_wrong_sum_has_no_scaling_function(check):
    assert check(two_channel([-1, -1])).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize("check", [orthonormal_shifts, riesz_stability, semi_orthogonality])
def test_a_matrix_beyond_the_limit_decides_nothing(check):
    stretched = [[1, 1], *[[0, 0]] * 700, [1, 1]]
    outcome = check(FilterBank.from_taps([stretched, [[1, -1]]], dimension=2))
    assert outcome.status is Status.UNDECIDED
    assert "limit" in outcome.details["reason"]


@pytest.mark.parametrize("overlapping", [False, True])
@pytest.mark.parametrize(
    "bank",
    [lowpass(GHM[0]), lowpass(COMPLEX_DB3), lowpass([[1] * 5] * 3, dimension=2, dilation=3)],
    ids=["matrix", "complex", "two variables"],
)
def test_the_limit_counts_the_rows_that_there_are(bank, overlapping):
    arguments = bank.lowpass, bank.dilation, overlapping
    assert transition_size(*arguments) == len(coordinates(*arguments))


def test_the_gram_symbol_of_the_hermite_cubics_is_their_mass_matrix():
    # The integrals over one cell are (156, 22, 54, -13, 4, -3) / 420, as for a beam element.
    expected = [[[54, 312, 54], [13, 0, -13]], [[-13, 0, 13], [-3, 8, -3]]]
    rows = gram_symbol(lowpass(HERMITE_CUBIC)).rows
    assert [[[312 * x for x in entry.to_list(-1, 1)] for entry in row] for row in rows] == expected


@pytest.mark.parametrize("taps", [HAAR, COMPLEX_DB3])
def test_orthonormal_shifts_have_the_riesz_bounds_one(taps):
    bounds = riesz_stability(lowpass(taps), bounds=True).details
    assert 0.99 < bounds["lower"] <= 1 <= bounds["upper"] < 1.01


def test_riesz_bounds_are_given_on_request_and_for_one_function():
    assert not riesz_stability(lowpass(TENT)).details
    assert not riesz_stability(lowpass(HERMITE_CUBIC), bounds=True).details


def test_an_unstable_function_gets_no_riesz_bounds():
    wide = lowpass(box_mask((1, 0), (0, 1), (1, 1), (1, 1), (2, 0)), dimension=2)
    assert riesz_stability(wide, bounds=True).status is Status.REFUTED


def test_stability_is_that_of_the_synthesis_side():
    no_sum_rule = [F(1, 2), F(3, 2)]
    assert riesz_stability(FilterBank.from_taps([TENT], [no_sum_rule]))
    assert riesz_stability(FilterBank.from_taps([no_sum_rule], [TENT])).status is Status.REFUTED


@pytest.mark.parametrize("change", [[[1, 0], [0, 1]], SWAP, SHEAR, [[1, 9], [1, 10]], [[1, 2], [1, 0]]])
@pytest.mark.parametrize(
    ("taps", "status"),
    [
        (HERMITE_CUBIC, Status.PROVED),
        (step_and_ramp(F(1, 10), F(1, 2)), Status.PROVED),
        (step_and_ramp(1, 2), Status.REFUTED),
    ],
    ids=["hermite", "square-integrable", "indefinite fixed point"],
)
def test_stability_does_not_depend_on_the_basis(taps, status, change):
    assert riesz_stability(lowpass(in_basis(taps, change))).status is status


def test_a_function_that_is_or_may_be_zero_is_not_stable():
    bank = lowpass(step_and_ramp(0, F(1, 2)))
    assert riesz_stability(bank).status is Status.REFUTED
    blurred = vouched(bank.within(TINY), "normalisation", approximation_order=(1,))
    assert riesz_stability(blurred).status is Status.UNDECIDED


def test_a_zero_pivot_does_not_hide_an_indefinite_fixed_point():
    # Beside the step, f and g get the products 1, 1 and -16/9, so that 2 f + 3 g has the "norm" 0.
    taps = [[[1, 0, 0], [sign, 0, 0], [sign, 0, F(5, 4)]] for sign in (-1, 1)]
    bank = lowpass(in_basis(taps, [[1, 0, 0], [0, 2, 3], [0, 0, 1]]))
    assert riesz_stability(bank).status is Status.REFUTED
    blurred = vouched(bank.within(TINY), "normalisation", approximation_order=(1,))
    assert riesz_stability(blurred).status is Status.UNDECIDED


@pytest.mark.parametrize(
    "taps",
    [[F(1, 2), F(3, 2)], [(1 + R3) / 2, 1, (1 - R3) / 2, 0]],
    ids=["no fixed point", "a fixed point with the sum zero"],
)
def test_a_mask_without_a_gram_symbol_proves_nothing(taps):
    assert semi_orthogonality(two_channel(taps)).status is Status.UNDECIDED
    assert not riesz_stability(two_channel(taps))


def test_semi_orthogonality_is_judged_in_the_inner_product_given():
    bank = construct("db5")
    assert semi_orthogonality(bank, centred_gram(bank, [1, 4, 1])).status is Status.REFUTED
    with pytest.raises(InputError, match="must be a Gram symbol"):
        semi_orthogonality(bank, [1, 4, 1])


@pytest.mark.parametrize(
    ("gram", "status"),
    [
        ([1, 1, 1], Status.NOT_APPLICABLE),
        ([-1, -1, -1], Status.NOT_APPLICABLE),
        ([1, 2, 1], Status.REFUTED),
    ],
    ids=["negative at pi", "negative norm", "zero at pi"],
)
def test_a_gram_symbol_may_vanish_but_not_be_negative(gram, status):
    bank = two_channel(HAAR)
    assert semi_orthogonality(bank, centred_gram(bank, gram)).status is status


def test_orthonormal_shifts_do_not_vouch_for_the_wavelet():
    bank = vouched(FilterBank.from_taps([HAAR, [1, -2]]).within(TINY), *ORTHOGONAL)
    assert semi_orthogonality(bank).status is Status.REFUTED


def test_a_wavelet_need_not_have_the_norm_one():
    bank = vouched(FilterBank.from_taps([HAAR, [2, -2]]).within(TINY), "orthogonality", "normalisation")
    assert semi_orthogonality(bank).status is Status.UNDECIDED
