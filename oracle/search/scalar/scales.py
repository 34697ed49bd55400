"""The exact scale of each filter's printed taps.

With its common factor it is a power of sqrt 2, or else fitted.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from flint import fmpq

from ....reference.algebra.rounding import TWO, floor_log
from ...kernel.scales import LEAST_FULL_SCALE, SNAPPED, nearest_power, ratio, rational_root
from ...kernel.tolerance import Accuracy
from ...model.placement import Placement
from ...model.table import Filter, Table
from ..scales import fitted_ratio
from .overlay import SNAP, Pose, snapped
from .target import Mask, Target


@dataclass(frozen=True)
class _Scale:
    square: fmpq
    # For a fitted scale, the least and the greatest square that suit all the taps that it suits.
    room: tuple[fmpq, fmpq] | None = None


def scaled(
    table: Table, target: Target, placements: Sequence[Placement], poses: Sequence[Pose], accuracy: Accuracy
) -> list[Placement]:
    """The placements, with the scales that the poses suggest."""
    scales = [
        _fitted(given, target.masks[each.mask], each, accuracy)
        if (power := snapped(pose.log_scale)) is None
        else _Scale(TWO**power / given.factor_square)
        for given, each, pose in zip(table.filters, placements, poses, strict=True)
    ]
    for i, j, step in _partners(placements, target):
        gain = step * (poses[i].log_scale + poses[j].log_scale)
        # Floats judge the gain. Tying the scales makes it exact, and turns any misjudgement into tap errors.
        if abs(gain - round(gain)) <= 2 * step * SNAP:
            factors = table.filters[i].factor_square * table.filters[j].factor_square
            scales[i], scales[j] = _tied(scales[i], scales[j], TWO ** (2 * round(gain) // step) / factors)
    return [replace(each, square=scale.square) for each, scale in zip(placements, scales, strict=True)]


def _partners(placements: Sequence[Placement], target: Target) -> list[tuple[int, int, int]]:
    """The filters whose scales have a power of 2 as their product, or with the step 2 a power of sqrt 2."""
    numbers = {each.role: each.filter for each in placements}
    if len(numbers) == 4:
        return [(numbers[f"dec_{band}"], numbers[f"rec_{band}"], 1) for band in ("lo", "hi")]
    pairs = [(a.filter, b.filter, 2) for a, b in combinations(placements, 2) if a.mask != b.mask]
    return [] if target.spec else pairs[:1]


def in_fixed_point(table: Table, placements: Sequence[Placement]) -> Iterator[list[Placement]]:
    """The placements in each scale near theirs that is 2^n - 1 or 10^n times a power of sqrt 2."""
    if any(each.factor_square != nearest_power(each.factor_square) for each in table.filters):
        return  # the table states its own full scale
    largest = max(abs(tap.value) for each in table.filters for tap in each.taps)
    bits, digits = floor_log(largest, 2), floor_log(largest, 10)
    binary = (TWO**n - 1 for n in range(bits - 1, bits + 4))
    for full in (
        x for x in (*binary, *(fmpq(10) ** (digits + n) for n in range(3))) if x >= LEAST_FULL_SCALE
    ):
        squares = [full**2 * nearest_power(each.square / full**2) for each in placements]
        pairs = list(zip(placements, squares, strict=True))
        if all(ratio(each.square, square) <= SNAPPED for each, square in pairs):
            yield [replace(each, square=square) for each, square in pairs]


def _fitted(given: Filter, mask: Mask, placement: Placement, accuracy: Accuracy) -> _Scale:
    tolerances, square = accuracy.for_filter(given).before_matching(given.taps), mask.exact.square
    # Against the rational taps of a mask, an exact table gives one exact ratio.
    best, low, high = fitted_ratio(
        [
            (given.taps[i].value, tolerances[i], x)
            for k, x in zip(mask.indices, mask.centres(1 / square), strict=True)
            if 0 <= (i := placement.start + placement.direction * k) < len(given.taps)
        ]
    )
    return _Scale(best**2 / square, (low**2 / square, high**2 / square))


def _tied(one: _Scale, other: _Scale, product: fmpq) -> tuple[_Scale, _Scale]:
    """Two scales whose squares have exactly this product, so that the channel has an exact gain."""
    if (one.room is None and other.room is None) or one.square * other.square == product:
        return one, other
    first, second = (each.room or (each.square, each.square) for each in (one, other))
    low, high = max(first[0], product / second[1]), min(first[1], product / second[0])
    if low <= high:
        roots = rational_root(low), rational_root(high)
        square = ((roots[0] + roots[1]) / 2) ** 2 if roots[0] and roots[1] else (low + high) / 2
    else:
        square = product / other.square if other.room is None else one.square
    return _Scale(square, one.room), _Scale(product / square, other.room)
