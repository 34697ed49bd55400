"""The result for a table that the catalogue does not hold: a valid bank near it, a repair, or neither."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from ....properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ...model.bands import is_highpass
from ...model.results import Result, Verdict
from ..shape import log2
from .case import Case
from .comparison import compare, matched
from .existence import MAX_PROVED_TAPS, Answer, Existence, valid_bank_nearby, valid_bank_within
from .lowpasses import Lowpass, excess_gain, lowpasses_of
from .matching import Fit, best_fit
from .mending import mended
from .overlay import SNAP
from .resemblance import Resemblance
from .target import rational_root
from .unproved import misscaled, unproved, with_distance, without_orthonormal_shifts

_UNEXPLAINED = (Answer.REFUTED, Answer.UNKNOWN, Answer.TOO_COARSE)
# Of the tolerances after a repair. A small residual does not mean that a valid bank is as near.
_WIDENINGS = (1, 4, 32)
SHORT_DIGITS = 6


def masks_of(case: Case, copies: Resemblance = Resemblance.STRONG) -> list[Lowpass]:
    return lowpasses_of(_synthesis_first(case), copies)


def outside_the_catalogue(case: Case, masks: Sequence[Lowpass], loose: Fit | None) -> Result:
    existence = _existence(case, masks)
    for reading in _readings(case, masks) if existence.answer in _UNEXPLAINED else ():
        if (repaired := _repaired(case, reading)) is not None:
            return repaired
    if existence.answer in (Answer.REFUTED, Answer.TOO_COARSE) and _lacks_only_its_scale(case, masks):
        return misscaled(case, masks)
    if existence.answer is Answer.UNKNOWN:
        existence = valid_bank_nearby(masks, _bits(case, masks))
    # A table that is too short to be trusted has still passed the equations, so a few taps do not match it.
    is_short = existence.answer is Answer.TOO_FEW_TAPS
    if loose and (existence.answer in _UNEXPLAINED or (is_short and loose.resemblance >= Resemblance.ROUGH)):
        result = matched(case, loose)
        if _is_telling(result):
            return result
    if existence.target is None:
        result = unproved(case, existence.answer, masks)
    else:
        is_unique = existence.answer is not Answer.NEARBY
        result = compare(case, Fit.of(existence.target, case.shapes), [], is_unique)
    if existence.answer is Answer.NOT_ORTHONORMAL:
        return without_orthonormal_shifts(result, case.table.filters[0].name)
    return with_distance(result, case, masks, existence.answer)


def as_valid(case: Case, masks: Sequence[Lowpass]) -> Result | None:
    """The result, if it is that the table is certified outside the catalogue."""
    existence = _existence(case, masks)
    if existence.target is None or existence.answer is not Answer.WITHIN_TOLERANCE:
        return None
    result = compare(case, Fit.of(existence.target, case.shapes), [])
    return result if result.verdict is Verdict.CERTIFIED else None


def _lacks_only_its_scale(case: Case, masks: Sequence[Lowpass]) -> bool:
    """A scale near a usual one may be that of a damaged table, so the taps must then fit their tolerance."""
    gain = excess_gain(masks)
    factor = gain if len(masks) == 2 else rational_root(gain)
    assert factor is not None
    rescaled = [*masks[:-1], replace(masks[-1], square=masks[-1].square / factor)]
    answer = _existence(case, rescaled).answer
    if answer is Answer.UNKNOWN and abs(log2(gain)) > 4 * SNAP:
        answer = valid_bank_nearby(rescaled, _bits(case, masks)).answer
    return answer in (Answer.WITHIN_TOLERANCE, Answer.NEARBY)


def _readings(case: Case, masks: Sequence[Lowpass]) -> Iterator[Sequence[Lowpass]]:
    """Integers and short decimals may be meant exactly, or be rounded."""
    if case.accuracy.digits <= SHORT_DIGITS and any(any(each.tolerances) for each in masks):
        yield [replace(each, tolerances=[fmpq()] * len(each.taps)) for each in masks]
    if not case.is_coarse:
        yield masks


def _repaired(case: Case, masks: Sequence[Lowpass]) -> Result | None:
    """The table beside the bank that it is but for one slip, if only one slip can explain it."""
    if max(len(each.taps) for each in masks) > MAX_PROVED_TAPS or not (repair := mended(masks)):
        return None
    # The slip may have hidden a bank of the catalogue, such as an unusual spectral factor.
    known = best_fit([each.shape for each in repair], None)
    if known and known.resemblance >= Resemblance.STRONG and not known.target.is_truncation:
        result = matched(case, Fit.of(known.target, case.shapes))
    else:
        attempts = (_existence(case, _widened(repair, factor)) for factor in _WIDENINGS)
        existence = next((each for each in attempts if each.answer is Answer.WITHIN_TOLERANCE), None)
        if existence is None or existence.target is None:
            return None
        result = compare(case, Fit.of(existence.target, case.shapes), [])
        result = replace(result, reason=f"{result.reason}; no other repair fits")
        result = with_distance(result, case, masks, Answer.UNKNOWN)
    return result if any(fault.index for fault in result.faults) else None


def _widened(masks: Sequence[Lowpass], factor: int) -> list[Lowpass]:
    """Scaled and aligned afresh, since the slip may have misled both."""
    plain = [Lowpass.of(x.taps, [room * factor for room in x.tolerances], x.factor_square) for x in masks]
    return lowpasses_of(plain, Resemblance.TIGHT)


def _is_telling(loose: Result) -> bool:
    """A coarse table is given a name only if it could be that bank, rounded."""
    if loose.verdict is not Verdict.UNDECIDED:
        return True
    return loose.max_error is not None and loose.tolerance is not None and loose.max_error <= loose.tolerance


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


def _bits(case: Case, masks: Sequence[Lowpass]) -> int:
    length = max(len(each.taps) for each in masks)
    return max(case.accuracy.bits, bits_needed(length) if case.sobolev and length <= MAX_SOBOLEV_TAPS else 0)


def _existence(case: Case, masks: Sequence[Lowpass]) -> Existence:
    return valid_bank_within(masks, _bits(case, masks), len(case.values) == 1, case.is_coarse)
