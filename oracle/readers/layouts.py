"""Whether a grid of numbers without labels has its filters in rows or in columns, or is one wrapped list."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from operator import ne
from typing import TypeVar

from flint import fmpq

from ...reference.errors import InputError
from ..model.table import LayoutDoubt, Number
from .likeness import are_filters, is_likely_a_filter

T = TypeVar("T")

_INDEX = re.compile(r"-?[0-9]{1,4}")

LAYOUTS = ("columns", "rows", "list")
LOWPASS_SHARE = fmpq(3, 5)  # of the sum of the moduli. Two lowpasses and two highpasses sum to half at most


def arranged(grid: Sequence[Sequence[T]], layout: str) -> list[Sequence[T]]:
    if layout == "rows":
        return list(grid)
    if layout == "list":
        return [[tap for row in grid for tap in row]]
    return [[row[column] for row in grid if column < len(row)] for column in range(max(map(len, grid)))]


def likely_layout(grid: Sequence[Sequence[Number]]) -> str:
    """Of lines of text."""
    width = max(map(len, grid))
    shares = {layout: _share_of_filters(arranged(grid, layout)) for layout in ("columns", "rows")}
    is_wrapped = len(grid[-1]) < width and all(len(line) == width for line in grid[:-1])
    is_list = is_wrapped or are_filters(arranged(grid, "list")) or max(shares.values()) < 0.5
    if is_list and max(shares.values()) < 1:
        return "list"
    # One filter may have a slip. A few numbers look like a filter by chance, and many do not.
    likely = [layout for layout, share in shares.items() if share > 0.5]
    if len(likely) == 1:
        return likely[0]
    if likely and min(width, len(grid)) <= 4 < max(width, len(grid)):
        return "rows" if width > len(grid) else "columns"
    if sorted(shares.values())[0] < 1 == max(shares.values()):
        return max(shares, key=shares.__getitem__)
    raise InputError(
        f"cannot tell how these {len(grid)} rows of {width} numbers make filters: "
        "add a header, or give --layout columns, rows or list"
    )


def doubt_about(grid: Sequence[Sequence[Number]], layout: str) -> LayoutDoubt | None:
    """If the likely layout makes no filters either, it is only a guess."""
    is_ragged_list = layout == "list" and len(set(map(len, grid[:-1]))) > 1
    if _share_of_filters(arranged(grid, layout)) > 0.5 and not is_ragged_list:
        return None
    return LayoutDoubt(
        f"it is not clear how these {len(grid)} rows of numbers make filters",
        "one list" if layout == "list" else layout,
        "Add a header, or give --layout",
        may_blame=True,
    )


def doubt_about_widths(widths: Mapping[int | None, int]) -> LayoutDoubt | None:
    """A lone long row, or a short one between longer ones, may be shifted. `widths` are by line."""
    sizes = list(widths.values())
    for line, before, own, after in zip(list(widths)[1:], sizes, sizes[1:], sizes[2:], strict=False):
        if 1 < own < min(before, after):
            cause = f"line {line} has fewer cells than the lines around it"
            return LayoutDoubt(cause, "columns", "Fill in the missing cell")
    most = max(widths.values())
    longest = [line for line, width in widths.items() if width == most]
    if len(longest) > 1 or len(widths) < 3:
        return None
    cause = f"line {longest[0]} has more cells than any other"
    return LayoutDoubt(cause, "columns", "Take out the stray comma or cell")


def doubt_about_a_restart(column: Iterable[str]) -> LayoutDoubt | None:
    """If its integers mostly count up by one, and start again: then each column holds several filters."""
    steps = [y - x for x, y in pairwise(int(each) for each in column if _INDEX.fullmatch(each))]
    if 3 * steps.count(1) < 2 * len(steps) or min(steps, default=0) > -2:
        return None
    cause = "one column counts up and starts again, as the indices of several filters do"
    return LayoutDoubt(cause, "columns", "Put the order first, and then the index, in every row")


def doubt_about_a_sum(taps: Sequence[Number]) -> LayoutDoubt | None:
    """If the last decimal is the largest, and the sum of the others to a thousandth."""
    if len(taps) < 5 or taps[-1].digits < 4:
        return None
    *others, last = (tap.value for tap in taps)
    if any(abs(each) >= abs(last) for each in others) or 1000 * abs(sum(others, -last)) > abs(last):
        return None
    return LayoutDoubt(f"{taps[-1].text} is the sum of the numbers before it", "a tap", "Leave it out")


def doubt_about_a_mask(grid: Sequence[Sequence[Number]]) -> LayoutDoubt | None:
    """A mask in two variables is its own mirror image, but for a slip, and has no highpass among its rows."""
    if len(grid) < 3 or len(grid[0]) < 3 or len(set(map(len, grid))) > 1:
        return None
    taps = [tap.value for row in grid for tap in row]
    size = sum((abs(each) for each in taps), fmpq())
    if sum(map(ne, taps, reversed(taps))) > 2 or abs(sum(taps, fmpq())) <= LOWPASS_SHARE * size:
        return None
    return LayoutDoubt(
        "a symmetric matrix may be one mask in two variables", "several filters", "Name its spline with --as"
    )


def doubt_about_integers(taps: Sequence[Number]) -> LayoutDoubt | None:
    """Several small integers among long decimals below 2 are indices or orders, and no slips."""
    whole = [tap for tap in taps if tap.value.q == 1]
    counts = [tap.text for tap in whole if 1 < abs(tap.value) < 1000]
    decimals = [tap for tap in taps if tap.value.q > 1]
    if not counts or not any(x.digits > 3 for x in decimals) or any(abs(x.value) > 2 for x in decimals):
        return None
    if len(counts) == 1:
        first = taps[0].value
        is_count = counts[0] == taps[0].text and len(taps) - 1 in (first, 2 * first, (first / 2).ceil())
        cause = f"the {counts[0]} before its {len(taps) - 1} decimals may be their length or their order"
        return LayoutDoubt(cause, "a tap", "Leave it out") if is_count else None
    other = next((each for each in counts if each != counts[0]), counts[0])
    cause = f"the integers {counts[0]} and {other} among its decimals may be indices, orders or lengths"
    return LayoutDoubt(cause, "taps", "Give each filter alone", may_blame=len(set(counts)) == 1)


def frame_layout(grid: Sequence[Sequence[Number]]) -> str:
    """A data frame has its filters in columns, unless its rows look more like filters."""
    columns, rows = _share_of_filters(arranged(grid, "columns")), _share_of_filters(grid)
    width = max(map(len, grid))
    # Two numbers look like Haar's filter too easily.
    is_wide = width > len(grid) and (rows >= columns or len(grid) <= 2)
    return "rows" if is_wide or (rows > columns and width > 2) else "columns"


def _share_of_filters(lists: Sequence[Sequence[Number]]) -> float:
    return sum(map(is_likely_a_filter, lists)) / len(lists)


def nested_layout(grid: Sequence[Sequence[Number]]) -> str:
    """Lists within a list are the filters, unless only the columns look like filters."""
    if len(set(map(len, grid))) > 1 or not grid[0]:
        return "rows"
    columns, rows = _share_of_filters(arranged(grid, "columns")), _share_of_filters(grid)
    has_columns = columns == 1 or (columns >= 0.5 and len(grid) > len(grid[0]))
    is_transposed = len(grid[0]) == 1 or (has_columns and rows < 1)
    return "columns" if is_transposed else "rows"
