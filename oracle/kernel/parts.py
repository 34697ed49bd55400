"""Filters with several indices, or with matrix taps, as numbers by their labels."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import sub

from flint import fmpq

from ...reference.algebra.laurent import Point
from ..model.table import Filter, Frame, Number
from .errors import Strip


def frame_of(given: Filter) -> Frame:
    return given.frame or Frame((given.offset,), (len(given.taps),))


@dataclass(frozen=True)
class Part:
    """A filter, or one row of a matrix wavelet.

    A label has the indices, and then the row and column of a mask.
    """

    filter: Filter
    taps: dict[Point, Number]
    row: int | None = None
    width: int | None = None  # r, if a row of a matrix wavelet was given flat, cell after cell
    transposed: bool = False

    @classmethod
    def whole(cls, given: Filter, multiplicity: int = 1, transposed: bool = False) -> "Part":
        frame = frame_of(given)
        taps = dict(zip(frame.indices(), given.taps, strict=True))
        if transposed:
            return cls(given, {_turned(k): x for k, x in taps.items()}, transposed=True)
        if multiplicity == 1 or len(frame.shape) > 1:
            return cls(given, taps)
        return cls(given, {divmod(k, multiplicity): x for (k,), x in taps.items()}, width=multiplicity)

    @property
    def frame(self) -> Frame:
        return frame_of(self.filter)

    @property
    def values(self) -> dict[Point, fmpq]:
        return {k: tap.value for k, tap in self.taps.items()}

    @property
    def strip(self) -> Strip:
        return Strip(self.filter, self.taps, self.index_of, self.filter.name)

    def rows(self) -> Iterator["Part"]:
        """Each row of its matrix taps; or itself, if it has none."""
        if len(self.frame.shape) == len(self.frame.offset):
            yield self
            return
        for row in range(self.frame.shape[-2]):
            taps = {(*k[:-2], k[-1]): tap for k, tap in self.taps.items() if k[-2] == row}
            yield Part(self.filter, taps, row, transposed=self.transposed)

    def index_of(self, label: Point) -> tuple[int, ...]:
        """As the user counts. A tap that is missing before the list has the index 0."""
        offset = self.frame.offset
        label = label if self.width is None else (label[0] * self.width + label[1],)
        place = tuple(max(n, 0) for n in map(sub, label, offset))
        index = (*place, *([] if self.row is None else [self.row]), *label[len(offset) :])
        return _turned(index) if self.transposed else index


def _turned(index: tuple[int, ...]) -> tuple[int, ...]:
    return (*index[:-2], index[-1], index[-2])
