"""What recomputing a table gives."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from ...reference.algebra.fields import Element
from ...reference.algebra.laurent import Laurent

# Each is a real number of any field, a ball included, or a `Polynomial`.
Entries = Mapping[str, Element]


@dataclass(frozen=True)
class Polynomial:
    """An entry with exact coefficients, in the variables that the table prints."""

    variables: tuple[str, ...]
    value: Laurent


@dataclass(frozen=True)
class Noise:
    """What the authors' own arithmetic adds to the rounding of a decimal: absolute + relative |value|."""

    absolute: fmpq = field(default_factory=fmpq)
    relative: fmpq = field(default_factory=fmpq)


@dataclass(frozen=True)
class Recomputed:
    """Entries that are zero may be left out, here and in the table.

    The table is cut into `rows`. If `is_scale_free`, they are rational and each has a scale of its own. If
    `is_basis`, the rows may be any basis of the space that they span; their labels are name[row,column].
    """

    rows: Sequence[Entries]
    is_scale_free: bool = False
    is_basis: bool = False
    noise: Noise = Noise()
    optional: Collection[str] = ()  # labels that the paper does not print, and that a copy may have
    remark: str | None = None  # on the paper's own table, where the mathematics shows more than wrong entries


@dataclass(frozen=True)
class PrintedValue:
    """A printed number, to 40 digits if irrational, and the unit of its last place if it is a decimal."""

    value: fmpq
    unit: fmpq


@dataclass(frozen=True)
class FittedRecipe:
    """A recipe that looks at the printed numbers, to fit what the table is free to choose."""

    recompute: Callable[[Mapping[str, PrintedValue]], Recomputed]


Recipe = Callable[[], Recomputed] | FittedRecipe


def label(name: str, index: Sequence[int]) -> str:
    """An entry's label, such as q[1,2]."""
    return f"{name}[{','.join(map(str, index))}]"


def labelled(name: str, entries: Mapping[tuple[int, ...], Element]) -> Entries:
    """The entries under their labels, by rising index."""
    return {label(name, index): value for index, value in sorted(entries.items())}


def matrix_rows(name: str, rows: Sequence[Sequence[Element]]) -> list[Entries]:
    """The labelled entries of a matrix, row by row."""
    return [{label(name, (i, j)): value for j, value in enumerate(row)} for i, row in enumerate(rows)]
