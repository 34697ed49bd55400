"""Filters with several indices are measured as flat lists. This puts the user's names and indices back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from ..kernel.errors import Measured
from ..model.results import ComparedFilter, Deviation, Fault, Result

T = TypeVar("T", Fault, Deviation)


@dataclass(frozen=True)
class Nested:
    """`measured` is named by its number among the filters, and has one tap for each index."""

    name: str
    measured: Measured
    indices: Sequence[tuple[int, ...]]

    def index_of(self, position: int) -> tuple[int, ...]:
        """A tap that is missing before the list has the index 0."""
        return tuple(max(n, 0) for n in self.indices[min(position, len(self.indices) - 1)])


def with_own_indices(result: Result, filters: Sequence[Nested]) -> Result:
    return replace(
        result,
        faults=tuple(_located(each, filters) for each in result.faults),
        worst_tap=result.worst_tap and _located(result.worst_tap, filters),
        unchecked={filters[int(key)].name: places for key, places in result.unchecked.items()},
        taps=[
            ComparedFilter(each.name, each.measured.taps, list(map(each.index_of, range(len(each.indices)))))
            for each in filters
        ],
    )


def _located(tap: T, filters: Sequence[Nested]) -> T:
    owner = filters[int(tap.filter)]
    if not tap.index:
        return replace(tap, filter=owner.name)
    index = owner.index_of(tap.index[0])
    changes: dict[str, Any] = {"filter": owner.name, "index": index}
    if isinstance(tap, Fault):
        changes["message"] = f"tap {', '.join(map(str, index))} is {tap.found}, and should be {tap.expected}"
    return replace(tap, **changes)
