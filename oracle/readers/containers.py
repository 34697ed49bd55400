"""Other libraries' containers, as plain mappings and lists."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

from ..model.constructed import Constructed
from .labels import role_of


def is_sequence(value: Any) -> bool:
    """Whether the value holds items in order, and is no text, mapping, set or wavelet."""
    if isinstance(value, (str, bytes, Mapping, Set)) or hasattr(value, "filter_bank"):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def is_container(value: Any) -> bool:
    """Whether the value is a sequence, a mapping or a wavelet."""
    return is_sequence(value) or isinstance(value, Mapping) or hasattr(value, "filter_bank")


def plain(value: Any) -> Any:
    """The value as a mapping or a list, if it is a container of some library; else the value itself."""
    if isinstance(value, Constructed):
        return value._as_table()
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return value._asdict()
    if hasattr(value, "columns") and hasattr(value, "__getitem__"):  # a data frame
        return {str(column): list(value[column]) for column in value.columns}
    if type(value).__name__ == "matrix" and hasattr(value, "A"):  # numpy's, whose rows are matrices again
        return value.A
    if isinstance(value, Mapping) and value and list(map(str, value)) == list(map(str, range(len(value)))):
        return list(value.values())
    if isinstance(value, list) and _are_rows_of_a_grid(value):
        return {key: [row[key] for row in value] for key in value[0]}
    return value


def listed(value: Any, depth: int = 5) -> Any:
    """Sequences within sequences as lists."""
    return (
        [listed(each if isinstance(each, float) else plain(each), depth - 1) for each in value]
        if depth and is_sequence(value)
        else value
    )


def squeezed(item: Any) -> Any:
    """A sequence as a list, without an outer axis of length 1."""
    if not is_sequence(item):
        return item
    items: list[Any] = listed(plain(item))
    return items[0] if len(items) == 1 and isinstance(items[0], list) else items


def _are_rows_of_a_grid(rows: list[Any]) -> bool:
    """Records that each hold one tap of every filter."""
    if len(rows) < 2 or not all(isinstance(row, Mapping) and row.keys() == rows[0].keys() for row in rows):
        return False
    has_filter = any(role_of(str(key)) for key in rows[0])
    return has_filter and not any(is_container(cell) for row in rows for cell in row.values())
