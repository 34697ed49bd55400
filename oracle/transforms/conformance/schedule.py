"""The cases that one operation gets, for one wavelet in one mode."""

import random
from collections.abc import Iterator
from functools import cache, lru_cache
from math import ceil, prod

import numpy

from ..operations import TRANSFORMS
from ..operations.operation import TransformCase
from ..operations.sizes import SHORT_FILTER, Size
from ..schemes.enclosure import Array
from .subject import Subject

IRREGULAR = 1031  # values, after which they repeat: a prime
# No case is larger than this, with the margins of its filters. The reply must fit a line of 16 MB, and an
# adapter that multiplies in a slow language must not seem to hang.
MOST_SAMPLES = 300_000
MOST_PRODUCTS = 12_000_000
# The work that one size may take over all wavelets and modes, in the units of `_cost`.
SWEEP_BUDGET = 4000
ROOMY_BUDGET = 20_000
FEWEST_ROOMY = 3
LONG_SIGNAL = 200
FEW_WAVELETS = 4  # up to so many, each meets all its roomy sizes in some mode


@cache
def irregular(seed: int) -> Array:
    """Of both signs, with full mantissas. Two linear maps that agree on them are all but surely equal."""
    generator = random.Random(seed)
    return numpy.array([2 * generator.random() - 1 for _ in range(IRREGULAR)])


def irregular_case(op: str, size: Size, seed: int = 0) -> TransformCase:
    """A case on which any linear fault shows."""
    return TransformCase(op, size, irregular(seed), is_irregular=True)


def impulse(place: int, count: int) -> Array:
    """`count` samples that are 0 but for a 1 at `place`."""
    return numpy.eye(1, count, place).ravel()


def _special(size: int) -> Iterator[Array]:
    """For faults that are not linear: clipping, thresholds, rounding, and shortcuts on zeros."""
    plain = [0], [1], [1, -1], [0, 0, -3, 0, 2], range(1, 4 * size)
    yield from (numpy.array(values, float) for values in plain)
    yield from (irregular(size)[:64] * 2.0**power for power in (-60, 60))


