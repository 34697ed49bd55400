"""Safe passage between exact rationals and FLINT's balls.

FLINT rounds nearly everything, `-x` and `x.upper()` included, to one global precision, and its
comparisons mean "certainly". The bounds here are exact whatever that precision is.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import Any, TypeVar

from flint import acb, arb, ctx, fmpq, fmpz

from ..errors import InputError, PrecisionError

T = TypeVar("T")

MAX_DOUBLINGS = 5


def precision(bits: int) -> AbstractContextManager[Any]:
    """Work at this precision inside a `with` block."""
    manager: AbstractContextManager[Any] = ctx.workprec(bits)
    return manager


def bits_for(digits: int) -> int:
    return digits * 3322 // 1000 + 4


def raising_precision(attempt: Callable[[int], T | None], bits: int, goal: str) -> T:
    """Call `attempt` at `bits`, then at twice that and so on, until it returns something."""
    for doublings in range(MAX_DOUBLINGS + 1):
        with precision(bits << doublings):
            result = attempt(bits << doublings)
        if result is not None:
            return result
    raise PrecisionError(f"could not {goal} at {bits << MAX_DOUBLINGS} bits")


def rational(value: Any) -> fmpq:
    """The exact value of an integer, a fraction, a Decimal, or a float of any width."""
    if isinstance(value, fmpq):
        return value
    if isinstance(value, arb) and not value.is_exact():
        raise InputError(f"{value!r} is a ball, and no exact number")
    try:
        if hasattr(value, "__index__"):
            return fmpq(value.__index__())
        if hasattr(value, "_mpf_"):  # mpmath
            negative, mantissa, exponent, _ = value._mpf_
            if mantissa == 0 and exponent != 0:
                raise ValueError("not finite")
            return fmpq(int(-mantissa if negative else mantissa)) * fmpq(2) ** int(exponent)
        numerator, denominator = value.as_integer_ratio()
    except (AttributeError, OverflowError, TypeError, ValueError):
        raise InputError(f"{value!r} is not a finite real number") from None
    return fmpq(int(numerator), int(denominator))


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def midpoint(ball: arb) -> fmpq:
    mantissa, exponent = ball.mid().man_exp()
    shift = int(exponent)
    return fmpq(mantissa << shift) if shift >= 0 else fmpq(mantissa, fmpz(1) << -shift)


def bounds(value: arb | fmpq) -> tuple[fmpq, fmpq]:
    """The exact ends of a ball."""
    if isinstance(value, fmpq):
        return value, value
    if not value.is_finite():
        raise PrecisionError("a ball is unbounded")
    centre, radius = midpoint(value), midpoint(value.rad())
    return centre - radius, centre + radius


def widened(centre: Any, radius: Any) -> arb:
    """A ball that holds every number within `radius` of every point of `centre`."""
    return arb(centre) + arb(0, arb(radius).abs_upper())


def is_accurate(ball: arb | acb, bits: int) -> bool:
    """Whether the radius is at most about 2^-bits of the midpoint."""
    return bool(ball.is_finite() and ball.rel_accuracy_bits() >= bits)
