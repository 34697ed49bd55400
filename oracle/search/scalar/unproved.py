"""The result for a table near which no exact bank is known."""

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from ....properties import Outcome, Status
from ...base.figures import figure, lower_bound, upper_bound
from ...kernel.claims import findings_of
from ...kernel.distance import least_distance
from ...kernel.outcomes import properties_of, with_delay
from ...kernel.views import Views
from ...model.results import Fault, Result, Verdict
from ...verdicts.diagnosis import TOO_COARSE
from ...verdicts.summary import common_factor
from ..shape import log2
from .case import Case
from .existence import MAX_PROVED_DIGITS, MAX_PROVED_TAPS, Answer
from .lowpasses import Lowpass, excess_gain
from .matching import SEARCH_BITS
from .overlay import SNAP

_REASONS = {
    Answer.NEEDS_DUAL: "this symmetric filter is not orthogonal and not in the catalogue: give its dual too",
    Answer.NEEDS_SCALE: (
        "this is near a valid bank but for its scale, "
        "which outside the catalogue must be a power of sqrt 2: normalise it"
    ),
    Answer.TOO_FEW_TAPS: "too few taps to tell a filter bank from chance",
    Answer.TOO_LARGE: (
        f"outside the catalogue, proofs are limited to {MAX_PROVED_TAPS} taps and {MAX_PROVED_DIGITS} digits"
    ),
    Answer.UNKNOWN: "a valid bank nearby could be neither proved nor refuted",
}
_WITHOUT_A_DISTANCE = (Answer.WITHIN_TOLERANCE, Answer.NEEDS_DUAL, Answer.TOO_FEW_TAPS, Answer.TOO_COARSE)


def unproved(case: Case, answer: Answer, lowpasses: Sequence[Lowpass]) -> Result:
    table = case.table
    views = Views.of_lowpasses(lowpasses, max(case.accuracy.bits, SEARCH_BITS))
    outcomes = with_delay(properties_of(views, is_close=False), None)
    result = Result(
        table.name,
        table.source,
        Verdict.UNDECIDED,
        _REASONS.get(answer, TOO_COARSE),
        tolerance=upper_bound(
            max(
                common_factor(each) * max(rooms)
                for each, rooms in zip(table.filters, case.tolerances, strict=True)
            )
        ),
        findings=tuple(findings_of(table.claims, views.within_tolerance, outcomes)),
        properties=outcomes,
    )
    if answer is not Answer.REFUTED or case.is_coarse:
        return result
    wanted = _kind(lowpasses)
    residual = figure(outcomes[f"{wanted}ity"].residual or fmpq())
    message = f"the residual of the {wanted}ity equations is {residual}"
    fault = Fault(table.filters[0].name, (), residual, "0", f"not-{wanted}", message)
    reason = f"it matches nothing in the catalogue, and is not {wanted} to within 1/1000"
    return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault,))


def misscaled(case: Case, masks: Sequence[Lowpass]) -> Result:
    """Of a bank that is valid once it is normalised. A scale within 1% of a usual one is meant as that."""
    result = unproved(case, Answer.NEEDS_SCALE, masks)
    log_factor = log2(excess_gain(masks)) / 4
    if abs(log_factor) > SNAP or case.is_coarse:
        return result
    factor = f"{2**log_factor:.4f}"
    message = f"the taps are about {factor} times those of a valid bank"
    fault = Fault(case.table.filters[0].name, (), factor, "1", "scale", message)
    result = replace(result, verdict=Verdict.FAULTY, reason="the scale is wrong", faults=(fault,))
    return with_distance(result, case, masks, Answer.NEEDS_SCALE)


def with_distance(result: Result, case: Case, masks: Sequence[Lowpass], answer: Answer) -> Result:
    """Adds how near a valid bank can be at best. A lone half of a pair has no such distance."""
    if answer in _WITHOUT_A_DISTANCE:
        return result
    blur = max(tap.radius for each in case.table.filters for tap in each.taps)
    distance = least_distance(masks, max(case.accuracy.bits, SEARCH_BITS), blur)
    if not distance:
        return result
    bound, reason = lower_bound(distance), result.reason
    if result.verdict is Verdict.IMPRECISE and answer is Answer.NEARBY and result.max_error:
        reason = f"a valid bank is within {figure(result.max_error)}"
    if not any(fault.index for fault in result.faults):
        reason += f"; no {_kind(masks)} bank is within {figure(bound)}"
    return replace(result, reason=reason, min_distance=bound)


def _kind(masks: Sequence[Lowpass]) -> str:
    return "orthogonal" if len(masks) == 1 else "biorthogonal"


def without_orthonormal_shifts(result: Result, name: str) -> Result:
    """The taps may be orthogonal, but no filter with their zeros has orthonormal shifts."""
    reason = "the shifts of its scaling function are not orthonormal"
    fault = Fault(name, (), "not orthonormal", "orthonormal", "not-orthonormal", reason)
    outcome = result.properties["orthonormal_shifts"]
    if outcome.status is not Status.REFUTED:
        outcome = Outcome(Status.REFUTED, outcome.residual, {"reason": "the filter is stretched"})
    return replace(
        result,
        verdict=Verdict.FAULTY,
        reason=reason,
        faults=(*result.faults, fault),
        properties={**result.properties, "orthonormal_shifts": outcome},
    )
