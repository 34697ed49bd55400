"""Cuts plain text and CSV into rows of cells."""

import csv
import re
from dataclasses import dataclass

from ...reference.errors import InputError
from ..table import Number, Source
from .numbers import is_number, parse_number

_COMMENT = re.compile(r"(?:^|(?<=\s))(?:#(?![A-Z/0]+[!?]|N/A)|%|//)(.*)")
_COMMA_DECIMAL = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_LABEL = re.compile(r"\s*([^\W\d][^:=,;\t]*?)\s*[:=]\s*(?=[+-]?\.?[0-9])")


@dataclass(frozen=True)
class Row:
    source: Source
    cells: list[str]  # an empty one holds a place; there are none at the end
    after_gap: bool  # follows an empty row
    comment: bool = False

    def number(self, cell: str) -> Number:
        try:
            return parse_number(cell)
        except InputError as error:
            raise InputError(f"{self.source}: {error}") from None


def without_comments(text: str) -> str:
    return "\n".join(_COMMENT.sub("", line) for line in text.split("\n"))


def rows_of(text: str, path: str) -> list[Row]:
    """The rows that are not empty. A line that is all comment is kept, since it may be a header."""
    lines = text.split("\n")
    if re.fullmatch(r"sep=.", lines[0].strip()):  # Excel's hint
        lines[0] = ""
    data = [line for line in without_comments(text).split("\n") if _is_mostly_numbers(line)]
    decimal_commas = _has_decimal_commas(data)
    delimiters = ";\t|" if decimal_commas else ";\t|,"
    delimiter = next((each for each in delimiters if any(each in line.strip(" ") for line in data)), None)
    rows, after_gap = [], False
    for number, line in enumerate(lines, 1):
        source, remark = Source(path, number), _COMMENT.search(line)
        comment = remark is not None and not line[: remark.start()].strip()
        content = line if remark is None else remark[1] if comment else line[: remark.start()]
        cells = _cells(content, delimiter, source)
        if decimal_commas:
            cells = [cell.replace(",", ".") if _COMMA_DECIMAL.fullmatch(cell) else cell for cell in cells]
        # A rule under a header counts as nothing.
        if not all(re.fullmatch(r"[-=:+_ ]*", cell) for cell in cells) or cells == ["-"]:
            rows.append(Row(source, cells, after_gap, comment))
        after_gap = not cells or (after_gap and comment)
    # A spreadsheet's table need not start in its first column.
    indent = min((_indent(row) for row in rows if not row.comment), default=0)
    return [Row(r.source, r.cells[min(indent, _indent(r)) :], r.after_gap, r.comment) for r in rows]


def _indent(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell)


def _is_mostly_numbers(line: str) -> bool:
    tokens = re.findall(r"[^\s,;|\"':=]+", line)
    return 2 * sum(map(is_number, tokens)) >= len(tokens) > 0 and any(map(is_number, (tokens[0], tokens[-1])))


def _has_decimal_commas(data: list[str]) -> bool:
    """Whether every comma between digits is a decimal comma, as in 0,48;0,83."""
    tokens = [token for line in data for token in re.findall(r'"[^"]*"|[^\s;|"]+', line)]
    numeric = [token.strip('", ') for token in tokens if re.match(r'"?[+-]?\.?[0-9]', token)]
    with_comma = [token for token in numeric if "," in token]
    if not with_comma or not all(map(_COMMA_DECIMAL.fullmatch, with_comma)):
        return False
    if any(re.search(r"\.[0-9]", token) for token in numeric):
        return False
    # 0,1 and 1,2 and 2,1 on lines of their own are an index and an integer tap.
    heads = [token.partition(",")[0][:12] for token in with_comma]
    counts = all(int(head) == int(heads[0]) + step for step, head in enumerate(heads))
    return not (counts and len(heads) == len(numeric) == len(data) > 1)


def _cells(line: str, delimiter: str | None, source: Source) -> list[str]:
    if labelled := _LABEL.match(line):
        return [labelled[1], *_cells(line[labelled.end() :], delimiter, source)]
    if delimiter is None:
        cells = [cell.strip("\"',") for cell in re.findall(r'"[^"]*"|\S+', line)]
    else:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error as error:
            raise InputError(f"{source}: cannot be read as CSV ({error})") from None
        cells = [part for cell in cells for part in _parts(cell.strip().strip("'"))]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _parts(cell: str) -> list[str]:
    """Numbers that another separator keeps apart, in a file that mixes them."""
    parts = re.split(r",?\s+", cell.rstrip(","))
    if "." in cell and "," in cell:
        parts = re.split(r"[,\s]+", cell.rstrip(","))
    return parts if all(map(is_number, parts)) else [cell]
