"""Guesses, in floats, where a table has cut an infinite symmetric filter, and which one that is."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

CENTRAL_TAPS = 6
MOST_MISMATCH = 0.03


def likely_cuts(taps: Sequence[float]) -> list[dict[str, Any]]:
    """The parameters of each. There is none unless the taps are nearly symmetric, or fall from one end."""
    sizes = list(map(abs, taps))
    if sum(math.isclose(a, b, rel_tol=1e-3) for a, b in pairwise(sorted(sizes)[-2 * CENTRAL_TAPS :])) >= 2:
        return [{"taps": length} for length in _lengths(taps)]
    return [{"taps": len(taps), "part": "half"}] if max(sizes) in (sizes[0], sizes[-1]) else []


def mismatch(taps: Sequence[float], central_taps: Sequence[float]) -> float:
    """In the ratios of neighbouring taps. No scale or shift changes them, and a slip changes only two."""
    found = [sign * ratio for ratio in _log_ratios(taps) for sign in (1, -1)]
    gaps = (min((abs(x - ratio) for x in found), default=1) for ratio in _log_ratios(central_taps))
    return sum(sorted(gaps)[:3])


def _log_ratios(taps: Sequence[float]) -> list[float]:
    return [math.log(abs(a / b)) for a, b in pairwise(taps) if b and 1e-9 < abs(a / b) < 1e9]


def _lengths(taps: Sequence[float]) -> list[int]:
    """The table's own length, unless a lost or added tap has upset its symmetry."""
    size = len(taps)
    for noise in (0, 1e-5):
        flaws = _flaws(taps, noise)
        fewest = min(len(flaws), len(_flaws(taps[1:], noise)), len(_flaws(taps[:-1], noise)))
        suspects = (flaws[0], size - 1 - flaws[0]) if fewest and len(flaws) > 1 else ()
        if any(not _flaws([*taps[:i], *taps[i + 1 :]], noise) for i in suspects):
            return [size + 1, size - 1]
        if fewest <= 2:
            return [size]
    peak = max(range(size), key=lambda i: abs(taps[i]))
    return list(dict.fromkeys([size, size + 1, size - 1, 2 * max(peak, size - 1 - peak) + 1]))


def _flaws(taps: Sequence[float], noise: float) -> list[int]:
    """The taps of the first half that differ from their mirror images."""
    half = range(len(taps) // 2)
    return [i for i in half if not math.isclose(taps[i], taps[-1 - i], rel_tol=1e-3, abs_tol=noise)]
