"""Tables that differ only in their names and places are judged once, as a stand-in without either."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

from ...reference.catalogue import known_spec
from ..model.results import Result
from ..model.rows import RowTable
from ..model.table import Filter, Number, Source, Table
from ..search.kinds import kind_of, rival_geometry
from ..search.scalar.names import hinted_names
from .spots import with_spots
from .warnings import name_hint

# Marks from the private use area of Unicode. They stand where a result quotes a name or a place.
_PLACE, _FIRST_NAME = "\ue000", 0xE001
_MARK = re.compile("\ue000|[\ue001-\ue100](?:[^\ue000-\ue101]*\ue101)?")
_END_OF_HINTS = "\ue101"
_INSIDES = ("table", "taps", "masks", "proposal")


@dataclass(frozen=True)
class Copies:
    """`judged` stands for the tables at these places of a list."""

    judged: Table
    places: Sequence[int]

    def result_for(self, table: Table, result: Result) -> Result:
        """What judging this table would give, from the result of `judged`."""
        return result if len(self.places) == 1 else _renamed(result, self.judged, table)


def copies_among(tables: Sequence[Table]) -> list[Copies]:
    """The tables in groups, in the order of their first members."""
    by_text: dict[Hashable, list[int]] = {}
    for place, table in enumerate(tables):
        texts = tuple(tap.text for each in table.filters for tap in each.taps)
        # The layout of edge rows goes by the lines that they stand on.
        by_text.setdefault(place if isinstance(table, RowTable) else hash(texts), []).append(place)
    groups: list[list[int]] = []
    for alike in by_text.values():
        by_all: dict[Hashable, list[int]] = {}
        for place in alike:
            by_all.setdefault(_identity(_stand_in(tables[place])) if len(alike) > 1 else None, []).append(
                place
            )
        groups += by_all.values()
    return [Copies(tables[x[0]] if len(x) == 1 else _stand_in(tables[x[0]]), x) for x in sorted(groups)]


def _stand_in(table: Table) -> Table:
    """It keeps the names that a search reads: all of a bank that may have other than two channels."""
    if kind_of(table) != "two-channel" or rival_geometry(table):
        return replace(table, source=Source(_PLACE))
    names = dict.fromkeys([table.name, *(each.name for each in table.filters)])
    marks = {name: chr(_FIRST_NAME + number) for number, name in enumerate(names)}
    # The table's name picks among the names of its match.
    hints = sorted({each for each in hinted_names(table.name) if str(known_spec(each)) == each})
    marks[table.name] += " ".join(hints) + _END_OF_HINTS
    filters = tuple(replace(each, name=marks[each.name]) for each in table.filters)
    return replace(table, name=marks[table.name], source=Source(_PLACE), filters=filters)


def _identity(table: Table) -> Hashable:
    """All that a verdict may depend on. A `Number` compares without its formula and its program."""
    return table, tuple(_beyond_its_value(tap) for each in table.filters for tap in each.taps)


def _beyond_its_value(tap: Number) -> Hashable:
    formula, program = tap.formula, tap.program
    return (
        tap.pattern_bits,
        formula and (str(formula.exact), formula.radius, formula.slack, formula.is_closed),
        formula and formula.product and (formula.product[0], str(formula.product[1])),
        program and (program.drift, program.narrowest, program.declaration.storage),
        program and program.declaration.remarks,
    )


def _renamed(result: Result, stand_in: Table, table: Table) -> Result:
    assert result.table is not None
    names = {one.name: other.name for one, other in zip(stand_in.filters, table.filters, strict=True)}
    names |= {stand_in.name: table.name, _PLACE: str(table.source)}
    public = {
        x.name: _spelled(getattr(result, x.name), names) for x in fields(result) if x.name not in _INSIDES
    }
    taps = [replace(each, name=_spelled(each.name, names)) for each in result.taps]
    own = with_spots(replace(replace(result, **public), source=table.source, taps=taps), table)
    filters = tuple(map(_with_taps_of, result.table.filters, table.filters))
    own = replace(own, table=replace(table, filters=filters))
    # This warning is the one thing that depends on the names, and only the one about digits follows it.
    others = [each for each in own.warnings if each.code != "name-hint"]
    warnings = sorted([*others, *filter(None, [name_hint(own)])], key=lambda x: x.code == "slip-below-digits")
    return replace(own, warnings=tuple(warnings))


def _with_taps_of(judged: Filter, given: Filter) -> Filter:
    """The given filter, with the values that its program gets if those were judged."""
    if judged.taps == given.taps:
        return given
    pairs = zip(judged.taps, given.taps, strict=True)
    return replace(given, taps=tuple(replace(x, spot=y.spot, program=y.program) for x, y in pairs))


def _spelled(value: Any, names: Mapping[str, str]) -> Any:
    """The value with each mark in its texts replaced by what it stands for."""
    if type(value) is str:
        return value if value.isascii() else _MARK.sub(lambda mark: names.get(mark[0], mark[0]), value)
    if type(value) is tuple:
        return tuple(_spelled(each, names) for each in value)
    if isinstance(value, Mapping):
        return {_spelled(key, names): _spelled(each, names) for key, each in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{x.name: _spelled(getattr(value, x.name), names) for x in fields(value)})
    return value
