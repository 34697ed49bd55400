"""The lead for a table that the catalogue does not hold: a valid bank near it, a repair, or neither."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from ....properties.smoothness import MAX_SOBOLEV_TAPS, bits_needed
from ...kernel.kinds.two_channel.lowpass import Lowpass
from ...kernel.remarks import TOO_FEW_TAPS
from ...kernel.scales import rational_root
from ...model.bands import is_highpass
from ...model.results import Fault, Result, Verdict
from ..frames.moduli import frame_of
from ..lead import NEITHER, TOO_COARSE, Lead
from ..shape import log2
from .case import Case
from .existence import (
    MAX_PROVED_DIGITS,
    MAX_PROVED_TAPS,
    Answer,
    Existence,
    valid_bank_nearby,
    valid_bank_within,
)
from .leads import matched, proposed, reading_of
from .lowpasses import excess_gain, lowpasses_of
from .matching import Fit, best_fit
from .mending import mended
from .overlay import SNAP
from .resemblance import Resemblance
from .target import Target, shape_of

_UNEXPLAINED = (Answer.REFUTED, Answer.UNKNOWN, Answer.TOO_COARSE)
_WITHOUT_A_DISTANCE = (
    Answer.WITHIN_TOLERANCE,
    Answer.NOT_ORTHONORMAL,
    Answer.NEEDS_DUAL,
    Answer.TOO_FEW_TAPS,
    Answer.TOO_COARSE,
)
_REASONS = {
    Answer.NEEDS_DUAL: "this symmetric filter is not orthogonal and not in the catalogue: give its dual too",
    Answer.TOO_FEW_TAPS: TOO_FEW_TAPS,
    Answer.TOO_LARGE: (
        f"outside the catalogue, proofs are limited to {MAX_PROVED_TAPS} taps and {MAX_PROVED_DIGITS} digits"
    ),
    Answer.UNKNOWN: NEITHER,
}
_NEEDS_SCALE = (
    "this is near a valid bank but for its scale, "
    "which outside the catalogue must be a power of sqrt 2: normalise it"
)
# Of the tolerances after a repair. A small residual does not mean that a valid bank is as near.
_WIDENINGS = (1, 4, 32)
SHORT_DIGITS = 6


def masks_of(case: Case, copies: Resemblance = Resemblance.STRONG) -> list[Lowpass]:
    """The one or two lowpass masks behind the table's filters."""
    return lowpasses_of(_synthesis_first(case), copies)


def outside_the_catalogue(case: Case, masks: Sequence[Lowpass], loose: Fit | None) -> Lead:
    """`loose` is a catalogue bank that the table is somewhat like. It serves if nothing else does."""
    existence = _existence(case, masks)
    if existence.answer is Answer.REFUTED and len(case.values) == 1 and (frame := frame_of(case.values[0])):
        reason = f"it has the modulus of the lowpass of {frame}: give its two highpasses too"
        return Lead(None, reading_of(masks), reason, may_blame=False, has_distance=False)
    if existence.answer in _UNEXPLAINED and (repaired := with_one_slip(case, masks)):
        return repaired
    if existence.answer in (Answer.REFUTED, Answer.TOO_COARSE) and _lacks_only_its_scale(case, masks):
        return _misscaled(case, masks)
    if existence.answer is Answer.UNKNOWN:
        existence = valid_bank_nearby(masks, _bits(case, masks))
    answer = existence.answer
    # A table that is too short to be trusted has still passed the equations, so a few taps do not match it.
    is_short = answer is Answer.TOO_FEW_TAPS
    if loose and (answer in _UNEXPLAINED or (is_short and loose.resemblance >= Resemblance.ROUGH)):
        lead = matched(case, loose)
        if _is_telling(case.preview(lead)):
            return lead
    return Lead(
        proposed(case, Fit.of(existence.target, case.shapes)) if existence.target else None,
        reading_of(masks),
        _REASONS.get(answer, TOO_COARSE if case.is_coarse else NEITHER),
        may_blame=answer in (Answer.REFUTED, Answer.NOT_ORTHONORMAL),
        has_distance=answer not in _WITHOUT_A_DISTANCE,
        preface="it matches nothing in the catalogue, and " * (answer is Answer.REFUTED),
        is_unique=answer is not Answer.NEARBY,
    )


