"""Tells a table whose cells are written as h[0] = 0.48 from a program that assigns the same."""

import re

_LABEL = r"[^\W\d]\w{0,9}?[\[(]?[-±]?[0-9]{1,3}[\])]?"
_ASSIGNED = (
    rf"{_LABEL}(?: ?[,=] ?{_LABEL}(?: ?= ?|[ \t]+)| ?= ?)[-+]? ?[0-9]*[.,/]?[0-9]+(?:[eE][-+]?[0-9]+)?"
)
_ORDER = r"\b\w{1,2} ?= ?[0-9]{1,3}\b"
_ROW = re.compile(
    rf"(?:[\w \t,;|.-]{{0,80}}?(?:{_ORDER}|{_ASSIGNED}))"
    rf"(?>[ \t,;|]+(?:{_ASSIGNED}|{_ORDER}))*[ \t,;|]*"
)
# Two with no semicolon between them, one after an empty cell or an order, or two indices for one tap.
_NO_CODE = re.compile(
    rf"[0-9][ \t,|]+{_ASSIGNED}|^[,;|][,;| ]*{_ASSIGNED}"
    rf"|\w[\[(]?±[0-9]|^ *{_LABEL} ?[,=] ?{_LABEL}[ \t]+-?[0-9]*\.",
    re.MULTILINE,
)
_DAMAGED = re.compile(rf"(?>[^=()\[\]*/]*?{_LABEL} ?=)+[^=()\[\]*/]*")
_LONGEST_ROW = 400


def has_assigned_cells(text: str) -> bool:
    """Whether all its equations are such cells, and some stand as no program has them."""
    rows = [line for line in text.split("\n") if "=" in line]
    others = [row for row in rows if len(row) > _LONGEST_ROW or not _ROW.fullmatch(row)]
    # A row stays one if a cell of it is damaged.
    if 3 * len(others) > len(rows) or any(
        len(row) > _LONGEST_ROW or not _DAMAGED.fullmatch(row) for row in others
    ):
        return False
    return not re.search(r"[\\{$]", text) and bool(_NO_CODE.search(text))
