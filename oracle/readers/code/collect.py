"""From the lists of a source file to tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....reference.errors import InputError
from ...model.rows import has_rows
from ...model.table import Number, Table
from ..arrays import read_arrays
from ..banks import tables_from
from ..expressions import Constants
from ..labels import Labelled, Scope, names_a_filter
from ..layouts import arranged, likely_layout, nested_layout
from ..likeness import why_no_filter
from ..location import Location
from ..matrices import MATRIX_NESTING, NamedValue, matrix_tables
from ..text import Text
from ..tokens import Token, tokenise, walk
from .claims import with_literal_claims
from .declarations import taps_in
from .lists import Lists
from .scan import FoundList, Scanner
from .triage import Triage, runs_of_numbers

_CODE = re.compile(
    r"\)\s*\{|(?:=|<<)[^\n=<]*;[ \t]*$"
    r"|^[ \t]*(?:#include|#define|(?:def|function|import|subroutine|entity|return|const|fn) +\w)",
    re.MULTILINE,
)
_MATLAB = re.compile(r"\.\.\.[^\n\],]{0,200}$|^[ \t]*%|^[ \t]*[\w(){}:,.]+ *= *\[[^\n;]*;", re.MULTILINE)
_RUST = re.compile(r"\bfn +\w+[(<]|\[f(?:32|64)[;\]]|\bvec!\[|\bf(?:32|64)::")


def read_code(text: Text, place: Location) -> list[Table] | None:
    """None if the numbers of this text stand in a grid, and not in brackets or assignments."""
    try:
        tokens = tokenise(text)
    except InputError as error:
        raise place.error(str(error)) from None
    scanner = _scanned(tokens, text, place)
    found = sorted(_without_repeats(scanner.found), key=lambda each: each.tokens[0].start)
    covered = {token for each in found for token in walk(each.tokens)}
    bare = sum(len(run) for run in runs_of_numbers(tokens, covered) if len(run) > 1)
    if bare > sum(each.kind == "number" for each in covered) or not (found or scanner.is_code):
        return None
    triage = Triage(text, place, scanner.is_code)
    usable = list(triage.usable(found))
    covered |= {
        token for name, value in scanner.definitions if name in scanner.lists.used for token in walk(value)
    }
    triage.account_for_the_rest(tokens, covered)
    tables = _as_claimed(usable, text, place) if place.nesting else _tables(usable, text, place)
    return with_literal_claims(tables, tokens, place)


def constants_before(text: Text, end: int) -> Constants:
    """The names that a formula at this offset may use."""
    head = Text(text.clean[:end])
    return _scanned(tokenise(head), head, Location("", "", None)).lists.constant


def _scanned(tokens: Sequence[Token], text: Text, place: Location) -> Scanner:
    is_code, is_matlab, is_rust = (bool(each.search(text.clean)) for each in (_CODE, _MATLAB, _RUST))
    scanner = Scanner(Lists(text, place, is_matlab and not is_rust, is_rust), is_code)
    scanner.scan(tokens, Scope())
    return scanner


def _without_repeats(found: Sequence[FoundList]) -> Iterator[FoundList]:
    """Constants such as c0 to c3 are a table of their own only if no list is made of them."""
    starts = [{tap.spot.start for tap in taps_in(each.parsed.value) if tap.spot} for each in found]
    listed = set[int]().union(*(own for each, own in zip(found, starts, strict=True) if not each.is_series))
    return (each for each, own in zip(found, starts, strict=True) if not (each.is_series and own & listed))


def _entry(found: FoundList, text: Text, place: Location) -> NamedValue:
    return NamedValue(found.label or place.name, found.parsed.value, text.line_at(found.tokens[0].start))


def _tables(found: Sequence[FoundList], text: Text, place: Location) -> list[Table]:
    entries = {id(entry): (entry, each) for each in found for entry in [_entry(each, text, place)]}
    tables, rest = matrix_tables([entry for entry, _ in entries.values()], place)
    lists = []
    for entry, each in (entries[id(entry)] for entry in rest):
        with place.reading(entry.label, entry.line):
            grids = list(_grids(entry, each, place))
            if len(grids) == 1 and len(grids[0][1]) == 1:
                scope = each.scope if each.label else None
                lists.append(
                    Labelled(
                        each.label,
                        grids[0][1][0],
                        entry.line,
                        each.offset,
                        each.parsed.error,
                        scope,
                        each.is_hint,
                    )
                )
                continue
            for name, rows in grids:
                lines = [next((tap.spot.line for tap in row if tap.spot), entry.line) for row in rows]
                inner = [Labelled(None, row, line) for row, line in zip(rows, lines, strict=True)]
                tables += tables_from(
                    [row for row in inner if any(tap.value for tap in row.taps)], replace(place, name=name)
                )
    return sorted(tables + tables_from(lists, place), key=lambda table: table.source.line or 0)


def _grids(
    entry: NamedValue, found: FoundList, place: Location
) -> Iterator[tuple[str, list[Sequence[Number]]]]:
    """The filters in a list of any depth, in groups that may be banks."""
    value = entry.value
    if not value or not isinstance(value[0], list):
        yield entry.label, [value]
    elif any(isinstance(each, list) for row in value for each in row):
        for i, inner in enumerate(value):
            yield from _grids(NamedValue(f"{entry.label}[{i}]", inner, entry.line), found, place)
    else:
        layout = place.layout or (likely_layout if found.parsed.is_wrapped else nested_layout)(value)
        filters = arranged(value, layout)
        reasons = [why_no_filter(each) for each in filters]
        if all(reasons) and found.label and not (names_a_filter(found.label) or place.spec or place.layout):
            place.pass_over(entry.label, entry.line, str(reasons[0]))
        else:
            yield entry.label, filters


def _as_claimed(found: Sequence[FoundList], text: Text, place: Location) -> list[Table]:
    """The spec says how deep the lists of one filter are."""
    assert place.nesting
    if error := next((each.parsed.error for each in found if each.parsed.error), None):
        raise error
    if not found:
        return []
    if has_rows(place.spec):
        from ..edge_objects import read_named_rows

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
