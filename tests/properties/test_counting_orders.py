"""Orders of sum rules and moments: on each side, for matrix masks, and as far as a witness reaches."""

from fractions import Fraction as F

import numpy
import pytest
from flint import arb

from support.banks import GHM, HAT, HAT_DUAL, lowpass, two_channel
from support.masks import HAAR, TENT, box_mask, in_basis, vouched
from wavecert.properties import Status, approximation_order, scaling_moments, vanishing_moments
from wavecert.reference import FilterBank

TINY = F(1, 10**30)
CUBIC = [F(n, 8) for n in (1, 4, 6, 4, 1)]
X, Y, DIAGONAL = (1, 0), (0, 1), (1, 1)


def test_sum_rules_ask_for_a_nonzero_sum_but_not_for_its_size():
    assert approximation_order(lowpass([3, 6, 3]), 2)
    assert approximation_order(lowpass([1, 1, -1, -1])).status is Status.REFUTED


# De Boor and Hollig: the order is the fewest directions whose removal leaves the rest on one line.
@pytest.mark.parametrize(
    ("directions", "order"),
    [
        ([X, Y, Y, Y], 1),
        ([X, X, X, Y], 1),
        ([X, Y, DIAGONAL], 2),
        ([X, X, X, Y, Y], 2),
        ([X, Y, DIAGONAL, DIAGONAL, DIAGONAL], 2),
        ([X, X, Y, Y, DIAGONAL], 3),
    ],
)
def test_a_box_spline_keeps_its_order_as_part_of_a_vector(directions, order):
    taps = box_mask(*directions)
    padded = in_basis([[[[x, 0], [0, 0]] for x in row] for row in taps], [[1, 2], [1, 3]])
    for bank in (lowpass(taps, dimension=2), lowpass(padded, dimension=2)):
        assert approximation_order(bank).details == {"order": order, "sharp": True}


@pytest.mark.parametrize(
    ("highpass", "order"),
    [([[1, -1], [-1, 1]], 2), ([[1, -2, 1]], 2), ([[1, -1]], 1), ([[1], [-1]], 1), ([[1]], 0)],
)
def test_every_monomial_of_a_degree_counts(highpass, order):
    third_difference = [[1, -3, 3, -1]]
    filters = [box_mask(X, Y), third_difference, highpass]
    matrices = [[[[[x, 0], [0, 0]] for x in row] for row in taps] for taps in filters]
    for each in (filters, matrices):
        assert vanishing_moments(FilterBank.from_taps(each, dimension=2)).details["order"] == order


def test_a_matrix_mask_in_three_variables():
    tent = numpy.array(TENT)
    taps = numpy.multiply.outer(numpy.multiply.outer(tent, numpy.outer(tent, tent)), [[1, 0], [0, 0]])
    assert approximation_order(lowpass(taps.tolist(), dimension=3)).details == {"order": 2, "sharp": True}


def test_a_witness_counts_for_a_matrix_mask():
    bank = vouched(lowpass(GHM[0]).within(TINY), approximation_order=(2,))
    assert approximation_order(bank, 2)
    assert not approximation_order(bank, 3)


def test_the_search_ends_where_every_degree_holds():
    # The second function is zero, and the wavelets are made of it alone.
    bank = FilterBank.from_taps([[[[1, 0], [0, 0]]] * 2, [[[0, 1], [0, 1]]]])
    outcome = vanishing_moments(bank, 1000)
    assert (outcome.status, outcome.details["sharp"]) == (Status.UNDECIDED, False)


def test_a_zero_highpass_has_no_order():
    for sides in (([HAAR, [0, 0]], [HAAR, [1, -1]]), ([HAAR, [1, -1]], [HAAR, [0, 0]])):
        assert vanishing_moments(FilterBank.from_taps(*sides)).status is Status.NOT_APPLICABLE
    assert vanishing_moments(FilterBank.from_taps([[1, 1, 1], [0], [1, -2, 1]], dilation=3), 2)


def test_a_missing_highpass_has_the_moments_that_the_other_lowpass_gives():
    outcome = vanishing_moments(FilterBank.from_taps([TENT], [CUBIC]))
    assert outcome.details == {"order": 2, "dual_order": 4, "sharp": True}


