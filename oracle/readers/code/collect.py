"""From the lists of a source file to tables, and to an account of all numbers that are in none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ....reference.errors import InputError
from ...edges.rows import has_rows
from ...table import Number, Table
from ..arrays import read_arrays
from ..banks import tables_from
from ..expressions import NotArithmeticError, is_root
from ..labels import Labelled, Scope, names_a_filter, role_of
from ..layouts import arranged, likely_layout, nested_layout
from ..likeness import are_filters, why_no_filter
from ..literals import shown, signed
from ..matrices import MATRIX_NESTING, Entry, matrix_tables
from ..place import Place
from ..text import Text
from ..tokens import Token, tokenise, walk
from .lists import Lists
from .scan import Found, Scanner

_CODE = re.compile(
    r"\)\s*\{|=[^\n=]*;[ \t]*$"
    r"|^[ \t]*(?:#include|#define|(?:def|function|import|subroutine|entity|return) +\w)",
    re.MULTILINE,
)
_MATLAB = re.compile(r"\.\.\.[^\n\],]{0,200}$|^[ \t]*%|^[ \t]*[\w(){}:,.]+ *= *\[[^\n;]*;", re.MULTILINE)
_COMMA_DECIMALS = re.compile(r"(?<![0-9.,])[0-9],[0-9]{4,}[^,]*[; ] *-?[0-9],[0-9]{4}")


def read_code(text: Text, place: Place) -> list[Table] | None:
    """None if the numbers of this text stand in a grid, and not in brackets or assignments."""
    try:
        tokens = tokenise(text)
    except InputError as error:
        raise place.error(str(error)) from None
    is_code = bool(_CODE.search(text.clean))
    scanner = Scanner(Lists(text, place, bool(_MATLAB.search(text.clean))), is_code)
    scanner.scan(tokens, Scope())
    found = sorted(_without_repeats(scanner.found), key=lambda each: each.tokens[0].start)
    covered = {token for each in found for token in walk(each.tokens)}
    bare = sum(len(run) for run in _runs_of_numbers(tokens, covered) if len(run) > 1)
    if bare > sum(each.kind == "number" for each in covered) or not (found or is_code):
        return None
    parts = {part for each in found for part in each.parsed.parts}
    has_decimals = any(token.decimals for each in found for token in each.tokens)
    usable = [
        each
        for each in found
        if _is_usable(each, parts, len(found) == 1 and not is_code, has_decimals, text, place)
    ]
    covered |= {
        token for name, value in scanner.definitions if name in scanner.lists.used for token in walk(value)
    }
    _account_for_the_rest(tokens, covered, is_code, text, place)
    return _as_claimed(usable, text, place) if place.nesting else _tables(usable, text, place)


def _taps(value: list[Any]) -> Iterator[Number]:
    for each in value:
        yield from _taps(each) if isinstance(each, list) else [each]


def _without_repeats(found: Sequence[Found]) -> Iterator[Found]:
    """Constants such as c0 to c3 are a table of their own only if no list is made of them."""
    listed = {
        tap.spot.start for each in found if not each.is_series for tap in _taps(each.parsed.value) if tap.spot
    }
    for each in found:
        if not each.is_series or not any(
            tap.spot and tap.spot.start in listed for tap in _taps(each.parsed.value)
        ):
            yield each


def _is_usable(
    found: Found, parts: set[str], is_alone: bool, has_decimals: bool, text: Text, place: Place
) -> bool:
    """Lists what it refuses, unless that is a few nameless integers in the midst of code."""
    name, line, parsed = found.label or place.name, text.line_at(found.tokens[0].start), found.parsed
    decimals = sum(each.decimals for each in found.tokens)
    is_meant = (
        names_a_filter(name) and not found.is_hint if found.label else bool(decimals) or not has_decimals
    )
    if re.match(_COMMA_DECIMALS.pattern, text.clean[found.tokens[0].start + 1 :][:200].lstrip(" \n-")):
        place.refuse(name, line, InputError("it has decimal commas within brackets: remove the brackets"))
    elif parsed.error:
        roots = sum(map(is_root, walk(found.tokens)))
        is_plain_slip = not isinstance(parsed.error, NotArithmeticError)
        if (
            is_meant
            or is_alone
            or is_plain_slip
            or role_of(name)
            or decimals + roots >= 2
            or not why_no_filter(list(_taps(parsed.value)))
        ):
            place.refuse(name, line, parsed.error)
        elif decimals or not found.is_hint:
            place.pass_over(name, line, "it is no plain list of numbers")
    elif name in parts and not parsed.parts:
        place.pass_over(name, line, "it is judged as a part of a longer list")
    else:
        is_meant = (
            is_meant
            or place.spec is not None
            or bool(role_of(name) and are_filters([list(_taps(parsed.value))]))
        )
        reason = _why_skipped(parsed.value, is_meant)
        if reason and (decimals or not found.is_hint):
            place.pass_over(name, line, reason)
        return not reason
    return False


def _why_skipped(value: list[Any], is_meant: bool) -> str | None:
    taps = list(_taps(value))
    if isinstance(value[0], list):
        is_small_square = len(value) == len(value[0]) and len(taps) == len(value) ** 2
        if is_small_square or (is_meant and any(tap.value for tap in taps)):
            return None  # it may be a matrix tap, which only its neighbours can tell
        lines = [*value, *(arranged(value, "columns") if len(taps) == len(value) * len(value[0]) else [])]
        reasons = [_why_skipped(list(each), False) for each in lines]
        return reasons[0] if all(reasons) and why_no_filter(taps) else None
    return None if is_meant and sum(bool(tap.value) for tap in taps) > 1 else why_no_filter(signed(taps))


def _entry(found: Found, text: Text, place: Place) -> Entry:
    return Entry(found.label or place.name, found.parsed.value, text.line_at(found.tokens[0].start))


def _tables(found: Sequence[Found], text: Text, place: Place) -> list[Table]:
    entries = {id(entry): (entry, each) for each in found for entry in [_entry(each, text, place)]}
    tables, rest = matrix_tables([entry for entry, _ in entries.values()], place)
    lists = []
    for entry, each in (entries[id(entry)] for entry in rest):
        with place.reading(entry.label, entry.line):
            grids = list(_grids(entry, each, place))
            if len(grids) == 1 and len(grids[0][1]) == 1:
                label = each.label
                label = each.scope.name or label if each.is_hint and each.scope.claimed else label
                scope = each.scope if label else None
                lists.append(
                    Labelled(label, grids[0][1][0], entry.line, each.offset, None, scope, each.is_hint)
                )
                continue
            for name, rows in grids:
                lines = [next((tap.spot.line for tap in row if tap.spot), entry.line) for row in rows]
                inner = [Labelled(None, row, line) for row, line in zip(rows, lines, strict=True)]
                tables += tables_from(
                    [row for row in inner if any(tap.value for tap in row.taps)], replace(place, name=name)
                )
    return sorted(tables + tables_from(lists, place), key=lambda table: table.source.line or 0)


def _grids(entry: Entry, found: Found, place: Place) -> Iterator[tuple[str, list[Sequence[Number]]]]:
    """The filters in a list of any depth, in groups that may be banks."""
    value = entry.value
    if not isinstance(value[0], list):
        yield entry.label, [value]
    elif any(isinstance(row[0], list) for row in value):
        for i, inner in enumerate(value):
            yield from _grids(Entry(f"{entry.label}[{i}]", inner, entry.line), found, place)
    else:
        layout = place.layout or (likely_layout if found.parsed.is_wrapped else nested_layout)(value)
        filters = arranged(value, layout)
        reasons = [why_no_filter(each) for each in filters]
        if all(reasons) and found.label and not (names_a_filter(found.label) or place.spec or place.layout):
            place.pass_over(entry.label, entry.line, str(reasons[0]))
        else:
            yield entry.label, filters


def _as_claimed(found: Sequence[Found], text: Text, place: Place) -> list[Table]:
    """The spec says how deep the lists of one filter are."""
    assert place.nesting
    if not found:
        return []
    if has_rows(place.spec):
        from ...edges.reading import read_named_rows

        return read_named_rows([(each.label, each.parsed.value) for each in found], place)
    if place.nesting == MATRIX_NESTING:
        tables, rest = matrix_tables([_entry(each, text, place) for each in found], place)
        if not rest:
            return tables
    if len(found) == 1:
        return read_arrays(
            found[0].parsed.value, replace(place, name=found[0].label or place.name), *place.nesting
        )
    if place.nesting[0] > 1 and not any(isinstance(each.parsed.value[0], list) for each in found):
        return read_arrays([each.parsed.value for each in found], place, *place.nesting)
    named = {each.label or f"{place.name}[{i}]": each.parsed.value for i, each in enumerate(found)}
    if len(named) < len(found):
        raise place.error("a name appears twice: rename one list")
    return read_arrays(named, place, *place.nesting)


def _runs_of_numbers(tokens: Sequence[Token], covered: set[Token]) -> Iterator[list[Token]]:
    """Numbers with nothing but separators between them."""
    run: list[Token] = []
    for token in tokens:
        if token.kind == "number" and token not in covered:
            run.append(token)
        elif token.text not in (",", ";", "+", "-", "|", ":") and run:
            yield run
            run = []
    if run:
        yield run


def _account_for_the_rest(
    tokens: Sequence[Token], covered: set[Token], is_code: bool, text: Text, place: Place
) -> None:
    groups = [each for each in walk(tokens) if each.kind == "group" and each not in covered]
    strays = []
    for items in (tokens, *(each.items for each in groups if each.decimals)):
        for run in _runs_of_numbers(items, covered):
            decimals = [each for each in run if each.decimals]
            if len(decimals) > 1 + is_code:
                error = InputError(
                    f"{len(run)} numbers from {shown(run[0].text)} on are in no list that can be read"
                )
                place.refuse(run[0].text, text.line_at(run[0].start), error)
            else:
                strays += decimals
    if strays:
        first = min(strays, key=lambda each: each.start)
        reason = f"it and {len(strays) - 1} more decimals are" if len(strays) > 1 else "it is"
        place.pass_over(first.text[:20], text.line_at(first.start), f"{reason} in no list")
    if (
        not is_code
        and not place.skipped
        and (unclosed := [each for each in groups if each.decimals and not each.is_closed])
    ):
        error = InputError(f"the bracket {unclosed[0].text} is never closed: the text may be cut short")
        place.refuse(place.name, text.line_at(unclosed[0].start), error)
