"""The filters of a result, tap by tap, as a page lists them."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from ..diagnose.faults import expected_text
from ..measure.taps import Tap
from ..results import ComparedFilter, Result
from ..table import Filter
from ..tolerance import Accuracy, accuracy_of


@dataclass(frozen=True)
class Row:
    """`tap` is None, and `expected` empty, where no exact bank is known."""

    index: tuple[int, ...]
    found: str
    value: fmpq
    tap: Tap | None = None
    expected: str = ""
    note: str = ""

    @property
    def is_wrong(self) -> bool:
        return self.tap is not None and self.tap.is_off


@dataclass(frozen=True, eq=False)
class Listed:
    name: str
    rows: Sequence[Row]
    role: str | None = None

    @property
    def wrong(self) -> int:
        return sum(row.is_wrong for row in self.rows)

    @property
    def is_compared(self) -> bool:
        return self.rows[0].tap is not None


def listed_filters(result: Result, digits: int | None) -> list[Listed]:
    if result.table is None:
        return []
    if not result.taps:
        return [_as_given(each) for each in result.table.filters]
    accuracy = accuracy_of(result.table, digits)
    own = {each.name: accuracy.for_filter(each) for each in result.table.filters}
    return [_compared(each, result, own.get(each.name, accuracy)) for each in result.taps]


def _as_given(given: Filter) -> Listed:
    indices = given.frame.positions() if given.frame else ((k,) for k in range(len(given.taps)))
    return Listed(
        given.name, [Row(k, tap.text, tap.value) for k, tap in zip(indices, given.taps, strict=True)]
    )


def _compared(compared: ComparedFilter, result: Result, accuracy: Accuracy) -> Listed:
    kinds = {
        (fault.index, fault.found): fault.kind for fault in result.faults if fault.filter == compared.name
    }
    unchecked = set(result.unchecked.get(compared.name, ()))
    rows = []
    for index, tap in zip(compared.indices, compared.taps, strict=True):
        found = tap.found.text or "nothing"
        note = kinds.get((index, found), "unchecked" * (tap.position in unchecked))
        if tap.found.text or tap.exact:
            rows.append(Row(index, found, tap.found.value, tap, expected_text(tap, accuracy), note))
    return Listed(compared.name, rows, compared.role)
