import math
from fractions import Fraction

import pytest

from support.banks import COURANT, DB2, GHM, HAT, HAT_DUAL, HERMITE_CUBIC, lowpass, nudged, two_channel
from wavecert.properties import (
    Status,
    approximation_order,
    scaling_moments,
    sobolev_exponent,
    support,
    symmetry,
    vanishing_moments,
)
from wavecert.reference import FilterBank, construct


def spline(order):
    return [Fraction(2 * math.comb(order, k), 2**order) for k in range(order + 1)]


@pytest.mark.parametrize(
    ("bank", "order"),
    [
        (lowpass(spline(5)), 5),
        (lowpass(DB2), 2),
        (lowpass([Fraction(n, 3) for n in (1, 2, 3, 2, 1)], dilation=3), 2),
        (lowpass(COURANT, dimension=2), 2),
        (lowpass(GHM[0]), 2),
        (lowpass(HERMITE_CUBIC), 4),
        (construct("db12"), 12),
        (construct("coif4"), 8),
    ],
)
def test_approximation_order(bank, order):
    assert approximation_order(bank).details["order"] == order
    assert approximation_order(bank, order)
    assert approximation_order(bank, order + 1).status is Status.REFUTED


@pytest.mark.parametrize(
    ("bank", "orders"),
    [
        (construct("bior2.6"), (2, 6)),
        (construct("bior5.5"), (6, 4)),
        (FilterBank.from_taps(GHM, GHM), (2, 2)),
    ],
)
def test_vanishing_moments(bank, orders):
    assert vanishing_moments(bank, orders).details == {
        "order": orders[0],
        "dual_order": orders[1],
        "sharp": True,
    }
    assert vanishing_moments(bank, (orders[0], orders[1] + 1)).status is Status.REFUTED


def test_the_moments_are_those_of_the_highpass_given():
    assert vanishing_moments(FilterBank.from_taps([spline(1), [1, -3, 3, -1]])).details["order"] == 3


def test_scaling_moments():
    assert scaling_moments(construct("coif3"), 5)
    assert scaling_moments(construct("db4"), 3).status is Status.REFUTED
    assert scaling_moments(lowpass(spline(2)), 2).status is Status.REFUTED


@pytest.mark.parametrize(
    ("taps", "options"), [(spline(3), {}), (COURANT, {"dimension": 2}), (GHM[0], {}), (HERMITE_CUBIC, {})]
)
def test_symmetry(taps, options):
    assert symmetry(lowpass(taps, **options))
    assert symmetry(lowpass(nudged(taps), **options)).status is Status.REFUTED
    assert symmetry(lowpass(taps, **options).within(Fraction(1, 10**6))).status is Status.UNDECIDED


def test_symmetry_of_whole_banks():
    assert symmetry(two_channel(HAT, HAT_DUAL))
    assert symmetry(construct("bior4.4"))
    assert symmetry(construct("sym8")).status is Status.REFUTED


def test_support():
    bank = two_channel(HAT, HAT_DUAL)
    assert [support(bank).details[key] for key in ("length", "first", "dual_length")] == [3, 1, 5]
    assert support(bank, 3, 5)
    assert support(bank, 4).status is Status.REFUTED
    assert support(FilterBank.from_taps([[1, 1], [0, 0]])).status is Status.REFUTED
    assert support(lowpass([Fraction(1, 10**9), 1, 1]).within(Fraction(1, 10**6))).status is Status.UNDECIDED


# A B-spline of order m has m - 1/2. Those of db2 to db4 are from Eirola (1992) and Villemoes (1994).
@pytest.mark.parametrize(
    ("bank", "exponent"),
    [
        (lowpass(spline(1)), 0.5),
        (lowpass(spline(4)), 3.5),
        (lowpass([Fraction(n, 3) for n in (1, 2, 3, 2, 1)], dilation=3), 1.5),
        (construct("db2"), 1),
        (construct("db3", 150), 1.415),
        (construct("db4", 150), 1.7756),
    ],
)
def test_sobolev_exponent(bank, exponent):
    outcome = sobolev_exponent(bank)
    assert outcome
    assert exponent - 1e-4 < outcome.details["lower"] <= outcome.details["upper"] < exponent + 1e-4
    assert sobolev_exponent(bank, at_least=exponent + 0.01).status is Status.REFUTED


def test_without_cohens_condition_there_is_only_a_lower_bound():
    outcome = sobolev_exponent(lowpass([1, 0, 0, 1]))
    assert (outcome.status, outcome.details["upper"]) == (Status.UNDECIDED, None)
    assert outcome.details["lower"] <= 0.5
