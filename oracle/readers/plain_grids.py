"""Knows a plain grid at a glance. It does without the reader of papers' layouts, which takes time to load."""

import re
from collections.abc import Sequence

from .cells import GridRow
from .columns import consecutive
from .numbers import is_numeral

_LABEL = re.compile(r"(?!.*tilde)[A-Za-z_]*")
_COUNT = re.compile(r"[+-]?[1-9][0-9]?(?:\.0*)?")
_KEY_OR_PAIR = re.compile(r"=|[0-9], ?[+-]?[0-9]{1,2}[\s\";|]")


def is_plain(rows: Sequence[GridRow]) -> bool:
    """Whether it is full rows of numbers, with at most a header of single words and one column of indices."""
    rows = [row for row in rows if not row.comment]
    if len({len(row.cells) for row in rows}) > 1 or any(_KEY_OR_PAIR.search(row.written) for row in rows):
        return False
    body = rows[1:] if rows and all(map(_LABEL.fullmatch, rows[0].cells)) else rows
    if not all(is_numeral(cell) for row in body for cell in row.cells):
        return False
    start = consecutive([row.cells[0] for row in body])
    is_indexed = start is not None and start <= 0
    return not any(_COUNT.fullmatch(cell) for row in body for cell in row.cells[is_indexed:])
