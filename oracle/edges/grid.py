"""Finds the rows of edge filters in CSV and plain text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, takewhile, zip_longest

from ...reference.errors import InputError
from ..readers import cells
from ..readers.columns import consecutive
from ..readers.grid import refuse_damaged
from ..readers.labels import Labelled
from ..readers.numbers import is_number
from ..readers.place import Place
from ..table import Number, Table
from .reading import tables_of
from .rows import Label, Row

Cell = tuple[cells.Row, str]


@dataclass
class _Block:
    """Lines of numbers that share the `words` before them, under the last `heading`."""

    heading: list[str]
    words: list[str]
    lines: list[list[Cell]] = field(default_factory=list)


def read_row_text(text: str, place: Place) -> list[Table]:
    """A line is one row, after any label. Rows may also stand in columns, or have a line for each tap."""
    lines = cells.rows_of(text, place.path)
    rows = [row for block in _blocks(lines) for row in _rows(block, place)]
    if not rows:
        raise InputError(f"{place.path} holds no numbers: give one row on each line")
    return tables_of(_numbered(rows), place, lines[0].source.line)


def rows_in_lists(lists: Sequence[Labelled], place: Place) -> list[Table]:
    """A list without a name continues the matrix before it."""
    if not lists:
        raise InputError(f"{place.path} holds no numbers: give a list of rows")
    rows, owner = [], place.name
    for each in lists:
        owner = each.label or owner
        rows.append(Row(owner, (), each.taps, Label() if owner is place.name else Label().extended(owner)))
    return tables_of(_numbered(rows), place, lists[0].line)


def _blocks(lines: Sequence[cells.Row]) -> list[_Block]:
    blocks, heading, is_new = list[_Block](), list[str](), True
    for line in lines:
        words = list(
            takewhile(lambda cell: not (is_number(cell) or re.match(r"[+-]?\.?[0-9]", cell)), line.cells)
        )
        numbers = line.cells[len(words) :]
        if line.comment or not numbers or (is_new and not all(is_number(cell) for cell in numbers if cell)):
            if not line.comment:
                refuse_damaged(line, amid_numbers=False)
            if not line.comment or Label().extended(" ".join(line.cells)) != Label():
                heading, is_new = line.cells, True
        elif not (is_new and len(numbers) > 2 and consecutive(numbers) in (0, 1)):  # else a header of indices
            words = [word for word in words if word]
            if is_new or line.after_gap or words != blocks[-1].words:
                blocks.append(_Block(heading, words))
            blocks[-1].lines.append([(line, cell) for cell in line.cells[line.cells.index(numbers[0]) :]])
            is_new = False
    return blocks


def _rows(block: _Block, place: Place) -> Iterator[Row]:
    names = [cell for cell in block.heading if Label().extended(cell).letter]
    is_title = (
        len(names) <= 1 and len(block.heading) <= 4 and Label().extended(" ".join(block.heading)) != Label()
    )
    owner = " ".join([*(block.heading if is_title else []), *block.words]).strip(":= ")
    lines, width = block.lines, max(map(len, block.lines))
    row = Row(owner or place.name, (), (), Label().extended(owner))
    start = consecutive([line[0][1] for line in lines]) if width > 1 else None
    if width == 3 and (runs := _runs(lines)):  # a row's number, a tap's number, and the tap
        yield from (replace(row, taps=_taps([line[2] for line in run])) for run in runs)
    elif len(names) > 1 or place.layout == "columns" or (width - (start is not None) == 1 and len(lines) > 1):
        columns = list(zip_longest(*_aligned(block), fillvalue=(lines[0][0][0], "")))[start is not None :]
        titled = [Row(name, (), (), row.label.extended(name)) for name in names if len(names) > 1]
        if titled and len(titled) != len(columns):
            raise InputError(
                f"{lines[0][0][0].source}: {len(titled)} labels stand over {len(columns)} columns"
            )
        for each, column in zip(titled or [row] * len(columns), columns, strict=True):
            yield replace(each, taps=_taps(column), offset=start if start not in (None, 1) else None)
    else:
        yield from (replace(row, taps=_taps(line[start in (0, 1) :])) for line in lines)


def _aligned(block: _Block) -> list[list[Cell]]:
    """A column that has ended leaves empty cells at the start of a line."""
    lines = [line[0][0] for line in block.lines]
    return [[(line, cell) for cell in line.cells[len(block.words) :]] for line in lines]


def _runs(lines: list[list[Cell]]) -> list[list[list[Cell]]]:
    runs = [list(run) for _, run in groupby(lines, key=lambda line: line[0][1])]
    is_long_form = all(len(line) == 3 for line in lines) and all(
        consecutive([line[1][1] for line in run]) is not None for run in runs
    )
    return runs if is_long_form else []


def _taps(line: Sequence[Cell]) -> list[Number]:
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
