"""Filters in rows: under a row of indices, after their orders or lengths, or one solution a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...model.table import LayoutDoubt
from ..columns import SUBSCRIPTED, consecutive
from ..labels import role_of
from .captions import Caption, caption_of, is_index_heading, text_of
from .indexed import are_special
from .sections import Block, Reading, Section, are_keys_of_columns
from .series import Entry, Series, are_indices, is_long, merit_of
from .tokens import Kind, Line, Token

NEARLY_A_FILTER = 0.05  # the leakage of one with a slip

_LENGTH = re.compile(r"lengths?|taps|size", re.IGNORECASE)
_HALF = LayoutDoubt(
    "it has half as many taps as its stated length",
    "one side of a symmetric filter",
    "Give all its taps",
    may_blame=True,
)


@dataclass
class _Row:
    """A filter, which may wrap over several lines."""

    names: list[Token]  # of a block that starts here
    words: list[Token]
    count: Token | None  # an integer just before the taps: their number, or an order
    taps: list[Token]


def read_across(section: Section) -> Reading | None:
    """None unless every line is some labels and then taps."""
    body, times = section.body, _times_in_header(section.header)
    first = body[0]
    if (
        is_counted := len(first) > 2
        and is_index_heading(first[0].text)
        and all(x.is_index for x in first[1:])
    ):
        body, times = body[1:], [each.times for each in first[1:]]
    flat = [time for each in times for time in each]
    if flat and not are_indices(times):
        return None
    rows = _rows(body, len(times))
    if not rows or are_keys_of_columns(section.keys):
        return None
    if is_counted and any(row.count and not (row.words or row.names) for row in rows):
        return None  # the header of a data frame numbers its columns
    counts = [row.count.text if row.count else "" for row in rows]
    are_orders = all(row.count and len(row.taps) % max(row.count.times[0], 1) == 0 for row in rows)
    if times and any(counts) and consecutive(counts) is None and not (are_orders and len(rows) > 1):
        return None  # a tap too many
    serials = [row.names[0].text for row in rows if row.names and row.words and not row.count]
    if len(serials) == len(rows) and consecutive(serials) is not None and not times:
        return None  # an index and a note
    lists = [_series(row, times, section) for row in rows]
    if any(len(each.entries) < 2 - bool(row.count or times) for row, each in zip(rows, lists, strict=True)):
        return None
    if times and not is_counted and not _are_solutions(rows, lists):
        return None
    if not times and (lists := _with_lengths(rows, lists, section)) == []:
        return None
    is_headed = is_counted or any(x.kind is Kind.KEY for x in rows[0].names)
    if not is_headed and not _are_filters(rows, lists, section):
        return None
    blocks = [Block(text_of(section.keys), [])]
    for row, found in zip(rows, lists, strict=True):
        if row.names or not row.words:
            blocks.append(Block(text_of(row.names or [*filter(None, [row.count] * (len(rows) > 1))]), []))
        blocks[-1].lists.append(found)
    is_special = (
        (bool(times) and not is_counted)
        or len(flat) > len(times)
        or any(row.names or row.count for row in rows)
        or any(len(row.words) > 1 and row.words[0].cell == row.taps[0].cell for row in rows)
        or (all(row.words for row in rows) and are_special([each.caption for each in lists], section))
    )
    return Reading([each for each in blocks if each.lists], is_special)


def _are_filters(rows: Sequence[_Row], lists: Sequence[Series], section: Section) -> bool:
    """Words before the taps may as well be notes, in a table whose filters run downwards."""
    if sum(bool((role := role_of(each.text)) and role.band) for each in section.header) > 1:
        return False
    if all(row.count for row in rows) and any(_LENGTH.fullmatch(each.text) for each in section.header):
        return True
    return 2 * sum(len(x.entries[-1].times) > 1 or x.leakage < NEARLY_A_FILTER for x in lists) >= len(lists)


def _times_in_header(header: Line) -> list[tuple[int, ...]]:
    """Of a header such as h0 h1 h2 h3, perhaps after the label of a column of names."""
    found = [SUBSCRIPTED.fullmatch(each.text) for each in header]
    last = found[-1] if found else None
    indices = [each[2] for each in found if each and last and each[1] == last[1]]
    is_counted = len(indices) > 2 and consecutive(indices) is not None and all(found[-len(indices) :])
    return [(int(each),) for each in indices] if is_counted else []


def _rows(body: Sequence[Line], most: int) -> list[_Row] | None:
    rows: list[_Row] = []
    names: list[Token] = []
    are_long = any(is_long(each) for line in body for each in line)
    for line in body:
        start = max((i + 1 for i, x in enumerate(line) if not x.is_number), default=0)
        head, taps = [x for x in line[:start] if x.kind is not Kind.EQUALS], list(line[start:])
        has_count = len(taps) == most + 1 > 1 or (are_long and _starts_with_a_count(taps, bool(head)))
        count = taps.pop(0) if has_count and taps and taps[0].kind is Kind.WHOLE else None
        if not count and len(head) > 1 and head[-1].kind is Kind.KEY and head[-2].kind is Kind.WORD:
            count = head.pop()
        is_factor = caption_of(text_of(head)).factor and len(head) > 1 and (most or head[0].kind is Kind.TAP)
        while head and (head[0].kind is Kind.KEY or (head[0].kind is Kind.WHOLE and not is_factor)):
            names.append(head.pop(0))
        if any(x.kind is Kind.PAIR or (x.kind is Kind.TAP and "." in x.text) for x in head):
            return None
        if (head and not taps) or (most and len(taps) > most) or (not most and not all(x.text for x in taps)):
            return None
        if not taps:
            continue
        if head or names or count or most:
            rows.append(_Row(names, head, count, taps))
            names = []
        elif rows and not line[0].row.after_gap:
            rows[-1].taps += taps
        else:
            return None
    tokens = [each for row in rows for each in row.taps]
    if not most and not are_long and any(row.names for row in rows):
        return None  # as in p = 1 2 1
    return None if are_long and any(x.kind is Kind.WHOLE and abs(x.times[0]) > 1 for x in tokens) else rows


def _starts_with_a_count(taps: Line, has_label: bool) -> bool:
    if len(taps) < 2 or taps[0].kind is not Kind.WHOLE or not is_long(taps[1]):
        return False
    return taps[0].times[0] > 1 or (taps[0].text == "1" and not has_label and taps[1].text[0] != "1")


def _series(row: _Row, times: Sequence[tuple[int, ...]], section: Section) -> Series:
    caption = caption_of(text_of(row.words))
    if times and row.words and row.count and not caption.role:
        caption = Caption(text_of([*row.words, row.count]))
    if not times:
        return Series.counted(row.taps, caption)
    # A short row reaches the centre of a symmetric filter, and else starts at the first index.
    is_centre_last = len(times[0]) > 1 and max(times[0]) > max(times[-1])
    start = len(times) - len(row.taps) if is_centre_last else 0
    if not is_centre_last and len(times[-1]) == 1 and len(section.body[0]) == len(times) + 1:
        places = section.ruler.places([row.taps], [section.body[0][1:]])
        if places and len(row.taps) < len(times):
            return Series(
                [Entry(times[i], x) for i, x in zip(places[0], row.taps, strict=True) if x.text], caption
            )
    return Series(
        [Entry(*each) for each in zip(times[start:], row.taps, strict=False) if each[1].text], caption
    )


def _are_solutions(rows: Sequence[_Row], lists: Sequence[Series]) -> bool:
    """The heads h0 to h3 may as well be those of the four filters of a bank with four bands."""
    width = max(len(row.taps) for row in rows)
    columns = [Series.counted([row.taps[i] for row in rows if i < len(row.taps)]) for i in range(width)]
    share = sum(each.leakage < NEARLY_A_FILTER for each in lists) / len(lists)
    if len(rows) < width:
        return len(rows) > 1 and share >= 0.5 and merit_of(lists) > 0
    return share > 0.5 and merit_of(lists) / len(lists) > max(merit_of(columns) / width, 1)


def _with_lengths(rows: Sequence[_Row], lists: Sequence[Series], section: Section) -> list[Series]:
    """With the halves mirrored. Empty if the integers before the taps may be an index of columns instead."""
    counts = [row.count.times[0] if row.count else None for row in rows]
    is_length = any(_LENGTH.fullmatch(each.text) for each in section.header)
    are_halves = [
        n is not None and len(x.entries) == (n + 1) // 2 < n and (x.merit < 2 or len(x.entries) < 2)
        for n, x in zip(counts, lists, strict=True)
    ]
    is_centre_first = sum(x.fall for x, is_half in zip(lists, are_halves, strict=True) if is_half) >= 0
    # Only a column of integers that count the rows, the taps or the order is known to hold no taps.
    is_column = all(counts) and (len(rows) > 1 or bool(section.header))
    are_serial = consecutive(list(map(str, counts))) is not None and not is_length
    found = []
    for row, n, each, is_half in zip(rows, counts, lists, are_halves, strict=True):
        whole = replace(each.mirrored(n, is_centre_first), doubt=_HALF) if n and is_half else each
        if n and not (is_half or (is_column and (are_serial or len(row.taps) in (n, 2 * n, 6 * n)))):
            cause = f"the {n} before these {len(row.taps)} taps may be their length, an order or a tap"
            whole = replace(whole, doubt=LayoutDoubt(cause, "no tap", "Leave it out", may_pass=False))
        found.append(whole)
    is_bare = [bool(row.count) and not (row.words or row.names) for row in rows]
    are_shown = is_length or 2 * sum(each.merit > 1 for each in found) >= len(found)
    if any(is_bare) and not (all(counts) and are_shown):
        return []
    return found if len(rows) > 1 or not any(counts) or found[0].merit > 1 or is_length else []
