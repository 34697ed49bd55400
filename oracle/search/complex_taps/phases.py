"""Whether a highpass has a phase of its own. Any phase is valid, and a witness can state only i."""

from collections.abc import Sequence
from itertools import product

import numpy

from .lists import ComplexList

OWN_PHASE = (
    "the highpass has a phase of its own, which may be valid but cannot be proved: "
    "divide it out, or give the lowpass alone"
)
# What a phase leaves unexplained must be so many times less than what 1, i, -1 and -i leave.
LEAD = 10


def has_own_phase(lists: Sequence[ComplexList]) -> bool:
    """Whether highpasses have the masks of lowpasses, but none with a real or an imaginary factor."""
    pairs = product((x for x in lists if not x.is_high), (x for x in lists if x.is_high))
    misses = [_misses(low, high) for low, high in pairs if len(low.lowpass) == len(high.lowpass)]
    alike = [(free, fixed) for free, fixed in misses if free < 1 / LEAD]
    return bool(alike) and all(LEAD * free < fixed for free, fixed in alike)


def _misses(low: ComplexList, high: ComplexList) -> tuple[float, float]:
    """The distance of their masks at unit norm: with the best phase, and with the best quarter turn."""
    one, other = (x.lowpass / numpy.linalg.norm(x.lowpass) for x in (low, high))
    masks = [each[::direction] for each in (one, one.conj()) for direction in (1, -1)]
    free = min(
        numpy.linalg.norm(other - x * numpy.exp(1j * numpy.angle(numpy.vdot(x, other)))) for x in masks
    )
    fixed = min(numpy.linalg.norm(other - x * turn) for x in masks for turn in (1, 1j, -1, -1j))
    return max(float(free), low.slack, high.slack), float(fixed)
