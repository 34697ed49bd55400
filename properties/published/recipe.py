"""What recomputing a table gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ...reference.algebra.fields import Element

Entries = Mapping[str, Element]


@dataclass(frozen=True)
class Recomputed:
    """Entries that are zero may be left out, here and in the table.

    The table is cut into `rows`. If `is_scale_free`, each has a scale of its own. If `is_basis`, the rows
    may be any basis of the space that they span; their labels are name[row,column].
    """

    rows: Sequence[Entries]
    is_scale_free: bool = False
    is_basis: bool = False


Recipe = Callable[[], Recomputed]


def label(name: str, index: Sequence[int]) -> str:
    return f"{name}[{','.join(map(str, index))}]"


def labelled(name: str, entries: Mapping[tuple[int, ...], Element]) -> Entries:
    return {label(name, index): value for index, value in sorted(entries.items())}


def matrix_rows(name: str, rows: Sequence[Sequence[Element]]) -> list[Entries]:
    return [{label(name, (i, j)): value for j, value in enumerate(row)} for i, row in enumerate(rows)]
