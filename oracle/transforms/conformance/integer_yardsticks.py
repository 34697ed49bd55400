"""The yardsticks of a transform that rounds to integers."""

from collections.abc import Sequence
from dataclasses import replace

from ....reference.transform.integer import LADDERS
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
        if any(fits.values()) and len(named_ladders(subject.wavelet)) == len(LADDERS):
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
    """All share their steps. Images and arrays with `axes` may each have their bit shift and order."""
    groups: dict[tuple[bool, bool], list[str]] = {}
    for op in ops:
        operation = TRANSFORMS[op]
        groups.setdefault(
            (len(operation.sizes.of_line(1).shape) > 1, "axes" in operation.parameters), []
        ).append(op)
    fits: dict[str, LadderFit | None] = {}
    for (is_image, has_axes), members in groups.items():
        schemes = [*candidates(subject, mode, is_image or has_axes)]
        schemes += [replace(each, follows_request=True) for each in schemes if has_axes]
        if known := next((fit for fit in fits.values() if fit and fit.is_near), None):
            schemes = [each for each in schemes if each.is_like(known.scheme)]
        usable = [op for op in members if TRANSFORMS[op].is_forward or TRANSFORMS[op].is_inverse]
        fits |= dict.fromkeys(members, nearest_ladder(subject, usable, schemes))
    return fits


def ladder_advice(subject: Subject) -> str:
    """Which ladder it is exactly, and how to have that accepted. Nothing if it is none."""
    ops = [op for op in subject.plan.offer.ops if op in TRANSFORMS and not TRANSFORMS[op].is_stationary]
    for mode in ([subject.mode] if subject.mode in ENDS else ENDS) if named_ladders(subject.wavelet) else ():
        for fit in _fits(subject, mode, ops).values():
            if fit and not fit.total_error:
                how = "which --precision integer accepts" if mode == subject.mode else f"in the mode {mode}"
                return f": it is {fit.scheme.ladder.title}, {how}"
    return ""
