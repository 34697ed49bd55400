"""Filters in columns without indices, under their labels or in blocks under their orders."""

from collections.abc import Sequence

from .captions import caption_of, labels_in, text_of
from .indexed import are_special
from .ragged import in_columns
from .sections import Block, Reading, Section, are_keys_of_columns, has_only_keys
from .series import Series, is_long, merit_of
from .tokens import Kind, Line


def read_unindexed(section: Section) -> Reading | None:
    """None unless all lines are bare taps, and either labels or the taps themselves show the columns."""
    parts: list[tuple[Line, list[Line]]] = [(section.keys, [])]
    for line in section.body:
        keys = [each for each in line if each.kind is Kind.KEY]
        taps = line[len(keys) :]
        if not has_only_keys(line[: len(keys)]) or not all(each.is_number for each in taps):
            return None
        if keys:
            parts.append((keys, []))
        elif parts[-1][1] and line[0].row.after_gap:
            return None
        parts[-1][1].extend([taps] * bool(taps))
    reading = Reading([], len(parts) > 1)
    for names, rows in (each for each in parts if each[1]):
        width = max(map(len, rows))
        labels = [[x] for x in names] if are_keys_of_columns(names) else _labels(section.header, width)
        if len(rows) < 2 or (labels and len(labels) != width) or _has_counts(rows):
            return None
        captions = [caption_of(text_of(each)) for each in labels]
        lists, is_uneven = in_columns([(i,) for i in range(len(rows))], rows, captions, section.ruler)
        is_labelled = bool(captions) and (are_keys_of_columns(names) or all(each.role for each in captions))
        if width > 1 and not is_labelled and not _are_better(lists, rows):
            return None
        if any(x.entries[-1].times[0] - x.entries[0].times[0] >= len(x.entries) for x in lists):
            return None  # a cell between two taps is empty
        has_words = width > 1 and any(len(x) > 1 for x in labels) and not any(x.cell for x in section.header)
        reading.blocks.append(Block("" if are_keys_of_columns(names) else text_of(names), lists))
        reading.is_special |= is_uneven or has_words or are_special(captions, section)
    return reading


def _labels(header: Line, width: int) -> Sequence[Line]:
    return (labels_in(header, width, False) if header else None) or []


def _has_counts(rows: Sequence[Line]) -> bool:
    """Whether integers other than 0 and 1 stand among long decimals, as indices and orders do."""
    tokens = [each for row in rows for each in row]
    return any(map(is_long, tokens)) and any(x.kind is Kind.WHOLE and abs(x.times[0]) > 1 for x in tokens)


def _are_better(columns: Sequence[Series], rows: Sequence[Line]) -> bool:
    """Than the rows, and than one wrapped list."""
    whole = Series.counted([each for row in rows for each in row])
    share = merit_of(columns) / len(columns)
    return share >= 1 and share > merit_of(list(map(Series.counted, rows))) / len(rows) and whole.merit < 2
