"""Bounds as short decimals, rounded so that they stay bounds."""

from decimal import Decimal
from fractions import Fraction

from flint import fmpq

from ...reference.algebra.balls import rational
from ...reference.algebra.rounding import decimal_text, without_trailing_zeros

FIGURES = 3


def figure(bound: fmpq | Fraction | Decimal, figures: int = FIGURES) -> str:
    """A Decimal is a bound that has been rounded already, and keeps its digits."""
    figures = len(bound.as_tuple().digits) + 2 if isinstance(bound, Decimal) else figures
    return without_trailing_zeros(decimal_text(rational(bound), figures, "up", plain_from=-1))


def upper_bound(bound: fmpq, figures: int = FIGURES) -> Decimal:
    return Decimal(figure(bound, figures))


def lower_bound(bound: fmpq) -> Decimal:
    return Decimal(without_trailing_zeros(decimal_text(bound, FIGURES, "down", plain_from=-1)))


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """The number with its noun, as in "2 taps"."""
    return f"{number} {noun if number == 1 else plural or noun + 's'}"
