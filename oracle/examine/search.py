"""Decides what a table is compared with: first the catalogue, then a proof of existence."""

from collections.abc import Sequence
from dataclasses import replace

from ...properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ..bands import is_highpass
from ..identify.existence import MAX_PROVED_TAPS, Answer, Existence, valid_bank_nearby, valid_bank_within
from ..identify.lowpasses import Lowpass, lowpasses_of
from ..identify.matching import SEARCH_BITS, Fit, best_fit
from ..identify.mending import mended
from ..identify.names import names_of
from ..identify.resemblance import Resemblance
from ..identify.target import Target
from ..results import Result, Verdict
from ..table import Table
from .case import Case
from .comparison import compare
from .naming import under_its_name
from .unproved import unproved, with_distance, without_orthonormal_shifts

_OPEN_TO_A_LOOSE_MATCH = (Answer.REFUTED, Answer.UNKNOWN, Answer.TOO_FEW_TAPS, Answer.TOO_COARSE)
# Of the tolerances after a repair. A small residual does not mean that a valid bank is as near.
_WIDENINGS = (1, 4, 32)


def examine(table: Table, digits: int | None = None, sobolev: bool = False) -> Result:
    def as_claimed(case: Case) -> Result:
        assert case.claimed is not None
        return _matched(case, Fit.of(Target.named(case.claimed, SEARCH_BITS), case.shapes), sobolev)

    return under_its_name(Case.of(table, digits), lambda case: _judged(case, sobolev), as_claimed)


def _judged(case: Case, sobolev: bool) -> Result:
    fit = best_fit(case.shapes, case.claimed)
    # Many slips land near some other valid bank, so a close match overrules the proof that one exists.
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        result = _matched(case, fit, sobolev)
        # But a finite orthogonal filter that imitates an infinite one is no copy of it.
        if fit.target.is_truncation and not case.claimed and _is_far(result):
            valid = _as_valid(case, lowpasses_of(_synthesis_first(case), Resemblance.STRONG), sobolev)
            return result if valid is None else valid
        return result
    filters = _synthesis_first(case)
    lowpasses = lowpasses_of(filters, Resemblance.STRONG)
    # What look like damaged copies of one orthogonal mask may be the two masks of a valid pair.
    pair = lowpasses_of(filters, Resemblance.TIGHT) if len(lowpasses) == 1 else []
    if len(pair) == 2 and (valid := _as_valid(case, pair, sobolev)) is not None:
        return valid
    return _outside_the_catalogue(case, lowpasses, fit, sobolev)


def _outside_the_catalogue(case: Case, masks: Sequence[Lowpass], loose: Fit | None, sobolev: bool) -> Result:
    existence = _existence(case, masks, sobolev)
    is_broken = existence.answer in (Answer.REFUTED, Answer.UNKNOWN)
    if is_broken and (repaired := _repaired(case, masks, sobolev)) is not None:
        return repaired
    if existence.answer is Answer.UNKNOWN:
        existence = valid_bank_nearby(masks, _bits(case, masks, sobolev))
    if loose and existence.answer in _OPEN_TO_A_LOOSE_MATCH:
        result = _matched(case, loose, sobolev)
        if _is_telling(result):
            return result
    if existence.target is None:
        result = unproved(case, existence.answer, masks)
    else:
        is_unique = existence.answer is not Answer.NEARBY
        result = compare(case, Fit.of(existence.target, case.shapes), [], sobolev, is_unique)
    if existence.answer is Answer.NOT_ORTHONORMAL:
        return without_orthonormal_shifts(result, case.table.filters[0].name)
    return with_distance(result, case, masks, existence.answer)


def _as_valid(case: Case, masks: Sequence[Lowpass], sobolev: bool) -> Result | None:
    """The result, if it is that the table is certified outside the catalogue."""
    existence = _existence(case, masks, sobolev)
    if existence.target is None or existence.answer is not Answer.WITHIN_TOLERANCE:
        return None
    result = compare(case, Fit.of(existence.target, case.shapes), [], sobolev)
    return result if result.verdict is Verdict.CERTIFIED else None


def _repaired(case: Case, masks: Sequence[Lowpass], sobolev: bool) -> Result | None:
    """The table beside the bank that it is but for one slip, if only one slip can explain it."""
    if case.is_coarse or max(len(each.taps) for each in masks) > MAX_PROVED_TAPS:
        return None
    if not (repair := mended(masks)):
        return None
    # The slip may have hidden a bank of the catalogue, such as an unusual spectral factor.
    known = best_fit([each.shape for each in repair], None)
    if known and known.resemblance >= Resemblance.STRONG and not known.target.is_truncation:
        result = _matched(case, Fit.of(known.target, case.shapes), sobolev)
    else:
        attempts = (_existence(case, _widened(repair, factor), sobolev) for factor in _WIDENINGS)
        existence = next((each for each in attempts if each.answer is Answer.WITHIN_TOLERANCE), None)
        if existence is None or existence.target is None:
            return None
        result = compare(case, Fit.of(existence.target, case.shapes), [], sobolev)
        result = replace(result, reason=f"{result.reason}: no other repair gives a valid bank")
        result = with_distance(result, case, masks, existence.answer)
    return result if any(fault.index for fault in result.faults) else None


def _widened(masks: Sequence[Lowpass], factor: int) -> list[Lowpass]:
    """Scaled and aligned afresh, since the slip may have misled both."""
    plain = [Lowpass.of(x.taps, [room * factor for room in x.tolerances], x.factor_square) for x in masks]
    return lowpasses_of(plain, Resemblance.TIGHT)


def _is_far(result: Result) -> bool:
    return result.max_error is not None and result.max_error > 100 * (result.tolerance or 0)


def _synthesis_first(case: Case) -> list[Lowpass]:
    """The filters as lowpasses. Those made from the synthesis mask, rec_lo and dec_hi, come first."""
    usual = ("dec", "dec", "rec", "rec") if len(case.values) == 4 else (None,) * len(case.values)
    sides = [each.side or side for each, side in zip(case.table.filters, usual, strict=True)]
    ranks = [
        1 if side is None else 2 * ((side == "dec") != is_highpass(taps))
        for side, taps in zip(sides, case.values, strict=True)
    ]
    return [
        Lowpass.of(case.values[i], case.tolerances[i], case.table.filters[i].factor_square)
        for i in sorted(range(len(ranks)), key=ranks.__getitem__)
    ]


def _bits(case: Case, masks: Sequence[Lowpass], sobolev: bool) -> int:
    length = max(len(each.taps) for each in masks)
    return max(case.accuracy.bits, bits_needed(length) if sobolev and length <= MAX_SOBOLEV_TAPS else 0)


def _existence(case: Case, masks: Sequence[Lowpass], sobolev: bool) -> Existence:
    return valid_bank_within(masks, _bits(case, masks, sobolev), len(case.values) == 1, case.is_coarse)


def _matched(case: Case, fit: Fit, sobolev: bool) -> Result:
    names = names_of(fit, case.table, case.claimed)
    if names[0] != fit.target.spec:
        fit = Fit.of(Target.named(names[0], SEARCH_BITS), case.shapes)
    if case.accuracy.bits > SEARCH_BITS:
        fit = Fit(Target.named(names[0], case.accuracy.bits), fit.overlays)
    return compare(case, fit, names, sobolev)


def _is_telling(loose: Result) -> bool:
    """A coarse table is given a name only if it could be that bank, rounded."""
    if loose.verdict is not Verdict.UNDECIDED:
        return True
    return loose.max_error is not None and loose.tolerance is not None and loose.max_error <= loose.tolerance
