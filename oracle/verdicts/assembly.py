"""Puts together a result from what the kernel says of a lead. Every kind of bank goes this one way."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...properties import Outcome, Status
from ..base.figures import figure, lower_bound, upper_bound
from ..kernel import Judgement, Refutation, check, refute
from ..kernel.kind import Doubt
from ..kernel.lone_masks import own_exponent
from ..model.compared import ComparedFilter
from ..model.results import Caution, Fault, Result, Verdict
from ..model.table import Table
from ..search.lead import Lead
from .diagnosis import Diagnosis, diagnose, diagnose_by_band
from .summary import with_errors

_SELF_EXPLAINING = ("name", "missing", "incomplete", "not-orthonormal", "delay")


def assembled(table: Table, lead: Lead, digits: int | None, sobolev: bool) -> Result:
    """The result. It is certified only if the kernel passes the table."""
    result = _judged(table, lead, digits, sobolev)
    if not sobolev or (result.witness and result.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)):
        return result
    # A bank that the table only resembles says little about its smoothness.
    outcomes = {
        name: _described(each, {"reason": "of the exact bank"} if name.endswith("sobolev_exponent") else {})
        for name, each in result.properties.items()
    }
    is_its_own = result.witness is None or (len(table.filters) == 1 and result.max_error != 0)
    return replace(result, properties=outcomes | (own_exponent(table, digits) if is_its_own else {}))


def _judged(table: Table, lead: Lead, digits: int | None, sobolev: bool) -> Result:
    nothing = Result(table.name, table.source, Verdict.UNDECIDED, lead.reason, table=table)
    judgement = check(table, lead.proposal, digits) if lead.proposal else None
    if judgement is not None and judgement.is_whole:
        result = _compared(nothing, judgement, lead, sobolev)
        if result.verdict is Verdict.FAULTY and lead.explanation:
            fault, reason = lead.explanation
            return replace(nothing, verdict=Verdict.FAULTY, reason=reason, faults=(fault,))
        if result.verdict is Verdict.CERTIFIED or not (lead.reading and lead.has_distance):
            return result
        if result.verdict is Verdict.IMPRECISE and not lead.is_unique and result.max_error:
            result = replace(result, reason=f"a valid bank is within {figure(result.max_error)}")
        return _with_distance(result, refute(table, lead.reading, digits))
    if lead.reading is None:
        return nothing
    refutation = refute(table, lead.reading, digits)
    result = _refuted(nothing, refutation, lead)
    if judgement is not None:
        result = _with_a_part(result, _compared(nothing, judgement, lead, False))
    elif refutation.misnamed:
        faults = (refutation.misnamed, *result.faults)
        return replace(result, verdict=Verdict.FAULTY, reason=refutation.misnamed.message, faults=faults)
    return result


def _compared(nothing: Result, judgement: Judgement, lead: Lead, sobolev: bool) -> Result:
    kind, filters = judgement.kind, judgement.filters
    assert lead.match is None or lead.match.spec == str(kind.spec)
    diagnosis = (diagnose_by_band if lead.is_by_elimination else diagnose)(filters, lead.is_unique)
    # A cut filter has few properties of the whole, so those of a table are judged on its own numbers.
    is_cut = filters[0].exact.is_cut
    is_imprecise = diagnosis is not None and diagnosis.verdict is Verdict.IMPRECISE
    outcomes = judgement.outcomes(is_imprecise and lead.is_unique and kind.spec is not None and not is_cut)
    outcomes = {name: _described(each, lead.details.get(name, {})) for name, each in outcomes.items()}
    veto = lead.veto(judgement, outcomes) if lead.veto and (diagnosis is None or is_imprecise) else None
    decided = _decided(judgement, diagnosis, veto.reason if veto else None)
    reason = decided.reason + ", as a truncation of an infinite filter" * (
        is_cut and decided.verdict is Verdict.CERTIFIED
    )
    errors = [
        f"{name.replace('_', ' ')} {x.details['max_error']}"
        for name, x in outcomes.items()
        if "max_error" in x.details
    ]
    if errors and decided.verdict is Verdict.IMPRECISE:
        reason += f" (largest errors: {', '.join(errors)})"
    doubts = veto.undecided if veto else {}
    undecided = {
        name: Outcome(Status.UNDECIDED, outcomes[name].residual, {"reason": why})
        for name, why in doubts.items()
    }
    is_bank = decided.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)
    result = replace(
        nothing,
        verdict=decided.verdict,
        reason="; ".join([reason, *lead.remarks]),
        match=lead.match,
        witness=kind.statement,
        faults=tuple(decided.faults),
        findings=tuple(judgement.findings(outcomes, lead.is_sure)),
        properties={**outcomes, **undecided, **(kind.smoothness() if sobolev else {})},
        warnings=(*judgement.remarks(Caution), *lead.warnings) if is_bank else (),
        gain=None if kind.gain == "1" else kind.gain,
        unseen=kind.unseen,
        taps=[ComparedFilter(each.name, each.taps, each.indices, each.placement) for each in filters],
        masks=kind.masks,
        proposal=lead.proposal,
    )
    return with_errors(result, filters)


def _described(outcome: Outcome, details: Mapping[str, object]) -> Outcome:
    return replace(outcome, details={**details, **outcome.details}) if details else outcome


def _decided(judgement: Judgement, diagnosis: Diagnosis | None, veto: str | None) -> Diagnosis:
    """The verdict on the whole. There is a diagnosis unless all taps are right to enough digits."""
    if judgement.certifies and veto is None:
        return Diagnosis(Verdict.CERTIFIED, "every tap is within its tolerance")
    wrong_taps = diagnosis.faults if diagnosis else ()
    # A lost or added tap moves the rest of its filter, which is no second fault.
    is_resized = any(fault.kind in ("missing", "extra") for fault in wrong_taps)
    if faults := [each for each in judgement.remarks(Fault) if not (is_resized and each.kind == "alignment")]:
        reason = _reason(faults[0], len(judgement.filters))
        besides = diagnosis and wrong_taps and faults[0].kind not in _SELF_EXPLAINING and diagnosis.reason
        return Diagnosis(
            Verdict.FAULTY, f"{reason}, and {besides}" if besides else reason, [*faults, *wrong_taps]
        )
    if diagnosis and diagnosis.verdict is not Verdict.IMPRECISE:
        return diagnosis
    doubts: Sequence[Doubt] = [*judgement.remarks(Doubt), *(() if diagnosis else judgement.unchecked_claims)]
    if reasons := [*(each.reason for each in doubts), *filter(None, [veto])]:
        return Diagnosis(Verdict.UNDECIDED, reasons[0])
    return diagnosis or Diagnosis(Verdict.UNDECIDED, "only a part of it could be compared")


def _reason(fault: Fault, filters: int) -> str:
    if fault.kind in _SELF_EXPLAINING or fault.index:
        return fault.message
    return "the filters do not fit together" if filters > 1 else "the label is wrong"


def _refuted(nothing: Result, refutation: Refutation, lead: Lead) -> Result:
    result = replace(
        nothing,
        tolerance=None if refutation.tolerance is None else upper_bound(refutation.tolerance),
        findings=tuple(refutation.findings),
        properties=refutation.outcomes,
        proposal=lead.reading,
    )
    if refutation.fault and lead.may_blame:
        fault, reason = lead.explanation or (refutation.fault, lead.preface + refutation.reason)
        result = replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault,))
    return _with_distance(result, refutation) if lead.has_distance else result


def _with_a_part(whole: Result, part: Result) -> Result:
    """Of a table whose lowpass has an exact one, and whose other filters have none."""
    assert part.match is not None
    if whole.verdict is not Verdict.FAULTY and part.verdict is Verdict.FAULTY:
        return replace(part, properties=whole.properties, max_error=None, correct_digits=None)
    reason = f"its lowpass is that of {part.match.spec}, but {whole.reason}"
    return replace(whole, reason=reason, match=part.match, faults=(*whole.faults, *part.faults))


def _with_distance(result: Result, refutation: Refutation) -> Result:
    """With how near a valid bank can be at best."""
    if not refutation.distance:
        return result
    bound = lower_bound(refutation.distance)
    is_located = any(fault.index for fault in result.faults)
    reason = result.reason + f"; no {refutation.wanted} bank is within {figure(bound)}" * (not is_located)
    return replace(result, reason=reason, min_distance=bound)
