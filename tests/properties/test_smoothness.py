"""The Sobolev exponent where it is known exactly, and where the check must hold back."""

from fractions import Fraction as F
from math import comb

import pytest
from flint import arb

from support.banks import DB2, R3, lowpass
from support.masks import COMPLEX_DB3, HAAR, STRETCHED, TENT, vouched
from wavecert.properties import Status, sobolev_exponent


@pytest.mark.parametrize(
    ("bank", "exponent"),
    [
        (lowpass(HAAR), F(1, 2)),
        (lowpass([1, 1, 1], dilation=3), F(1, 2)),
        (lowpass(TENT, offsets=[500]), F(3, 2)),
        (lowpass(DB2, offsets=[-500]), 1),
        (lowpass([F(comb(30, k), 2**29) for k in range(31)]), F(59, 2)),
        (lowpass([2]), F(-1, 2)),
        (lowpass([(1 + R3) / 2, 1, (1 - R3) / 2]), 0),
    ],
    ids=["haar", "dilation 3", "tent", "db2", "B-spline 30", "dirac", "just not square-integrable"],
)
def test_the_enclosure_holds_the_exponent(bank, exponent):
    details = sobolev_exponent(bank).details
    assert exponent - F(1, 10**6) < details["lower"] <= exponent <= details["upper"] < exponent + F(1, 10**6)
    assert sobolev_exponent(bank, at_least=details["lower"])
    assert sobolev_exponent(bank, at_least=exponent + F(1, 10**6)).status is Status.REFUTED
    assert sobolev_exponent(bank, at_least=details["upper"]).status is Status.UNDECIDED


def test_the_exponent_depends_on_the_modulus_of_the_symbol_alone():
    assert float(sobolev_exponent(lowpass(COMPLEX_DB3)).details["lower"]) == pytest.approx(1.415, abs=1e-4)


def test_a_lower_bound_alone_refutes_nothing():
    # The indicator of [0, 3] has the exponent 1/2.
    assert sobolev_exponent(lowpass(STRETCHED), at_least=-1)
    for wanted in (F(2, 5), 1):
        assert sobolev_exponent(lowpass(STRETCHED), at_least=wanted).status is Status.UNDECIDED


def test_a_sum_rule_in_doubt_leaves_only_a_lower_bound():
    bank = vouched(lowpass(TENT).within(F(1, 10**90)), "normalisation", approximation_order=(1,))
    outcome = sobolev_exponent(bank, at_least=F(5, 4))
    assert (outcome.status, outcome.details["upper"]) == (Status.UNDECIDED, None)


def test_wide_balls_give_a_wide_enclosure():
    bank = vouched(lowpass(TENT).within(F(1, 1000)), "normalisation", approximation_order=(2,))
    outcome = sobolev_exponent(bank)
    assert outcome.status is Status.UNDECIDED
    assert outcome.details["lower"] < F(3, 2) < outcome.details["upper"]


@pytest.mark.parametrize("order", [0, 2])
def test_taps_that_are_hardly_known_decide_nothing(order):
    bank = vouched(lowpass([arb(0, 10), arb(0, 10)]), "normalisation", approximation_order=(order,))
    assert sobolev_exponent(bank, at_least=0).status is Status.UNDECIDED


def test_a_mask_beyond_the_limit_decides_nothing():
    outcome = sobolev_exponent(lowpass([1, *[0] * 199, 1]), at_least=1)
    assert outcome.status is Status.UNDECIDED
    assert "limit" in outcome.details["reason"]


@pytest.mark.parametrize(
    "bank",
    [lowpass([1, 2, 1]), lowpass(TENT).within(1e-30)],
    ids=["wrong sum", "sum in doubt"],
)
def test_a_bank_must_be_proved_to_be_normalised(bank):
    assert sobolev_exponent(bank).status is Status.NOT_APPLICABLE
