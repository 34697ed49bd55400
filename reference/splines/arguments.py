"""Refuses arguments of the wrong kind, before they fail somewhere deep."""

from collections.abc import Iterable
from typing import Any

from flint import arb

from ..algebra.members import ball_of
from ..errors import InputError


def require_instance(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"give a {kind.__name__}, not a {type(value).__name__}")


def listed(what: str, values: Any) -> list[Any]:
    """The items of any iterable. Those of a row or a column of sympy or mpmath are its numbers."""
    if 1 in (getattr(values, "rows", 0), getattr(values, "cols", 0)):
        return list(values)
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"give {what} as a list, not as a {type(values).__name__}")
    return list(values)


def real_ball(value: Any, bits: int) -> arb:
    ball = ball_of(value, bits)
    if not isinstance(ball, arb) or not ball.is_finite():
        raise InputError(f"{value!r} is not a finite real number")
    return ball
