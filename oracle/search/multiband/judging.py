"""Verdicts, faults and properties, once an exact bank is found or none is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from ....properties import Status
from ....properties.lawton import MAY_NOT_BE_SIMPLE
from ....reference.algebra.balls import midpoint
from ....reference.algebra.krawczyk import largest
from ...base.figures import figure, lower_bound, upper_bound
from ...kernel.claims import findings_of
from ...kernel.tolerance import COARSEST
from ...model.results import Fault, Result, Verdict
from ...model.table import Table
from ...verdicts.diagnosis import TOO_COARSE
from ..scalar.unproved import without_orthonormal_shifts
from .arrangement import arrangement_faults
from .catalogued import Recognised
from .existence import MAX_PROVED_DIGITS, MAX_PROVED_TAPS, defects, is_provable, least_distance
from .outcomes import around, may_be_degenerate, outcomes_of
from .placed_filter import Given
from .relation import match_of, relation_of
from .roles import IS_LOWPASS, as_lowpass, by_sum_rule
from .search import Found, in_catalogue

FAR_FROM_LOWPASS = 0.5
NO_LOWPASS = "its rows are orthonormal, but there is no lowpass among them, and they are no whole bank"


@dataclass(frozen=True)
class Readings:
    """The ways in which a table may be meant, the likeliest first."""

    options: Sequence[Sequence[Given]]
    is_pair: bool = False
    is_scale_known: bool = True

    @property
    def kind(self) -> str:
        return "biorthogonal" if self.is_pair else "orthogonal"

    @cached_property
    def distance(self) -> fmpq:
        return min(least_distance(each, self.is_pair, self.is_scale_known) for each in self.options)

    def with_distance(self, result: Result) -> Result:
        if not self.distance:
            return result
        bound = lower_bound(self.distance)
        reason = f"{result.reason}; no {self.kind} bank is within {figure(bound)}"
        return replace(result, reason=reason, min_distance=bound)


def judged(table: Table, found: Found) -> Result:
    filters, bank, recognised = found.filters, found.bank, found.recognised
    is_pair, per_side = bank.analysis is not None, len(bank.synthesis)
    own = filters if is_pair else filters[:per_side]  # without a second copy of an orthogonal bank
    match = match_of(recognised, filters, per_side) if recognised else None
    assert bank.witness is not None
    result = found.comparison.result(table, filters[0], found.is_unique, bank.witness.statement, match)
    faults = list(arrangement_faults(table, filters, per_side))
    is_near = not faults and (result.verdict is Verdict.IMPRECISE or not found.comparison.misfits)
    near = around(own, is_pair)
    outcomes = outcomes_of(near, bank if is_near else None)
    result = replace(result, properties=outcomes, findings=tuple(findings_of(table.claims, near, outcomes)))
    if recognised:
        words, relation = relation_of(recognised, found.completion, is_near)
        reason = "; ".join([result.reason, *words])
        result = replace(result, reason=reason, properties=outcomes | {"relation": relation})
    elif is_near:
        result = _without_a_match(result, own, per_side, is_pair)
    return with_faults(result, faults)


def _without_a_match(result: Result, filters: Sequence[Given], per_side: int, is_pair: bool) -> Result:
    """Solving the equations is not always enough to be a wavelet bank."""
    shifts = result.properties.get("orthonormal_shifts")
    is_short = all(each.frame.shape[0] <= each.dilation for each in filters)
    if per_side == 1 and is_short and not result.properties["normalisation"]:
        return replace(result, verdict=Verdict.UNDECIDED, reason="too few taps to tell a bank from chance")
    if not is_pair and per_side < filters[0].dilation and as_lowpass(filters[0])[0] > FAR_FROM_LOWPASS:
        return replace(result, verdict=Verdict.UNDECIDED, reason=NO_LOWPASS)
    if shifts is not None and shifts.status is Status.REFUTED:
        return without_orthonormal_shifts(result, filters[0].filter.name)
    # The question stays open if only a rounded table's witness has a proof, or the matrix is too large.
    is_open = shifts is not None and (shifts.status is Status.UNDECIDED or bool(shifts and result.max_error))
    if shifts is not None and is_open and may_be_degenerate(around(filters[:1], False)):
        shifts = replace(shifts, status=Status.UNDECIDED, details={"reason": MAY_NOT_BE_SIMPLE})
        result = replace(result, properties={**result.properties, "orthonormal_shifts": shifts})
    if shifts is not None and shifts.details.get("reason") == MAY_NOT_BE_SIMPLE:
        reason = "the taps are orthogonal, but the shifts of its scaling functions may not be"
        return replace(result, verdict=Verdict.UNDECIDED, reason=reason)
    if result.verdict is Verdict.IMPRECISE and result.max_error:
        reason = f"a valid bank is within {figure(result.max_error)}"
        return Readings([filters], is_pair).with_distance(replace(result, reason=reason))
    return result


def with_faults(result: Result, faults: Sequence[Fault]) -> Result:
    if not faults:
        return result
    return replace(result, verdict=Verdict.FAULTY, reason=faults[0].message, faults=(*faults, *result.faults))


def bad_wavelets(table: Table, recognised: Recognised, filters: Sequence[Given]) -> Result:
    """The lowpass is judged alone, and the wavelets by their distance from any valid ones."""
    alone = in_catalogue(recognised, filters[:1])
    assert alone is not None
    lowpass, result = judged(table, alone), unproved(table, Readings([filters]))
    if result.verdict is not Verdict.FAULTY and lowpass.verdict is Verdict.FAULTY:
        return replace(lowpass, properties=result.properties, max_error=None, correct_digits=None)
    faults = [replace(fault, filter=filters[1].filter.name) for fault in result.faults]
    reason = f"its lowpass is that of {recognised.spec}, but {result.reason}"
    return replace(result, reason=reason, match=lowpass.match, faults=(*faults, *lowpass.faults))


def unproved(table: Table, readings: Readings) -> Result:
    filters, kind = readings.options[0], readings.kind
    near = around(filters, readings.is_pair)
    outcomes = outcomes_of(near, None)
    tolerance = max(each.tolerance for each in filters)
    coarsest = COARSEST * max(each.largest for each in filters)
    reason, verdict, faults = "a valid bank nearby could be neither proved nor refuted", Verdict.UNDECIDED, []
    if not readings.is_pair and _needs_its_dual(filters[0]):
        reason = "its lowpass is not orthogonal: give the dual side too, or name its spline family with --as"
    elif readings.distance > max(coarsest, tolerance):
        residual = figure(midpoint(largest(defects(filters, readings.is_pair)[1])) / near.dilation)
        message = f"the residual of the {kind}ity equations is {residual}"
        faults = [Fault(filters[0].filter.name, (), residual, "0", f"not-{kind}", message)]
        verdict, reason = Verdict.FAULTY, f"it is not {kind} to within 1/1000"
    elif tolerance > coarsest:
        reason = TOO_COARSE
    elif not readings.is_scale_known:
        reason = "outside the catalogue, the scale must be a power of the square root of the dilation"
    elif not is_provable(filters):
        limits = f"{MAX_PROVED_TAPS} numbers and {MAX_PROVED_DIGITS} digits"
        reason = f"outside the catalogue, proofs are limited to {limits}"
    findings = tuple(findings_of(table.claims, near, outcomes))
    result = Result(table.name, table.source, verdict, reason, faults=tuple(faults), findings=findings)
    return readings.with_distance(replace(result, tolerance=upper_bound(tolerance), properties=outcomes))


def _needs_its_dual(lowpass: Given) -> bool:
    """A scaling mask that is far from orthogonal is half of some other kind of bank, and no mistyped one."""
    is_far = least_distance([lowpass], False, False) > 10 * COARSEST * lowpass.largest
    return is_far and by_sum_rule(lowpass)[0] < IS_LOWPASS / 10
