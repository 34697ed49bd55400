"""Plain lists and CSV: filters in columns, in rows, or wrapped over several lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from ...reference.errors import InputError
from ..bands import leakage
from ..table import Number
from .cells import Row, rows_of
from .columns import INDEX_LABELS, consecutive, in_usual_order, stacked_filters
from .labels import Labelled, role_of
from .numbers import is_number, shown

LAYOUTS = ("columns", "rows", "list")
# A wavelet filter passes one end of the band and stops the other. Other numbers leak far more than this.
MAX_LEAKAGE = 0.1

_LIKE_A_TAP = re.compile(r"[+-]?[0-9]*[.,][0-9]{3}|^[+-]?\.?[0-9]")
_GENERIC_HEADING = re.compile(r"taps?|values?|coeff(icient)?s?|[a-z]\s*[(\[_][kn][)\]]?", re.IGNORECASE)


@dataclass
class _Block:
    """Rows of numbers, and the lines of text just above them."""

    headings: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def read_grid(text: str, path: str, layout: str | None) -> list[Labelled]:
    lists: list[Labelled] = []
    for block in _blocks(in_usual_order(rows_of(text, path))):
        numeric = [row for row in block.rows if not _is_labelled(row)]
        if runs := None if layout in ("rows", "list") else stacked_filters(block.rows):
            lists += [_stacked_list(run, block.headings) for run in runs]
        elif not numeric or _is_index_row(block.rows[0]):
            lists += _labelled_rows(block.rows)
        elif len(numeric) < len(block.rows):
            _refuse_label_in_place_of_tap(block.rows)
            lists += _wrapped_rows(block.rows)
        else:
            lists += _numeric_block(block, layout)
    return lists


def _is_numeric(row: Row) -> bool:
    return all(is_number(cell) for cell in row.cells if cell)


def _is_labelled(row: Row) -> bool:
    label, *rest = row.cells
    is_word = bool(label) and not is_number(label) and not re.match(r"[+-]?\.?[0-9]", label)
    return is_word and sum(map(bool, rest)) >= 2 and all(is_number(cell) for cell in rest if cell)


def _blocks(rows: list[Row]) -> list[_Block]:
    """Text may stand above numbers, or apart from them. Anywhere else it is a damaged tap."""
    blocks = [_Block()]
    for row in rows:
        block = blocks[-1]
        if not row.comment and (_is_numeric(row) or _is_labelled(row)):
            block.rows.append(row)
            continue
        is_role = role_of(" ".join(row.cells)) is not None
        if row.comment and block.rows and not is_role:
            continue
        if block.rows and block.headings and row.cells == block.headings[-1].cells and not row.after_gap:
            continue  # a header repeated on a new page
        if not row.comment:
            refuse_damaged(row, amid_numbers=bool(block.rows) and not (row.after_gap or is_role))
        if block.rows:
            blocks.append(_Block())
        blocks[-1].headings.append(row)
    return [block for block in blocks if block.rows]


def refuse_damaged(row: Row, amid_numbers: bool) -> None:
    words = [cell for cell in row.cells if cell and not is_number(cell)]
    damaged = [word for word in words if _LIKE_A_TAP.search(word) and " " not in word]
    holds_taps = any(re.fullmatch(r"[+-]?[0-9]*\.[0-9]{3}\S*", cell) for cell in row.cells)
    is_row_of_taps = len(damaged) >= 2 and damaged == words[1:]  # after its label
    if amid_numbers or holds_taps or damaged == words or is_row_of_taps:
        row.number((damaged or words)[0])


def _refuse_label_in_place_of_tap(rows: list[Row]) -> None:
    """A label adds a cell to its row. A word in a full grid has taken the place of a number."""
    if len({len(row.cells) for row in rows}) == 1:
        row = next(row for row in rows if _is_labelled(row))
        if not role_of(row.cells[0]):
            row.number(row.cells[0])


def _is_index_row(row: Row) -> bool:
    label = row.cells[0].lower()
    return label in INDEX_LABELS and consecutive(row.cells[1:]) is not None


def _list(label: str | None, cells: Sequence[tuple[Row, str]], line: int | None, start: int = 0) -> Labelled:
    """Empty cells may come before and after the taps, but not between them."""
    blanks = len(list(takewhile(lambda item: not item[1], cells)))
    filled = list(cells[blanks:])
    while filled and not filled[-1][1]:
        filled.pop()
    for row, cell in filled:
        if not cell:
            raise InputError(f"{row.source}: a cell between two taps is empty: write 0, or the missing tap")
    return Labelled(label, [row.number(cell) for row, cell in filled], line, start + blanks)


def _row_list(label: str | None, row: Row, cells: list[str], start: int = 0) -> Labelled:
    return _list(label, [(row, cell) for cell in cells], row.source.line, start)


def _stacked_list(run: list[Row], headings: list[Row]) -> Labelled:
    key = run[0].cells[0]
    if is_number(key):
        key = f"{headings[-1].cells[0] if headings else 'filter'}={key}"
    cells = [(row, row.cells[2]) for row in run]
    return _list(key, cells, run[0].source.line, int(float(run[0].cells[1])))


def _labelled_rows(rows: list[Row]) -> list[Labelled]:
    indexed = _is_index_row(rows[0])
    start = (consecutive(rows[0].cells[1:]) or 0) if indexed else 0
    return [
        _row_list(row.cells[0] if _is_labelled(row) else None, row, row.cells[1:], start)
        for row in rows[indexed:]
    ]


def _wrapped_rows(rows: list[Row]) -> list[Labelled]:
    """Each label starts a list, which the rows without one continue."""
    lists: list[Labelled] = []
    for row in rows:
        part = _row_list(row.cells[0] if _is_labelled(row) else None, row, row.cells[_is_labelled(row) :])
        if _is_labelled(row) or not lists:
            lists.append(part)
        else:
            lists[-1] = replace(lists[-1], taps=[*lists[-1].taps, *part.taps])
    return lists


def _numeric_block(block: _Block, layout: str | None) -> list[Labelled]:
    rows, line = block.rows, block.rows[0].source.line
    width = max(len(row.cells) for row in rows)
    columns = [[(row, (row.cells + [""] * width)[column]) for row in rows] for column in range(width)]
    start = consecutive([cell for _, cell in columns[0]]) if width > 1 else None
    header = _header(block.headings, width, indexed=start is not None) if len(rows) > 1 else None
    if header and start is not None and role_of(header[0]):
        start = None
    if start is not None and layout in (None, "columns"):
        columns, header, layout = columns[1:], header and header[1:], "columns"
    title = " ".join(block.headings[-1].cells).rstrip(":= ") if block.headings else ""
    # A title is prose, so it labels a list only if it is short.
    label = title if title and len(title.split()) <= 3 and role_of(title) else None
    if layout is None and header is None and min(len(rows), width) > 1:
        layout = _likely_layout(rows)
    if layout == "list" or (layout is None and len(rows) == 1):
        return [Labelled(label, [tap for row in rows for tap in _row_list(None, row, row.cells).taps], line)]
    if layout == "rows":
        return [_row_list(None, row, row.cells) for row in rows]
    labels = header or [label or "" if len(columns) == 1 else ""] * len(columns)
    if len(labels) == 1 and _GENERIC_HEADING.fullmatch(labels[0]):
        labels = [""]
    return [
        _list(name or None, cells, line, start or 0)
        for name, cells in zip(labels, columns, strict=True)
        if name or any(cell for _, cell in cells)
    ]


def _header(headings: list[Row], width: int, indexed: bool) -> list[str] | None:
    if not headings:
        return None
    cells = headings[-1].cells
    if indexed and len(cells) == width - 1 and (width > 2 or role_of(cells[0])):
        cells = ["", *cells]
    roles = [role_of(cell) for cell in cells[indexed:]]
    if len(cells) == width and not any(map(is_number, cells)) and (all(roles) or not headings[-1].comment):
        return cells
    if width > 1 and len(roles) > 1 and all(roles) and not headings[-1].comment:
        raise InputError(
            f"{headings[-1].source}: the header has {len(cells)} labels for {width} columns: "
            f"give each column one, separated as the numbers are (it reads {shown(' '.join(cells))})"
        )
    return None


def _likely_layout(rows: list[Row]) -> str:
    grid = [[row.number(cell) for cell in row.cells if cell] for row in rows]
    width = max(map(len, grid))
    fits = {
        "columns": are_filters(
            [[line[column] for line in grid if column < len(line)] for column in range(width)]
        ),
        "rows": are_filters(grid),
    }
    likely = [name for name, fit in fits.items() if fit]
    if len(likely) == 1:
        return likely[0]
    is_wrapped = len(grid[-1]) < width and all(len(line) == width for line in grid[:-1])
    if not likely and (is_wrapped or are_filters([[tap for line in grid for tap in line]])):
        return "list"
    raise InputError(
        f"{rows[0].source}: cannot tell how these {len(rows)} rows of {width} numbers make filters: "
        "add a header, or give --layout columns, rows or list"
    )


def are_filters(lists: Sequence[Sequence[Number]]) -> bool:
    return all(leakage([tap.value for tap in taps]) <= MAX_LEAKAGE for taps in lists)
