"""Whether a grid of numbers without labels has its filters in rows or in columns, or is one wrapped list."""

from collections.abc import Sequence
from typing import TypeVar

from ...reference.errors import InputError
from ..table import Number
from .likeness import are_filters

T = TypeVar("T")

LAYOUTS = ("columns", "rows", "list")


def arranged(grid: Sequence[Sequence[T]], layout: str) -> list[Sequence[T]]:
    if layout == "rows":
        return list(grid)
    if layout == "list":
        return [[tap for row in grid for tap in row]]
    return [[row[column] for row in grid if column < len(row)] for column in range(max(map(len, grid)))]


def likely_layout(grid: Sequence[Sequence[Number]]) -> str:
    """Of lines of text."""
    width = max(map(len, grid))
    likely = [layout for layout in ("columns", "rows") if are_filters(arranged(grid, layout))]
    if len(likely) == 1:
        return likely[0]
    is_wrapped = len(grid[-1]) < width and all(len(line) == width for line in grid[:-1])
    if not likely and (is_wrapped or are_filters(arranged(grid, "list"))):
        return "list"
    raise InputError(
        f"cannot tell how these {len(grid)} rows of {width} numbers make filters: "
        "add a header, or give --layout columns, rows or list"
    )


def nested_layout(grid: Sequence[Sequence[Number]]) -> str:
    """Lists within a list are the filters, unless only the columns look like filters."""
    if len(set(map(len, grid))) > 1 or not grid[0]:
        return "rows"
    is_transposed = len(grid[0]) == 1 or (are_filters(arranged(grid, "columns")) and not are_filters(grid))
    return "columns" if is_transposed else "rows"
