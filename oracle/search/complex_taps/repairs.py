"""Guesses the one slip that keeps a complex lowpass from being orthogonal, or dual to another."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy

from .lists import ComplexList, Taps, alternated

STEPS = 4
NUDGE = 1e-6

Defects = Callable[[Taps], Taps]


class Repair(NamedTuple):
    residual: float
    taps: Taps  # the lowpass


def lag_sums(one: Taps, other: Taps) -> Taps:
    """sum_k one_(k+n) conj other_k over both norms, for n from 1 - len(other) on."""
    return numpy.correlate(one, other, "full") / (numpy.linalg.norm(one) * numpy.linalg.norm(other) or 1.0)


def orthogonality_defects(taps: Taps) -> Taps:
    return lag_sums(taps, taps)[len(taps) + 1 :: 2]


def with_a_zero_at_pi(defects: Defects) -> Defects:
    return lambda taps: numpy.append(defects(taps), alternated(taps).sum() / (numpy.linalg.norm(taps) or 1.0))


def size_of(defects: Taps) -> float:
    return float(numpy.linalg.norm(defects))


def repairs_of(source: ComplexList, defects: Defects, may_resize: bool = True) -> list[Repair]:
    """Each tap solved for, each mirrored pair, each swap of neighbours, and each lost or added tap.

    The best comes first, and those that give the same taps as a better one are left out.
    """
    found = [Repair(size_of(defects(x)), x) for x in _candidates(source, defects, may_resize)]
    distinct: list[Repair] = []
    for each in sorted((x for x in found if numpy.isfinite(x.residual)), key=lambda x: x.residual):
        room = 1e-9 + 30 * (distinct[0].residual if distinct else 0)
        if not any(len(x.taps) == len(each.taps) and abs(x.taps - each.taps).max() < room for x in distinct):
            distinct.append(each)
    return distinct


def _candidates(source: ComplexList, defects: Defects, may_resize: bool) -> Iterator[Taps]:
    """A tap that moves by one place in a highpass changes its sign in the lowpass."""
    taps, count, sign = source.lowpass, len(source.lowpass), -1 if source.is_high else 1
    for k in range(count):
        yield _solved(taps, [k], defects)
        if k < count - 1 - k and taps[k] == taps[-1 - k]:
            yield _solved(taps, [k, count - 1 - k], defects)
        yield numpy.concatenate([taps[:k], sign * taps[k : k + 2][::-1], taps[k + 2 :]])
    if may_resize and count % 2:  # an orthogonal filter has an even length
        for k in range(count + 1):
            yield _solved(numpy.concatenate([taps[:k], [0], sign * taps[k:]]), [k], defects)
            yield numpy.concatenate([taps[:k], sign * taps[k + 1 :]])


def _solved(taps: Taps, places: list[int], defects: Defects) -> Taps:
    """With one number at these places that makes the defects least, by the method of Gauss and Newton."""
    taps, unit = taps.copy(), numpy.zeros(len(taps))
    unit[places], taps[places] = 1, 0  # a gross slip would dominate the norm
    for _ in range(STEPS if taps.any() else 0):
        now = defects(taps)
        slopes = numpy.array([(defects(taps + unit * step * NUDGE) - now) / NUDGE for step in (1, 1j)])
        x, y = numpy.linalg.lstsq(slopes.view(float).T, -now.copy().view(float), rcond=None)[0]
        taps = taps + unit * complex(x, y)
    return taps