@pytest.mark.parametrize("analysis", [None, [TENT]], ids=["one side", "equal sides"])
def test_one_mask_must_meet_both_orders_of_a_pair(analysis):
    bank = FilterBank.from_taps([TENT], analysis)
    assert approximation_order(bank, (1, 2))
    for pair in ((1, 3), (3, 1)):
        assert approximation_order(bank, pair).status is Status.REFUTED
        assert approximation_order(bank.within(TINY), pair).status is Status.REFUTED


def test_an_order_that_is_not_given_is_not_demanded():
    assert approximation_order(FilterBank.from_taps([TENT], [[1, 2]]), [2])
    assert approximation_order(FilterBank.from_taps([[1, 2]], [[1, 3]]), [])


def test_a_witness_proves_as_many_orders_as_it_promises():
    blurred = FilterBank.from_taps([CUBIC], [CUBIC[:]], offsets=[0, 1]).within(TINY)
    assert approximation_order(blurred, 0).details == {"order": 0, "dual_order": 0, "sharp": False}
    bank = vouched(blurred, approximation_order=(3,))
    assert approximation_order(bank, 0).details == {"order": 3, "dual_order": 0, "sharp": False}
    assert approximation_order(bank, (3, 0))
    for pair in ((4, 0), (3, 1)):
        assert approximation_order(bank, pair).status is Status.UNDECIDED
    assert vanishing_moments(bank).status is Status.UNDECIDED


def test_equal_sides_are_counted_as_far_as_either_promise():
    bank = vouched(FilterBank.from_taps([CUBIC], [CUBIC]).within(TINY), approximation_order=(1, 4))
    assert approximation_order(bank).details["dual_order"] == 4


def test_a_witness_that_promises_too_much_vouches_for_nothing():
    bank = vouched(lowpass(TENT).within(TINY), approximation_order=(3,))
    assert approximation_order(bank, 1).status is Status.UNDECIDED
    assert approximation_order(bank, 3).status is Status.REFUTED


def test_an_order_is_sharp_only_if_it_is_on_both_sides():
    blurred = two_channel(HAT, HAT_DUAL).within(TINY)
    for promise in ((2, 2), (1, 2), (2, 1)):
        outcome = approximation_order(vouched(blurred, approximation_order=promise))
        assert outcome.details["sharp"] == (promise == (2, 2))


@pytest.mark.parametrize("offset", [0, 7])
@pytest.mark.parametrize(
    ("highpass", "at_least", "residual"),
    [([1, -1], 1, 0), ([1, -1], 2, 1), ([3, -6, 3], 3, 3), ([1, -2, 2], 2, F(1, 2)), ([2, -1], 2, F(3, 2))],
)
def test_the_residual_is_the_largest_moment_demanded(highpass, at_least, residual, offset):
    """The positions fill [-1, 1], and the taps are halved."""
    bank = FilterBank.from_taps([HAAR, highpass], offsets=[0, offset])
    assert vanishing_moments(bank, at_least).residual == residual


def test_no_residual_is_given_where_there_is_no_bound():
    assert vanishing_moments(FilterBank.from_taps(GHM)).residual is None
    unbounded = FilterBank.from_taps([HAAR, [1, -1]], [HAAR, [1, arb(0, "inf")]])
    outcome = vanishing_moments(unbounded)
    assert (outcome.status, outcome.residual) == (Status.UNDECIDED, None)


@pytest.mark.parametrize("offset", [0, 7])
def test_scaling_moments_are_taken_about_the_centre_of_mass(offset):
    # The four-point scheme of Deslauriers and Dubuc reproduces cubics.
    four_point = lowpass([F(n, 8) for n in (-1, 0, 9, 16, 9, 0, -1)], offsets=[offset])
    assert scaling_moments(four_point).details == {"order": 3, "sharp": True}
    # The tent's second moment is 1, in positions that span 2.
    assert scaling_moments(lowpass(TENT, offsets=[offset])).residual == F(1, 8)
    assert scaling_moments(lowpass(HAAR, offsets=[offset])).residual == F(1, 4)


@pytest.mark.parametrize("bank", [lowpass(GHM[0]), lowpass([1, -1]), lowpass([1, -1]).within(TINY)])
def test_scaling_moments_need_one_function_with_a_mass(bank):
    assert scaling_moments(bank).status is Status.NOT_APPLICABLE
