"""Tells from its text, without parsing it, where a file shows signs of a table.

Parsing takes ten times as long as a spell checker does, and few files of a repository hold a filter.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, islice, pairwise

from ...model.table import Number
from ..code.tables.decimals import numbers_in
from ..code.tables.evidence import is_beyond_chance
from ..literals import signed
from .closed_forms import closed_forms
from .landmarks import places_of_known_taps
from .relevance import bears_out_a_name
from .sifting import LONGEST, may_be_a_filter
from .words import follows_a_name_for_taps

LONGEST_LEAD = 80  # characters from a name to its list
LONGEST_GAP = 80  # from one tap to the next
MOST_COLUMNS = 16
LONGEST_NAMED = 24  # a list that needs its name is short
MOST_SIFTED = 5000  # lists of one file. With more it is a data set, in which only known taps are looked for
FARTHEST_FIRST_TAP = 600  # before the first negative one

_NUMERAL = r"(?:0[xX][0-9a-fA-F]{1,16}+|(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?+)"
_SUFFIX = r"(?:[fFlLdDuUm]|_\w++)?+"
_ITEM = rf"{_NUMERAL}{_SUFFIX}(?: ?(?://?|÷) ?{_NUMERAL}{_SUFFIX})?+"
_SEPARATOR = r"""(?:[\s,;|&$"'\\+-]|\.\.\.)++"""
_RUN = re.compile(rf"(?<![\w.]){_ITEM}(?:{_SEPARATOR}{_ITEM})++")
_SIGNED_ITEM = re.compile(rf"(?:(-) ?)?({_NUMERAL}){_SUFFIX}(?: ?(?://?|÷) ?({_NUMERAL}){_SUFFIX})?")
# Taps with other text between them: decimals, and fixed point with its sign or in hex.
_LONG = re.compile(
    r"""(?=[-0-9.x'])(?:(-) ?(?:[0-9]+'s?d)?|'s?d|(?<![\w.]))
    (0[xX][0-9a-fA-F]{4,8}+|[0-9]*+\.[0-9]{3,}+(?:[eEdD][-+]?[0-9]++)?+|[1-9][0-9]{2,10}+(?![.\w]))
    |(?:(?<!\w)x"|'s?h)([0-9a-fA-F]{4,8}+)""",
    re.VERBOSE,
)
_NEGATIVE_PATTERN = "[eEfF][0-9a-fA-F]{3}"
_ANCHORS = (
    re.compile(
        r"-(?<![\w)\]]-) ?(?:[0-9]*+\.[0-9]|[0-9]{3}|[0-9]++[\w.]*+(?: ?[/÷]|[\s,]++-?[0-9]++[\s,]++-?[0-9]))"
    ),
    re.compile(r"-(?=[0-9]++'s?d)"),
    re.compile(rf"0x{_NEGATIVE_PATTERN}"),
    re.compile(r"\.([0-9]{4,}+)\w?[\s,;]++(?:[0-9.]++\w?[\s,;]++)?[0-9]?\.\1"),  # the middle of a spline
)
_LONG_NEGATIVE = re.compile(rf"- ?(?:[0-9]*+\.[0-9]{{3}}|[0-9]{{3}}|[0-9]++')|0x{_NEGATIVE_PATTERN}")
_HDL_NEGATIVE = re.compile(rf"""(?:x"|'s?h){_NEGATIVE_PATTERN}""")
# 1 for what a list of numbers may have in it, and 0 for any other character.
_NUMERIC = bytes(chr(each) in "0123456789abcdefABCDEFxXlL.,;|&$\"'\\+-/? \t\r\n" for each in range(256))
_ANY_LIST = re.compile(
    r"\.[0-9]{3}|sqrt|SQRT|Sqrt|√|[\[{(/=\n]\s*+(?:0\s*+,\s*+)*+(?:-[0-9./]++|[0-9]*+[./][0-9./]++|[1-3])\w?[,;\s]++[-+]?\.?[0-9]"
)


def has_numbers(text: str) -> bool:
    """Whether anything in it may be taps. That is enough in a file that speaks of wavelets."""
    return bool(_ANY_LIST.search(text))


def signs_of_tables(text: str) -> Iterator[range]:
    """The stretches of the text that may be wavelet filters."""
    yield from places_of_known_taps(text)
    yield from closed_forms(text)
    loose: list[int] = []  # the long negative numbers that stand in no list
    for stretch in islice(_stretches_of_numbers(text), MOST_SIFTED):
        runs = list(_RUN.finditer(text, *stretch))
        for run in runs:
            start = run.start() - len(re.findall("- ?$|$", text[max(run.start() - 2, 0) : run.start()])[0])
            if _is_a_sign(text[start : run.end()], text[max(start - LONGEST_LEAD, 0) : start]):
                yield range(start, run.end())
        if stretch[1] - stretch[0] < LONGEST_GAP and (negative := _LONG_NEGATIVE.search(text, *stretch)):
            loose.append(negative.start())
    loose += [each.start() for each in _HDL_NEGATIVE.finditer(text)] if "16'" in text or 'x"' in text else []
    yield from _spaced_taps(text, sorted(loose))


def _stretches_of_numbers(text: str) -> Iterator[tuple[int, int]]:
    """Where there are only numbers and separators, around something that a filter has and most lists lack."""
    anchors = sorted(found.start() for each in _ANCHORS for found in each.finditer(text))
    if not anchors:
        return
    classes, end = text.encode("ascii", "replace").translate(_NUMERIC) + b"\0", 0
    for anchor in anchors:
        if anchor >= end:
            end = classes.index(b"\0", anchor)
            yield classes.rfind(b"\0", 0, anchor) + 1, end


def _is_a_sign(written: str, lead: str) -> bool:
    if len(written) > 40 * LONGEST * MOST_COLUMNS:
        return False
    items = _SIGNED_ITEM.findall(written)
    if any(map(_shows_a_filter, _readings(written, items))):
        return True
    if len(items) > LONGEST_NAMED or (len(items) < 4 and "." not in written):
        return False
    return follows_a_name_for_taps(lead) and bears_out_a_name(_numbers(items))


def _readings(written: str, items: list[tuple[str, ...]]) -> Iterator[Sequence[tuple[str, ...]]]:
    """All its numbers as one list; and those of each row and each column of a grid."""
    yield items
    if len(items) < 8 or not ("\n" in written or ";" in written):
        return
    rows = [row for line in re.split(r"[\n;]", written) if (row := _SIGNED_ITEM.findall(line))]
    if len(rows) > 1 and (width := max(map(len, rows))) > 1:
        yield from rows[:LONGEST] if width > 3 else ()
        if width <= MOST_COLUMNS and 3 < len(rows) <= LONGEST:
            yield from ([row[i] for row in rows if i < len(row)] for i in range(width))


def _shows_a_filter(items: Sequence[tuple[str, ...]]) -> bool:
    if not 2 < len(items) <= LONGEST:
        return False
    return may_be_a_filter(_floats(items)) and is_beyond_chance(_numbers(items))


def _floats(items: Sequence[tuple[str, ...]]) -> list[float]:
    try:
        return [float(sign + x) / float(below) if below else float(sign + x) for sign, x, below in items]
    except (ValueError, ZeroDivisionError):  # hex, or Fortran's exponent
        if all(x[:2] == "0x" and not sign for sign, x, _ in items):
            whole = [int(x, 16) for _, x, _ in items]
            top = 1 << max(whole).bit_length()
            return [float(x - top * (2 * x >= top)) for x in whole]
        return [float(each.value) if abs(each.value) < 10**99 else 0.0 for each in _numbers(items)]


def _numbers(items: Sequence[tuple[str, ...]]) -> Sequence[Number]:
    """A quotient is taken as it looks, whatever the language makes of it."""
    texts = (
        f"{sign}{above}/{below}" if below else sign + above
        for sign, *parts in items
        for above, below in [[re.sub(r"\.0*$", "", x) for x in parts] if parts[1] else parts]
    )
    return signed(numbers_in(texts))


def _spaced_taps(text: str, negatives: Sequence[int]) -> Iterator[range]:
    """Lists whose taps have code or comments between them, as assignments and numbered constants do."""
    done = 0
    for negative in negatives:
        if negative < done:
            continue
        chain: list[re.Match[str]] = []
        for found in _LONG.finditer(
            text, max(negative - FARTHEST_FIRST_TAP, done), negative + LONGEST * LONGEST_GAP
        ):
            if chain and found.start() - chain[-1].end() > LONGEST_GAP:
                if found.start() > negative:
                    break
                chain = []
            chain.append(found)
        done = chain[-1].end() if chain else negative
        yield from _filters_in(chain, text)


def _filters_in(chain: Sequence[re.Match[str]], text: str) -> Iterator[range]:
    """The whole chain, and each part of it in which the same words stand between the numbers."""
    if len(chain) < 4 or not any(each[1] or each[3] or each[2][1] in "xX" for each in chain):
        return
    gaps = [re.sub(r"[\s0-9+-]+", "", text[one.end() : other.start()]) for one, other in pairwise(chain)]
    parts, first = {(0, len(chain))}, 0
    for _, alike in groupby(gaps):
        last = first + len(list(alike))
        parts.add((first, last + 1))
        first = last
    for part in (chain[first:last] for first, last in sorted(parts) if 3 < last - first <= LONGEST):
        if _shows_a_filter([(x[1] or "", x[2] or f"0x{x[3]}", "") for x in part]):
            yield range(part[0].start(), part[-1].end())
