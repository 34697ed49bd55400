"""A quick test in floats, which spares nearly every list the exact test of whether it is a filter."""

from collections.abc import Sequence
from operator import mul

from ..code.tables.evidence import (
    FEWEST_SIZES,
    LEAK_FREE,
    LONGEST_OF_ONE_SIGN,
    MANY_TAPS,
    MOST_ENERGY,
    NEGLIGIBLE_TAP,
)
from ..likeness import MAX_DUAL_RESIDUAL, MAX_LEAKAGE
from .landmarks import has_known_ratios

LONGEST = 256
# Shares of the energy. They allow the defects of `evidence` at several lags.
ROOM_OF_FEW_TAPS = 2e-3
ROOM_OF_MANY_TAPS = 3e-2
MOST_DECADES = 30


def may_be_a_filter(values: Sequence[float]) -> bool:
    """False for a list that is far from what `is_beyond_chance` accepts, or is very long."""
    has_both_signs = FEWEST_SIZES <= len(values) <= LONGEST and min(values) < 0 < max(values)
    if not (has_both_signs or FEWEST_SIZES < len(values) <= LONGEST_OF_ONE_SIGN):
        return False
    sizes = sorted(set(map(abs, values)) - {0.0}, reverse=True)
    if len(sizes) < 2 or not 10**-MOST_DECADES < sizes[0] < 10**MOST_DECADES:
        return False
    if not has_both_signs:  # a slip may have taken the one minus sign
        return has_known_ratios(sizes)
    energy = sum(map(mul, values, values))
    if not energy <= MOST_ENERGY * sizes[0] ** 2:
        return False
    even, odd = sum(values[::2]), sum(values[1::2])
    low, high = sorted((abs(even + odd), abs(even - odd)))
    if len(sizes) < FEWEST_SIZES:
        return len(values) > FEWEST_SIZES and low < LEAK_FREE * high
    if sizes[2] < NEGLIGIBLE_TAP * sizes[0] / 2:
        return False
    lag = sum(map(mul, values, values[2:]))
    return (
        (low < MAX_LEAKAGE * high and abs(lag) < MAX_DUAL_RESIDUAL * energy)
        or _has_the_sums_of_many_bands(values, even + odd, energy)
        or has_known_ratios(sizes)
        or _may_be_orthogonal_but_for_a_slip(values, energy)
    )


def _has_the_sums_of_many_bands(values: Sequence[float], total: float, energy: float) -> bool:
    gain = total**2 / energy
    bands = round(gain)
    if bands < 3 or abs(gain - bands) > ROOM_OF_MANY_TAPS:
        return False
    return abs(bands * sum(values[::bands]) - total) < ROOM_OF_MANY_TAPS * abs(total)


def _may_be_orthogonal_but_for_a_slip(values: Sequence[float], energy: float) -> bool:
    """Whether a changed, an added or two swapped taps give it the sums of an orthogonal filter.

    Its even taps and its odd ones each add up to +-sqrt(energy / 2). A slip leaves one of the two sums alone.
    """
    room = ROOM_OF_MANY_TAPS if len(values) >= MANY_TAPS - 1 else ROOM_OF_FEW_TAPS

    def has_a_mending_tap(sound: float, other: float, rest: float) -> bool:
        due = 2 * sound * sound
        slack = room * due
        return (
            abs(rest + (sound - other) ** 2 - due) < slack or abs(rest + (sound + other) ** 2 - due) < slack
        )

    # The sums of the taps in the phase of this one and in the other: all of them, and those before it.
    own, other, own_before, other_before = sum(values[::2]), sum(values[1::2]), 0.0, 0.0
    for value, following in zip([*values, 0.0], [*values[1:], 0.0, 0.0], strict=True):
        if (
            has_a_mending_tap(other, own - value, energy - value * value)
            or has_a_mending_tap(other_before + own - own_before, own_before + other - other_before, energy)
            or abs(2 * (own - value + following) ** 2 - energy)
            + abs(2 * (other + value - following) ** 2 - energy)
            < ROOM_OF_MANY_TAPS * energy
        ):
            return True
        own, other, own_before, other_before = other, own, other_before, own_before + value
    return False
