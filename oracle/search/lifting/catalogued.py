"""Lets the printed steps guide Euclid's algorithm on each bank of the catalogue that has their length."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ....reference.algebra.fields import Element, Field
from ....reference.catalogue import FAMILIES
from ....reference.lifting.euclid import Remainder, span
from ....reference.lifting.factoring import MAX_TAPS, Route
from ....reference.lifting.families import has_a_ladder
from ....reference.lifting.ladder import KINDS, Ladder
from ....reference.lifting.named import ROUTE_BITS, base_masks
from ....reference.spec import Spec
from ...model.forms.lifting import NamedLadder
from .printed import GivenLadder, GivenStep

NEAR = 1e-3  # of the largest weight
MOST_SLIPS = 2
FEWEST_DEDUCED_TAPS = 8  # the shorter spectral factors all have names


class Fit(NamedTuple):
    slips: int  # weights that are not near
    moved: int  # steps that start elsewhere
    gap: float  # the largest among the near weights
    given: GivenLadder
    named: NamedLadder


def best_fit(readings: Sequence[GivenLadder], claimed: Sequence[Spec]) -> Fit | None:
    """The nearest ladder in which most weights agree, and at most two do not."""
    best = None
    for find in (lambda _: claimed, _of_its_length, _deduced):
        for given in readings:
            for fit in (each for base in find(given) for each in _fits(base, given)):
                if best is None or (fit.slips, fit.moved, 2 * fit.gap) < best[:3]:
                    best = fit
            if best and not (best.slips or best.moved):
                return best
    return best


def _length(given: GivenLadder) -> int:
    """Of the filter that the last step leaves alone: each weight before that cancels one of its taps."""
    return 1 + sum(len(each.weights) for each in given.steps[:-1])


def _of_its_length(given: GivenLadder) -> Sequence[Spec]:
    return _members(_length(given), _length(given) + 2 * len(given.steps[-1].weights) - 2)


@lru_cache(maxsize=16)
def _members(*lengths: int) -> list[Spec]:
    families = [each for each in FAMILIES.values() if each.is_classical and max(lengths) <= MAX_TAPS]
    specs = (x.spec(**values) for x in families for n in lengths for values in x.of_length(n))
    return list(filter(has_a_ladder, dict.fromkeys(specs)))


def _deduced(given: GivenLadder) -> list[Spec]:
    """The spectral factors that its lowpass may be."""
    if _length(given) % 2 or not FEWEST_DEDUCED_TAPS <= _length(given) <= MAX_TAPS:
        return []
    if any(x.first is None or abs(x.first) > _length(given) for x in given.steps):  # no quotient starts there
        return []
    low = Ladder.from_steps(each[:3] for each in given.steps).filters()[0]
    taps = low.to_list(span(low)[0], span(low)[-1])
    largest = max(map(abs, taps))
    shape = [float(x / largest) for x in taps]
    start = max(
        range(max(len(shape) - _length(given), 0) + 1),
        key=lambda n: sum(map(abs, shape[n : n + _length(given)])),
    )
    own = shape[start : start + _length(given)]
    families = (each for each in FAMILIES.values() if each.is_classical)
    return list(filter(has_a_ladder, (x.spec(**values) for x in families for values in x.deduced(own))))


@lru_cache(maxsize=256)
def _starts(base: Spec, divided: int, length: int) -> list[tuple[bool, int, Remainder]]:
    low, high = base_masks(base, ROUTE_BITS)
    if len(span((low, high)[divided])) != length:
        return []
    images = {False: (low, high), True: (low.reflected(), high.reflected())}
    return [(key, phase, Remainder.of(x, divided, phase)) for key, x in images.items() for phase in (0, 1)]


def _fits(base: Spec, given: GivenLadder) -> Iterator[Fit]:
    steps, divided = given.steps, KINDS.index(given.steps[-1].kind)
    room = NEAR * max(min(abs(float(x)), 1) for each in steps for x in each.weights)
    count = sum(len(each.weights) for each in steps)
    most = min(MOST_SLIPS, (count - 1) // 2 or 1)
    for is_reversed, phase, start in _starts(base, divided, _length(given)):
        field, states = start.rows[0][0].field, [(start, list[float]())]
        for step in steps[:-1]:
            following = (
                (each, gaps + _gaps(step, each.steps[-1].coefficients, field))
                for state, gaps in states
                if len(state.quotient_span(step.kind)) == len(step.weights)
                for each in state.successors(step.kind)
            )
            states = [(each, gaps) for each, gaps in following if sum(x > room for x in gaps) <= most]
            states = sorted(states, key=lambda each: sum(x > room for x in each[1]))[:8]
        for state, earlier in states:
            ladder = state.ladder()
            if ladder and [len(x.coefficients) for x in ladder.steps] == [len(x.weights) for x in steps]:
                gaps = earlier + _gaps(steps[-1], ladder.steps[-1].coefficients, field)
                moved = sum(x.first not in (None, y.first) for x, y in zip(steps, ladder.steps, strict=True))
                near = [each for each in gaps if each <= room]
                if (slips := count - len(near)) <= most and slips < len(near):
                    named = NamedLadder(str(base), *Route.to(state, phase), is_reversed)
                    yield Fit(slips, moved, max(near), given, named)


def _gaps(step: GivenStep, exact: Sequence[Element], field: Field) -> list[float]:
    """By how much each weight is farther off than its rounding, as far as that is fine, explains."""
    pairs = zip(step.weights, step.tolerances, exact, strict=True)
    return [
        max(abs(float(x) - (y := float(field.enclose(z, 64)))) - min(float(room), abs(y) / 100), 0)
        for x, room, z in pairs
    ]