def as_valid(case: Case, masks: Sequence[Lowpass]) -> Lead | None:
    """The lead, if it certifies the table outside the catalogue."""
    existence = _existence(case, masks)
    if existence.target is None or existence.answer is not Answer.WITHIN_TOLERANCE:
        return None
    lead = _beside(case, existence.target)
    return lead if case.preview(lead).verdict is Verdict.CERTIFIED else None


def _beside(case: Case, target: Target) -> Lead:
    return Lead(proposed(case, Fit.of(target, case.shapes)))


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


def _misscaled(case: Case, masks: Sequence[Lowpass]) -> Lead:
    """Of a bank that is valid once it is normalised. A scale within 1% of a usual one is meant as that."""
    log_factor = log2(excess_gain(masks)) / 4
    is_meant, factor = abs(log_factor) <= SNAP and not case.is_coarse, f"{2**log_factor:.4f}"
    message = f"the taps are about {factor} times those of a valid bank"
    explanation = Fault(case.table.filters[0].name, (), factor, "1", "scale", message), "the scale is wrong"
    return Lead(None, reading_of(masks), _NEEDS_SCALE, is_meant, is_meant, explanation=explanation)


def with_one_slip(case: Case, masks: Sequence[Lowpass]) -> Lead | None:
    """The lead to a bank that the table is but for one slip, if the equations allow no other."""
    return next(filter(None, (_repaired(case, each) for each in _readings(case, masks))), None)


def _readings(case: Case, masks: Sequence[Lowpass]) -> Iterator[Sequence[Lowpass]]:
    """Integers and short decimals may be meant exactly, or be rounded."""
    if case.accuracy.digits <= SHORT_DIGITS and any(any(each.tolerances) for each in masks):
        yield [replace(each, tolerances=[fmpq()] * len(each.taps)) for each in masks]
    if not case.is_coarse:
        yield masks


def _repaired(case: Case, masks: Sequence[Lowpass]) -> Lead | None:
    """The bank that the table is but for one slip, if only one slip can explain it."""
    if max(len(each.taps) for each in masks) > MAX_PROVED_TAPS or not (repair := mended(masks)):
        return None
    # The slip may have hidden a bank of the catalogue, such as an unusual spectral factor.
    known = best_fit(list(map(shape_of, repair)), None)
    if known and known.resemblance >= Resemblance.STRONG and not known.target.is_truncation:
        lead = _if_it_blames(case, matched(case, Fit.of(known.target, case.shapes)))
        if lead or not (known.target.spec and known.target.spec.family.drift):
            return lead
    attempts = (_existence(case, _widened(repair, factor)) for factor in _WIDENINGS)
    existence = next((each for each in attempts if each.answer is Answer.WITHIN_TOLERANCE), None)
    if existence is None or existence.target is None:
        return None
    beside = _beside(case, existence.target)
    return _if_it_blames(case, replace(beside, reading=reading_of(masks), remarks=["no other repair fits"]))


def _if_it_blames(case: Case, lead: Lead) -> Lead | None:
    return lead if any(fault.index for fault in case.preview(lead).faults) else None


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
        Lowpass.of(case.values[i], case.tolerances[i], case.table.filters[i].factor_square, i)
        for i in sorted(range(len(ranks)), key=ranks.__getitem__)
    ]


def _bits(case: Case, masks: Sequence[Lowpass]) -> int:
    length = max(len(each.taps) for each in masks)
    is_smooth = case.context.sobolev and length <= MAX_SOBOLEV_TAPS
    return max(case.accuracy.bits, bits_needed(length) if is_smooth else 0)


def _existence(case: Case, masks: Sequence[Lowpass]) -> Existence:
    return valid_bank_within(masks, _bits(case, masks), len(case.values) == 1, case.is_coarse)
