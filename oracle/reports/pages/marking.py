"""Which characters of a number to mark, beside the number that it should be."""

import re
from dataclasses import dataclass
from itertools import groupby, product

_DECIMAL = re.compile(r"([-+]?)([0-9]*)\.?([0-9]*)(?:[eE]([-+]?[0-9]{1,9}))?")
_HAS_DIGIT = re.compile("[1-9]")
# In digits.
LONGEST_SLIP = 2
ROUNDED = 2
LEAST_TAIL = 3  # fewer agree by chance

Pieces = list[tuple[str, bool]]


@dataclass(frozen=True)
class _Spelling:
    text: str
    is_negative: bool
    digits: str  # from the first that is not 0
    columns: list[int]  # of those digits in the text
    leading: int  # the power of ten of the first


def marked(found: str, expected: str) -> tuple[Pieces, Pieces]:
    """Both texts in pieces, each with whether it differs from the other text."""
    one, other = _spelling(found), _spelling(expected)
    head, tail = _shared_ends(found, expected)
    if one and other:
        columns = _decimal_columns(one, other), _decimal_columns(other, one)
    else:
        # Words, a zero, or formulas that are written otherwise share a start or an end by chance.
        is_slip = min(len(found), len(expected)) - head - tail <= LONGEST_SLIP
        if not (is_slip and all(map(_HAS_DIGIT.search, (found, expected)))):
            head = tail = 0
        columns = set(range(head, len(found) - tail)), set(range(head, len(expected) - tail))
    return _pieces(found, columns[0]), _pieces(expected, columns[1])


def _spelling(text: str) -> _Spelling | None:
    parts = _DECIMAL.fullmatch(text)
    if not parts or not (digits := (parts[2] + parts[3]).lstrip("0")):
        return None
    columns = [*range(*parts.span(2)), *range(*parts.span(3))][-len(digits) :]
    return _Spelling(text, parts[1] == "-", digits, columns, len(digits) - len(parts[3]) + int(parts[4] or 0))


def _decimal_columns(own: _Spelling, other: _Spelling) -> set[int]:
    """Digits are compared by their place, so 1.5e-3 agrees with 0.0015."""
    sign = {0} if own.is_negative and not other.is_negative else set()
    if all(each.text.lstrip("+-").isdecimal() for each in (own, other)):
        head, tail = _shared_ends(own.digits, other.digits)
    elif own.leading == other.leading:
        head, tail = _shared_start(own.digits, other.digits), _right_tail(own.digits, other.digits)
    else:
        return sign | set(range(own.text[0] in "+-", len(own.text)))
    return sign | set(own.columns[head : len(own.columns) - tail])


def _right_tail(own: str, other: str) -> int:
    """How many last digits follow a slip, or are only rounded otherwise. None do in an imprecise number."""
    head, tail = _shared_ends(own, other)
    if tail and max(len(own), len(other)) - head - tail <= LONGEST_SLIP:
        return tail
    for cut, other_cut in product(range(ROUNDED + 1), repeat=2):
        parts = own[: len(own) - cut], other[: len(other) - other_cut]
        head, tail = _shared_ends(*parts)
        if tail >= LEAST_TAIL and max(map(len, parts)) - head - tail <= LONGEST_SLIP:
            return tail + cut
    return 0


def _shared_ends(one: str, other: str) -> tuple[int, int]:
    head = _shared_start(one, other)
    return head, _shared_start(one[head:][::-1], other[head:][::-1])


def _shared_start(one: str, other: str) -> int:
    differing = (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _pieces(text: str, columns: set[int]) -> Pieces:
    runs = groupby(range(len(text)), columns.__contains__)
    return [("".join(text[i] for i in run), is_marked) for is_marked, run in runs]
