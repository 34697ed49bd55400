"""Cuts what stands between two brackets into rows of elements."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from .dialect import Dialect
from .tokens import Gap, Token, looks_rounded

Element = list[Token]

_SIGNS = ("+", "-")
_STARTERS = ("√", "@", "~", "!")


@dataclass(frozen=True)
class Cut:
    rows: list[list[Element]]
    is_wrapped: bool  # no semicolon parts its rows
    lost_comma: Token | None  # before this, in a language that would subtract or fail


def cut(group: Token, dialect: Dialect) -> Cut:
    """Commas part elements, and in some languages spaces do: there 1 -2 is two, and 1 - 2 is one."""
    items = group.items
    has_commas = any(each.text == "," for each in items)
    has_rows = dialect.spaces != "never" and group.text in ("[", "{")
    by_spaces = has_rows if dialect.spaces == "square" else dialect.spaces != "never" and not has_commas
    is_continued = any(one.text == "," and other.gap is Gap.LINE for one, other in pairwise(items))
    rows: list[list[Element]] = [[[]]]
    lost_comma = None
    for i, token in enumerate(items):
        if token.text == ";":
            rows.append([[]])
        elif token.text == ",":
            rows[-1].append([])
        else:
            if (element := rows[-1][-1]) and token.gap and _are_apart(element[-1], items[i : i + 2], dialect):
                if token.gap is Gap.LINE and has_rows and not is_continued and group.text == "[":
                    rows.append([[]])
                elif by_spaces:
                    rows[-1].append([])
                elif _lacks_a_comma(element, items[i : i + 3]):
                    rows[-1].append([])
                    lost_comma = lost_comma or token
            rows[-1][-1].append(token)
    rows = [row if row[-1] else row[:-1] for row in rows]
    return Cut([row for row in rows if row], not any(each.text == ";" for each in items), lost_comma)


def _are_apart(before: Token, following: Sequence[Token], dialect: Dialect) -> bool:
    """Whether a space between these may part two elements."""
    token = following[0]
    if (before.kind == "sign" and before.text not in dialect.postfixes) or before.text == "sqrt":
        return False
    if token.text in _SIGNS:
        # numpy pads a short real part, as in [0.5  +0.125j 0.375-0.25j]. MATLAB would part the two.
        is_imaginary = following[-1].kind == "number" and following[-1].text[-1] == "j" != before.text[-1]
        return (
            len(following) > 1 and not following[1].gap and not (is_imaginary and dialect.spaces != "square")
        )
    is_joined = token.text in dialect.operators or before.text in dialect.operators
    return not is_joined and (token.kind != "sign" or token.text in _STARTERS)


def _lacks_a_comma(element: Element, following: Sequence[Token]) -> bool:
    """Whether a plain number is followed by another, which only a sign would join to it."""
    is_signed = following[0].text in _SIGNS
    number, *rest = following[is_signed:]
    is_plain = [each.kind for each in element[element[0].text in _SIGNS : 3]] == ["number"]
    is_alone = not rest or rest[0].text == "," or rest[0].kind == "number" or rest[0].gap is Gap.LINE
    is_long = looks_rounded(number.text) or following[0].gap is Gap.LINE or len(number.text) > 2
    return is_plain and number.kind == "number" and is_alone and (not is_signed or is_long)
