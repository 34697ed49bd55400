"""Finds the rows of edge filters in CSV and plain text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, takewhile, zip_longest

from ...reference.errors import InputError
from ..model.rows import Label, Row
from ..model.table import Number, Table
from .blocks import refuse_damaged
from .cells import GridRow
from .columns import consecutive, in_usual_order
from .edge_objects import tables_of
from .location import Location
from .numbers import is_numeral
from .terms import times

MOST_WORDS = 3  # in a label
_TAP = re.compile(r"[0-9]\.[0-9]{5}(?![0-9]*/)")  # but no DOI

GridCell = tuple[GridRow, str]


@dataclass
class _EdgeBlock:
    """Lines of numbers that share the `words` before them, under the last `heading`."""

    heading: list[str]
    words: list[str]
    lines: list[list[GridCell]] = field(default_factory=list)


def read_row_grid(lines: Sequence[GridRow], place: Location) -> list[Table]:
    """A line is one row, after any label. Rows may also stand in columns, or have a line for each tap."""
    factors = [line.factor for line in lines if line.factor]
    if len(factors) > 1:
        raise place.error("rows can have only one common factor: multiply the others out")
    blocks = _blocks(in_usual_order([line for line in lines if not line.factor]))
    rows = [row for block in blocks for row in _rows(block, place)]
    if not rows:
        raise place.error("it holds no numbers: give one row on each line")
    for factor in factors:
        rows = [replace(row, taps=[times(tap, factor) for tap in row.taps]) for row in rows]
    return tables_of(_numbered(rows), place)


def _blocks(lines: Sequence[GridRow]) -> list[_EdgeBlock]:
    blocks, heading, is_new = list[_EdgeBlock](), list[str](), True
    for line in lines:
        words = list(takewhile(lambda cell: not is_numeral(cell), line.cells))
        numbers, label = line.cells[len(words) :], [word for word in words if word]
        is_apart = is_new or line.after_gap or _is_a_label(line.cells)
        if line.comment:
            heading, is_new = (line.cells, True) if _is_a_label(line.cells) else (heading, is_new)
        elif _is_prose(label, [cell for cell in numbers if cell]):
            refuse_damaged(line)
            if not is_apart or any(_TAP.search(x) and not is_numeral(x) for x in line.cells):
                # Text amid the rows, or around a long decimal, is a damaged tap.
                line.number(next(cell for cell in [*numbers, *words[::-1]] if cell and not is_numeral(cell)))
            heading, is_new = line.cells, True
        elif not (is_new and len(numbers) > 2 and consecutive(numbers) in (0, 1)):  # else a header of indices
            refuse_damaged(replace(line, cells=label))
            if is_new or (line.after_gap and not label) or label != blocks[-1].words:
                blocks.append(_EdgeBlock(heading, label))
            blocks[-1].lines.append([(line, cell) for cell in numbers])
            is_new = False
    return blocks


def _is_prose(words: Sequence[str], rest: Sequence[str]) -> bool:
    """Such as "Table 3", or any line with a word after its first number."""
    is_numbered = len(rest) == 1 and rest[0].isdecimal() and bool(words) and not words[-1][-1].isdecimal()
    return not rest or is_numbered or len(words) > MOST_WORDS or not all(map(is_numeral, rest))


def _is_a_label(words: Sequence[str]) -> bool:
    return Label().extended(" ".join(words)) != Label()


def _rows(block: _EdgeBlock, place: Location) -> Iterator[Row]:
    names = [cell for cell in block.heading if Label().extended(cell).letter]
    is_title = len(names) <= 1 and len(block.heading) <= MOST_WORDS + 1 and _is_a_label(block.heading)
    owner = " ".join([*(block.heading if is_title else []), *block.words]).strip(":= ")
    lines, width = block.lines, max(map(len, block.lines))
    row = Row(owner or place.name, (), (), Label().extended(owner))
    start = consecutive([line[0][1] for line in lines]) if width > 1 else None
    if width == 2 and len(lines) == 1 and block.heading[-1:] in (["tap"], ["value"]):
        yield replace(row, taps=_taps(lines[0][1:]))
    elif width == 3 and (runs := _runs(lines)):  # a row's number, a tap's number, and the tap
        yield from (replace(row, taps=_taps([line[2] for line in run])) for run in runs)
    elif len(names) > 1 or place.layout == "columns" or (width - (start is not None) == 1 and len(lines) > 1):
        columns = list(zip_longest(*_aligned(block), fillvalue=(lines[0][0][0], "")))[start is not None :]
        titled = [Row(name, (), (), row.label.extended(name)) for name in names if len(names) > 1]
        if titled and len(titled) != len(columns):
            raise InputError(
                f"{lines[0][0][0].source}: {len(titled)} labels stand over {len(columns)} columns"
            )
        for each, column in zip(titled or [row] * len(columns), columns, strict=True):
            yield replace(each, taps=_taps(column), offset=None if start == 1 else start)
    else:
        yield from (replace(row, taps=_taps(line[start in (0, 1) :])) for line in lines)


def _aligned(block: _EdgeBlock) -> list[list[GridCell]]:
    """A column that has ended leaves empty cells at the start of a line."""
    lines = [line[0][0] for line in block.lines]
    return [[(line, cell) for cell in line.cells[len(block.words) :]] for line in lines]


def _runs(lines: list[list[GridCell]]) -> list[list[list[GridCell]]]:
    runs = [list(run) for _, run in groupby(lines, key=lambda line: line[0][1])]
    is_long_form = all(len(line) == 3 for line in lines) and all(
        consecutive([line[1][1] for line in run]) is not None for run in runs
    )
    return runs if is_long_form else []


def _taps(line: Sequence[GridCell]) -> list[Number]:
    filled = list(line)
    while filled and not filled[-1][1]:
        filled.pop()
    for row, cell in filled:
        if not cell:
            raise InputError(f"{row.source}: a cell between two taps is empty: write 0, or the missing tap")
    return [row.number(cell) for row, cell in filled]


def _numbered(rows: Sequence[Row]) -> list[Row]:
    """Rows that share a name are one matrix."""
    owners = [row.owner for row in rows]
    return [
        replace(row, index=(owners[:i].count(row.owner),), label=replace(row.label, number=None))
        if owners.count(row.owner) > 1
        else row
        for i, row in enumerate(rows)
    ]
