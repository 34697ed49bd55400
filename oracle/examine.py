"""One table, from its numbers to its result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from ..properties.smoothness import MAX_TAPS, bits_needed
from ..reference.catalogue import parse_spec
from ..reference.errors import InputError
from ..reference.spec import Spec
from .arrangement import arrange
from .claims import findings_of
from .diagnose.verdict import TOO_COARSE, diagnose
from .evidence import properties_of, smoothness_of, when_misarranged, with_delay
from .figures import figure, upper_bound
from .identify.existence import MAX_PROVED_TAPS, Answer, Existence, valid_bank_near
from .identify.lowpasses import Lowpass, lowpasses_of
from .identify.matching import SEARCH_BITS, Fit, best_fit, names_of
from .identify.resemblance import Resemblance
from .identify.shape import Shape
from .identify.target import Target
from .measure import measure
from .results import Fault, Result, Verdict
from .scales import scales_of
from .summary import match_of, with_errors
from .table import Table
from .tolerance import COARSEST, Accuracy, accuracy_of
from .views import Views, as_given

_UNDECIDED = {
    Answer.NEEDS_DUAL: "this symmetric filter is not orthogonal and not in the catalogue: give its dual too",
    Answer.TOO_FEW_TAPS: "too few taps to tell a filter bank from chance",
    Answer.TOO_LARGE: f"outside the catalogue, proofs are limited to {MAX_PROVED_TAPS} taps and 1200 digits",
    Answer.UNKNOWN: "a valid bank nearby could be neither proved nor refuted",
}


@dataclass(frozen=True)
class _Case:
    table: Table
    accuracy: Accuracy
    tolerances: Sequence[Sequence[fmpq]]
    shapes: Sequence[Shape]
    claimed: Spec | None
    sobolev: bool

    @property
    def is_coarse(self) -> bool:
        pairs = zip(self.table.filters, self.tolerances, strict=True)
        return any(max(rooms) > COARSEST * max(abs(tap.value) for tap in each.taps) for each, rooms in pairs)


def examine(table: Table, digits: int | None = None, sobolev: bool = False) -> Result:
    """A close match overrules any proof that some valid bank is near, since many slips land on one."""
    accuracy = accuracy_of(table, digits)
    tolerances = [accuracy.before_matching(each.taps) for each in table.filters]
    values = [[tap.value for tap in each.taps] for each in table.filters]
    bands = [
        each.band or ("lo", "hi")[i % 2 if len(values) == 4 else 0] for i, each in enumerate(table.filters)
    ]
    shapes = [
        replace(Shape.of(taps, rooms), is_said_highpass=band == "hi")
        for taps, rooms, band in zip(values, tolerances, bands, strict=True)
    ]
    case = _Case(table, accuracy, tolerances, shapes, _known_name(table), sobolev)
    fit = best_fit(shapes, case.claimed)
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        return _matched(case, fit)
    lowpasses = lowpasses_of(list(map(Lowpass.of, values, tolerances)))
    length = max(len(each.taps) for each in lowpasses)
    bits = max(accuracy.bits, bits_needed(length) if sobolev and length <= MAX_TAPS else 0)
    existence = valid_bank_near(lowpasses, bits, len(table.filters) == 1)
    if fit and _settles_for(fit, existence, case):
        return _matched(case, fit)
    if existence.target is None:
        return _with_name_checked(case, _without_witness(case, existence, lowpasses), [])
    is_unique = existence.answer is Answer.WITHIN_TOLERANCE
    return _against(case, Fit.of(existence.target, shapes), existence.target, [], is_unique)


def _known_name(table: Table) -> Spec | None:
    try:
        return parse_spec(table.claims.name) if table.claims.name else None
    except InputError:
        return None


def _settles_for(fit: Fit, existence: Existence, case: _Case) -> bool:
    """Whether a loose match says more than the search for a valid bank did."""
    is_rounded_copy = case.is_coarse and fit.resemblance is Resemblance.ROUGH
    if existence.target is not None:
        return is_rounded_copy and not existence.target.bank.field.exact
    return is_rounded_copy or existence.answer in (Answer.REFUTED, Answer.UNKNOWN, Answer.TOO_FEW_TAPS)


def _matched(case: _Case, fit: Fit) -> Result:
    names = names_of(fit, case.table, case.claimed)
    if names[0] != fit.target.spec:
        fit = Fit.of(Target.named(names[0], SEARCH_BITS), case.shapes)
    is_precise_enough = case.accuracy.bits <= SEARCH_BITS
    return _against(
        case, fit, fit.target if is_precise_enough else Target.named(names[0], case.accuracy.bits), names
    )


def _against(case: _Case, fit: Fit, target: Target, names: Sequence[Spec], is_unique: bool = True) -> Result:
    table, accuracy = case.table, case.accuracy
    layout = arrange(table.filters, case.shapes, target, [overlay.placement for overlay in fit.overlays])
    scales = scales_of(table.filters, target, layout, accuracy)
    filters = [
        measure(each, target.masks[placement.base], placement, scale, accuracy)
        for each, placement, scale in zip(table.filters, layout.placements, scales, strict=True)
    ]
    diagnosis = diagnose(filters, accuracy, is_unique)
    is_imprecise_match = bool(names) and diagnosis.verdict is Verdict.IMPRECISE
    views = Views.of(filters, target, layout, max(accuracy.bits, SEARCH_BITS), widen=is_imprecise_match)
    is_close = is_imprecise_match or all(tap.is_within for each in filters for tap in each.taps)
    outcomes = with_delay(properties_of(views, is_close), layout.delay)
    verdict, reason = diagnosis.verdict, diagnosis.reason
    if layout.faults:
        misfit = "the filters do not fit together" if len(filters) > 1 else "the label is wrong"
        verdict, reason = Verdict.FAULTY, f"{misfit}, and {reason}" if diagnosis.faults else misfit
        readings = as_given(filters, layout, views.bits) if layout.channels() else []
        outcomes = when_misarranged(outcomes, readings) if len(filters) > 1 else outcomes
    if case.sobolev:
        outcomes |= smoothness_of(target, sorted({each.placement.base for each in filters}))
    subject = views.exact if names and views.exact else views.within_tolerance
    result = Result(
        table.name,
        table.source,
        verdict,
        reason,
        match_of(names, filters, target, layout) if names else None,
        target.bank.witness.statement if target.bank.witness else "exact arithmetic on the taps as given",
        faults=(*layout.faults, *diagnosis.faults),
        findings=tuple(
            findings_of(table.claims, target.bank if case.claimed in names else subject, outcomes)
        ),
        properties=outcomes,
    )
    return with_errors(_with_name_checked(case, result, names), filters, accuracy)


def _without_witness(case: _Case, existence: Existence, lowpasses: Sequence[Lowpass]) -> Result:
    table = case.table
    views = Views.of_lowpasses(lowpasses, max(case.accuracy.bits, SEARCH_BITS))
    outcomes = with_delay(properties_of(views, is_close=False), None)
    result = Result(
        table.name,
        table.source,
        Verdict.UNDECIDED,
        _UNDECIDED.get(existence.answer, TOO_COARSE),
        tolerance=upper_bound(max(map(max, case.tolerances))),
        findings=tuple(findings_of(table.claims, views.within_tolerance, outcomes)),
        properties=outcomes,
    )
    name = table.filters[0].name
    if existence.answer is Answer.NOT_ORTHONORMAL:
        fault = Fault(
            name,
            (),
            "zeros between the taps",
            "a scaling function with orthonormal shifts",
            "not-orthonormal",
        )
        reason = "the shifts of its scaling function are not orthonormal"
        return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault,))
    if existence.answer is Answer.REFUTED and not case.is_coarse:
        wanted = "orthogonal" if len(lowpasses) == 1 else "biorthogonal"
        residual = outcomes[f"{wanted}ity"].residual
        fault = Fault(name, (), f"a residual of {figure(residual or fmpq())}", "0", f"not-{wanted}")
        reason = f"it matches nothing in the catalogue, and no {wanted} bank is within 1/1000 of it"
        return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault,))
    return (
        replace(result, reason=TOO_COARSE)
        if case.is_coarse and existence.answer is Answer.UNKNOWN
        else result
    )


def _with_name_checked(case: _Case, result: Result, names: Sequence[Spec]) -> Result:
    if case.claimed is None or case.claimed in names:
        return result
    actual = str(names[0]) if names else "some other bank"
    fault = Fault(result.name, (), str(case.claimed), actual, "name")
    reason = f"it is called {case.claimed}, and is {actual}"
    return replace(result, verdict=Verdict.FAULTY, reason=reason, faults=(fault, *result.faults))
