"""The result for a table that has an exact bank to be compared with."""

from collections.abc import Sequence

from ....reference.spec import Spec
from ...kernel.claims import findings_of
from ...kernel.errors import measure
from ...kernel.outcomes import properties_of, smoothness_of, when_misarranged, with_delay
from ...kernel.views import Views, as_given
from ...model.results import Result, Verdict
from ...verdicts.compared import exact_masks, two_channel_filters
from ...verdicts.diagnosis import diagnose
from ...verdicts.summary import match_of, with_errors
from .arrangement import arrange
from .case import Case
from .matching import SEARCH_BITS, Fit
from .names import names_of
from .resemblance import Resemblance
from .scales import scales_of
from .target import Target


def matched(case: Case, fit: Fit) -> Result:
    names = names_of(fit, case.table, case.claimed)
    if names[0] != fit.target.spec:
        fit = Fit.of(Target.named(names[0], SEARCH_BITS), case.shapes)
    if case.accuracy.bits > SEARCH_BITS:
        fit = Fit(Target.named(names[0], case.accuracy.bits), fit.overlays)
    return compare(case, fit, names)


def compare(case: Case, fit: Fit, names: Sequence[Spec], is_unique: bool = True) -> Result:
    """`names` is empty outside the catalogue. `is_unique` is false if many exact banks are as near."""
    table, accuracy, target = case.table, case.accuracy, fit.target
    layout = arrange(table.filters, case.shapes, target, [overlay.placement for overlay in fit.overlays])
    scales = scales_of(table.filters, target, layout, accuracy)
    filters = [
        measure(each, target.masks[placement.base], placement, scale, accuracy)
        for each, placement, scale in zip(table.filters, layout.placements, scales, strict=True)
    ]
    diagnosis = diagnose(filters, accuracy, is_unique)
    verdict, reason = diagnosis.verdict, diagnosis.reason

    if target.is_truncation and verdict is Verdict.CERTIFIED:
        reason += ", as a truncation of an infinite filter"
    # A cut filter has few properties of the whole, so those of a table are judged on its own numbers.
    is_whole_match = bool(names) and not target.is_truncation
    is_imprecise_match = is_whole_match and verdict is Verdict.IMPRECISE
    views = Views.of(filters, target, layout, max(accuracy.bits, SEARCH_BITS), widen=is_imprecise_match)
    is_close = is_imprecise_match or all(tap.is_within for each in filters for tap in each.taps)
    outcomes = with_delay(properties_of(views, is_close), layout.delay)
    # A lost or added tap moves the rest of its filter, which is no second fault.
    is_resized = any(fault.kind in ("missing", "extra") for fault in diagnosis.faults)
    misfits = [fault for fault in layout.faults if not (is_resized and fault.kind == "alignment")]
    if misfits:
        misfit = "the filters do not fit together" if len(filters) > 1 else "the label is wrong"
        verdict, reason = Verdict.FAULTY, f"{misfit}, and {reason}" if diagnosis.faults else misfit
    if layout.faults and len(filters) > 1:
        outcomes = when_misarranged(
            outcomes, as_given(filters, layout, views.bits) if layout.channels() else []
        )
    if case.sobolev:
        outcomes |= smoothness_of(target, sorted({each.placement.base for each in filters}))

    # Claims are held against a sure match, so that a wrong tap is not reported a second time.
    if is_whole_match and views.exact and fit.resemblance >= Resemblance.STRONG:
        subject = target.bank if case.claimed in names else views.exact
    else:
        subject = views.within_tolerance
    result = Result(
        table.name,
        table.source,
        verdict,
        reason,
        match_of(names, filters, target, layout) if names else None,
        target.bank.witness.statement if target.bank.witness else "exact arithmetic on the taps as given",
        faults=(*misfits, *diagnosis.faults),
        findings=tuple(findings_of(table.claims, subject, outcomes)),
        properties=outcomes,
        taps=two_channel_filters(filters, layout.roles),
        masks=exact_masks(target),
    )
    return with_errors(result, filters, accuracy)
