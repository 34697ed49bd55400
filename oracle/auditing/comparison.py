"""Compares printed entries with recomputed ones, allowing for what a table is free to choose."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from ...properties.published.recipe import Entries, Recomputed
from ...reference.algebra.fields import Element
from ...reference.algebra.rounding import decimal_text, floor_log, to_multiple
from ...reference.errors import PrecisionError
from ..diagnose.slips import slip_in
from ..diagnose.spelling import UNEXPLAINED, misspelling
from ..export.surd import Notation, Surd
from ..measure.taps import Tap
from ..readers.numbers import parse_number
from ..tolerance import COARSEST, power_of_ten
from .entries import Entry, approximation, difference, is_within, rational_surd
from .scaling import intended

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
        expected = [_surd(label, value) for label, value in row.items()]
        if recomputed.is_scale_free:
            found = _exact_if_coarse(found)
            others = [
                list(each.values()) for each in recomputed.rows if recomputed.is_basis and each is not row
            ]
            exact, radicand = intended(found, [list(row.values()), *others])
            expected = [Surd.collect([(radicand, value)]) for value in exact]
            corrected.append(exact)
        wrong += _differences(row, found, expected)
        if recomputed.is_basis and not wrong and fmpq_mat(corrected).rank() < len(corrected):
            wrong.append(
                WrongEntry(next(iter(row)), "a combination of earlier rows", "a new one", "dependent-row")
            )
    known = {label for row in recomputed.rows for label in row}
    # Zeros beyond the table's shape do no harm.
    surplus = (label for label, entry in printed.items() if label not in known and entry.value.terms)
    return wrong + [WrongEntry(label, printed[label].text, "0", "extra") for label in surplus]


def _surd(label: str, value: Element) -> Surd:
    surd = Surd.of(value)
    if surd is None:
        raise PrecisionError(f"the recomputed {label} is no sum of square roots, and cannot be compared")
    return surd


def _exact_if_coarse(found: list[Entry]) -> list[Entry]:
    """With so few digits nearly any row fits at some scale, so the decimals must be exact."""
    largest = max(abs(entry.value.rational() or fmpq()) for entry in found)
    if max(entry.tolerance for entry in found) <= COARSEST * largest:
        return found
    return [Entry(entry.text, entry.value, fmpq()) for entry in found]


def _differences(row: Entries, found: Sequence[Entry], exact: Sequence[Surd]) -> Iterator[WrongEntry]:
    for label, entry, expected in zip(row, found, exact, strict=True):
        if is_within(difference(entry.value, expected), entry.tolerance):
            continue
        if entry is ZERO:
            yield WrongEntry(label, "nothing", expected.spelled(Notation()), "missing")
        elif entry.decimals:
            yield _wrong_decimal(label, entry, approximation(expected, entry.tolerance))
        else:
            yield WrongEntry(label, entry.text, expected.spelled(Notation()), _kind(entry, expected))


def _wrong_decimal(label: str, entry: Entry, exact: fmpq) -> WrongEntry:
    """A fitted scale is itself rounded, so the right value may be a unit off in its last place."""
    found = parse_number(entry.text)
    unit = power_of_ten(floor_log(entry.tolerance, 10) + 1)
    rounded = to_multiple(exact, unit)
    text = decimal_text(rounded, floor_log(rounded / unit, 10) + 1, plain_from=-30) if rounded else "0"
    tap = Tap(0, found, exact, fmpq(), abs(found.value - exact), unit)
    return WrongEntry(label, entry.text, text, slip_in(tap, unit))


def _kind(entry: Entry, expected: Surd) -> str:
    if is_within(Surd.collect([*entry.value.terms, *expected.terms]), entry.tolerance):
        return "sign"
    exact = expected.rational()
    if exact is None or entry.value.rational() is None:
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
