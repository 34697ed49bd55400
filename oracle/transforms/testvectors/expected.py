"""The right answer to a case, correctly rounded."""

from collections.abc import Mapping
from typing import Any

from flint import arb

from ....reference.algebra.balls import bounds

# Balls this tight are narrower than the least double, so a true zero is proved to round to 0.
DIGITS = 350


class TieError(ArithmeticError):
    """A value lies halfway between two doubles, or nearer to that than balls can tell."""


def spelled(values: Any) -> Any:
    """Nested numbers as the shortest decimals that parse to the nearest doubles."""
    if isinstance(values, arb):
        low, high = (int(end.p) / int(end.q) for end in bounds(values))  # Python rounds a quotient correctly
        if low != high:
            raise TieError
        values = high + 0.0  # without the sign of a zero
    if isinstance(values, (int, float)):
        return repr(values).removesuffix(".0")
    if isinstance(values, Mapping):
        return {key: spelled(each) for key, each in values.items()}
    return [spelled(each) for each in values]
