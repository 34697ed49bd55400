"""Tells from their numbers whether plain lists are one bank of more than two bands. Floats only propose."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement

from flint import fmpq

from .bands import gains, is_highpass, leakage

MAX_BANDS = 32
NEARLY = 0.02


def is_m_band(lists: Sequence[Sequence[fmpq]]) -> bool:
    """Whether these M lists, but for one that may be wrong, are nearly orthogonal under shifts by M."""
    count = len(lists)
    if not 3 <= count <= MAX_BANDS or max(map(len, lists)) < count or not all(map(any, lists)):
        return False
    units = list(map(_unit, lists))
    if count % 2 == 0 and sum(_is_orthogonal(each, each, 2) for each in units) >= count - 1:
        return False  # the filters of two-channel banks
    if count == 4 and _are_two_sides(lists):
        return False
    suspects = set(range(count))
    for i, j in combinations_with_replacement(range(count), 2):
        if not _is_orthogonal(units[i], units[j], count):
            suspects &= {i, j}
            if not suspects:
                return False
    return True


def _are_two_sides(lists: Sequence[Sequence[fmpq]]) -> bool:
    """Whether they are two lowpasses and two highpasses, as in a biorthogonal bank. A bandpass is neither."""
    passing = [x for x in lists if leakage(x) < NEARLY / 10 and 4 * max(gains(x)) ** 2 > sum(y**2 for y in x)]
    return sorted(map(is_highpass, passing)) == [False, False, True, True]


def bands_of_lowpass(taps: Sequence[fmpq], room: float = NEARLY) -> int | None:
    """The M above 2 for which this is an orthogonal lowpass. A box of M taps is too plain to count."""
    unit = _unit(taps)
    bands = round(sum(unit) ** 2)
    if not 3 <= bands <= MAX_BANDS or sum(map(bool, taps)) <= bands:
        return None
    is_lowpass = all(abs(abs(sum(unit[coset::bands])) - bands**-0.5) < room for coset in range(bands))
    return bands if is_lowpass and _is_orthogonal(unit, unit, bands, room**2 * 5) else None


def _unit(taps: Sequence[fmpq]) -> list[float]:
    largest = max(map(abs, taps))
    floats = [float(tap / largest) for tap in taps]
    norm = math.hypot(*floats)
    return [tap / norm for tap in floats]


def _is_orthogonal(one: list[float], other: list[float], step: int, room: float = NEARLY) -> bool:
    """Under the shifts by `step`: of a filter with itself, or of two filters at some offset."""

    def is_small(lag: int) -> bool:
        return abs(sum(a * b for a, b in zip(one[max(lag, 0) :], other[max(-lag, 0) :], strict=False))) < room

    if one is other:
        return all(map(is_small, range(step, len(one), step)))
    lags = sorted(range(1 - len(other), len(one)), key=abs)
    return any(all(is_small(lag) for lag in lags if lag % step == phase) for phase in range(step))
