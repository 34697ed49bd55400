"""Makes a failing case as small as it can be: first its shape, and then its numbers."""

from collections.abc import Iterator
from itertools import islice, product
from math import prod

import numpy

from ..adapters.protocol import BREAKDOWNS
from ..operations.operation import TransformCase
from .schedule import impulse, irregular
from .trial import Mismatch, Trial

EVERY_LENGTH_UP_TO = 64
MOST_SMALL_SIZES = 256
MOST_IMPULSES = 48
MOST_SIMPLIFIED = 24


def shrunk(trial: Trial, mismatch: Mismatch) -> Mismatch:
    """Each step is a failure that was seen, so the result is one even if the implementation is erratic."""
    for smaller in (_smallest_sizes, _shorter, _impulses, _sparser, _plainer):
        while mismatch.kind not in BREAKDOWNS:
            case = mismatch.case._replace(values=mismatch.problem.values, is_irregular=False)
            # A plainer number that the precision does not hold would be rounded, and lead in a circle.
            if (better := trial.first_failure(x for x in smaller(case) if _differs(trial, x, case))) is None:
                break
            mismatch = better
            if smaller in (_smallest_sizes, _impulses):  # these come in rising order
                break
    return mismatch


def _differs(trial: Trial, one: TransformCase, other: TransformCase) -> bool:
    stored = trial.scheme.precision.stored(one.values)
    return one.size != other.size or (
        numpy.array_equal(stored, one.values) and (stored != other.values).any()
    )


def _variants(case: TransformCase) -> Iterator[TransformCase]:
    """The first values, the last, and irregular ones."""
    yield case
    yield case._replace(values=case.values[-case.size.rank[0] :])
    yield case._replace(values=irregular(0))


def _smallest_sizes(case: TransformCase) -> Iterator[TransformCase]:
    size = case.size
    sides = (range(1, min(length, EVERY_LENGTH_UP_TO) + 1) for length in size.shape)
    shapes = (shape for shape in product(*sides) if prod(shape) <= MOST_SMALL_SIZES)
    sizes = (size._replace(shape=shape, level=j + 1) for shape, j in product(shapes, range(size.level)))
    for each in islice(sorted(sizes, key=lambda each: each.rank), MOST_SMALL_SIZES):
        if each.rank < size.rank:
            yield from _variants(case._replace(size=each))


def _shorter(case: TransformCase) -> Iterator[TransformCase]:
    """With fewer levels, or with one side cut by a power of 2, which keeps what divides it."""
    size = case.size
    sizes = [size._replace(level=level) for level in range(1, size.level)]
    for axis, length in enumerate(size.shape):
        cuts = dict.fromkeys([length // 2, *(1 << power for power in reversed(range(length.bit_length())))])
        shapes = (
            (*size.shape[:axis], length - cut, *size.shape[axis + 1 :]) for cut in cuts if 0 < cut < length
        )
        sizes += [size._replace(shape=shape) for shape in shapes]
    if len(size.shape) > 1 and min(size.shape) > 1:  # some libraries take only squares
        sizes.append(size._replace(shape=tuple(length // 2 for length in size.shape)))
    for each in sizes:
        yield from _variants(case._replace(size=each))


def _impulses(case: TransformCase) -> Iterator[TransformCase]:
    """A fault that is linear shows on some impulse, and mostly on one near an end."""
    count = len(case.values)
    places = dict.fromkeys(x for gap in range(min(count, MOST_IMPULSES // 2)) for x in (gap, count - 1 - gap))
    return (case._replace(values=impulse(place, count)) for place in places)


def _sparser(case: TransformCase) -> Iterator[TransformCase]:
    places = case.values.nonzero()[0]
    for parts in (2, 4, 8) if len(places) > 1 else ():
        width = -(-len(places) // parts)
        for start in range(0, len(places), width):
            yield _changed(case, places[start : start + width], 0.0)


def _plainer(case: TransformCase) -> Iterator[TransformCase]:
    for place in case.values.nonzero()[0][:MOST_SIMPLIFIED]:
        value = float(case.values[place])
        roundings = (float(f"{value:.{digits}e}") for digits in (0, 1, 3))
        for plainer in (1.0, -1.0, 2.0, 3.0, *roundings):
            if plainer == value:
                break
            if len(repr(abs(plainer))) <= len(repr(abs(value))):
                yield _changed(case, place, plainer)


def _changed(case: TransformCase, places: numpy.ndarray, value: float) -> TransformCase:
    values = case.values.copy()
    values[places] = value
    return case._replace(values=values)
