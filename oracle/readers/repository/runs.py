"""Finds the lists in a text that have nothing but separators between their numbers."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from .numerals import NEGATIVE_BITS, NUMERAL, Item, bear_out_their_name, show_a_filter
from .quick_test import LONGEST

MOST_COLUMNS = 16
LONGEST_RUN = 40 * LONGEST * MOST_COLUMNS  # characters
MOST_STRETCHES = 5000  # in one file. With more it is a data set, in which only known taps are looked for
FEWEST_IN_A_GRID = 8

_SUFFIX = r"(?:[fFlLdDuUm]|_\w++)?+"
_ITEM = rf"{NUMERAL}{_SUFFIX}(?: ?(?://?|÷) ?{NUMERAL}{_SUFFIX})?+"
_RUN = re.compile(rf"""(?:(?<!<)- ?)?(?<![\w.]){_ITEM}(?:(?:[\s,;|&$"'\\+-]|\.\.\.)++{_ITEM})++""")
_SIGNED_ITEM = re.compile(rf"(?:(-) ?)?({NUMERAL}){_SUFFIX}(?: ?(?://?|÷) ?({NUMERAL}){_SUFFIX})?")
# What a filter has and most lists lack. Each starts with a fixed character, which is found fast.
_ANCHORS = (
    re.compile(
        r"""-(?<![\w)\]<]-)\ ?
        (?:[0-9]*+\.[0-9] | [0-9]{3} | 0x | [0-9]++'s?d
        | [0-9][\w.]*+(?:\ ?[/÷] | [\s,]++-?[0-9][\w.]*+[\s,]++-?[0-9]))""",
        re.VERBOSE,
    ),
    re.compile(r"-(?<=[\w)]\)-)[0-9.]{3}"),  # after a cast
    re.compile(rf"0x(?:{NEGATIVE_BITS}|(?:[0-9a-fA-F]{{4}}, *0x){{3}}[0-9a-fA-F]{{4}}\s*[}}\])])"),
    # An unsigned negative tap; four taps that have lost their minus sign; the middle of a spline.
    re.compile(r", ?(?:6[0-5][0-9]{3}\b|(?:(?:0?\.)?[0-9]{3,5}, ?){2}(?:0?\.)?[0-9]{3,5}\s*[}\])])"),
    re.compile(r"\.([0-9]{4,}+)\w?[\s,;]++(?:[0-9.]++\w?[\s,;]++)?[0-9]?\.\1"),
)
# 1 for what a list of numbers may have in it, and 0 for any other character.
_NUMERIC = bytes(chr(x) in "0123456789abcdefABCDEFxXlL_.,;|&$\"'\\+-/? \t\r\n" for x in range(256))


def stretches_of_numbers(text: str) -> list[range]:
    """Where there are only numbers and separators, around something that may be the tap of a filter."""
    anchors = sorted(found.start() for each in _ANCHORS for found in each.finditer(text))
    return list(islice(_around(anchors, text), MOST_STRETCHES)) if anchors else []


def filters_in(stretch: range, text: str) -> Iterator[range]:
    """The runs of numbers in it that are filters, or that hold one as a row or a column."""
    for run in _RUN.finditer(text, stretch.start, stretch.stop) if len(stretch) < LONGEST_RUN else ():
        items = _SIGNED_ITEM.findall(run[0])
        if any(map(show_a_filter, _readings(run[0], items))) or bear_out_their_name(items, text, run.start()):
            yield range(*run.span())


def _around(anchors: Sequence[int], text: str) -> Iterator[range]:
    classes, end = text.encode("ascii", "replace").translate(_NUMERIC) + b"\0", 0
    for anchor in anchors:
        if anchor >= end:
            end = classes.index(b"\0", anchor)
            yield range(classes.rfind(b"\0", 0, anchor) + 1, end)


def _readings(written: str, items: list[Item]) -> Iterator[Sequence[Item]]:
    """All its numbers as one list; and those of each row and each column of a grid."""
    yield items
    if len(items) < FEWEST_IN_A_GRID or not ("\n" in written or ";" in written):
        return
    lines = re.split(r"[\n;]", written)
    if len(lines) > 2 * LONGEST:
        return
    rows = [row for line in lines if (row := _SIGNED_ITEM.findall(line))]
    if len(rows) > 1 and (width := max(map(len, rows))) > 1:
        yield from rows if width > 3 else ()
        if width <= MOST_COLUMNS and len(rows) > 3:
            yield from ([row[i] for row in rows if i < len(row)] for i in range(width))
