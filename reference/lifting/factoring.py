"""Chooses one ladder of a bank: the symmetric one if there is one, and else one with small numbers."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..algebra.fields import Element, Field
from ..any_bank import as_filter_bank
from ..bank import FilterBank
from ..errors import InputError, PrecisionError
from .euclid import Remainder, Row, analysis_masks, followed, span
from .ladder import KINDS, Ladder, centred_first

MAX_TAPS = 200
BEAM = 12  # partial ladders that are carried on
CUSTOMARY_TAPS = 4  # up to here the ladders are those of Daubechies and Sweldens, sections 7.1 and 7.5
SAME_SIZE = 9  # decimal places of a logarithm. Ties are broken alike at every precision


class Route(NamedTuple):
    """The discrete choices that give one ladder of a bank."""

    divided: int  # 0 if Euclid's algorithm runs on the lowpass, and 1 for the highpass
    phase: int
    path: tuple[tuple[str, int], ...]

    @classmethod
    def to(cls, end: Remainder, phase: int) -> "Route":
        return cls(end.divided, phase, tuple(zip((x.kind for x in end.steps), end.tops, strict=True)))

    def ladder(self, masks: Row) -> Ladder | None:
        return followed(masks, *self)


def factor(bank: FilterBank) -> Ladder:
    """A ladder whose `bank` is this one, but for a shift of each channel. It is in the field of the bank.

    Symmetric filters of odd length get symmetric steps wherever they have such.

    >>> legall = FilterBank.from_taps([[0.5, 1, 0.5]], [[-0.25, 0.5, 1.5, 0.5, -0.25]], offsets=[-1, -2])
    >>> for step in factor(legall).steps:
    ...     print(*step)
    predict 0 (-1/2, -1/2)
    update -1 (1/4, 1/4)
    """
    masks = analysis_masks(as_filter_bank(bank))
    ladder = best_route(masks).ladder(masks)
    assert ladder is not None
    return ladder


def best_route(masks: Row) -> Route:
    """The choices of `factor`. Raises PrecisionError if the balls are too wide for all that it tries."""
    low, high = (len(span(each)) for each in masks)
    if max(low, high) > MAX_TAPS:
        raise InputError(f"the bank has {max(low, high)} taps, and the limit for a ladder is {MAX_TAPS}")
    divided = int(high < low or low == high == 2)
    starts = [(phase, Remainder.of(masks, divided, phase)) for phase in (0, 1)]
    for phase, start in starts:
        if end := _symmetric(start):
            return Route.to(end, phase)
    ends = [(phase, end, ladder) for phase, x in starts for end in _beam(x) if (ladder := end.ladder())]
    if not ends:
        raise PrecisionError("the balls of the bank are too wide to divide by: give it more digits")
    if low == high <= CUSTOMARY_TAPS:
        ends.sort(key=lambda each: (each[0], each[1].steps[0].kind, [x.first != 0 for x in each[2].steps]))
    else:
        ends.sort(key=lambda each: _cost_of(each[2]))
    return Route.to(ends[0][1], ends[0][0])


def _next_kinds(state: Remainder) -> Iterable[str]:
    return [kind for kind in KINDS if not state.steps or kind != state.steps[-1].kind]


def _symmetric(state: Remainder) -> Remainder | None:
    """The end of the divisions that cancel both ends alike, if all steps then lie about their samples."""
    while not state.is_done:
        kind = next((each for each in _next_kinds(state) if state.quotient_span(each)), None)
        if kind is None or not (following := state.after(kind, len(state.quotient_span(kind)) // 2)):
            return None
        state = following
    if (ladder := state.ladder()) is None:
        return None
    for kind, first, taps in ladder.steps:
        with ladder.field.working():
            is_even = all(
                ladder.field.is_zero(x - y) is not False for x, y in zip(taps, taps[::-1], strict=True)
            )
        if len(taps) % 2 or first != centred_first(kind, len(taps)) or not is_even:
            return None
    return state


def _beam(start: Remainder) -> Iterator[Remainder]:
    """The ends of the divisions, of which only those with the smallest numbers so far are carried on."""
    field, states = start.rows[0][0].field, [(0.0, start)]
    while states:
        yield from (state for _, state in states if state.is_done)
        following = [
            (max(cost, _largest(field, each.steps[-1].coefficients)), each)
            for cost, state in states
            for kind in _next_kinds(state)
            for each in state.successors(kind)
        ]
        states = sorted(following, key=lambda each: (max(each[0], _drift(each[1])), _drift(each[1])))[:BEAM]


def _drift(state: Remainder) -> float:
    """How far the size of the divided row is from 1. It ends as a gain, whose reciprocal counts too."""
    taps = [x for part in state.rows[state.divided] for x in part.terms.values()]
    return abs(_largest(state.rows[0][0].field, taps))


def _cost_of(ladder: Ladder) -> tuple[bool, float, int]:
    """A coefficient that may be zero cannot be rounded, so it counts most."""
    taps = [x for step in ladder.steps for x in step.coefficients]
    sizes = [_largest(ladder.field, taps), *(abs(_largest(ladder.field, [gain])) for gain in ladder.gains)]
    return None in map(ladder.field.is_zero, taps), max(sizes), len(taps)


def _largest(field: Field, values: Iterable[Element]) -> float:
    """The logarithm of the largest modulus."""
    bound = field.upper_bound(list(values))
    return round(float(bound.log()), SAME_SIZE) if bound > 0 else -math.inf
