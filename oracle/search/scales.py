"""Fits the scale of a list to an exact filter."""

from collections.abc import Sequence
from itertools import accumulate

from flint import fmpq

# The ratio of a tap to its exact value, the tolerance of that ratio, and its weight.
_Ratio = tuple[fmpq, fmpq, float]


def fitted_ratio(taps: Sequence[tuple[fmpq, fmpq, fmpq]]) -> tuple[fmpq, fmpq, fmpq]:
    """The best factor for the exact taps, and the least and greatest that suit the same taps.

    Each tap is its value, its tolerance and its exact value. The factor puts all taps within their tolerance;
    failing that, wrong taps do not move it.
    """
    largest = max((abs(x) for _, _, x in taps), default=fmpq())
    rows = [(abs(found / x), room / abs(x), float(abs(x) / largest) ** 0.5) for found, room, x in taps if x]
    # A tap that may be zero says nothing of the scale.
    telling = [row for row in rows if row[0] > row[1]] or [row for row in rows if row[0]]
    if not telling:
        return fmpq(1), fmpq(1), fmpq(1)
    median, width, _ = _weighted_median(telling)
    low, high = _intersection(rows)
    if low > high:
        low, high = _intersection([row for row in rows if abs(row[0] - median) <= row[1] + width])
    if low > high:
        low = high = median
    low, high = max(low, median / 2), min(high, 2 * median)
    return median if all(ratio == median for ratio, _, _ in rows) else (low + high) / 2, low, high


def _weighted_median(rows: Sequence[_Ratio]) -> _Ratio:
    ordered = sorted(rows)
    totals = list(accumulate(weight for _, _, weight in ordered))
    return next(row for row, total in zip(ordered, totals, strict=True) if 2 * total >= totals[-1])


def _intersection(rows: Sequence[_Ratio]) -> tuple[fmpq, fmpq]:
    return max(ratio - width for ratio, width, _ in rows), min(ratio + width for ratio, width, _ in rows)
