"""What a reader or an adapter hands over: someone's numbers, and what they say about them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Literal

from flint import fmpq

from ..reference.algebra.rounding import BinaryFormat

Band = Literal["lo", "hi"]
Side = Literal["dec", "rec"]

MAX_TAPS = 4096
MAX_FILTERS = 4
MAX_ARRAY_TAPS = 20_000
MAX_ARRAY_FILTERS = 600


@dataclass(frozen=True)
class Number:
    """One tap, exactly as it was given."""

    value: fmpq
    text: str  # in ASCII, with a decimal point, and with the digits that were printed
    # The power of ten of the last digit that counts. Zeros that trail after the point do not count.
    # None for a fraction, and for zero.
    place: int | None = None
    digits: int = 0  # significant digits down to `place`
    fraction: bool = False  # written as p/q, and so meant exactly
    binary: BinaryFormat | None = None  # the declared format of a float; `value` is then its exact value


@dataclass(frozen=True)
class Frame:
    """Where a flat list of taps lies. The shape runs over the variables, and then over r x r if r > 1."""

    offset: tuple[int, ...]
    shape: tuple[int, ...]

    def positions(self) -> Iterator[tuple[int, ...]]:
        return product(*map(range, self.shape))

    def indices(self) -> Iterator[tuple[int, ...]]:
        starts = [*self.offset, 0, 0]
        return product(*(range(start, start + size) for start, size in zip(starts, self.shape, strict=False)))

    def nested(self, taps: Sequence[Any]) -> list[Any]:
        level: list[Any] = list(taps)
        for size in self.shape[:0:-1]:
            level = [level[i : i + size] for i in range(0, len(level), size)]
        return level


@dataclass(frozen=True)
class Geometry:
    dilation: int
    dimension: int
    multiplicity: int


@dataclass(frozen=True)
class Filter:
    """A list of taps. `band` and `side` are what its label claims, where it claims anything."""

    name: str
    taps: tuple[Number, ...]
    band: Band | None = None
    side: Side | None = None
    offset: int = 0  # the time index of the first tap
    frame: Frame | None = None  # takes the place of `offset` in a table of prewavelets


@dataclass(frozen=True)
class Claims:
    """What the table's owner says of it. None says nothing."""

    name: str | None = None  # counts only if it is a spec of the catalogue
    orthogonal: bool | None = None
    biorthogonal: bool | None = None
    symmetric: bool | None = None
    # Of the wavelet; for a pair, of the two wavelets in either order.
    vanishing_moments: tuple[int, ...] = ()
    # Of the scaling function, from the first moment on.
    scaling_moments: int | None = None


@dataclass(frozen=True)
class Source:
    path: str
    line: int | None = None

    def __str__(self) -> str:
        return self.path if self.line is None else f"{self.path}:{self.line}"


@dataclass(frozen=True)
class Table:
    """One bank, with at least one filter, and none that is empty or all zero."""

    name: str
    source: Source
    filters: tuple[Filter, ...]
    claims: Claims = Claims()
    # If no label joins the filters: so many in a row may turn out to be a bank of their own.
    part_size: int = 0
    geometry: Geometry | None = None  # as stated by a document that is no classical bank
    is_placed: bool = False  # whether the frames of its filters were given, not assumed


@dataclass(frozen=True)
class Library:
    name: str
    version: str
    tables: tuple[Table, ...]
