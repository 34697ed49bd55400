"""Turns lists outside the catalogue into masks: lowpasses, aligned and in the scale of a bank."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from math import log2
from typing import NamedTuple

import numpy
from flint import fmpq

from ....reference.algebra.balls import rational
from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import TWO
from ...model.forms.complex_taps import turned
from .existence import Draft
from .lists import ComplexList, Taps, core_of
from .repairs import Defects, lag_sums, orthogonality_defects, size_of


class Duality(NamedTuple):
    """How one lowpass comes nearest to being the dual of another."""

    residual: float
    direction: int
    is_conjugated: bool
    place: int  # of the lag 0 among the `lag_sums`

    @classmethod
    def between(cls, one: Taps, other: Taps) -> "Duality":
        found = []
        for direction, is_conjugated in product((1, -1), (False, True)):
            sums = lag_sums(one, (other.conj() if is_conjugated else other)[::direction])
            for place in map(int, abs(sums).argsort()[-3:]):
                residual = size_of(_without(sums, place)) / max(abs(sums[place]), 1e-9)
                found.append(cls(round(residual, 14), direction, is_conjugated, place))
        return min(found, key=lambda each: each.residual)

    def oriented(self, taps: Taps) -> Taps:
        return (taps.conj() if self.is_conjugated else taps)[:: self.direction]


def _without(sums: Taps, place: int) -> Taps:
    return numpy.delete(sums[place % 2 :: 2], place // 2)


def defects_of(sources: Sequence[ComplexList], changing: ComplexList) -> Defects:
    """Those of the lag equations, as a function of one of the lowpasses."""
    if len(sources) == 1:
        return orthogonality_defects
    one, other = (each.lowpass for each in sources)
    way = Duality.between(one, other)
    if changing is sources[0]:
        return lambda taps: _without(lag_sums(taps, way.oriented(other)), way.place)
    return lambda taps: _without(lag_sums(one, way.oriented(taps)), way.place)


def drafts_of(
    sources: Sequence[ComplexList], repaired: tuple[ComplexList, Taps] | None = None, room: float = 0
) -> list[Draft]:
    """The mask of one list, or the masks of two. One may have a repaired lowpass in the place of its own.

    A scale is taken for a power of sqrt 2 if its tolerance allows that, or else `room` in the exponent of 2.
    """
    room = max(room, 20 * max(each.slack for each in sources))
    drafts = [_draft(x, repaired[1] if repaired and repaired[0] is x else None) for x in sources]
    drafts[0] = _with_a_positive(drafts[0], complex(drafts[0].floats.sum()))
    if len(drafts) == 1:
        return [_rescaled(drafts[0], 2 / size_of(drafts[0].floats) ** 2, sources[0], room)]
    one = _rescaled(drafts[0], 4 / (abs(drafts[0].floats.sum()) ** 2 or 1), sources[0], 1)
    way = Duality.between(one.floats, drafts[1].floats)
    other = _mapped(drafts[1], way.is_conjugated, False, 1, way.direction)
    centre = complex(numpy.correlate(one.floats, other.floats, "full")[way.place]) or 1
    other = _rescaled(_with_a_positive(other, centre.conjugate()), 4 / abs(centre) ** 2, sources[1], room)
    return [one, replace(other, first=way.place + 1 - len(other.parts) // 2)]


def _draft(source: ComplexList, lowpass: Taps | None) -> Draft:
    """With its largest part near 1. Parts that a repair has left alone keep all their digits."""
    core = core_of(source.values)
    span = slice(2 * core.start, 2 * core.stop)
    parts = [
        (x.formula.exact if x.formula else Radical(x.value)) * (-1 if source.is_high and n // 2 % 2 else 1)
        for n, x in enumerate(source.given.taps)
    ][span]
    rooms = source.rooms[span]
    if lowpass is not None:
        known = dict(
            zip(source.lowpass.copy().view(float).tolist(), zip(parts, rooms, strict=True), strict=True)
        )
        least = max(*rooms, source.largest / 10**15)
        mended = [
            known.get(x) or (Radical(rational(x) * source.largest), 30 * least)
            for x in lowpass.copy().view(float).tolist()
        ]
        parts, rooms = [x for x, _ in mended], [room for _, room in mended]
    return Draft(parts, rooms, 1 / source.largest**2)


def _with_a_positive(draft: Draft, number: complex) -> Draft:
    """Times the power of i that turns this number nearest to the positive axis."""
    turns = -round(float(numpy.angle(number)) * 2 / numpy.pi) % 4
    return _mapped(draft, False, turns % 2 == 1, -1 if turns > 1 else 1, 1)


def _mapped(draft: Draft, is_conjugated: bool, is_times_i: bool, sign: int, direction: int) -> Draft:
    starts = range(0, len(draft.parts), 2)[::direction]
    places = [each for n in starts for each in turned((n, n + 1), is_conjugated, is_times_i)]
    parts = [draft.parts[n] * (own * sign) for n, own in places]
    return replace(draft, parts=parts, rooms=[draft.rooms[n] for n, _ in places])


def _rescaled(draft: Draft, factor: float, source: ComplexList, room: float) -> Draft:
    """With about this factor in its square. One that a power of sqrt 2 nearly gives is taken as that."""
    exponent = log2(factor) - 2 * source.log_unit
    if abs(exponent - round(exponent)) <= room:
        return replace(draft, square=TWO ** round(exponent) * source.given.factor_square)
    return replace(draft, square=draft.square * fmpq(*factor.as_integer_ratio()))
