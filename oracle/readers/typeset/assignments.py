"""Taps that are each written as h[0] = 0.48, several to a line, perhaps after the name of their wavelet."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ....reference.catalogue import known_spec
from ..cells import GridRow
from ..columns import SUBSCRIPTED
from .captions import caption_of, text_of
from .indexed import are_special, read_indexed
from .sections import Block, Reading, Section, has_only_keys
from .series import Entry, Series, are_indices
from .tokens import Kind, Line, Token, subscript_of

_Assignment = tuple[str, Token, Token]  # the stem, the index and the tap


def with_equations_in_lines(rows: Sequence[GridRow]) -> Sequence[GridRow]:
    """A row for each line of LaTeX's equations, which come one by one, if their order shows columns."""
    named = [(x, SUBSCRIPTED.fullmatch(x.cells[0])) for x in rows if len(x.cells) == 2 and not x.written]
    taps = [(row, found[1], int(found[2])) for row, found in named if found]
    rest = [row for row in rows if len(row.cells) != 2]
    lines = {row.source.line for row, _, _ in taps}
    if len(taps) + len(rest) < len(rows) or not 1 < len(lines) <= len(taps) * 2 / 3:
        return rows
    if any(
        len(row.cells) > 1 or row.source.line not in lines or not row.cells[0].isdecimal() for row in rest
    ):
        return rows
    stems = {stem: [index for _, own, index in taps if own == stem] for _, stem, _ in taps}
    if all(x < y for indices in stems.values() for x, y in pairwise(indices)):
        return rows
    merged = {row.source.line: replace(row, cells=[]) for row, _, _ in taps}
    for row in rest:
        merged[row.source.line].cells.extend(row.cells)
    for row, _, _ in taps:
        merged[row.source.line].cells.extend([row.cells[0], "=", row.cells[1]])
    return list(merged.values())


def read_assignments(section: Section) -> Reading | None:
    """None unless each line ends in assignments, and has no tap before them. Their = may be left out."""
    lines = [found for line in section.body if (found := _assignments(line))]
    if len(lines) < len(section.body) or not any(own for _, own in lines):
        return None
    if any(len({(stem, index.text) for stem, index, _ in own}) < len(own) for _, own in lines):
        return _in_panels(section, lines)
    blocks: list[tuple[str, dict[str, list[Entry]]]] = []
    for names, own in lines:
        taken = blocks[-1][1] if blocks else {}
        is_again = any(index.times == each.times for stem, index, _ in own for each in taken.get(stem, ()))
        if not blocks or is_again or (names and not own):
            blocks.append((text_of(section.keys), {}))
        if names:
            words = [each for each in names if each.kind is not Kind.WHOLE]
            blocks[-1] = text_of(words or names), blocks[-1][1]
        for stem, index, tap in own:
            blocks[-1][1].setdefault(stem, []).append(Entry(index.times, tap))
    filled = [Block(name, [Series(x, caption_of(y)) for y, x in own.items()]) for name, own in blocks if own]
    if not all(are_indices([x.times for x in each.entries]) for block in filled for each in block.lists):
        return None
    is_special = are_special([], section) or any(
        names or len({stem for stem, _, _ in own}) < len(own) or any(x.kind is Kind.PAIR for _, x, _ in own)
        for names, own in lines
    )
    return Reading(filled, is_special or any(x.kind is Kind.EQUALS for line in section.body for x in line))


def _assignments(line: Line) -> tuple[Line, list[_Assignment]] | None:
    rest = [each for each in line if each.kind is not Kind.EQUALS]
    own: list[_Assignment] = []
    while len(rest) > 1 and rest[-1].is_number and rest[-1].text and (found := subscript_of(rest[-2])):
        is_assigned = line[line.index(rest[-1]) - 1].kind is Kind.EQUALS
        if not is_assigned and (known_spec(rest[-2].text) or (own and rest[-1].kind is Kind.WHOLE)):
            break  # a name, and perhaps a length
        (stem, index), tap, rest = found, rest[-1], rest[:-2]
        if rest and (other := subscript_of(rest[-1])) and other[0] == stem:  # as in h(1) = h(-1) = 0.38
            index = replace(rest.pop(), kind=Kind.PAIR, text=f"{other[1].times[0]},{index.times[0]}")
        own.insert(0, (stem, index, tap))
    head = line[: line.index(rest[-1]) + 2] if rest else []
    is_named = all(each.kind in (Kind.KEY, Kind.WORD, Kind.WHOLE) for each in [*rest, *head[:-1]])
    is_named &= not head or head[-1].kind is not Kind.EQUALS
    return (rest, own) if is_named and (own or has_only_keys(line)) else None


def _in_panels(section: Section, lines: list[tuple[Line, list[_Assignment]]]) -> Reading | None:
    """Several wavelets side by side, whose taps all have one letter."""
    if len({stem for _, own in lines for stem, _, _ in own}) > 1:
        return None
    body: list[Line] = [
        [*names, *(x for _, index, tap in own for x in (index, replace(tap, kind=Kind.TAP)))]
        for names, own in lines
    ]
    indexed = replace(section, body=body)
    indexed.ruler = section.ruler
    return read_indexed(indexed)
