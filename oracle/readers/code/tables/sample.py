"""What is written in a list: its taps between the zeros at its ends, and how many digits they have."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from .....reference.algebra.rounding import floor_log
from ....model.decimals import power_of_ten
from ....model.table import Number

LEAST_DIGITS = 3
LEAST_LONG_TAPS = 3
LEAST_FIXED_POINT = 64  # smaller integers and denominators are common everywhere
LARGEST_PLAIN_DENOMINATOR = 8
MOST_DECADES = 30  # keeps the floats far from overflow


def core_of(taps: Sequence[Number]) -> Sequence[Number]:
    """The taps without the zeros at their ends."""
    places = [i for i, tap in enumerate(taps) if tap.value]
    return taps[places[0] : places[-1] + 1] if places else ()


def values_of(taps: Sequence[Number]) -> list[fmpq]:
    return [tap.value for tap in taps]


def is_long(tap: Number) -> bool:
    """Whether it has the digits of a rounded number, or is a formula for anything but a simple fraction."""
    if tap.formula or tap.fraction:
        return tap.value.q >= LEAST_FIXED_POINT or abs(tap.value) >= LEAST_FIXED_POINT
    is_plain = tap.value.q <= LARGEST_PLAIN_DENOMINATOR and abs(tap.value) < LEAST_FIXED_POINT
    return tap.digits >= LEAST_DIGITS and not is_plain


def has_digits(taps: Sequence[Number]) -> bool:
    """Whether three of the taps are long, or both of two."""
    return sum(map(is_long, taps)) >= min(LEAST_LONG_TAPS, len(taps))


class Sample(NamedTuple):
    """The core of a list in floats, as shares of its largest tap."""

    values: list[float]
    largest: float
    unit: float  # of the last digit. 0 if the taps are exact
    has_digits: bool
    padded_length: int

    @classmethod
    def of(cls, taps: Sequence[Number]) -> "Sample | None":
        """None if the taps, of which one is not 0, are far too large or too small."""
        core = core_of(taps)
        largest = max(abs(tap.value) for tap in core)
        if abs(floor_log(largest, 10)) > MOST_DECADES:
            return None
        places = [-MOST_DECADES if tap.place is None else tap.place for tap in core if tap.value]
        unit = float(power_of_ten(min(places)) / largest) if min(places) > -MOST_DECADES else 0.0
        values = [float(tap.value / largest) for tap in core]
        return cls(values, float(largest), unit, has_digits(core), len(taps))
