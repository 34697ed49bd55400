"""The filters of a result, tap by tap, as a page lists them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq

from ...kernel.tolerance import Accuracy, accuracy_of
from ...model.compared import ComparedFilter, Tap
from ...model.results import Result
from ...model.table import Filter
from ...verdicts.faults import expected_text


@dataclass(frozen=True)
class ListedTap:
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
class ListedFilter:
    name: str
    rows: Sequence[ListedTap]
    role: str | None = None

    @property
    def wrong(self) -> int:
        return sum(row.is_wrong for row in self.rows)

    @property
    def is_compared(self) -> bool:
        return self.rows[0].tap is not None


def listed_filters(result: Result, digits: int | None) -> list[ListedFilter]:
    """Each filter tap by tap, beside the exact one where that is known."""
    if result.table is None:
        return []
    if not result.taps:
        return [_as_given(each) for each in result.table.filters]
    accuracy = accuracy_of(result.table, digits)
    own = {each.name: accuracy.for_filter(each) for each in result.table.filters}
    # The rows of one matrix may have been compared one by one.
    parts: dict[str, list[ComparedFilter]] = {}
    for each in result.taps:
        parts.setdefault(each.name, []).append(each)
    return [
        ListedFilter(name, sorted(rows, key=lambda row: row.index), group[0].placement.role)
        for name, group in parts.items()
        for rows in [[row for each in group for row in _compared(each, result, own.get(name, accuracy))]]
    ]


def _as_given(given: Filter) -> ListedFilter:
    indices = given.frame.positions() if given.frame else ((k,) for k in range(len(given.taps)))
    return ListedFilter(
        given.name, [ListedTap(k, tap.text, tap.value) for k, tap in zip(indices, given.taps, strict=True)]
    )


def _compared(compared: ComparedFilter, result: Result, accuracy: Accuracy) -> Iterator[ListedTap]:
    kinds = {(x.index, x.found): x.kind for x in result.faults if x.filter == compared.name}
    unchecked = set(result.unchecked.get(compared.name, ()))
    for index, tap in zip(compared.indices, compared.taps, strict=True):
        found, formula = tap.found.text or "nothing", tap.found.formula
        is_exact = tap.found.text and (tap.is_within if formula and formula.is_closed else not tap.error)
        expected = found if is_exact else expected_text(tap, accuracy)
        note = kinds.get((index, found), "unchecked" * (tap.position in unchecked))
        if tap.found.text or tap.exact:
            yield ListedTap(index, found, tap.found.value, tap, expected, note)
