"""The exact scale of each filter's printed taps, as its square.

With the filter's common factor it is a power of 2, or else a fitted rational.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from flint import fmpq

from ....reference.algebra.rounding import TWO
from ...kernel.tolerance import Accuracy
from ...model.table import Filter
from .arrangement import Arrangement
from .overlay import SNAP, Placement, snapped
from .target import Mask, Target, rational_root


@dataclass(frozen=True)
class Scale:
    square: fmpq
    # For a fitted scale, the least and the greatest square that suit all the taps that it suits.
    room: tuple[fmpq, fmpq] | None = None

    @property
    def is_fitted(self) -> bool:
        return self.room is not None


def scales_of(
    filters: Sequence[Filter], target: Target, arrangement: Arrangement, accuracy: Accuracy
) -> list[Scale]:
    scales = []
    for each, placement in zip(filters, arrangement.placements, strict=True):
        power = snapped(placement.log_scale)
        mask = target.masks[placement.base]
        if power is None:
            scales.append(fitted_scale(each, mask, placement, accuracy))
        else:
            scales.append(Scale(TWO**power / each.factor_square))
    for i, j in arrangement.channels():
        gain = arrangement.placements[i].log_scale + arrangement.placements[j].log_scale
        # Floats judged the gain. Tying the scales makes it exact, and turns any misjudgement into tap errors.
        if not arrangement.faults or abs(gain - round(gain)) <= 2 * SNAP:
            product = TWO ** (2 * round(gain)) / (filters[i].factor_square * filters[j].factor_square)
            scales[i], scales[j] = _tied(scales[i], scales[j], product)
    return scales


def fitted_scale(found: Filter, mask: Mask, placement: Placement, accuracy: Accuracy) -> Scale:
    """A scale that puts all taps within their tolerance; failing that, one that wrong taps do not move."""
    tolerances = accuracy.for_filter(found).before_matching(found.taps)
    # Against the rational taps of a mask, an exact table gives one exact ratio.
    exact = mask.scaled(1 / mask.square).centres
    rows = [
        (abs(found.taps[i].value / x), tolerances[i] / abs(x), abs(size) ** 0.5)
        for k, x, size in zip(mask.indices, exact, mask.shape.values, strict=True)
        if x and 0 <= (i := placement.position(k)) < len(found.taps)
    ]
    # A tap that may be zero says nothing of the scale.
    telling = [row for row in rows if row[0] > row[1]] or [row for row in rows if row[0]]
    if not telling:
        return Scale(fmpq(1))
    median, width, _ = _weighted_median(telling)
    low, high = _intersection(rows)
    if low > high:
        low, high = _intersection([row for row in rows if abs(row[0] - median) <= row[1] + width])
    if low > high:
        low = high = median
    low, high = max(low, median / 2), min(high, 2 * median)
    best = median if all(ratio == median for ratio, _, _ in rows) else (low + high) / 2
    return Scale(best**2 / mask.square, (low**2 / mask.square, high**2 / mask.square))


def _weighted_median(rows: Sequence[tuple[fmpq, fmpq, float]]) -> tuple[fmpq, fmpq, float]:
    ordered = sorted(rows)
    totals = list(accumulate(weight for _, _, weight in ordered))
    return next(row for row, total in zip(ordered, totals, strict=True) if 2 * total >= totals[-1])


def _intersection(rows: Sequence[tuple[fmpq, fmpq, float]]) -> tuple[fmpq, fmpq]:
    return max(ratio - width for ratio, width, _ in rows), min(ratio + width for ratio, width, _ in rows)


def _tied(one: Scale, other: Scale, product: fmpq) -> tuple[Scale, Scale]:
    """Two scales whose squares have exactly this product, so that the channel has an exact gain."""
    if one.room is None and other.room is None:
        return one, other
    first, second = (each.room or (each.square, each.square) for each in (one, other))
    low, high = max(first[0], product / second[1]), min(first[1], product / second[0])
    if one.square * other.square == product:
        return one, other
    if low <= high:
        roots = rational_root(low), rational_root(high)
        square = ((roots[0] + roots[1]) / 2) ** 2 if roots[0] and roots[1] else (low + high) / 2
    else:
        square = product / other.square if other.room is None else one.square
    return Scale(square, one.room), Scale(product / square, other.room)
