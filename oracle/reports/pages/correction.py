"""The table to copy, as numbers that go into an array in any language."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from ...model.results import Result, Verdict
from ...model.table import Filter
from .taps import ListedFilter

# From a result and the user's digits to the certified taps of each filter, or None if there is no repair.
Corrector = Callable[[Result, int | None], Mapping[str, Sequence[str]] | None]


@dataclass(frozen=True)
class Correction:
    title: str
    note: str
    filters: Sequence[tuple[str, Sequence[str]]] = ()  # each name, with its lines


def correction_of(
    result: Result, filters: Sequence[ListedFilter], digits: int | None, correct: Corrector
) -> Correction | None:
    """A wrong table gets what `fix` makes of it, which has been certified; else the taps of its match."""
    if result.table is None:
        return None
    given, is_right = result.table.filters, result.verdict is Verdict.CERTIFIED
    has_factor = any(each.factor_square != 1 for each in given)
    note = "In the table's own order, scale and precision" + ", without its common factor" * has_factor + "."
    has_target = result.taps or result.match or any(fault.index for fault in result.faults)
    if not is_right and has_target and (corrected := correct(result, digits)):
        blocks = [(x.name, _in_frame(x, corrected[x.name])) for x in given if x.name in corrected]
        return Correction("The corrected table", f"{note} These numbers are certified.", blocks)
    is_matched = result.match and result.verdict is not Verdict.UNDECIDED
    if result.taps and (is_right or (is_matched and all(fault.index for fault in result.faults))):
        blocks = [(x.name, _lines([(row.index, row.expected) for row in x.rows])) for x in filters]
        return Correction("The exact taps", note, blocks)
    return (
        None if is_right else Correction("No corrected table", "No repair was found that can be certified.")
    )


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
