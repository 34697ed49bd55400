"""Refuses arguments of the wrong kind, before they fail somewhere deep."""

from collections.abc import Iterable
from typing import Any

from flint import arb

from ..algebra.balls import precision
from ..algebra.members import as_vector, ball_of
from ..algebra.symbolic import is_sympy
from ..errors import InputError


def require_instance(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"give a {kind.__name__}, not a {type(value).__name__}")


def listed(what: str, values: Any) -> list[Any]:
    """The items of any iterable. Those of a row or a column of sympy or mpmath are its numbers."""
    values = as_vector(values)
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"give {what} as a list, not as a {type(values).__name__}")
    return list(values)


def real_ball(value: Any, bits: int) -> arb:
    """Around any real number that `ball_of` takes, or such a multiple of sympy's pi."""
    if is_sympy(value):
        import sympy

        if value.has(sympy.pi) and not (factor := value / sympy.pi).has(sympy.pi):
            with precision(bits):
                return real_ball(factor, bits) * arb.pi()
    ball = ball_of(value, bits)
    if not isinstance(ball, arb) or not ball.is_finite():
        raise InputError(f"{value!r} is not a finite real number")
    return ball