def _is_affordable(size: Size, length: int) -> bool:
    return _samples(size, length) <= min(MOST_SAMPLES, MOST_PRODUCTS // length)


def _samples(size: Size, length: int) -> int:
    return prod(count + length * (axis in size.transformed) for axis, count in enumerate(size.shape))


def _cost(op: str, size: Size, length: int) -> int:
    """About the microseconds that a case takes with a fast implementation."""
    rounds = size.level if TRANSFORMS[op].is_stationary else len(size.transformed)
    return 50 + 40 * TRANSFORMS[op].passes(size) + rounds * _samples(size, length) * (length + 30) // 1000


@lru_cache(maxsize=256)
def fixed_suite(op: str, length: int) -> list[TransformCase]:
    """For filters of this length."""
    sizes = TRANSFORMS[op].sizes
    cases = [irregular_case(op, each, sum(each.shape)) for each in sorted(sizes.suite(length))]
    for count in (8, 5)[: 1 + (length <= SHORT_FILTER)] if sizes.has_special_values else ():
        cases += [TransformCase(op, Size((count,)), values) for values in _special(count)]
    return [case for case in cases if _is_affordable(case.size, length)]


@lru_cache(maxsize=256)
def roomy_cases(op: str, length: int, min_length: int) -> list[TransformCase]:
    """Those with room for the filters at each level, which is all that some libraries take."""
    sizes = {
        each for each in TRANSFORMS[op].sizes.roomy(max(length, min_length)) if _is_affordable(each, length)
    }
    cases = [irregular_case(op, each) for each in sorted(sizes, key=lambda each: (each.rank, each.axes))]
    # For faults that are not linear, on a size that every library takes, with two levels if there is one.
    plain = [
        x.size for x in cases if x.size.longest >= length and all(n.bit_count() == 1 for n in x.size.shape)
    ]
    if not (size := min(plain, key=lambda each: each.level != 2, default=None)):
        return cases
    lone = impulse(0, 8 * _samples(size, length))  # for an inverse, all details are 0
    special = numpy.zeros(1), numpy.ones(1), lone, irregular(1) * 2.0**-60, irregular(1) * 2.0**19
    return cases + [TransformCase(op, size, values) for values in special]


def steady_cases(op: str, length: int, min_length: int) -> list[TransformCase]:
    """The roomy and the long ones that every wavelet and mode can afford, and at least the smallest few."""
    long = [irregular_case(op, each) for each in TRANSFORMS[op].sizes.sweep if each.longest >= LONG_SIGNAL]
    cases = roomy_cases(op, length, min_length)
    cheap = (x for x in cases[FEWEST_ROOMY:] + long if _cost(op, x.size, length) <= SWEEP_BUDGET)
    return [*cases[:FEWEST_ROOMY], *cheap]


def spare_cases(op: str, length: int, min_length: int) -> Iterator[TransformCase]:
    """A small one, and then those with ever more room."""
    small = [
        each for each in TRANSFORMS[op].sizes.sweep if min(each.shape) > 1 and _is_affordable(each, length)
    ]
    yield from (irregular_case(op, each) for each in small[:1])
    yield from roomy_cases(op, length, min_length)


@lru_cache(maxsize=256)
def _turns(
    op: str, length: int, min_length: int, wavelets: int, modes: int
) -> list[tuple[TransformCase, int]]:
    """Each roomy case, and one in how many of the wavelets and modes meet it."""
    turns: list[tuple[TransformCase, int]] = []
    for case in roomy_cases(op, length, min_length):
        # Each wavelet meets the smallest in some mode, however many they are.
        longest = max(modes, wavelets * modes // FEW_WAVELETS) if turns else modes
        period = ceil(wavelets * modes * _cost(op, case.size, length) / ROOMY_BUDGET)
        turns.append((case, min(longest, period) if wavelets > 1 else 1))
    return turns


@lru_cache(maxsize=256)
def _swept(op: str, length: int, wavelets: int, modes: int) -> list[tuple[TransformCase, int]]:
    """Each size of the sweep, and one in how many of the wavelets meet it."""
    return [
        (
            irregular_case(op, each),
            min(wavelets, ceil(wavelets * modes * _cost(op, each, length) / SWEEP_BUDGET)),
        )
        for each in TRANSFORMS[op].sizes.sweep
    ]


def shared_cases(subject: Subject, op: str, length: int) -> list[TransformCase]:
    """This wavelet's and mode's share of more cases than each of many could take.

    A single wavelet meets all in every mode. The cheaper a case, the more of several meet it.
    """
    plan = subject.plan
    counts = len(plan.wavelets), len(plan.modes)
    wavelet, mode = plan.wavelets.index(subject.wavelet), plan.modes.index(subject.mode)
    if TRANSFORMS[op].is_stationary:
        counts, mode = (counts[0], 1), 0
    turns = [
        (_turns(op, length, plan.min_length, *counts), wavelet * counts[1] + mode + wavelet // counts[1])
    ]
    turns += [(_swept(op, length, *counts), wavelet + mode)] * bool(plan.examples)
    return [
        case
        for cases, turn in turns
        for number, (case, period) in enumerate(cases)
        if (number + turn) % period == 0 and _is_affordable(case.size, length)
    ]


def searched_cases(subject: Subject, op: str, length: int) -> list[TransformCase]:
    """This operation's share of the random cases. The seed depends only on the names."""
    plan = subject.plan
    ops = [each for each in plan.ops if each in TRANSFORMS]
    first = plan.wavelets.index(subject.wavelet) + plan.modes.index(subject.mode) + ops.index(op)
    if not (count := len(range(first % len(ops), plan.examples, len(ops)))):
        return []
    generator = random.Random(f"{subject.wavelet} {subject.mode} {op}".encode(errors="replace"))

    def sample() -> float:
        if generator.random() < 0.5:
            return generator.randint(-9, 9)
        return generator.uniform(-1, 1) * 10.0 ** generator.randint(-3, 12)

    def case() -> TransformCase:
        values = numpy.array([sample() for _ in range(generator.randint(2, 12))], float)
        return TransformCase(op, TRANSFORMS[op].sizes.random(generator), values)

    cases = (case() for _ in range(count))
    return [each for each in cases if length <= SHORT_FILTER or len(each.size.shape) == 1]
