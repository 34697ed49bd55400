"""Cuts a row into the pieces of a paper's table. Spaces and commas part them, and also stand within them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from ..cells import Damaged, GridRow, with_decimal_point
from ..columns import SUBSCRIPTED
from ..delimited import record_at
from ..numbers import is_numeral
from ..tap_like import is_tap_like
from ..text import Located

TILDES = "~\u0303\u02dc\u223c"

_END = r"(?=[\s;|\"]|$)"
_ORDER = rf"(?:(?:wide)?tilde ?|[{TILDES}] ?|2)?(?:[NKMLJP\u00d1pmdr](?:_?[a-z12])?|(?i:order|length|taps))"
_OPERAND = r"\(?(?:(?:sqrt|√) ?\(?)?[0-9][-0-9^{}/()]*"
_PIECE = re.compile(
    rf"""(?P<key>{_ORDER}\ ?[{TILDES}'*]?\ *=\ *[1-9][0-9]{{0,2}}(?![\w./]|,[0-9]{{3}})[:.]?
          | [nk]\ *=\ *[1-9][0-9]?\ *$)
      | (?P<length>\(?[1-9][0-9]{{0,2}}[- ]taps?\b\)?:? | (?:8|[1-9][0-9])[A-F]{_END})
      | (?P<pair>(?<![^\s;|"])[+-]?[0-9]{{1,2}},\ ?[+-]?[0-9]{{1,2}}{_END})
      | (?P<both>(?:±|∓|\+/?-)\ ?(?:[0-9]?[13579]/2|[0-9]{{1,3}})(?![\w./]|,[0-9]{{3}}))
      | (?P<equals>:?=)
      | (?:(?<!\S)[-+±∓]\ (?=\.?[0-9]))?
        (?:[+-]?[0-9],[0-9]{{3,}}(?:[eE][+-]?[0-9]+)?(?![.\w]) | \|[nk]\| | (?:\{{[^{{}}]*\}}|[^\s,;|"=])+)
        (?:\ \(?(?:[*/\u00d7x·]|times|cdot)\ ?{_OPERAND})*""",
    re.VERBOSE,
)
_TWO_NUMBERS = re.compile(r"[0-9.)]\s+[-+]?[0-9.(√s]")  # and no formula with spaces
_WHOLE = re.compile(r"[+-]?[0-9]{1,3}")


class Kind(Enum):
    KEY = auto()  # N = 2
    WHOLE = auto()  # a small integer, which may be an index, an order or a tap
    PAIR = auto()  # two indices with one tap, as -1,2 or ±1
    TAP = auto()  # any other number, what may be a damaged one, or a dash in the place of none
    EQUALS = auto()
    WORD = auto()


@dataclass(frozen=True, eq=False)
class Token:
    kind: Kind
    text: str  # it knows its spot, if it comes from a text. Empty for a dash
    row: GridRow
    cell: int  # the delimiters before it
    span: tuple[int, int]  # its columns in a line of text

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.TAP)

    @property
    def is_index(self) -> bool:
        return self.kind in (Kind.WHOLE, Kind.PAIR)

    @cached_property
    def times(self) -> tuple[int, ...]:
        """The indices that it names, of which ±1/2 are 1 and 0. Of a key, its number."""
        if self.kind is Kind.KEY:
            return (int(re.findall("[0-9]+", self.text)[-1]),)
        if not self.has_both_signs:
            return tuple(map(int, self.text.removesuffix(".0").split(",")))
        size = int(self.text.lstrip("±∓+/- ").removesuffix("/2"))
        if self.text.endswith("/2"):
            return (1 + size) // 2, (1 - size) // 2
        return (size, -size) if size else (0,)

    @property
    def has_both_signs(self) -> bool:
        return self.text.startswith(("±", "∓", "+-", "+/-"))

    @property
    def unsigned(self) -> str:
        """A tap without the ± that it may start with."""
        rest = self.text[1:].lstrip() if self.text.startswith(("±", "∓")) else self.text
        return (
            self.text if rest == self.text else _part(self.text, len(self.text) - len(rest), len(self.text))
        )


Line = Sequence[Token]


def lines_of(rows: Sequence[GridRow]) -> list[Line]:
    """The tokens of each row. Commas part cells only if no cell would then hold an index and a tap."""
    has_points = any(re.search(r"\.[0-9]|[0-9]/[0-9]", cell) for row in rows for cell in row.cells)
    lines = [list(_tokens(row, row.delimiter or "\t", has_points)) for row in rows]
    if any(row.delimiter == "," for row in rows) and not are_in_cells(lines):
        lines = [list(_tokens(row, None, has_points)) for row in rows]
    return _with_whole_floats(lines)


def _with_whole_floats(lines: Sequence[Line]) -> list[Line]:
    """A data frame writes its indices as 0.0, 1.0 and 2.0 if their column has empty cells."""
    texts = {each.text for line in lines for each in line}
    if not {"0.0", "1.0", "2.0"} <= texts or not any(re.search(r"\.[0-9]{3}", each) for each in texts):
        return list(lines)

    def as_whole(token: Token) -> Token:
        is_whole = token.text.endswith(".0") and _WHOLE.fullmatch(token.text[:-2])
        return replace(token, kind=Kind.WHOLE) if is_whole else token

    return [list(map(as_whole, line)) for line in lines]


def are_in_cells(lines: Sequence[Line]) -> bool:
    """Whether no tap shares its cell with another number."""
    for line in lines:
        cells = [each.cell for each in line if each.is_number or each.is_index]
        if len(set(cells)) < len(cells) and any(x.kind is Kind.TAP and cells.count(x.cell) > 1 for x in line):
            return False
    return True


def _tokens(row: GridRow, delimiter: str | None, has_points: bool) -> Iterator[Token]:
    if not row.written:
        for number, cell in enumerate(row.cells):
            number *= "=" not in row.cells  # equations that are put back in a line have lost their columns
            yield from _in_cell(cell, 0, len(cell), Token(Kind.WORD, "", row, number, (0, 0)), has_points)
        return
    spans = [(0, len(row.written))]
    if delimiter:
        spans = [(each.start, each.end) for each in record_at(row.written, 0, delimiter)[0]]
    for number, (start, end) in enumerate(spans):
        yield from _in_cell(row.written, start, end, Token(Kind.WORD, "", row, number, (0, 0)), has_points)


def _in_cell(text: str, start: int, end: int, blank: Token, has_points: bool) -> Iterator[Token]:
    def token(kind: Kind | None, first: int, last: int) -> Token:
        piece, columns = _part(text, first, last), len(text[:first].expandtabs())
        if kind is None:
            kind, piece = _classified(piece)
        return replace(blank, kind=kind, text=piece, span=(columns, columns + last - first))

    whole = text[start:end]
    if isinstance(text, Damaged) or (" " in whole and is_numeral(whole) and not _TWO_NUMBERS.search(whole)):
        yield token(Kind.TAP, start, end)
        return
    for found in _PIECE.finditer(text, start, end):
        kinds = {"key": Kind.KEY, "pair": Kind.PAIR, "both": Kind.PAIR, "equals": Kind.EQUALS}
        kinds |= {"length": Kind.KEY} if has_points else {}  # among integers, 12B may be a damaged one
        is_decimal = found["pair"] and not has_points and abs(sum(map(int, found[0].split(",")))) > 1
        yield token(None if is_decimal else kinds.get(found.lastgroup or ""), *found.span())


def _classified(piece: str) -> tuple[Kind, str]:
    if _WHOLE.fullmatch(piece):
        return Kind.WHOLE, piece
    if not piece.strip("-"):
        return Kind.TAP, ""
    plain = with_decimal_point(piece)
    if plain != piece and isinstance(piece, Located):
        plain = Located.at(plain, piece.spot)
    bare = plain.lstrip("±∓ ")
    is_label = re.search(r"[gh](?:[_(\[~]|[nk]?$)", bare)  # with a factor before it
    return (
        (Kind.TAP, plain) if is_numeral(bare) or (is_tap_like(bare) and not is_label) else (Kind.WORD, piece)
    )


def subscript_of(token: Token) -> tuple[str, Token] | None:
    """The letter and the index of a word such as h_0, h[-1] or h(±2)."""
    found = SUBSCRIPTED.fullmatch(token.text.replace("±", "")) if token.kind is Kind.WORD else None
    if not found:
        return None
    kind, sign = (Kind.PAIR, "±") if "±" in token.text else (Kind.WHOLE, "")
    return found[1], replace(token, kind=kind, text=sign + found[2])


def _part(text: str, start: int, end: int) -> str:
    """With its own spot, if the text is still as long as it was written. Otherwise with that of all of it."""
    if end - start == len(text) or not isinstance(text, Located):
        return text if end - start == len(text) else text[start:end]
    spot = text.spot
    if spot.end - spot.start == len(text):
        column = spot.column + start
        spot = spot._replace(
            start=spot.start + start, end=spot.start + end, column=column, end_column=column + end - start
        )
    return Located.at(text[start:end], spot)
