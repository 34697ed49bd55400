"""Compares printed entries with recomputed ones, allowing for what a table is free to choose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq, fmpq_mat

from ....properties.published.recipe import Noise, Polynomial, Recomputed
from ....reference.algebra.balls import bounds, midpoint
from ....reference.algebra.fields import Element
from ....reference.algebra.radicals import Radical, closed_form, enclosure
from ....reference.algebra.rounding import decimal_text, floor_log, without_trailing_zeros
from ....reference.errors import PrecisionError
from ...kernel.tolerance import COARSEST
from ...model.audits import WrongEntry
from ...model.compared import Tap
from ...readers.numbers import parse_number
from ...readers.polynomials import Terms, as_number, constant, negated, spelled, terms_of
from ...readers.printed_entries import PrintedEntry, approximation
from ...verdicts.slips import slip_in
from ...verdicts.spelling import UNEXPLAINED, misspelling
from .scaling import intended

ABSENT = PrintedEntry("nothing", {})
BITS = 256
SHOWN_DIGITS = 10  # of a right value that is only enclosed
LEAST_DIGITS = 7  # of the right value of a short decimal
TOO_FEW_DIGITS = "too-few-digits"
# Of the largest entry. What agrees so closely with an enclosure counts as equal to it.
NEGLIGIBLE = fmpq(1, 10**60)


def wrong_entries(printed: Mapping[str, PrintedEntry], recomputed: Recomputed) -> list[WrongEntry]:
    """The printed entries that are wrong, missing, surplus, or too coarse to show that they are right."""
    printed = _with_fine_zeros(printed)
    # Rows of a free scale are each measured by their own largest entry, in `_exact_if_coarse`.
    largest = None if recomputed.is_scale_free else _largest(recomputed)
    wrong: list[WrongEntry] = []
    corrected: list[list[fmpq]] = []
    for row in recomputed.rows:
        found = [printed.get(label, ABSENT) for label in row]
        expected = list(row.values())
        if recomputed.is_scale_free:
            found = _exact_if_coarse(found)
            others = [
                list(each.values()) for each in recomputed.rows if recomputed.is_basis and each is not row
            ]
            exact, radicand = intended(found, [expected, *others])
            expected = [Radical(radicand).sqrt() * value for value in exact]
            corrected.append(exact)
        for label, entry, value in zip(row, found, expected, strict=True):
            if entry is ABSENT and label in recomputed.optional:
                continue
            if not _agrees(label, entry, value, recomputed.noise):
                wrong.append(_wrong_entry(label, entry, value, recomputed))
            elif largest and _is_too_coarse(label, entry, value, recomputed.noise, largest):
                wrong.append(WrongEntry(label, entry.text, _spelled_value(value), TOO_FEW_DIGITS))
        if recomputed.is_basis and not wrong and fmpq_mat(corrected).rank() < len(corrected):
            wrong.append(
                WrongEntry(next(iter(row)), "a combination of earlier rows", "a new one", "dependent-row")
            )
    known = {label for row in recomputed.rows for label in row}
    # Zeros beyond the table's shape do no harm.
    surplus = (label for label, entry in printed.items() if label not in known and entry.terms != {})
    return wrong + [WrongEntry(label, printed[label].text, "0", "extra") for label in surplus]


def _largest(recomputed: Recomputed) -> fmpq:
    """About the largest size of an entry that is a number, or of a coefficient in one that is not."""
    values = (value for row in recomputed.rows for value in row.values())
    numbers = (
        x for each in values for x in (terms_of(each).values() if isinstance(each, Polynomial) else [each])
    )
    return max((abs(midpoint(enclosure(each, BITS))) for each in numbers), default=fmpq())


def _is_too_coarse(label: str, entry: PrintedEntry, expected: Element, noise: Noise, largest: fmpq) -> bool:
    """Whether the entry has too few digits to decide anything, and they are not all that its value has."""
    is_coarse = entry.tolerance > COARSEST * largest
    return is_coarse and not _agrees(label, replace(entry, unit=NEGLIGIBLE * largest), expected, noise)


def _with_fine_zeros(printed: Mapping[str, PrintedEntry]) -> dict[str, PrintedEntry]:
    """0.0 among long decimals is as accurate as they are, and does not stand for anything below 0.1."""
    units = sorted(entry.unit for entry in printed.values() if entry.unit and entry.terms)
    usual = units[len(units) // 2] if units else fmpq()
    return {
        label: replace(entry, unit=min(entry.unit, usual)) if entry.terms == {} else entry
        for label, entry in printed.items()
    }


def _exact_if_coarse(found: list[PrintedEntry]) -> list[PrintedEntry]:
    """With so few digits nearly any row fits at some scale, so the decimals must be exact."""
    largest = max(abs(approximation(entry.number or Radical())) for entry in found)
    if max(entry.tolerance for entry in found) <= COARSEST * largest:
        return found
    return [replace(entry, unit=fmpq()) if entry.unit else entry for entry in found]


def _exact_terms(value: Element) -> Terms | None:
    if isinstance(value, Polynomial):
        return terms_of(value)
    form = closed_form(value)
    return None if form is None else constant(form)


def _agrees(label: str, entry: PrintedEntry, expected: Element, noise: Noise) -> bool:
    terms, found = _exact_terms(expected), entry.number
    exact = None if terms is None else as_number(terms)
    if found is None or (terms is not None and exact is None):
        return entry.terms is not None and entry.terms == terms
    ends: Sequence[Element] = [exact] if exact is not None else bounds(enclosure(expected, BITS))
    room = Radical(entry.tolerance)
    if entry.unit or not found or exact is None:
        room += noise.absolute + noise.relative * min(abs(Radical(end)) for end in ends)
    if all(abs(found - end) <= room for end in ends):
        return True
    if found + room < ends[0] or found - room > ends[-1]:
        return False
    raise PrecisionError(f"the recomputed {label} is only enclosed, and too near the entry to be compared")


def _wrong_entry(label: str, entry: PrintedEntry, expected: Element, table: Recomputed) -> WrongEntry:
    terms = _exact_terms(expected)
    if entry.unit and entry.terms and (terms is None or as_number(terms) is not None):
        number = expected if terms is None else as_number(terms)
        exact = midpoint(enclosure(number, BITS + entry.unit.height_bits()))
        wrong = _wrong_decimal(label, entry, exact, table)
        # Where no slip of the pen explains a decimal, the exact value says more.
        if terms is None or table.is_scale_free or wrong.kind != UNEXPLAINED:
            return wrong
        return replace(wrong, expected=spelled(terms))
    kind = "missing" if entry is ABSENT else _kind(entry, terms)
    return WrongEntry(label, entry.text, _spelled_value(expected), kind)


def _spelled_value(value: Element) -> str:
    if (terms := _exact_terms(value)) is not None:
        return spelled(terms)
    return decimal_text(midpoint(enclosure(value, BITS)), SHOWN_DIGITS, plain_from=-30)


def _wrong_decimal(label: str, entry: PrintedEntry, exact: fmpq, table: Recomputed) -> WrongEntry:
    """A fitted scale is itself rounded, so the right value may be a unit off in its last place."""
    found = parse_number(entry.text)
    digits = floor_log(exact / entry.unit, 10) + 1 if exact else 0
    text = decimal_text(exact, max(digits, 1 if table.is_scale_free else LEAST_DIGITS), plain_from=-30)
    if len(short := without_trailing_zeros(text)) <= len(entry.text) and parse_number(short).value == exact:
        text = short
    noise = table.noise
    tap = Tap(0, found, exact, fmpq(), abs(found.value - exact), entry.unit)
    kind = slip_in(tap, entry.unit)
    if kind == UNEXPLAINED and (room := noise.absolute + noise.relative * abs(exact)):
        kind = slip_in(tap, entry.unit + room)
    return WrongEntry(label, entry.text, text, kind)


def _kind(entry: PrintedEntry, expected: Terms | None) -> str:
    if entry.terms is None:
        return "not-real"
    if expected is None:
        return UNEXPLAINED
    if entry.terms == negated(expected):
        return "sign"
    numbers = [None if each is None else each.rational() for each in (as_number(expected), entry.number)]
    exact = numbers[0]
    if exact is None or numbers[1] is None:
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
