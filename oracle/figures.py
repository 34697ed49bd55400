"""Bounds as short decimals, rounded so that they stay bounds."""

from decimal import Decimal
from fractions import Fraction

from flint import fmpq

from ..reference.algebra.balls import rational
from ..reference.algebra.rounding import decimal_text, without_trailing_zeros

FIGURES = 3


def figure(bound: fmpq | Fraction | Decimal) -> str:
    return without_trailing_zeros(decimal_text(rational(bound), FIGURES, "up", plain_from=-1))


def upper_bound(bound: fmpq) -> Decimal:
    return Decimal(figure(bound))
