"""Cuts the lines of a grid into sections: rows of numbers, under their lines of text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, takewhile

from ...model.table import Number
from ..blocks import damaged_cell, is_a_title
from ..cells import GridRow
from ..columns import NOTES
from ..labels import role_of
from .captions import caption_of, is_index_heading, text_of
from .ragged import Ruler
from .series import Series, is_long, merit_of
from .tokens import Kind, Line, subscript_of

_DECIMALS = re.compile(r"[.,][0-9]{3}")


@dataclass
class Section:
    rows: list[GridRow] = field(default_factory=list)  # all that it is made from
    headings: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)
    factor: Number | None = None
    header: Line = ()  # the last heading, or that of an earlier section if these only name a block

    @cached_property
    def ruler(self) -> Ruler:
        return Ruler(self.body)

    @property
    def keys(self) -> Line:
        """Those of the nearest heading that has any."""
        found = ([x for x in line if x.kind is Kind.KEY] for line in reversed(self.headings))
        return next(filter(None, found), [])


@dataclass
class Block:
    """The filters under one order or name."""

    name: str
    lists: list[Series]


@dataclass
class Reading:
    blocks: list[Block]
    is_special: bool  # the section has something that the ordinary reader of grids does not know

    @property
    def merit(self) -> float:
        """That of its filters, on average."""
        lists = [each for block in self.blocks for each in block.lists]
        return merit_of(lists) / len(lists)


def has_only_keys(line: Line) -> bool:
    return all(each.kind is Kind.KEY for each in line)


def are_keys_of_columns(keys: Line) -> bool:
    """N = 2 beside N = 3 heads two columns, and N = 2 beside M = 4 one block."""
    return len(keys) > 1 and len({re.sub("[0-9]+[A-F]?", "", text_of([each])) for each in keys}) == 1


def sections_of(rows: Sequence[GridRow], lines: Sequence[Line]) -> Iterator[Section]:
    """Every row is in one of them. Text under the last numbers is in the last."""
    sections = [Section()]
    lines = list(_without_notes(lines))
    for row, given, below in zip(rows, lines, [*lines[1:], ()], strict=True):
        section, line = sections[-1], _with_bare_orders(given, below)
        is_amid = bool(section.body) and not (row.after_gap or row.opens)
        if not line or (row.comment and is_amid and not role_of(text_of(line))):
            section.rows.append(row)
            continue
        is_heading = row.comment or bool(row.factor) or _is_heading(row, line, is_amid)
        if section.body and (is_heading or row.opens or _counts_the_columns(line)):
            sections.append(Section())
            _move_last_keys(section, sections[-1])
            section = sections[-1]
        section.rows.append(row)
        section.factor = row.factor or section.factor
        if not row.factor:
            (section.headings if is_heading else section.body).append(line)
    if len(sections) > 1 and not sections[-1].body:
        last = sections.pop()
        sections[-1].rows += last.rows
        sections[-1].factor = sections[-1].factor or last.factor
    header: Line = ()
    for section in (each for each in sections if each.rows):
        own = [each for each in section.headings if not has_only_keys(each)]
        section.header = header = own[-1] if own else header
        yield section


def _without_notes(lines: Sequence[Line]) -> Iterator[Line]:
    """Without the cells under a heading such as "notes". One that starts as a tap does stays."""
    cells: set[int] = set()
    for line in lines:
        if line and line[-1].cell and not any(map(is_long, line)):
            cells = {each.cell for each in line if NOTES.fullmatch(each.text)} or cells
        firsts = {each.cell: each for each in reversed(line)}
        yield [each for each in line if each.cell not in cells or is_long(firsts[each.cell])]


def _with_bare_orders(line: Line, below: Line) -> Line:
    """Integers are keys if one stands over each column of decimals, or one alone over a first index."""
    words = list(takewhile(lambda each: each.kind is Kind.WORD, line))
    orders = [each.times[0] for each in line[len(words) :] if each.kind is Kind.WHOLE]
    if not orders or len(words) + len(orders) < len(line) or not any(map(is_long, below)):
        return line
    is_indexed = below[0].kind is Kind.WHOLE and below[0].times[0] <= 1
    if len(orders) == 1:
        are_keys = not words and is_indexed and orders[0] > max(below[0].times[0], 0)
    else:
        is_headed = is_indexed and is_index_heading(words[0].text) if words else below[0].kind is Kind.TAP
        are_rising = all(x < y for x, y in pairwise([1, *orders]))
        are_keys = is_headed and are_rising and len(below) == len(orders) + bool(words)
    return [*words, *(replace(each, kind=Kind.KEY) for each in line[len(words) :])] if are_keys else line


def _move_last_keys(old: Section, new: Section) -> None:
    """A key that no taps follow belongs to the headings below it."""
    while old.body and has_only_keys(old.body[-1]):
        new.headings.insert(0, line := old.body.pop())
        at = next(i for i, row in enumerate(old.rows) if row is line[0].row)
        new.rows[:0], old.rows[at:] = old.rows[at:], []


def _counts_the_columns(line: Line) -> bool:
    return len(line) > 2 and is_index_heading(line[0].text) and all(x.is_index for x in line[1:])


def _is_heading(row: GridRow, line: Line, is_amid: bool) -> bool:
    if has_only_keys(line):
        return are_keys_of_columns(line)
    numbers = [each for each in line if each.is_number or each.is_index]
    if subscript_of(line[0]) and line[-1].kind is Kind.TAP and line[-1].text:
        return False
    words = sum(each.text.isalpha() and len(each.text) > 1 for each in line)
    if words > max(3, 2 * len(numbers)) and not any(_DECIMALS.search(each.text) for each in line):
        return line[0] not in numbers  # prose
    after = [*(each.text for each in line[1:]), ""]
    if any(is_long(x) and not caption_of(f"{x.text} {y}").factor for x, y in zip(line, after, strict=True)):
        return False
    is_labelled = any(x.kind is Kind.KEY for x in line) or any(caption_of(x).role for x in after)
    if damaged_cell(row, amid_numbers=False) and not is_labelled:
        return False
    if line[-1] in numbers and (line[0].kind is not Kind.WORD or len(numbers) > 1):
        return False
    # Amid numbers, anything else may be a damaged row.
    is_text = is_a_title(row) or is_index_heading(line[0].text) or any(x.kind is Kind.KEY for x in line)
    return not is_amid or (line[0] not in numbers and (is_text or role_of(text_of(line)) is not None))
