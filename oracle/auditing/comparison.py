"""Compares printed entries with recomputed ones, allowing for what a table is free to choose."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from ...properties.published.recipe import Entries, Recomputed
from ..diagnose.spelling import UNEXPLAINED, misspelling
from ..export.surd import Notation, Surd
from .entries import Entry, difference, is_within, rational_surd

ZERO = Entry("", rational_surd(fmpq()), fmpq())


@dataclass(frozen=True)
class WrongEntry:
    label: str
    found: str
    expected: str
    kind: str


def wrong_entries(printed: Mapping[str, Entry], recomputed: Recomputed) -> list[WrongEntry]:
    wrong: list[WrongEntry] = []
    corrected: list[list[fmpq]] = []
    for row in recomputed.rows:
        found = [printed.get(label, ZERO) for label in row]
        exact, slack = list(row.values()), [fmpq()] * len(row)
        if recomputed.is_scale_free:
            others = [list(each.values()) for each in recomputed.rows if each is not row]
            exact, slack = _intended(found, [exact, *others] if recomputed.is_basis else [exact])
            corrected.append(exact)
        wrong += _differences(row, found, exact, slack)
        if recomputed.is_basis and not wrong and fmpq_mat(corrected).rank() < len(corrected):
            wrong.append(
                WrongEntry(next(iter(row)), "a combination of earlier rows", "a new one", "dependent-row")
            )
    known = {label for row in recomputed.rows for label in row}
    # Zeros beyond the table's shape do no harm.
    surplus = (label for label, entry in printed.items() if label not in known and entry.value.terms)
    return wrong + [WrongEntry(label, printed[label].text, "0", "extra") for label in surplus]


def _differences(
    row: Entries, found: Sequence[Entry], exact: Sequence[object], slack: Sequence[fmpq]
) -> Iterator[WrongEntry]:
    for label, entry, value, room in zip(row, found, exact, slack, strict=True):
        expected = Surd.of(value)
        assert expected is not None
        if is_within(difference(entry.value, expected), entry.tolerance + room):
            continue
        text = expected.spelled(Notation())
        if entry is ZERO:
            yield WrongEntry(label, "nothing", text, "missing")
        else:
            yield WrongEntry(label, entry.text, text, _kind(entry, expected))


def _kind(entry: Entry, expected: Surd) -> str:
    if is_within(Surd.collect([*entry.value.terms, *expected.terms]), entry.tolerance):
        return "sign"
    exact = expected.rational()
    if exact is None or entry.value.rational() is None or entry.tolerance:
        return UNEXPLAINED
    # A fraction that is not in lowest terms is compared over its own denominator too.
    over = entry.text.partition("/")[2]
    spellings = [
        str(exact),
        *([f"{exact * int(over)}/{over}"] if over.isdecimal() and len(over) < 99 else []),
    ]
    return next(
        (kind for each in spellings if (kind := misspelling(entry.text, each)) != UNEXPLAINED), UNEXPLAINED
    )


def _intended(found: Sequence[Entry], basis: Sequence[Sequence[fmpq]]) -> tuple[list[fmpq], list[fmpq]]:
    """The vector of the span that the fewest entries differ from, and the slack that its scale adds."""
    values = [entry.value.rational() or fmpq() for entry in found]
    if len(basis) > 1 and not any(entry.tolerance for entry in found):
        for skipped in (None, *range(len(values))):
            if (vector := _in_span(values, basis, skipped)) and any(vector):
                return vector, [fmpq()] * len(values)
    options = [
        ([x * value / anchor for x in row], [abs(x / anchor) * entry.tolerance for x in row])
        for row in basis
        for anchor, value, entry in sorted(
            zip(row, values, found, strict=True), key=lambda each: -abs(each[0])
        )
        if anchor and value
    ]

    def misses(option: tuple[list[fmpq], list[fmpq]]) -> int:
        rows = zip(values, found, *option, strict=True)
        return sum(abs(value - x) > entry.tolerance + room for value, entry, x, room in rows)

    return min(options, key=misses, default=(list(basis[0]), [fmpq()] * len(values)))


def _in_span(
    values: Sequence[fmpq], basis: Sequence[Sequence[fmpq]], skipped: int | None
) -> list[fmpq] | None:
    """The one combination of the basis that has these values, with one place left out of account."""
    rows = [
        [*column, value]
        for j, (*column, value) in enumerate(zip(*basis, values, strict=True))
        if j != skipped
    ]
    reduced, rank = fmpq_mat(rows).rref()
    if rank != len(basis) or not reduced[rank - 1, rank - 1]:
        return None
    return (
        fmpq_mat([[reduced[i, rank] for i in range(rank)]]) * fmpq_mat([list(row) for row in basis])
    ).entries()
