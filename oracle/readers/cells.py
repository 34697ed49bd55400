"""Cuts plain text and CSV into rows of cells."""

import csv
import re
from dataclasses import dataclass, replace

from ...reference.errors import InputError
from ..model.table import Number, Source, Spot
from .numbers import is_numeral, parse_number
from .text import Located, Text

_COMMENT = re.compile(r"(?:^|(?<=\s))(?:#(?![A-Z/0]+[!?]|N/A)|%|//)(.*)")
_COMMA_DECIMAL = re.compile(r"[+-]?[0-9]+,[0-9]+(?:[eE][+-]?[0-9]+)?")
_LABEL = re.compile(r"\s*([^\W\d][^:=,;\t]*?)\s*[:=]\s*(?=[+-]?\.?[0-9])")
# An operator between spaces, or a sign at the start of a line, does not end a cell.
_WORD = re.compile(
    r'"[^"]*"|(?:^[+-] (?=[.0-9]))?\S+(?: [*/\u00d7x·] [(s√0-9]\S*| [+-] (?=sqrt|√|[0-9]+[*√)])\S+)*'
)
_R_INDEX = re.compile(r"^ *\[[0-9]+,?\](?= )|\[,[0-9]+\]", re.MULTILINE)
_BULLET = re.compile(r"^( *)[-*•](?= +-?\.?[0-9])", re.MULTILINE)
_GROUPED = re.compile(
    "|".join(rf"\.[0-9]{{{n}}}(?: [0-9]{{{n}}}(?![\w.]))+(?: [0-9]{{1,{n}}}(?![\w.]))?" for n in (3, 4, 5))
)
_NUMBERED = re.compile(r"^(\s*-?[0-9]+)[:)](?=\s)")
_FACTOR = re.compile(
    r"\b(?:factor|multiplier|multipl(?:y|ied)\b.{0,20}\bby|(?P<over>divided?\b.{0,20}\bby|denominator|divisor))"
    r"(?: of| is)?[\s:=,;\"]+(?P<value>[-+(√\\s.0-9].{0,80}?)[\s,;\"]*$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class GridRow:
    source: Source
    cells: list[str]  # an empty one holds a place; there are none at the end
    after_gap: bool  # follows an empty row
    comment: bool = False
    factor: Number | None = None  # the common factor that this row states

    def number(self, cell: str) -> Number:
        try:
            return parse_number(cell)
        except InputError as error:
            raise InputError(f"{self.source}: {error}") from None


def rows_of(text: Text, path: str) -> list[GridRow]:
    """The rows that are not empty. A line that is all comment is kept, since it may be a header."""
    lines = _undressed(text.clean).split("\n")
    if re.fullmatch(r"sep=.", lines[0].strip()):  # Excel's hint
        lines[0] = " " * len(lines[0])
    data = [bare for line in lines if _is_mostly_numbers(bare := _COMMENT.sub("", line))]
    decimal_commas = _has_decimal_commas(data)
    delimiters = ";\t|" if decimal_commas else ";\t|,"
    delimiter = next((each for each in delimiters if any(each in line.strip(" ") for line in data)), None)
    rows, after_gap, start = [], False, 0
    for number, line in enumerate(lines, 1):
        source, remark = Source(path, number), _COMMENT.search(line)
        comment = remark is not None and not line[: remark.start()].strip()
        content = line if remark is None else remark[1] if comment else line[: remark.start()]
        cells, position = _cells(_NUMBERED.sub(rf"\1{delimiter or ' '}", content), delimiter, source), 0
        for index, cell in enumerate(cells):
            if cell and (found := line.find(cell, position)) >= 0:
                position = found + len(cell)
                spot = Spot(number, start + found, start + position)
                cells[index] = Located.at(with_decimal_point(cell) if decimal_commas else cell, spot)
        # A rule under a header counts as nothing.
        if not all(re.fullmatch(r"[-=:+_ ]*", cell) for cell in cells) or cells == ["-"]:
            rows.append(GridRow(source, cells, after_gap, comment, factor_in(content, source)))
        after_gap, start = not cells or (after_gap and comment), start + len(line) + 1
    return trimmed(rows)


def _undressed(text: str) -> str:
    """Of the same length, without R's [1] and the bullets of a list, and with groups of digits joined."""
    text = _R_INDEX.sub(lambda found: " " * len(found[0]), text)
    bullets = _BULLET.findall(text)
    if len(bullets) > 1 and not re.search(r"(?m)^[ \t]*[+-]?\.?[0-9]", text):
        text = _BULLET.sub(r"\1 ", text)
    if len(_GROUPED.findall(text)) > 1:
        text = _GROUPED.sub(lambda found: found[0].replace(" ", "_"), text)
    return text


def trimmed(rows: list[GridRow]) -> list[GridRow]:
    """A spreadsheet's table need not start in its first column, nor end in its last."""
    spans = [[index for index, cell in enumerate(row.cells) if cell] for row in rows]
    indent = min((span[0] for row, span in zip(rows, spans, strict=True) if not row.comment), default=0)
    return [
        replace(row, cells=row.cells[min(indent, span[0]) : span[-1] + 1])
        for row, span in zip(rows, spans, strict=True)
    ]


def with_decimal_point(cell: str) -> str:
    """The cell, with a point in place of a decimal comma."""
    return cell.replace(",", ".") if _COMMA_DECIMAL.fullmatch(cell) else cell


def factor_in(line: str, source: Source) -> Number | None:
    """Of a line such as "common factor: sqrt(2)/16" or "divide all by 256", or MATLAB's "1.0e+04 *"."""
    found = _FACTOR.search(line) or re.fullmatch(r"(?P<over>)\s*(?P<value>1\.0e[+-][0-9]+) \*\s*", line)
    if not found or not is_numeral(value := with_decimal_point(found["value"])):
        return None
    factor = GridRow(source, [], False).number(f"1/({value})" if found["over"] else value)
    return replace(factor, spot=None) if factor.value else None


def _is_mostly_numbers(line: str) -> bool:
    tokens = re.findall(r"[^\s,;|\"':=]+", line)
    if not 2 * sum(map(is_numeral, tokens)) >= len(tokens) > 0:
        return False
    # Prose has spaces, and a row with a name and a note may have none.
    return any(map(is_numeral, (tokens[0], tokens[-1]))) or " " not in line.strip()


def _has_decimal_commas(data: list[str]) -> bool:
    """Whether every comma between digits is a decimal comma, as in 0,48;0,83."""
    tokens = [token for line in data for token in re.findall(r'"[^"]*"|[^\s;|"]+', line)]
    numeric = [token.strip('", ') for token in tokens if re.match(r'"?[+-]?\.?[0-9]', token)]
    with_comma = [token for token in numeric if "," in token]
    if not with_comma or not all(map(_COMMA_DECIMAL.fullmatch, with_comma)):
        return False
    if any(re.search(r"\.[0-9]", token) for token in numeric):
        return False
    # 0,1 and 1,2 and 2,1 on lines of their own are an index and an integer tap, in either order.
    columns = zip(*(re.split("[,eE]", token)[:2] for token in with_comma), strict=True)
    counts = any(
        all(int(cell[:12]) == int(column[0][:12]) + step for step, cell in enumerate(column))
        for column in columns
    )
    return not (counts and len(with_comma) == len(numeric) == len(data) > 1)


def _cells(line: str, delimiter: str | None, source: Source) -> list[str]:
    if labelled := _LABEL.match(line):
        return [labelled[1], *_cells(line[labelled.end() :], delimiter, source)]
    if delimiter is None:
        cells = [cell.strip("\"',") for cell in _WORD.findall(line)]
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
    if is_numeral(cell) and " " in cell and len(_WORD.findall(cell)) == 1:
        return [cell]
    parts = re.split(r",?\s+", cell.rstrip(","))
    if "." in cell and "," in cell:
        parts = re.split(r"[,\s]+", cell.rstrip(","))
    return parts if all(map(is_numeral, parts)) else [cell]
