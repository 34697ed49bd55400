"""Which columns the taps of a short row belong to. A copy from a PDF often loses the empty cells."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, permutations

from ...model.table import LayoutDoubt
from ..numbers import is_numeral
from .captions import Caption
from .series import Entry, Series, merit_of
from .tokens import Line, Token, are_in_cells

MOST_PERMUTED = 4  # columns. More are taken to grow or to shrink from left to right

_RAGGED = LayoutDoubt(
    "some rows are short, and nothing shows which of their cells are empty",
    "the columns that come nearest to filters",
    "Separate the cells with tabs or commas",
)
_MISPLACED = replace(
    _RAGGED, cause="the taps of its short rows fit other columns than those they stand in", may_pass=False
)


class Ruler:
    """Where the columns of some lines stand, if their delimiters or their spacing show it."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.is_by_cells = are_in_cells(lines) and any(each.cell for line in lines for each in line)
        gaps = (y.span[0] - x.span[1] for line in lines for x, y in pairwise(line))
        self.is_shown = self.is_by_cells or any(gap > 2 for gap in gaps)
        # Copying may lose tabs and spaces, but hardly a comma or an ampersand.
        self.is_certain = self.is_by_cells and not any("\t" in line[0].row.written for line in lines)

    def _span(self, token: Token) -> tuple[int, int]:
        return (token.cell, token.cell + 1) if self.is_by_cells else token.span

    def places(self, rows: Sequence[Line], full: Sequence[Line]) -> list[tuple[int, ...]] | None:
        """For the tokens of each row, the columns of the full rows that they stand in."""
        spans = [list(map(self._span, column)) for column in zip(*full, strict=True)]
        columns = [(min(x for x, _ in each), max(y for _, y in each)) for each in spans]

        def nearest(token: Token) -> int:
            left, right = self._span(token)
            return min(range(len(columns)), key=lambda i: max(columns[i][0] - right, left - columns[i][1]))

        found = [tuple(range(len(x)) if len(x) == len(columns) else map(nearest, x)) for x in rows]
        return found if self.is_shown and all(x < y for each in found for x, y in pairwise(each)) else None


def orders_of(count: int) -> list[tuple[int, ...]]:
    """The ways to rank columns from the longest to the shortest. From left to right comes first."""
    ahead = tuple(range(count))
    return list(permutations(ahead)) if count <= MOST_PERMUTED else [ahead, ahead[::-1]]


def in_columns(
    times: Sequence[tuple[int, ...]], rows: Sequence[Line], captions: Sequence[Caption], ruler: Ruler
) -> tuple[list[Series], bool]:
    """The columns of these rows of taps, and whether any short row does not simply lack its last ones."""
    width = max(map(len, rows))
    shown = ruler.places(rows, [each for each in rows if len(each) == width])
    packed = [[tuple(sorted(order[: len(each)])) for each in rows] for order in orders_of(width)]
    rivals = [] if shown and ruler.is_certain else packed
    ways = list(dict.fromkeys(map(tuple, [*filter(None, [shown]), *rivals])))
    readings = []
    for way in ways:
        lists = [Series([], captions[i] if len(captions) == width else Caption("")) for i in range(width)]
        for when, row, places in zip(times, rows, way, strict=True):
            for token, place in zip(row, places, strict=True):
                lists[place].entries += [Entry(when, token)] * bool(token.text)
        readings.append([each for each in lists if each.entries])
    place, doubt = chosen(readings, shown is not None)
    # A dash that stands apart may be a minus sign, or an empty cell.
    if shown is None and any(x.text.startswith("- ") for row in rows if len(row) < width for x in row):
        doubt = _RAGGED
    if len(ways) > 1 and any(x.text and not is_numeral(x.unsigned) for row in rows for x in row):
        doubt = doubt or _RAGGED  # a damaged tap spoils the merit of the right reading
    found = [replace(each, doubt=doubt) for each in readings[place]]
    return found, list(ways[place]) != packed[0] and bool(place or not ruler.is_by_cells)


def chosen(readings: Sequence[Sequence[Series]], is_first_shown: bool) -> tuple[int, LayoutDoubt | None]:
    """The place of the reading that makes the best filters, and any doubt that is left.

    If the spacing shows the first reading, that is taken unless another one is better.
    """
    merits = list(map(merit_of, readings)) if len(readings) > 1 else [0]
    best = [i for i, merit in enumerate(merits) if merit == max(merits)]
    if len(readings) == 1 or (is_first_shown and best[0] == 0):
        return 0, None
    place = min(best, key=lambda i: sum(math.sqrt(each.leakage) for each in readings[i]))
    return place, _MISPLACED if is_first_shown else _RAGGED if len(best) > 1 else None
