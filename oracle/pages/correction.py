"""The table to copy, as numbers that go into an array in any language."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ..fixing import corrected_taps
from ..results import Result, Verdict
from ..table import Filter
from .taps import Listed


@dataclass(frozen=True)
class Correction:
    title: str
    note: str
    filters: Sequence[tuple[str, Sequence[str]]] = ()  # each name, with its lines


def correction_of(result: Result, filters: Sequence[Listed], digits: int | None) -> Correction | None:
    """A table that is wrong gets what `fix` makes of it, so that it has been certified."""
    if result.table is None:
        return None
    note = "In the table's own order, scale and precision"
    note += (
        ", and without its common factor." if any(x.factor_square != 1 for x in result.table.filters) else "."
    )
    if result.verdict is Verdict.CERTIFIED:
        exact = [
            (x.name, _lines([(row.index, row.expected) for row in x.rows])) for x in filters if x.is_compared
        ]
        return Correction("The exact taps", note, exact) if exact else None
    has_target = result.taps or result.match or any(fault.index for fault in result.faults)
    if not has_target or (corrected := corrected_taps(result, digits)) is None:
        return Correction(
            "No corrected table", "No repair was found that can be certified. The command fix says why."
        )
    blocks = [
        (each.name, _in_frame(each, corrected[each.name]))
        for each in result.table.filters
        if each.name in corrected
    ]
    return Correction("The corrected table", f"{note} These numbers are certified.", blocks)


def _in_frame(given: Filter, taps: Sequence[str]) -> list[str]:
    indices = (
        given.frame.positions()
        if given.frame and len(taps) == len(given.taps)
        else ((k,) for k in range(len(taps)))
    )
    return _lines(list(zip(indices, taps, strict=True)))


def _lines(taps: Sequence[tuple[tuple[int, ...], str]]) -> list[str]:
    """A line for each tap of a list, or for each innermost row of an array."""
    lines = groupby(taps, lambda tap: tap[0][:-1] or tap[0])
    return [" ".join(f"{text}," for _, text in line) for _, line in lines]
