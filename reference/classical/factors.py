"""Guesses, in floats, which spectral factor of Daubechies' product filter some taps are."""

import cmath
import math
from collections.abc import Sequence

from .daubechies import inside_roots

DOUBTFUL_ROOTS = 11
FREQUENCIES = 16
WORST_MISMATCH = 0.2


def likely_roots(taps: Sequence[float]) -> str | None:
    """The `roots` of the spec, for the 2N taps of a lowpass in any scale.

    The filter or its reverse vanishes at each root. Where rounding blurs which, the phase decides.
    """
    order = len(taps) // 2
    roots = [complex(z) for z in inside_roots(order, 64)]
    leanings = [
        math.log(abs(_value(taps[::-1], z)) + 1e-300) - math.log(abs(_value(taps, z)) + 1e-300) for z in roots
    ]
    outside = [leaning > 0 for leaning in leanings]
    doubtful = sorted(range(len(roots)), key=lambda j: abs(leanings[j]))[:DOUBTFUL_ROOTS]
    mismatches = [0.0] * 2 ** len(doubtful)
    for step in range(1, FREQUENCIES + 1):
        x = cmath.exp(0.5j * math.pi * step / FREQUENCIES)
        phase = _unit(_value(taps, x) * sum(taps)) / _unit(1 + x) ** order
        phases = [phase / math.prod(_phase(z, x, flag) for z, flag in zip(roots, outside, strict=True))]
        for j in doubtful:
            turn = _phase(roots[j], x, outside[j]) / _phase(roots[j], x, not outside[j])
            phases += [each * turn for each in phases]
        mismatches = [total + abs(each - 1) for total, each in zip(mismatches, phases, strict=True)]
    best = mismatches.index(min(mismatches))
    if mismatches[best] > WORST_MISMATCH * FREQUENCIES:
        return None
    for bit, j in enumerate(doubtful):
        outside[j] ^= bool(best >> bit & 1)
    return "".join("o" if flag else "i" for flag in outside)


def _value(coefficients: Sequence[float], x: complex) -> complex:
    total = 0j
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _unit(value: complex) -> complex:
    return value / abs(value) if value else 1


def _phase(z: complex, x: complex, outside: bool) -> complex:
    """Of the real factor that belongs to the root z, at x. Each factor is positive at x = 1."""
    return _unit(math.prod((x - w) if outside else (1 - w * x) for w in {z, z.conjugate()}))
