"""The lists of a CSV file or a printed data frame: in columns under their labels, or in rows after them."""

import re
from collections.abc import Sequence

from ....reference.errors import InputError
from ..cells import GridRow
from ..lines import rows_of
from ..numbers import is_numeral
from ..text import Text
from .labels import label_of
from .listed import Listed, number_in

_NO_VALUE = re.compile(r"|nan|n/?a|<na>|null|none", re.IGNORECASE)  # below the end of a shorter column
_LABELLED_ROW = re.compile(r'^[ ,;\t"]*([^\W\d][\w ]{0,40})"? ?[,;\t|][ "]*[-+.0-9]', re.MULTILINE)


def lists_of_grid(text: Text, path: str) -> list[Listed] | None:
    """None unless the text is such a grid."""
    lines = text.clean.split("\n", 200)[:200]
    has_rows = sum(bool(label_of(name)) for name in _LABELLED_ROW.findall(text.clean)) > 1
    if not has_rows and not any(_is_header(re.split(r"[,;\t|]| +", line[:2000])) for line in lines):
        return None
    rows = [row for row in rows_of(text, path) if not row.comment or _is_header(row.cells)]
    if has_rows:
        return [x for row in rows if (x := _listed(row.cells[0], row, [(row, c) for c in row.cells[1:]]))]
    for index, header in enumerate(rows[:-1]):
        if _is_header(header.cells) and any(map(is_numeral, rows[index + 1].cells)):
            return _columns(header, rows[index + 1 :])
    return None


def _is_header(cells: Sequence[str]) -> bool:
    """Whether the cells label a signal and something else, and are neither code nor numbers."""
    roles = {label.role for cell in cells if (label := label_of(cell))}
    is_plain = not any(is_numeral(cell) or re.search(r"=|<-|>>", cell) for cell in cells)
    return is_plain and "signal" in roles and len(roles) > 1


def _columns(header: GridRow, below: Sequence[GridRow]) -> list[Listed]:
    rows = [row for row in below if any(is_numeral(cell) or cell in ("..", "...") for cell in row.cells)]
    # R and pandas print an index without a heading.
    counts = [row.cells[0] for row in rows[:2]] in (["0", "1"], ["1", "2"])
    lead = int(counts and len(rows[0].cells) == len(header.cells) + 1)
    if wide := next((row for row in rows if len(row.cells) > len(header.cells) + lead), None):
        raise InputError(f"{wide.source}: this row has more cells than the header: give each column a label")
    columns = (
        _listed(name, header, [(row, "".join(row.cells[i : i + 1])) for row in rows])
        for i, name in enumerate(header.cells, lead)
    )
    return [column for column in columns if column]


def _listed(name: str, first: GridRow, cells: list[tuple[GridRow, str]]) -> Listed | None:
    if not (label := label_of(name)):
        return None
    while cells and _NO_VALUE.fullmatch(cells[-1][1]):
        cells.pop()
    listed = Listed(label, name, str(first.source), [[]])
    for row, cell in cells:
        if _NO_VALUE.fullmatch(cell):
            raise InputError(f"{row.source}: {name} lacks a value here, and goes on after it: fill it in")
        listed.parts[0].append(number_in(cell, row.source, name))
    return listed
