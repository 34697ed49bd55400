"""Guesses, in floats, which spectral factor of Daubechies' product filter some taps are.

Moving a root across the unit circle negates its share of the group delay, measured from the middle of the
filter. So the delay is linear in one sign for each root. That system is too ill-conditioned to be solved, but
its unknowns are integers, and lattice reduction finds them without trying the choices in turn.
"""

import cmath
import math
from collections.abc import Sequence, Set
from functools import lru_cache
from itertools import pairwise

from flint import fmpz_mat

from .daubechies import inside_roots, neighbour_correlations

LAGS = 12
LEAST_NOISE = 1e-15
MOST_NOISE = 0.03
UNIT = 2**20  # of a sign in the lattice


def neighbour_correlation(taps: Sequence[float]) -> float:
    """|sum h_k h_(k+1)| / sum h_k^2. No convention changes it, and losing tiny end taps hardly does."""
    return abs(sum(a * b for a, b in pairwise(taps))) / sum(tap * tap for tap in taps)


@lru_cache(maxsize=8)
def likely_factors(taps: tuple[float, ...], max_order: int) -> list[tuple[int, str]]:
    """Orders and their `roots`, for a lowpass in any scale, whose tiny tails may have been lost."""
    norm = math.sqrt(sum(tap * tap for tap in taps))
    unit = [tap / norm for tap in taps]
    # Every factor is orthogonal, so the defect shows how accurate the taps really are.
    defects = (sum(a * b for a, b in zip(unit, unit[2 * lag :], strict=False)) for lag in range(1, LAGS))
    noise = max(LEAST_NOISE, *map(abs, defects))
    if noise > MOST_NOISE:
        return []
    correlation = neighbour_correlation(taps)
    gaps = {n: abs(value - correlation) for n, value in enumerate(neighbour_correlations(max_order), 1)}
    # Tails can only be missing if the ends have nearly died away.
    longest = 3 * len(taps) if min(abs(unit[0]), abs(unit[-1])) < 1e-3 + 10 * noise else len(taps) + 1
    orders = [n for n, gap in gaps.items() if gap <= 10 * noise and n > 3 and len(taps) <= 2 * n <= longest]
    nearest = sorted(orders, key=gaps.__getitem__)[:2] + [n for n in orders if 2 * n <= len(taps) + 1]
    pairs = {n: [{z, z.conjugate()} for z in map(complex, inside_roots(n, 64))] for n in nearest}
    return [(n, roots) for n in pairs if (roots := likely_roots(unit, pairs[n], n, noise))]


def likely_roots(
    taps: Sequence[complex], roots: Sequence[Set[complex]], order: int, noise: float
) -> str | None:
    """A letter for each set of roots that move together, from taps of norm 1. None if no choice fits."""
    is_real = not any(tap.imag for tap in taps)  # then the delay is even
    middle = (len(taps) - 1) / 2
    timed = [(k - middle) * tap for k, tap in enumerate(taps)]
    count = 2 * len(roots) + 8
    samples = []
    for step in range(count):
        x = cmath.exp(0.75j * math.pi * (step + 0.5) / count * (1 if is_real or step % 2 else -1))
        if abs(response := _value(taps, x)) > 30 * noise:
            # The error of a delay is about the noise, times the length, over the response.
            samples.append(
                (x, (_value(timed, x) / response).real, UNIT * abs(response) / (noise * len(taps)))
            )
    size = len(roots) + 2
    # The rows are the signs, a shift in half taps that allows for lost tails, and the measured delay.
    rows = [[2 * weight * _delay(z, x) for x, _, weight in samples] for z in roots]
    rows.append([weight / 2 for _, _, weight in samples])
    rows.append([weight * (delay + sum(_delay(z, x) for z in roots)) for x, delay, weight in samples])
    heads = [[2 * UNIT * (i == j) for j in range(size)] for i in range(len(roots))]
    heads += [[0] * len(roots) + [UNIT // order, 0], [UNIT] * len(roots) + [0, UNIT]]
    lattice = fmpz_mat([[*head, *map(round, row)] for head, row in zip(heads, rows, strict=True)])
    for vector in lattice.lll().tolist():
        if abs(vector[size - 1]) == UNIT and all(abs(entry) == UNIT for entry in vector[: len(roots)]):
            return "".join("o" if entry == vector[size - 1] else "i" for entry in vector[: len(roots)])
    return None


def _value(coefficients: Sequence[complex], x: complex) -> complex:
    total = 0j
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _delay(roots: Set[complex], x: complex) -> float:
    """Of the factor with these roots inside, at x, and from the factor's own middle."""
    return sum(0.5 - (1 / (1 - w * x)).real for w in roots)
