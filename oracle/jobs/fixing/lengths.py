"""What else changes in a text when a filter gains or loses a tap: a numbered row, and a declared length."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...model.table import Filter, Spot
from ...readers.text import Text

DECLARATION_REACH = 400  # characters before the first tap

_COMMENT = re.compile(r"(?:#|%|//|/\*|!|-- ).*")
_NUMBERED = re.compile(r"(.*?)((?:(?<!\w)-)?[0-9]{1,6})(\D*)")
# N stands for the length, and M for one less.
_DECLARATIONS = (r"[\[(<,;{:]\s*(N)\s*[\])>},]", r"\(\s*0\s*(?::|to)\s*(M)\s*\)")
_LONGEST_ROW = 200


class NumberedLine(NamedTuple):
    """A line that holds an index and one tap, without its comment."""

    start: int
    end: int
    head: str
    number: int
    middle: str
    tail: str

    def copy(self, distance: int, tap: str) -> str:
        number, head = str(self.number + distance), self.head
        if head.endswith("  "):  # the indices are flush right
            head = head[: len(head) + len(str(self.number)) - len(number)]
        return head + number + self.middle + tap + self.tail


def row_of(found: Filter, index: int, text: Text) -> NumberedLine | None:
    """None unless a neighbour's row ends the same way: the last one may close a bracket."""
    spots = [tap.spot for tap in found.taps[max(index - 2, 0) : index + 3] if tap.spot]
    own = (spot := found.taps[index].spot) and _row(spot, text)
    rows = [_row(each, text) for each in spots if each is not spot]
    return own if own and any(row and row.tail == own.tail for row in rows) else None


def _row(spot: Spot, text: Text) -> NumberedLine | None:
    start, end = text.clean.rfind("\n", 0, spot.start) + 1, text.clean.find("\n", spot.end)
    end = len(text.clean) if end < 0 else end
    if spot.start - start > _LONGEST_ROW or re.search(r"[0-9]\.[0-9]", text.clean[start : spot.start]):
        return None
    tail = _COMMENT.sub("", text.clean[spot.end : end]).rstrip()
    found = _NUMBERED.fullmatch(text.clean, start, spot.start)
    if found is None or re.search(r"[.,][0-9]{3}", tail):
        return None
    return NumberedLine(start, end, found[1], int(found[2]), found[3], tail)


def declared_length(found: Filter, text: Text) -> Iterator[tuple[Spot, int]]:
    """The numbers that give the filter's present length, in the last line before its taps that has any."""
    first = min((tap.spot.start for tap in found.taps if tap.spot), default=0)
    length, name = len(found.taps), re.compile(rf"(?<!\w){re.escape(found.name)}(?!\w)")
    forms = [form.replace("N", str(length)).replace("M", str(length - 1)) for form in _DECLARATIONS]
    lines = re.compile(r".+").finditer(text.clean, max(first - DECLARATION_REACH, 0), first)
    for line in reversed([line for line in lines if name.search(line[0])]):
        sizes = [size for form in forms for size in re.finditer(form, line[0])]
        for size in sizes:
            yield text.spot(line.start() + size.start(1), line.start() + size.end(1)), int(size[1])
        if sizes or re.search(r"\.[0-9]{3}", line[0]):  # what is further up belongs to another table
            return
