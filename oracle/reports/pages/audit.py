"""The page of an audit."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from ....reference.errors import InputError
from ...model.audits import AuditedTable, AuditRun, WrongEntry
from ...readers.printed_entries import approximation, parse_entry
from ..plots.charts import Chart
from .comparisons import values_chart
from .rendering import rendered

FEWEST_TO_DRAW = 3


@dataclass(frozen=True)
class TableSection:
    table: AuditedTable
    wrong: Mapping[str, WrongEntry]
    charts: Sequence[Chart]
    corrected: Sequence[str]  # the lines of a file for `audit`


def as_html(audit: AuditRun) -> str:
    """The page, with the tables that differ first."""
    tables = sorted(audit.results, key=lambda table: not table.faults)
    sections = [
        TableSection(
            each, {fault.label: fault for fault in each.faults}, list(_charts(each)), _corrected(each)
        )
        for each in tables
    ]
    return rendered("audit.html", audit=audit, sections=sections, caveat=audit.caveat)


def _corrected(table: AuditedTable) -> list[str]:
    """Nothing for a basis whose rows depend on each other, since no entry is to blame."""
    if not table.faults or any(fault.kind == "dependent-row" for fault in table.faults):
        return []
    entries = {**table.printed, **{fault.label: fault.expected for fault in table.faults}}
    surplus = {fault.label for fault in table.faults if fault.kind == "extra"}
    printed = {label: text for label, text in entries.items() if label not in surplus}
    return json.dumps({"id": table.id, "printed": printed}, indent=1).splitlines()


def _charts(table: AuditedTable) -> Iterator[Chart]:
    """Of the entries that are numbers."""
    found = {k: value for k, text in enumerate(table.printed.values()) if (value := _value(text)) is not None}
    places = {label: k for k, label in enumerate(table.printed)}
    wrong = {places[each.label]: _value(each.expected) for each in table.faults if each.label in places}
    if len(found) >= FEWEST_TO_DRAW:
        yield values_chart("Entries", "place in the table", found, wrong)


def _value(text: str) -> fmpq | None:
    try:
        number = parse_entry(text).number
    except InputError:  # words, or a recomputed entry that is longer than any that is read
        return None
    return None if number is None else approximation(number)
