"""The columns of a grid that hold no taps: names, indices and notes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from .cells import Row
from .numbers import is_number

INDEX_LABELS = {"", "#", "i", "j", "k", "n", "id", "idx", "index", "no", "no.", "tap", "unnamed: 0"}
_NOTES = re.compile(r"(note|comment|remark|source|status|description)s?", re.IGNORECASE)


def consecutive(cells: Sequence[str]) -> int | None:
    """The first of these, if they count up in ones."""
    if len(cells) < 2 or not all(re.fullmatch(r"[+-]?[0-9]{1,6}(\.0*(e\+0+)?)?", cell) for cell in cells):
        return None
    first = int(float(cells[0]))
    return first if all(float(cell) == first + step for step, cell in enumerate(cells)) else None


def in_usual_order(rows: list[Row]) -> list[Row]:
    """If the rows are one grid under a header: its indices first, and without its columns of notes."""
    start = next((i for i, row in enumerate(rows) if not row.comment and any(map(is_number, row.cells))), 0)
    if start == 0:
        return rows
    header, body = rows[start - 1].cells, [row for row in rows[start:] if not row.comment]
    if len(header) < 2 or any(len(row.cells) > len(header) for row in body):
        return rows
    columns = list(zip(*(_padded(row, len(header)) for row in body), strict=True))
    kept = [i for i, label in enumerate(header) if not _NOTES.fullmatch(label)]
    if stacked_filters(body):
        return rows
    kept.sort(key=lambda i: not (header[i].lower() in INDEX_LABELS and consecutive(columns[i]) is not None))
    if kept == list(range(len(header))):
        return rows
    moved = [
        row if row.comment and i else _with_columns(row, kept, len(header))
        for i, row in enumerate(rows[start - 1 :])
    ]
    return rows[: start - 1] + [row for row in moved if row.cells]


def stacked_filters(rows: list[Row]) -> list[list[Row]]:
    """The rows of each filter, if every row holds a filter's name, an index and one tap."""
    if any(len(row.cells) != 3 for row in rows):
        return []
    runs = [list(run) for _, run in groupby(rows, key=lambda row: row.cells[0])]
    return runs if all(consecutive([row.cells[1] for row in run]) is not None for run in runs) else []


def _padded(row: Row, width: int) -> list[str]:
    return row.cells + [""] * (width - len(row.cells))


def _with_columns(row: Row, places: Sequence[int], width: int) -> Row:
    cells = [_padded(row, width)[i] for i in places]
    while cells and not cells[-1]:
        cells.pop()
    return replace(row, cells=cells)
