"""The corrected table of a bank, as numbers that go into an array in any language."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ..results import Result, Verdict
from .taps import Listed


@dataclass(frozen=True)
class Correction:
    title: str
    note: str
    filters: Sequence[tuple[str, Sequence[str]]] = ()  # each name, with its lines


def correction_of(result: Result, filters: Sequence[Listed]) -> Correction | None:
    if not result.taps:
        return None
    if any(not fault.index for fault in result.faults):
        return Correction("No corrected table", "Other taps would not mend the faults above.")
    blocks = [(each.name, _lines(each)) for each in filters]
    if result.verdict is Verdict.CERTIFIED:
        return Correction("The exact taps", "", blocks)
    return Correction("The corrected table", "In the table's own order, scale and precision.", blocks)


def _lines(listed: Listed) -> list[str]:
    lines = groupby(listed.rows, lambda row: row.index[:-1] or row.index)
    return [" ".join(f"{row.expected}," for row in rows) for _, rows in lines]
