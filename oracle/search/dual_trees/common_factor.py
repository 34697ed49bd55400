"""Guesses, in floats, which Hilbert pair a lowpass is a tree of."""

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache
from operator import mul

from flint import fmpq_poly

from ....reference.dual_trees.common_factor import allpass_denominator, remainder
from ....reference.dual_trees.families import HILBERT_PAIR, ORDERS
from ....reference.extension.fejer_riesz import free_roots
from ....reference.spec import Spec

# Of the autocorrelation at unit norm, which all choices of roots share.
ROOM = 1e-3
MOST_CANDIDATES = 2
MOST_ROOTS = 12  # each choice is tried
FREQUENCIES = [cmath.exp(1j * math.pi * n / 14) for n in range(1, 8)]  # in the passband
MOST_MISFIT = 0.01


def likely_pairs(taps: Sequence[float]) -> Iterator[Spec]:
    """The pairs that have this lowpass, or its reverse, as a tree. It may lack no tap."""
    unit = [tap / math.copysign(math.hypot(*taps), sum(taps)) for tap in taps]
    size, own = len(taps) // 2, [sum(map(mul, unit, unit[lag:])) for lag in range(len(taps))]
    orders = [(k, size - k) for k in ORDERS if size - k in ORDERS and len(taps) % 2 == 0]
    gaps = {
        each: max(abs(a - b) for a, b in zip(own, _autocorrelation(*each), strict=True)) for each in orders
    }
    for zeros, degree in sorted((each for each in gaps if gaps[each] < ROOM), key=gaps.__getitem__)[
        :MOST_CANDIDATES
    ]:
        if roots := _likely_roots(unit, zeros, degree):
            yield HILBERT_PAIR.spec(zeros=zeros, degree=degree, roots=roots)


@cache
def _autocorrelation(zeros: int, degree: int) -> list[float]:
    known, size = fmpq_poly([1, 1]) ** zeros * allpass_denominator(degree), zeros + degree
    rest = fmpq_poly(remainder(zeros, degree).to_list(1 - size, size - 1))
    product = known * fmpq_poly(known.coeffs()[::-1]) * rest
    return [float(each) / 2 for each in product.coeffs()[2 * size - 1 :]]


def _likely_roots(taps: Sequence[float], zeros: int, degree: int) -> str | None:
    """The choice whose phase fits best, with the allpass in either direction."""
    roots = free_roots(remainder(zeros, degree))
    if len(roots) > MOST_ROOTS:
        return None
    allpass = [float(each) for each in allpass_denominator(degree).coeffs()]
    found = [_phase(taps, z) / _phase([1, 1], z) ** zeros for z in FREQUENCIES]
    choices = {"": [1 + 0j] * len(FREQUENCIES)}
    for root in roots:
        factor = [1, -2 * root.real, abs(root) ** 2] if root.imag else [1, -root.real]
        phases = {
            "i": [_phase(factor, z) for z in FREQUENCIES],
            "o": [_phase(factor[::-1], z) for z in FREQUENCIES],
        }
        choices = {old + new: list(map(mul, x, y)) for old, x in choices.items() for new, y in phases.items()}
    wanted = [
        [x / _phase(each, z) for x, z in zip(found, FREQUENCIES, strict=True)]
        for each in (allpass, allpass[::-1])
    ]
    misfit, best = min(
        (sum(abs(x - y) for x, y in zip(phases, each, strict=True)), letters)
        for letters, phases in choices.items()
        for each in wanted
    )
    return best if misfit < MOST_MISFIT else None


def _phase(taps: Sequence[float], z: complex) -> complex:
    """Of the response at z, for a positive one at 1."""
    value = sum(tap * z**k for k, tap in enumerate(taps)) * sum(taps)
    return value / (abs(value) or 1)
