"""What is wrong with taps that the kernel has measured against an exact bank: a slip, or imprecision."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from ...reference.algebra.balls import rational
from ...reference.algebra.rounding import decimal_text
from ..kernel.errors import Measured, measure
from ..kernel.tolerance import COARSEST, Accuracy
from ..model.compared import Tap
from ..model.decimals import power_of_ten
from ..model.results import Fault, Verdict
from ..search.lead import TOO_COARSE
from ..search.scales import fitted_ratio
from .faults import length_faults, tap_faults
from .outliers import (
    CLEAR,
    DistinctNumber,
    above_the_noise,
    beyond_a_gap,
    clear_of_the_rest,
    down_to_the_noise,
    entries_of,
)
from .roundings import before_doubles, earlier_rounding
from .spelling import UNEXPLAINED


@dataclass(frozen=True)
class Diagnosis:
    verdict: Verdict
    reason: str
    faults: Sequence[Fault] = ()


def diagnose(filters: Sequence[Measured], is_unique: bool) -> Diagnosis | None:
    """None if all taps are right to enough digits.

    `is_unique` is false if the exact bank is one of many near the table, so that no tap is to blame.
    """
    is_coarse = any(each.is_coarse for each in filters)
    if all(each.is_within for each in filters):
        return Diagnosis(Verdict.UNDECIDED, TOO_COARSE) if is_coarse else None
    if not any(tap.is_off for each in filters for tap in each.taps):
        return Diagnosis(Verdict.UNDECIDED, "an error is too close to its tolerance to be told from it")
    diagnosis = _of_wrong_taps(filters, filters[0].accuracy, is_unique)
    if is_coarse and (diagnosis.verdict is not Verdict.FAULTY or entries_of(filters)[0].units < CLEAR):
        return Diagnosis(Verdict.UNDECIDED, TOO_COARSE)
    return diagnosis


def diagnose_by_band(rows: Sequence[Measured], is_unique: bool) -> Diagnosis | None:
    """As `diagnose`, but the noise of one band hides no slip in another."""
    bands = (
        [each for each in rows if each.placement.role == role]
        for role in sorted({x.placement.role for x in rows})
    )
    found = [each for band in bands if (each := _after_elimination(band, is_unique))]
    if not found:
        return None
    worst = max(found, key=lambda each: each.verdict.severity)
    faults = [fault for each in found for fault in each.faults]
    return (
        worst
        if len(faults) == len(worst.faults)
        else Diagnosis(worst.verdict, f"{len(faults)} taps are wrong", faults)
    )


def _after_elimination(rows: Sequence[Measured], is_unique: bool) -> Diagnosis | None:
    """Elimination gives small entries the absolute error of large ones, which is no slip."""
    found, taps = diagnose(rows, is_unique), [tap for each in rows for tap in each.taps]
    is_noise = max(tap.distance for tap in taps) <= max(tap.tolerance for tap in taps)
    if found and found.verdict is Verdict.FAULTY and is_noise and not any(each.is_coarse for each in rows):
        return Diagnosis(Verdict.IMPRECISE, "the small taps are no more accurate than the large ones")
    return found


def _of_wrong_taps(filters: Sequence[Measured], accuracy: Accuracy, is_unique: bool) -> Diagnosis:
    if not is_unique:
        # The bank was proved near one copy of each mask. The other copies may be anywhere.
        filters = [_no_stricter_than_nearby(each) for each in filters]
        if not any(tap.is_off for each in filters for tap in each.taps):
            reason = "a valid bank is within 1/1000; none was found within the tolerance"
            return Diagnosis(Verdict.IMPRECISE, reason)
    if accuracy.fixed is not None:
        # Asking for more digits than a table prints does not turn its rounding into slips.
        filters = [_no_stricter_than_written(each, accuracy) for each in filters]
        if not any(tap.is_off for each in filters for tap in each.taps):
            return Diagnosis(
                Verdict.IMPRECISE, "the taps are right as printed, with fewer digits than asked for"
            )
    if found := before_doubles(filters):
        digits, filters = found
        if all(each.is_within for each in filters):
            reason = f"the taps have been rounded to {digits} digits, and then printed as doubles"
            return Diagnosis(Verdict.IMPRECISE, reason)
    lengths = {each: length_faults(each, accuracy) if each.exact.is_a_filter else [] for each in filters}
    if missing := [fault for faults in lengths.values() for fault in faults]:
        whole = [each for each in filters if not lengths[each]]
        besides = diagnose(whole, is_unique) if whole else None
        return Diagnosis(
            Verdict.FAULTY, "the length is wrong", [*missing, *(besides.faults if besides else ())]
        )
    entries = entries_of([_forgiving_short_taps(each, accuracy) for each in filters])
    if entries[0].units <= 1:
        return Diagnosis(Verdict.IMPRECISE, "some taps are cut short, and right as far as they go")
    if rounding := earlier_rounding(filters):
        return Diagnosis(Verdict.IMPRECISE, rounding)
    if wrong := beyond_a_gap(entries):
        return _blame(wrong, entries, accuracy, "")
    if len(entries) > 2 and (diagnosis := _after_rescaling(filters, accuracy, entries[0].share)):
        return diagnosis
    if wrong := clear_of_the_rest(entries) or above_the_noise(entries):
        return _blame(wrong, entries, accuracy, "")
    if entries[0].units >= CLEAR and len(entries) <= 2:
        # So few numbers cannot be compared with each other, but a slip may still be plain to see.
        diagnosis = _blame([entry for entry in entries if entry.units > 1], [], accuracy, "")
        if entries[0].units >= 100 and all(fault.kind != UNEXPLAINED for fault in diagnosis.faults):
            return diagnosis
    worst = max(entry.share for entry in entries if entry.units > 1)
    # A cut filter is often tapered, or normalised again. It gets the room of a bank outside the catalogue.
    if worst > COARSEST * (_norm(filters[0]) if filters[0].exact.is_cut else 1):
        gross = down_to_the_noise(entries)
        return _blame(gross, entries, accuracy, ", and the error exceeds 1/1000 of the largest tap")
    return Diagnosis(Verdict.IMPRECISE, "the taps are less accurate than their digits suggest")


def _blame(
    wrong: Sequence[DistinctNumber], entries: Sequence[DistinctNumber], accuracy: Accuracy, how: str
) -> Diagnosis:
    faults = tap_faults(wrong, [entry for entry in entries if entry not in wrong], accuracy)
    count = "one tap is" if len(faults) == 1 else f"{len(faults)} taps are"
    return Diagnosis(Verdict.FAULTY, f"{count} wrong{how}", faults)


def _norm(measured: Measured) -> fmpq:
    """Roughly, and as a multiple of the largest tap."""
    return rational(math.sqrt(sum(float(tap.exact / measured.largest) ** 2 for tap in measured.taps)))


def _no_stricter_than_nearby(measured: Measured) -> Measured:
    """1/1000 of the norm, which was measured on the table, and so gets 1% more."""
    room = _norm(measured) * fmpq(101, 100) * measured.largest * COARSEST
    return replace(measured, taps=[tap._replace(tolerance=max(tap.tolerance, room)) for tap in measured.taps])


def _no_stricter_than_written(measured: Measured, accuracy: Accuracy) -> Measured:
    written = measure(measured.strip, measured.exact, measured.placement, replace(accuracy, fixed=None))
    pairs = zip(measured.taps, written.taps, strict=True)
    return replace(measured, taps=[max(pair, key=lambda tap: tap.tolerance) for pair in pairs])


def _forgiving_short_taps(measured: Measured, accuracy: Accuracy) -> Measured:
    """A tap with fewer digits than the others, all of them right, is held to its own last place."""

    def forgiven(tap: Tap) -> Tap:
        if tap.found.place is None or not tap.is_off:
            return tap
        own = power_of_ten(tap.found.place)
        # One printed zero at the end is as likely to be a wrong digit.
        least = 100 if tap.found.text.partition("e")[0].endswith("0") else 10
        is_short = own >= least * max(accuracy.unit(tap.found), tap.tolerance / 10)
        is_right = tap.error <= own <= min(COARSEST * measured.largest, abs(tap.exact) / 10)
        return tap._replace(tolerance=own) if is_short and is_right else tap

    return replace(measured, taps=[forgiven(tap) for tap in measured.taps])


def _after_rescaling(filters: Sequence[Measured], accuracy: Accuracy, worst: fmpq) -> Diagnosis | None:
    """Normalising a table spreads the error of one tap over all. A fitted scale gathers it again."""
    if any(each.placement.is_estimate or not each.exact.is_a_filter for each in filters):
        return None
    rescaled = list(map(_rescaled, filters))
    if any(each.is_coarse for each in rescaled):
        return None
    entries = entries_of(rescaled)
    if entries[0].units <= 1 and (worst <= COARSEST or filters[0].exact.is_cut):
        return Diagnosis(Verdict.IMPRECISE, "the taps are right but for a common factor near 1")
    if entries[0].units <= 1 and entries_of(filters)[0].units >= CLEAR:
        faults = [
            Fault(
                each.strip.filter.name,
                (),
                factor,
                "1",
                "scale",
                f"all its taps are about {factor} times the exact ones",
            )
            for each, other in zip(filters, rescaled, strict=True)
            if abs((ratio := other.placement.square / each.placement.square) - 1) > COARSEST
            for factor in [decimal_text((1 + ratio) / 2, 5)]
        ]
        return Diagnosis(Verdict.FAULTY, "the scale is wrong", faults) if faults else None
    wrong = beyond_a_gap(entries) if len(entries) > 3 else []
    if not wrong:
        return None
    # The report gives the true values, not the rescaled ones.
    places = {(rescaled.index(each), tap.position) for entry in wrong for each, tap in entry.copies}
    given = entries_of(filters)
    blamed = [
        entry
        for entry in given
        if entry.units > 1
        and any((filters.index(each), tap.position) in places for each, tap in entry.copies)
    ]
    if not blamed:
        return None
    kinds = {(each.filter, each.index): each.kind for each in _blame(wrong, entries, accuracy, "").faults}
    diagnosis = _blame(blamed, [], accuracy, ", and the table was then rescaled")
    faults = [
        replace(each, kind=kinds.get((each.filter, each.index), each.kind)) for each in diagnosis.faults
    ]
    return replace(diagnosis, faults=faults)


def _rescaled(each: Measured) -> Measured:
    """In the scale that suits most of its taps."""
    given = [tap for tap in each.taps if not tap.is_absent]
    rooms = each.accuracy.for_filter(each.strip.filter).before_matching([tap.found for tap in given])
    ratio = fitted_ratio([(x.found.value, room, x.exact) for x, room in zip(given, rooms, strict=True)])[0]
    placement = replace(each.placement, square=each.placement.square * ratio**2, is_estimate=True)
    return measure(each.strip, each.exact, placement, each.accuracy)
