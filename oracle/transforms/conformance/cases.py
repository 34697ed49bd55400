"""The inputs that an implementation is tried on."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from math import prod

FORWARD_OF = {"idwt": "dwt", "waverec": "wavedec", "idwt2": "dwt2"}
IMAGE_OPS = ("dwt2", "idwt2")
# The work on an image grows with the square of the filter's length.
SHORT_FILTER = 12
MEDIUM_FILTER = 32
LONG_FILTER = 128
IRREGULAR = 1031  # values, after which they repeat: a prime
SWEPT_LENGTHS = (*range(1, 131), 200, 255, 256, 257, 511, 512, 513, 1000, 1024, 1025, 2049, 4096, 5003)
SWEEP_BUDGET = 2000  # samples for each case of the sweep, over all wavelets and modes

Values = tuple[float, ...]


@dataclass(frozen=True)
class TransformCase:
    """`values` are repeated as far as needed: for the signal of this shape, or for its coefficients."""

    op: str
    shape: tuple[int, ...]
    values: Values = field(hash=False)  # too many to hash
    level: int = 1

    @property
    def size(self) -> tuple[int, int, tuple[int, ...]]:
        """The order in which cases count as smaller."""
        return prod(self.shape), self.level, self.shape

    @property
    def label(self) -> str:
        """Such as 7, or 3x4 for an image, or 16/3 for three levels."""
        return "x".join(map(str, self.shape)) + f"/{self.level}" * (self.level > 1)

    @property
    def is_irregular(self) -> bool:
        return len(self.values) == IRREGULAR and all(self.values)


@cache
def irregular(seed: int) -> Values:
    """Of both signs, with full mantissas. Two linear maps that agree on them are all but surely equal."""
    generator = random.Random(seed)
    return tuple(2 * generator.random() - 1 for _ in range(IRREGULAR))


def impulse(place: int, count: int) -> Values:
    """`count` samples that are 0 but for a 1 at `place`."""
    return tuple(float(i == place) for i in range(count))


def _special(size: int) -> Iterator[Values]:
    """For faults that are not linear: clipping, thresholds, rounding, and shortcuts on zeros."""
    yield from ((0.0,), (1.0,), (1.0, -1.0), (0.0, 0.0, -3.0, 0.0, 2.0))
    yield tuple(map(float, range(1, 4 * size)))
    yield from (tuple(value * 2.0**power for value in irregular(size)[:64]) for power in (-60, 60))


def fixed_suite(op: str, length: int) -> list[TransformCase]:
    """For filters of this length, from the smallest case to the largest."""
    short = length <= SHORT_FILTER
    if op in IMAGE_OPS:
        shapes = [(2, 3)] * (length <= MEDIUM_FILTER)
        if short:
            shapes += [(1, 1), (1, 2), (2, 1), (2, 2), (3, 2), (3, 3), (4, 4), (5, 8), (8, 5), (16, 16)]
        cases = [TransformCase(op, shape, irregular(sum(shape))) for shape in shapes]
    elif op in ("wavedec", "waverec"):
        sizes = [(2, 1), (4, 2), (5, 2), (6, 2), (8, 3), (11, 3), (4 * length + 1, 2)]
        if short:
            sizes += [(size, level) for size in range(1, 17) for level in (1, 2, 3)]
            sizes += [(16, 4), (32, 5), (64, 3), (100, 4), (128, 7), (8 * length, 3)]
        cases = [TransformCase(op, (size,), irregular(size), level) for size, level in set(sizes)]
    else:
        lengths = {*range(1, 10), 16, 32, 33, length - 1, length, length + 1, 2 * length + 3}
        lengths.add(1 << length.bit_length())
        if short:
            lengths |= {*range(1, 41), 63, 64, 65, 100, 129, 256, 257, 1025}
        cases = [TransformCase(op, (size,), irregular(size)) for size in lengths]
        cases += [TransformCase(op, (size,), each) for size in (8, 5)[: 1 + short] for each in _special(size)]
    return sorted(cases, key=lambda case: case.size)


def sweep(op: str, length: int, turn: int, wavelets: int, modes: int) -> list[TransformCase]:
    """More shapes than each of many wavelets could take, so that they take turns.

    Each mode meets each case. A single wavelet meets all, and the cheaper a case, the more wavelets meet it.
    """
    if op in IMAGE_OPS:
        shapes = [(1, 4), (3, 2), (4, 4), (5, 8), (7, 7), (17, 33)] * (length <= LONG_FILTER)
        cases = [TransformCase(op, shape, irregular(0)) for shape in shapes]
    elif op in ("wavedec", "waverec"):
        sizes = [(size, 2 + size % 3) for size in range(1, 41)] + [(64, 6), (201, 5), (256, 8), (1024, 10)]
        cases = [TransformCase(op, (size,), irregular(0), level) for size, level in sizes]
    else:
        cases = [TransformCase(op, (size,), irregular(0)) for size in SWEPT_LENGTHS]

    def period(case: TransformCase) -> int:
        cost = prod(size + length for size in case.shape) * min(case.level, 3)
        return min(wavelets, -(-wavelets * modes * cost // SWEEP_BUDGET))

    return [case for number, case in enumerate(cases) if (number + turn) % period(case) == 0]
