"""Ladders that round each step to integers. Every value is due exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy

from ....reference.transform.integer import IntegerLadder, Integers
from .enclosure import Enclosure
from .precision import PRECISIONS, Precision
from .scheme import Bands, Scheme


@dataclass(frozen=True, eq=False)
class Integer(Scheme):
    """The ladder's bit shift and order of axes count as conventions, so they need not be its standard's."""

    ladder: IntegerLadder
    mode: str
    ends: str  # what a step reads past an end: one of INTEGER_MODES
    start: int = 0  # 1 if the first sample is one of the detail
    sign: int = 1  # of the detail
    follows_request: bool = False  # the first axis of a request takes the place of the columns

    precision: Precision = field(init=False)

    def __post_init__(self) -> None:
        # Codecs sum in 32 bits, so longer weights leave less room for the samples.
        usual, bits = PRECISIONS["integer"], max(step.shift for step in self.ladder.steps)
        object.__setattr__(self, "precision", replace(usual, largest=usual.largest / 2 ** max(bits - 2, 0)))

    @property
    def length(self) -> int:
        return 2 * self.ladder.reach + 2

    @property
    def description(self) -> str:
        return "integer, " + "; ".join(self._remarks())

    def _remarks(self) -> Iterator[str]:
        yield self.ladder.title
        if self.ladder.bit_shift:
            yield "each level doubles its input"
        if self.start:
            yield "the first sample is one of the detail"
        if self.sign < 0:
            yield "detail negated"
        if self.ends == "constant" != self.mode:
            yield "each step repeats its last sample at the ends"

    def is_like(self, other: "Integer") -> bool:
        """Whether the two differ at most in their bit shift and their order of axes."""
        own, others = ((each.ladder.steps, each.ends, each.start, each.sign) for each in (self, other))
        return own == others

    def takes(self, size: int, depth: int) -> bool:
        return self.ladder.takes(size, self.ends)

    def counts(self, size: int) -> tuple[int, int]:
        return (size + 1 - self.start) // 2, (size + self.start) // 2

    def split(self, signal: Enclosure, depth: int) -> tuple[Enclosure, Enclosure]:
        approx, detail = self.ladder.split(_whole(signal), self.ends, self.start)
        return _exactly(approx), _exactly(self.sign * detail)

    def merge(self, approx: Enclosure, detail: Enclosure, size: int, depth: int) -> Enclosure:
        return _exactly(self.ladder.merge(_whole(approx), self.sign * _whole(detail), self.ends, self.start))

    def analysed(self, data: Enclosure, axes: Sequence[int], depth: int) -> Bands:
        order = self._in_order(axes)
        bands = super().analysed(_exactly(_whole(data) << self.ladder.bit_shift), order, depth)
        return _relettered(bands, order, axes)

    def synthesised(self, bands: Bands, shape: Sequence[int], axes: Sequence[int], depth: int) -> Enclosure:
        order = self._in_order(axes)
        data = super().synthesised(_relettered(bands, axes, order), shape, order, depth)
        return _exactly(self.ladder.unshifted(_whole(data)))

    def _in_order(self, axes: Sequence[int]) -> list[int]:
        """Since each pass rounds, their order shows in the result."""
        return list(axes if self.follows_request else sorted(axes))[:: 1 if self.ladder.columns_first else -1]


def _relettered(bands: Bands, axes: Sequence[int], others: Sequence[int]) -> Bands:
    """With the letters of each key in the order of the `others`."""
    renamed = {"".join(key[axes.index(axis)] for axis in others): band for key, band in bands.items()}
    return dict(sorted(renamed.items()))


def _whole(values: Enclosure) -> Integers:
    return values.middle.astype(numpy.int64)


def _exactly(values: Integers) -> Enclosure:
    """Samples of 2^20, and all that a few levels make of them, are far below 2^53."""
    return Enclosure(values.astype(float))
