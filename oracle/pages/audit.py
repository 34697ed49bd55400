"""The page of an audit."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy

from ...reference.errors import InputError
from ..auditing.comparison import WrongEntry
from ..auditing.entries import approximation, parse_entry
from ..auditing.report import Audit, AuditedTable
from ..plots.charts import WRONG, Array, Chart, Series, colour
from .rendering import rendered

LARGEST = 10**300


@dataclass(frozen=True)
class Section:
    table: AuditedTable
    wrong: Mapping[str, WrongEntry]
    charts: Sequence[Chart]
    corrected: Sequence[str]  # the lines of a file for `audit`


def as_html(audit: Audit) -> str:
    tables = sorted(audit.results, key=lambda table: not table.faults)
    sections = [
        Section(each, {fault.label: fault for fault in each.faults}, list(_charts(each)), _corrected(each))
        for each in tables
    ]
    return rendered("audit.html", audit=audit, sections=sections, caveat=audit.to_dict()["caveat"])


def _corrected(table: AuditedTable) -> list[str]:
    """Nothing for a basis whose rows depend on each other, since no entry is to blame."""
    if not table.faults or any(fault.kind == "dependent-row" for fault in table.faults):
        return []
    entries = {**table.printed, **{fault.label: fault.expected for fault in table.faults}}
    surplus = {fault.label for fault in table.faults if fault.kind == "extra"}
    printed = {label: text for label, text in entries.items() if label not in surplus}
    return json.dumps({"id": table.id, "printed": printed}, indent=1).splitlines()


def _charts(table: AuditedTable) -> Iterator[Chart]:
    """The entries that are numbers, in the table's order."""
    places = {label: place for place, label in enumerate(table.printed)}
    found = {label: value for label, text in table.printed.items() if (value := _value(text)) is not None}
    if len(found) < 3:
        return
    wrong = [fault for fault in table.faults if fault.label in found]
    right = {each.label: value for each in wrong if (value := _value(each.expected)) is not None}
    bad = {fault.label: found.pop(fault.label) for fault in wrong}

    def points(values: Mapping[str, float]) -> tuple[Array, Array]:
        return numpy.array([places[label] for label in values], int), numpy.array(list(values.values()))

    series = [
        Series("reproduced", *points(found), "stems"),
        Series("wrong", *points(bad), "stems", WRONG),
        Series("recomputed", *points(right), "rings", colour(2)),
    ]
    yield Chart("Entries", "place in the table", series)


def _value(text: str) -> float | None:
    try:
        number = parse_entry(text).number
    except InputError:  # a recomputed entry may be longer than any that is read
        return None
    return None if number is None or abs(value := approximation(number)) > LARGEST else float(value)
