"""Makes a failing case as small as it can be: first its shape, and then its numbers."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, islice, product

from ..adapters.protocol import BREAKDOWNS
from .cases import TransformCase, Values, impulse, irregular
from .trial import Mismatch, Trial

EVERY_LENGTH_UP_TO = 64
MOST_IMPULSES = 48
MOST_SIMPLIFIED = 24


def shrunk(trial: Trial, mismatch: Mismatch) -> Mismatch:
    """Each step is a failure that was seen, so the result is one even if the implementation is erratic."""
    for smaller in (_smaller_shapes, _shorter, _impulses, _sparser, _plainer):
        while mismatch.kind not in BREAKDOWNS:
            values = tuple(islice(cycle(mismatch.case.values), mismatch.problem.count))
            if (better := trial.first_failure(smaller(replace(mismatch.case, values=values)))) is None:
                break
            mismatch = better
            if smaller in (_smaller_shapes, _impulses):  # these come in rising order
                break
    return mismatch


def _variants(case: TransformCase) -> Iterator[TransformCase]:
    """The first values, the last, and irregular ones."""
    yield case
    yield replace(case, values=case.values[-case.size[0] :])
    yield replace(case, values=irregular(0))


def _smaller_shapes(case: TransformCase) -> Iterator[TransformCase]:
    shapes = product(*(range(1, min(size, EVERY_LENGTH_UP_TO) + 1) for size in case.shape))
    smaller = (replace(case, shape=shape, level=j + 1) for shape, j in product(shapes, range(case.level)))
    for each in sorted(smaller, key=lambda each: each.size):
        if each.size < case.size:
            yield from _variants(each)


def _shorter(case: TransformCase) -> Iterator[TransformCase]:
    size, *rest = case.shape
    for power in reversed(range(size.bit_length())):
        if size - (1 << power) > EVERY_LENGTH_UP_TO:
            yield from _variants(replace(case, shape=(size - (1 << power), *rest)))


def _impulses(case: TransformCase) -> Iterator[TransformCase]:
    """A fault that is linear shows on some impulse, and mostly on one near an end."""
    count = len(case.values)
    places = sorted(range(count), key=lambda place: min(place, count - 1 - place))
    return (replace(case, values=impulse(place, count)) for place in places[:MOST_IMPULSES])


def _sparser(case: TransformCase) -> Iterator[TransformCase]:
    places = [place for place, value in enumerate(case.values) if value]
    for parts in (2, 4, 8) if len(places) > 1 else ():
        width = -(-len(places) // parts)
        for start in range(0, len(places), width):
            yield _changed(case, dict.fromkeys(places[start : start + width], 0.0))


def _plainer(case: TransformCase) -> Iterator[TransformCase]:
    for place, value in [each for each in enumerate(case.values) if each[1]][:MOST_SIMPLIFIED]:
        roundings = (float(f"{value:.{digits}e}") for digits in (0, 1, 3))
        for plainer in (1.0, -1.0, 2.0, 3.0, *roundings):
            if plainer == value:
                break
            if len(repr(abs(plainer))) <= len(repr(abs(value))):
                yield _changed(case, {place: plainer})


def _changed(case: TransformCase, changes: dict[int, float]) -> TransformCase:
    values: Values = tuple(changes.get(place, value) for place, value in enumerate(case.values))
    return replace(case, values=values)
