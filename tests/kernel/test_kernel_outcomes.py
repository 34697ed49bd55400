"""A property is proved by an exact bank within the tolerance, and refuted only throughout the tolerance."""

from fractions import Fraction as F

import pytest

from support.banks import DB2, HAT, lowpass, two_channel
from wavecert.oracle.kernel.outcomes import Views, outcomes_of

HAAR, STRETCHED, LOPSIDED = [1, 1], [1, 0, 0, 1], [1, 1 + F(1, 10**9)]
ONE_MOMENT = [F(-1, 5), F(2, 5), F(6, 5), F(3, 5)]


def outcome(name, taps, exact, is_close, make=two_channel):
    table = make(taps)
    views = Views(
        lambda is_blurred: table.within(F(1, 10**6)) if is_blurred else table, exact and make(exact)
    )
    return outcomes_of(["orthogonality", name], views, is_close)[name]


@pytest.mark.parametrize(
    ("name", "taps", "exact", "is_close", "due"),
    [
        ("symmetry", LOPSIDED, HAAR, True, "proved"),
        ("symmetry", LOPSIDED, HAAR, False, "undecided"),
        ("symmetry", HAAR, LOPSIDED, True, "undecided"),
        ("symmetry", DB2, DB2, True, "refuted"),
        ("orthonormal_shifts", STRETCHED, STRETCHED, True, "refuted"),
        ("orthonormal_shifts", DB2, DB2, True, "proved"),
        ("orthonormal_shifts", HAT, DB2, False, "refuted"),
        ("orthonormal_shifts", HAT, None, True, "refuted"),
        ("vanishing_moments", ONE_MOMENT, DB2, False, "refuted"),
        ("vanishing_moments", ONE_MOMENT, HAAR, False, "undecided"),
        ("vanishing_moments", ONE_MOMENT, None, False, "undecided"),
        ("vanishing_moments", HAAR, LOPSIDED, True, "undecided"),
        ("vanishing_moments", [1, 2], None, False, "refuted"),
    ],
)
def test_the_status_of_a_property(name, taps, exact, is_close, due):
    assert outcome(name, taps, exact, is_close).status.value == due


def test_the_residual_of_an_order_is_that_of_the_exact_banks_order():
    assert outcome("approximation_order", ONE_MOMENT, HAAR, True).residual == 0
    assert outcome("approximation_order", ONE_MOMENT, DB2, True).residual > 0


def test_a_property_that_does_not_apply_has_no_residual():
    found = outcome("biorthogonality", HAAR, HAAR, True, lowpass)
    assert (found.status.value, found.residual) == ("not-applicable", None)
