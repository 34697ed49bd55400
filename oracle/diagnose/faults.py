"""Describes wrong taps in the terms of the user's own table."""

from collections.abc import Sequence
from functools import partial

from flint import fmpq

from ...reference.algebra.rounding import decimal_text, floor_log, without_trailing_zeros
from ..identify.resemblance import single_edit
from ..measure.taps import ABSENT, Measured, Tap
from ..results import Deviation, Fault
from ..tolerance import Accuracy
from .outliers import Entry
from .slips import printed_denominator, slip_in

ENOUGH_DIGITS = 17


def deviation(measured: Measured, tap: Tap, accuracy: Accuracy) -> Deviation:
    """A tap that is missing before the list has the index 0, and one after it the list's length."""
    index = min(max(tap.position, 0), len(measured.filter.taps))
    found = "nothing" if tap.found is ABSENT else tap.found.text
    return Deviation(measured.filter.name, (index,), found, expected_text(tap, accuracy))


def tap_faults(wrong: Sequence[Entry], others: Sequence[Entry], accuracy: Accuracy) -> list[Fault]:
    noise = 2 * max((entry.share for entry in others if entry.units > 1), default=fmpq())
    copies = [(measured, tap) for entry in wrong for measured, tap in entry.copies if tap.is_off]
    faults = []
    for measured, tap in copies:
        slack = max(tap.tolerance, noise * measured.largest)
        kind = slip_in(tap, slack)
        if kind != "sign" and any(each is measured and _swapped(tap, other, slack) for each, other in copies):
            kind = "swapped"
        faults.append(_fault(deviation(measured, tap, accuracy), kind))
    return faults


def length_faults(measured: Measured, accuracy: Accuracy) -> list[Fault]:
    """The one tap whose loss or insertion has moved the rest; else any taps missing at the ends."""
    if not any(tap.is_off for tap in measured.taps):
        return []
    name = measured.filter.name
    # The second slack is for a table that is imprecise as well.
    for slack in (fmpq(), measured.largest / 10**7):
        if edit := single_edit(measured.taps, partial(_agree, slack)):
            tap, kind = measured.taps[edit[0]], edit[1]
            if kind == "extra":
                return [_fault(Deviation(name, (tap.position,), tap.found.text, "nothing"), kind)]
            index = max(tap.position + (kind == "missing after"), 0)
            return [_fault(Deviation(name, (index,), "nothing", expected_text(tap, accuracy)), "missing")]
    absent = [tap for tap in measured.taps if tap.found is ABSENT and tap.is_off]
    return [_fault(deviation(measured, tap, accuracy), "missing") for tap in absent]


def _agree(slack: fmpq, one: Tap | None, other: Tap | None) -> bool:
    room = max(slack, *(tap.tolerance for tap in (one, other) if tap))
    return abs((one.found.value if one else fmpq()) - (other.exact if other else 0)) <= room


def _fault(tap: Deviation, kind: str) -> Fault:
    message = f"tap {tap.index[0]} is {tap.found}, and should be {tap.expected}"
    return Fault(tap.filter, tap.index, tap.found, tap.expected, kind, message)


def _swapped(one: Tap, other: Tap, slack: fmpq) -> bool:
    room = max(slack, other.tolerance)
    return (
        one is not other
        and max(abs(one.found.value - other.exact), abs(other.found.value - one.exact)) <= room
    )


def expected_text(tap: Tap, accuracy: Accuracy) -> str:
    """The exact tap, as the table would print it."""
    if not tap.exact:
        return "0"
    if not tap.radius and accuracy.has_fractions and tap.exact.height_bits() <= accuracy.bits:
        over = fmpq(printed_denominator(tap.found))
        return f"{tap.exact * over}/{over}" if over > 1 and (tap.exact * over).q == 1 else str(tap.exact)
    leading = floor_log(tap.exact, 10)
    if accuracy.place is None or tap.found.formula:
        return decimal_text(tap.exact, ENOUGH_DIGITS)
    digits = max(min(accuracy.digits, leading - accuracy.place + 1), 1)
    if accuracy.binary and tap.found.binary is None:
        # Doubles are printed to several lengths in one table, so this tap's own length is kept.
        digits = min(digits, max(tap.found.digits, 16))
    if accuracy.fixed is not None:
        digits = max(digits, leading - floor_log(accuracy.fixed, 10) + 1)
    text = decimal_text(tap.exact, digits, plain_from=0 if "e" in tap.found.text else -20)
    return text if tap.radius else without_trailing_zeros(text)
