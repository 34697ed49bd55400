"""Cuts what stands between two brackets into rows of elements."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ..expressions import OPERATORS, is_root
from ..tokens import Gap, Token, split

Element = list[Token]

_FUNCTIONS = re.compile(r"d?a?(?:sin|cos|tan|exp|log|abs)\w*")


@dataclass(frozen=True)
class Cut:
    rows: list[list[Element]]
    has_semicolons: bool
    lost_comma: Token | None  # before this, in a language that would subtract or fail


def cut(group: Token, is_matlab: bool) -> Cut:
    """Commas part elements. Without them, or in MATLAB, so do spaces: 1 -2 is two, and 1 - 2 one."""
    items = group.items
    has_commas = any(each.text == "," for each in items)
    is_wrapped = any(one.text == "," and other.gap is Gap.LINE for one, other in pairwise(items))
    is_matlab = is_matlab and group.text == "["
    rows: list[list[Element]] = [[[]]]
    lost_comma = None
    for i, token in enumerate(items):
        if token.text == ";":
            rows.append([[]])
        elif token.text == ",":
            rows[-1].append([])
        else:
            if (element := rows[-1][-1]) and token.gap and _are_apart(element[-1], items[i : i + 2]):
                is_new_row = token.gap is Gap.LINE and not is_wrapped and group.text == "["
                if is_new_row:
                    rows.append([[]])
                elif not has_commas or is_matlab:
                    rows[-1].append([])
                elif element[-1].kind == "number" and _starts_a_tap(items[i : i + 3]):
                    rows[-1].append([])
                    lost_comma = lost_comma or token
            rows[-1][-1].append(token)
    rows = [row if row[-1] else row[:-1] for row in rows]
    return Cut([row for row in rows if row], any(each.text == ";" for each in items), lost_comma)


def _are_apart(before: Token, following: Sequence[Token]) -> bool:
    token = following[0]
    if before.kind == "sign" or before.word in ("new", "as", "sqrt") or token.word == "as":
        return False
    if token.text in ("+", "-"):
        return len(following) > 1 and not following[1].gap
    return token.kind != "sign" or token.text == "√"


def _starts_a_tap(tokens: Sequence[Token]) -> bool:
    is_signed = tokens[0].text in ("+", "-")
    number, *rest = tokens[is_signed:]
    is_alone = not rest or rest[0].text not in OPERATORS or (rest[0].text in "+-" and rest[0].gap is Gap.LINE)
    return (
        number.kind == "number"
        and is_alone
        and (not is_signed or bool(number.decimals or number.gap is Gap.NONE))
    )


def repeated(group: Token) -> Cut | None:
    """Of Rust's [x; 2]."""
    element, *rest = split(group.items, ";")
    if group.text != "[" or not element or len(rest) != 1 or [each.text for each in rest[0]] != ["2"]:
        return None
    return Cut([[element, element]], False, None)


def without_wrapper(rows: list[list[Element]]) -> list[list[Element]]:
    """A macro that stands around every tap, as in FIX(0.48), is taken to convert it."""
    calls = [element for row in rows for element in row if [each.text for each in element[:2]] != ["0"]]
    if len(calls) < 2 or not all(
        len(each) == 2 and each[1].is_group("(") and each[1].items for each in calls
    ):
        return rows
    name = calls[0][0]
    if not name.text.isupper() or is_root(name) or _FUNCTIONS.fullmatch(name.word):
        return rows
    if any(each[0].text != name.text or len(split(each[1].items, ",")) > 1 for each in calls):
        return rows
    if not any(each[1].decimals for each in calls):
        return rows
    return [[list(element[1].items) if len(element) == 2 else element for element in row] for row in rows]


def without_index(element: Element) -> tuple[int | None, Element]:
    """Of an element such as 0 => x, [0] = x or 0: x. Fortran may put a type before the first."""
    element = (
        split(element, "::")[-1] if element and element[0].word in ("real", "double", "integer") else element
    )
    for length in (1, 2):
        if len(element) > length + 1 and element[length].text in ("=>", "=", ":"):
            key = element[0].items if element[0].is_group("[") else element[:length]
            if re.fullmatch(r"-?[0-9]{1,6}", index := "".join(each.text for each in key[:3])):
                return int(index), element[length + 1 :]
    return None, element
