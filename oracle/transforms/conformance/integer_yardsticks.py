"""The yardsticks of a transform that rounds to integers."""

from collections.abc import Sequence

from ...model.conformance import TransformVerdict
from ..operations import TRANSFORMS
from .ladders import ENDS, LadderFit, candidates, named_ladders, nearest_ladder
from .subject import Subject
from .wavelet import StudiedWavelet
from .yardstick import Refusal, Yardstick


def integer_yardsticks(
    subject: Subject, wavelet: StudiedWavelet, ops: Sequence[str]
) -> dict[str, Yardstick | Refusal] | None:
    """None unless it says that it works in integers, or says nothing and rounds much as a ladder does."""
    plan = subject.plan
    is_declared = plan.precision.binary is None
    may_be_integer = wavelet.probes[subject.mode].response.rounds and not (
        plan.is_precision_stated or plan.is_strict
    )
    if not (is_declared or may_be_integer):
        return None
    if not named_ladders(subject.wavelet):
        reason = "JPEG 2000 and VC-2 have no rounded ladder of this bank"
        return dict.fromkeys(ops, Refusal(TransformVerdict.UNDECIDED, reason)) if is_declared else None
    if subject.mode not in ENDS:
        reason = f"an integer ladder is tested only in {', '.join(ENDS)}{ladder_advice(subject)}"
        return dict.fromkeys(ops, Refusal(TransformVerdict.UNDECIDED, reason))
    fits = _fits(subject, subject.mode, ops)
    if not any(fit and fit.is_near for fit in fits.values()):
        if not is_declared:
            return None
        if any(fits.values()) and wavelet.claim is None:
            reason = "it is near no rounded ladder of JPEG 2000 or VC-2"
            return dict.fromkeys(ops, Refusal(TransformVerdict.UNDECIDED, reason))
    fallback = next(
        (fit.scheme for fit in fits.values() if fit), next(candidates(subject, subject.mode, False))
    )
    remark = "" if is_declared else "it rounds to integers, and was held to the rounded ladder"
    no_adjoint = Refusal(TransformVerdict.UNSUPPORTED, "a transform that rounds has no transpose")
    return {
        op: Yardstick(fit.scheme if fit else fallback, remark=remark)
        if TRANSFORMS[op].is_forward or TRANSFORMS[op].is_inverse
        else no_adjoint
        for op, fit in fits.items()
    }


def _fits(subject: Subject, mode: str, ops: Sequence[str]) -> dict[str, LadderFit | None]:
    """Lines share one ladder. So do images, which may have a bit shift and an order of axes of their own."""
    usable = [op for op in ops if TRANSFORMS[op].is_forward or TRANSFORMS[op].is_inverse]
    is_image = {op: any(len(size.transformed) > 1 for size in TRANSFORMS[op].sizes.sweep) for op in ops}
    line = nearest_ladder(
        subject, [op for op in usable if not is_image[op]], [*candidates(subject, mode, False)]
    )
    schemes = [*candidates(subject, mode, True)]
    if line and line.is_near:
        schemes = [each for each in schemes if each.is_like(line.scheme)]
    image = nearest_ladder(subject, [op for op in usable if is_image[op]], schemes)
    return {op: image if is_image[op] else line for op in ops}


def ladder_advice(subject: Subject) -> str:
    """Which ladder it is exactly, and how to have that accepted. Nothing if it is none."""
    ops = [op for op in subject.plan.offer.ops if op in TRANSFORMS and not TRANSFORMS[op].is_stationary]
    for mode in ([subject.mode] if subject.mode in ENDS else ENDS) if named_ladders(subject.wavelet) else ():
        for fit in _fits(subject, mode, ops).values():
            if fit and not fit.total_error:
                how = "which --precision integer accepts" if mode == subject.mode else f"in the mode {mode}"
                return f": it is {fit.scheme.ladder.title}, {how}"
    return ""
