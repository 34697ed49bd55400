"""The rows of a grid that are unlike the others: page numbers, totals, and rows with shifted cells."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..model.table import LayoutDoubt
from .cells import GridRow
from .location import Location
from .numbers import shown

HIGHEST_ORDER = 99  # that may stand alone above its block

# All are matched with the cells of a row, joined by single spaces.
_DECIMAL = re.compile(r"\.[0-9]{3}")
_ORDER_AND_INDEX = r"(?:[^\W\d]\S?[ =]+[0-9]+ |-?[0-9]+,? )?±?(?P<index>-?[0-9]{1,3})"
_INDEXED = re.compile(rf"{_ORDER_AND_INDEX} [-+]?[0-9]*\.[0-9]{{3}}")
_BARE_INDEX = re.compile(_ORDER_AND_INDEX)
_TITLE = r"(?=[^0-9]*[A-Z]{4})[^0-9a-z]+(?: [0-9]{1,2})?"  # in capitals, as running heads are
_PAGE = re.compile(rf"(?:- )?[1-9][0-9]{{0,3}}(?: -| {_TITLE})?|(?i:page) [0-9]+(?: (?:of|/) [0-9]+)?")
_TOTAL = re.compile(r"[*$\\]*(?:(?i:sum|total)|[Σ∑])[*$:=]*(?: =)?(?: [-+]?[0-9.][-+0-9.eE]*)+")
_OTHER_INDICES = re.compile(r"(?i:other(?:s|wise| values)?|else(?:where)?)(?: 0)+")
_LONE_NUMBER = re.compile(r"[1-9][0-9]{1,3}")
_FRAGMENT = re.compile(r"[0-9] (?!(?:19|20)[0-9]{2}\b)[0-9]{4,}(?!\S)")  # but no year, which may be a note
_NUMBER = re.compile(r"(?<!\S)[-+±]?\.?[0-9]")


def without_odd_rows(rows: list[GridRow], place: Location) -> list[GridRow]:
    """Those that are known to hold no taps are listed as skipped. The others stay, with a doubt."""
    texts = [" ".join(filter(None, row.cells)) for row in rows]
    if not any(map(_DECIMAL.search, texts)):
        return rows
    kept: list[GridRow] = []
    above, is_after_a_break = "", False
    for row, text, below in zip(rows, texts, [*texts[1:], ""], strict=True):
        if not row.comment and _holds_no_taps(above, text, below):
            place.pass_over(
                place.name, row.source.line, f"{shown(text)} is no row of taps, and is not checked"
            )
            is_after_a_break = _counts_on(above, below)
            continue
        kept.append(replace(row, after_gap=False) if is_after_a_break else row)
        above, is_after_a_break = text, False
    return _with_doubts(kept)


def _holds_no_taps(above: str, text: str, below: str) -> bool:
    """Only indices can show that: in a bare list, any number may be a tap."""
    is_aside = any(each.fullmatch(text) for each in (_PAGE, _TOTAL, _OTHER_INDICES))
    if not is_aside or (last := _index(above)) is None:
        return False
    if not (first := text.split()[0]).isdecimal():
        return True
    may_be_an_order = int(first) <= HIGHEST_ORDER and bool(below) and not _counts_on(above, below)
    return abs(int(first) - last) > 1 and not may_be_an_order


def _index(text: str) -> int | None:
    """The integer before the first decimal of a row."""
    return int(found["index"]) if (found := _INDEXED.match(text)) else None


def _counts_on(above: str, below: str) -> bool:
    last, following = _index(above), _index(below)
    return last is not None and following is not None and abs(following - last) == 1


def _with_doubts(rows: Sequence[GridRow]) -> list[GridRow]:
    """The neighbours of a row share its doubt, since it may have no tap, or seem to start another table."""
    texts = ["", *("" if row.comment else " ".join(filter(None, row.cells)) for row in rows), ""]
    found = list(rows)
    for at, row in enumerate(rows):
        if flaw := _flaw(*texts[at : at + 3]):
            doubt = LayoutDoubt(f"line {row.source.line} {flaw}", "it stands", "Check that line")
            near = slice(max(at - 1, 0), at + 2)
            found[near] = [replace(each, doubt=each.doubt or doubt) for each in found[near]]
    return found


def _flaw(above: str, text: str, below: str) -> str | None:
    others = [each for each in (above, below) if _DECIMAL.search(each)] if _FRAGMENT.search(text) else []
    if others and all(len(_NUMBER.findall(text)) > len(_NUMBER.findall(each)) for each in others):
        return "may have a number that a comma or a space has cut in two"
    if _DECIMAL.search(text):
        return None
    if _LONE_NUMBER.fullmatch(text) and all(
        re.fullmatch(r"\S*\.[0-9]{5}\S*", x) for x in (above, below) if x
    ):
        return "may be the number of a page"
    order = " " + below.rpartition(" ")[2]  # if the rows end with that of their block
    own = _BARE_INDEX.fullmatch(text.removesuffix(order))
    if own and _index(below) == int(own["index"]) + 1 and _index(above) != int(own["index"]) - 1:
        return "has the first index of a filter, and no tap"
    return None
