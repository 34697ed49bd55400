"""What the labels of a paper's table say: which words make one, its factor, and the filter that it names."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, pairwise

from ....reference.errors import InputError
from ...model.table import Number
from ..columns import INDEX_LABELS
from ..labels import Role, role_of
from ..numbers import parse_number
from .tokens import TILDES, Kind, Line, Token

_ROOT = r"(?:sqrt|√) ?[({]?[0-9]+[)}]?"
_POWER = r"(?:2|10)\^ ?[({]?-?[0-9]+(?:/2)?[)}]?|2-1/2"
_CONSTANT = rf"\(?(?:1/|frac ?1 ?)?(?:{_POWER}|[0-9]*{_ROOT}|[1-9][0-9]*)\)?"
_TIMES = r"(?:[*\u00d7·]|x|times|cdot)"
_BEFORE = re.compile(rf"(?P<factor>{_CONSTANT}) ?{_TIMES}? ?(?P<rest>[^\W\d].*|[{TILDES}].*)")
_AFTER = re.compile(
    rf"(?P<rest>.*?\S)(?: ?\(?(?:(?P<over>/)|[*\u00d7·]|times|cdot)| \(?x) ?(?P<factor>{_CONSTANT})"
)
_FRACTION = re.compile(rf"[dt]?frac ?(?P<rest>.+?) ?(?P<over>)(?P<factor>{_ROOT})")
_TILDE = re.compile(rf"[{TILDES}]|(?:wide)?tilde|\bdual\b", re.IGNORECASE)
_PREFIX = re.compile(rf"{_CONSTANT}|[{TILDES}]|(?:wide)?tilde")
# h_n, hL(i), g0[k], Nhn and the like, without any tilde.
_SYMBOL = re.compile(r"_?[Np]?_?(?:[fgh]|[a-dpq](?=.*[nki]))(?:_?[01LHNp],?)?(?:_?[nki]|[(\[][nki][)\]])?")
_INDEX_HEADING = re.compile(r"\|?±?[nkil]\|?|(?i:index|indices|tap)")


@dataclass(frozen=True)
class Caption:
    """The label of one filter. The printed taps, times `factor`, are those of the filter called `name`."""

    name: str
    factor: Number | None = None

    @property
    def is_dual(self) -> bool:
        return bool(_TILDE.search(self.name))

    def is_partner_of(self, other: "Caption") -> bool:
        """As h is of h~, and h0 of g0."""
        one, two = (_TILDE.sub("", each.name).replace(" ", "") for each in (self, other))
        return (one == two and self.is_dual != other.is_dual) or {one, two} == {"h0", "g0"}

    @property
    def role(self) -> Role | None:
        """A symbol such as h_n joins a bank, and claims nothing."""
        words = re.sub(r" +", " ", _TILDE.sub("", self.name)).split()
        rest = [each for each in words if not _SYMBOL.fullmatch(each)]
        if not rest or (self.is_dual and not role_of(" ".join(rest))):
            return Role("") if self.name else None
        return role_of(" ".join(rest))


def caption_of(label: str) -> Caption:
    """The label apart from its factor: under h_n/√2, the filter h_n is the printed numbers times √2."""
    label = label.strip(":= ")
    found = _FRACTION.fullmatch(label) or _AFTER.fullmatch(label) or _BEFORE.fullmatch(label)
    if not found or not (name := Caption(found["rest"].strip())).role:
        return Caption(label)
    text = re.sub(r"frac ?1 ?", "1/", found["factor"]).replace("2-1/2", "2^-1/2")
    text = re.sub(r"\^ ?[({]?(-?[0-9]+(?:/2)?)[)}]?", r"^(\1)", text)
    text = re.sub(
        r"([0-9]*)(?:sqrt|√) ?[({]?([0-9]+)[)}]?", lambda x: f"{x[1]}{'*' * bool(x[1])}sqrt({x[2]})", text
    )
    text = text.lstrip("(") if text.count("(") > text.count(")") else text
    text = text.removesuffix(")") if text.count("(") < text.count(")") else text
    is_divided = found.groupdict().get("over") is not None
    # Over a column, (x 10^-3) gives the unit, and (x 10^3) what was done. Either way the taps are smaller.
    is_unit = text.startswith("10^(-")
    with suppress(InputError):
        return Caption(name.name, parse_number(f"1*({text})" if is_divided or is_unit else f"1/({text})"))
    return Caption(label)


def is_index_heading(text: str) -> bool:
    return bool(_INDEX_HEADING.fullmatch(text)) or text.lower() in INDEX_LABELS - {""}


def text_of(tokens: Line) -> str:
    """The tokens as one label, with each key closed up: N=2."""
    text = " ".join(x.text.strip(":. ") if x.kind is Kind.KEY else x.text for x in tokens)
    return re.sub(" *= *", "=", text)


def labels_in(header: Line, count: int, is_indexed: bool) -> list[Line] | None:
    """The words of each of the last `count` labels of a header. None if it does not fall into so many."""
    by_cell = [list(run) for _, run in groupby(header, key=lambda each: each.cell)]
    ways = [by_cell] if len(by_cell) > 1 else [_parted_by_gaps(header), *_parted_by_words(header, count)]
    for parts in ways:
        marks = [i for i, part in enumerate(parts) if is_index_heading(text_of(part))] if is_indexed else []
        if marks and marks[0] == len(parts) - 1:
            continue
        labels = [x for i, x in enumerate(parts) if not marks or (i > marks[0] and i not in marks)]
        labels = [x for x in labels if not _heads_the_orders(x)]
        if len(labels) == count or (len(by_cell) > 1 and not marks and len(labels) == count + is_indexed):
            return labels[-count:]
    return None


def _heads_the_orders(words: Line) -> bool:
    text = _TILDE.sub("", text_of(words))
    return bool(re.fullmatch(r"[NKML\u00d1pm ,]+|(?i:order|length|name|wavelet|family)", text))


def _parted_by_gaps(header: Line) -> list[Line]:
    parts: list[list[Token]] = [[header[0]]]
    for before, word in pairwise(header):
        if word.span[0] - before.span[1] > 1 and not before.row.written[before.span[1] :].startswith(", "):
            parts.append([])
        parts[-1].append(word)
    return list(parts)


def _parted_by_words(header: Line, count: int) -> list[list[Line]]:
    """Where single spaces part the labels too: a word each, equally many, or at each capital letter."""
    words: list[list[Token]] = []
    for before, word in zip([None, *header], header, strict=False):
        if not (before and _PREFIX.fullmatch(before.text)):
            words.append([])
        words[-1].append(word)
    ways: list[list[Line]] = [list(words)]
    start = next((i + 1 for i, each in enumerate(words) if is_index_heading(text_of(each))), 0)
    rest = [each for each in words[start:] if not is_index_heading(text_of(each))]
    size, left = divmod(len(rest), count)
    if size > 1 and not left:
        labels: list[Line] = [
            [x for each in rest[i : i + size] for x in each] for i in range(0, len(rest), size)
        ]
        are_alike = any(len({each[at].text.lower() for each in labels}) == 1 for at in (0, -1))
        if (are_alike and count > 1) or all(caption_of(text_of(each)).role for each in labels):
            ways.append(labels)
    flat = [x for each in rest for x in each]
    starts = [i for i, each in enumerate(flat) if each.text.istitle()]
    if len(starts) == count > 1 and starts[0] == 0:
        ways.append([flat[i:j] for i, j in pairwise([*starts, len(flat)])])
    return ways


def sides_in(headings: Sequence[Line]) -> list[str]:
    """The words of the nearest title that names a side, such as "Analysis filter coefficients"."""
    for line in reversed(headings):
        roles = [(each.text, role_of(each.text)) for each in line]
        if not any(role and role.band for _, role in roles) and (
            sides := [x for x, y in roles if y and y.side]
        ):
            return sides
    return []
