"""Verdicts, faults and properties, once an exact bank is found or none is."""

from collections.abc import Sequence
from dataclasses import replace

from ...properties import Status
from ...reference.algebra.balls import midpoint
from ...reference.algebra.krawczyk import largest
from ..diagnose.verdict import TOO_COARSE
from ..evidence.claims import findings_of
from ..examine.unproved import without_orthonormal_shifts
from ..figures import figure, lower_bound, upper_bound
from ..results import Fault, Result, Verdict
from ..table import Table
from ..tolerance import COARSEST
from .catalogued import Recognised
from .existence import MAX_PROVED_TAPS, defects, is_provable, least_distance
from .given import Given
from .outcomes import around, outcomes_of
from .relation import match_of, relation_of
from .roles import (
    IS_LOWPASS,
    as_lowpass,
    band_of,
    by_sum_rule,
)
from .search import Found, in_catalogue


def judged(table: Table, found: Found) -> Result:
    filters, bank, recognised = found.filters, found.bank, found.recognised
    is_pair, per_side = bank.analysis is not None, len(bank.synthesis)
    match = recognised and match_of(recognised, filters, per_side)
    assert bank.witness is not None
    result = found.comparison.result(table, filters[0], found.is_unique, bank.witness.statement, match)
    is_near = result.verdict is Verdict.IMPRECISE or not found.comparison.misfits
    near = around(filters if is_pair else filters[:per_side], is_pair)
    outcomes = outcomes_of(near, bank if is_near else None)
    result = replace(result, properties=outcomes, findings=tuple(findings_of(table.claims, near, outcomes)))
    if recognised:
        words, relation = relation_of(recognised, found.completion)
        result = replace(
            result, reason="; ".join([result.reason, *words]), properties=outcomes | {"relation": relation}
        )
    elif result.verdict is Verdict.IMPRECISE and result.max_error:
        result = _with_distance(
            replace(result, reason=f"a valid bank is within {figure(result.max_error)}"),
            [filters[: len(near.sides) * per_side]],
            is_pair,
            True,
        )
    if (
        not is_pair
        and is_near
        and bank.field.exact
        and outcomes["orthonormal_shifts"].status is Status.REFUTED
    ):
        result = without_orthonormal_shifts(result, filters[0].filter.name)
    return with_fault(result, _arrangement_fault(table, filters[:per_side], recognised is not None))


def _arrangement_fault(table: Table, side: Sequence[Given], is_recognised: bool) -> Fault | None:
    """A label is a claim. So is a place, if the table has indices or is three or more lists of one length."""
    if is_recognised or as_lowpass(side[0])[0] < IS_LOWPASS:
        for number, each in enumerate(side):
            if band_of(each) == ("lo" if number else "hi"):
                found, expected = ("highpass", "lowpass") if number else ("lowpass", "highpass")
                return Fault(
                    each.filter.name,
                    (),
                    found,
                    expected,
                    "role",
                    f"it is a {found}, and is labelled a {expected}",
                )
    is_placed = table.is_placed or (len(side) > 2 and len({each.frame for each in side}) == 1)
    for each in side[1:] if is_placed else ():
        if each.shift:
            message = (
                f"{each.filter.name} is orthogonal to the lowpass only if it is moved on by {each.shift}"
            )
            return Fault(each.filter.name, (), "0", str(each.shift), "alignment", message)
    return None


def with_fault(result: Result, fault: Fault | None) -> Result:
    if fault is None:
        return result
    return replace(result, verdict=Verdict.FAULTY, reason=fault.message, faults=(fault, *result.faults))


def bad_wavelets(table: Table, recognised: Recognised, filters: Sequence[Given]) -> Result:
    """The lowpass is judged alone, and the wavelets by their distance from any valid ones."""
    alone = in_catalogue(recognised, filters[:1])
    assert alone is not None
    lowpass, result = judged(table, alone), unproved(table, [filters], False, True)
    if result.verdict is not Verdict.FAULTY and lowpass.verdict is Verdict.FAULTY:
        return replace(lowpass, properties=result.properties, max_error=None, correct_digits=None)
    faults = [replace(fault, filter=filters[1].filter.name) for fault in result.faults]
    reason = f"its lowpass is that of {recognised.spec}, but {result.reason}"
    return replace(result, reason=reason, match=lowpass.match, faults=(*faults, *lowpass.faults))


def unproved(
    table: Table, readings: Sequence[Sequence[Given]], is_pair: bool, is_scale_known: bool
) -> Result:
    """The best reading comes first. A distance must hold for all of them."""
    filters, kind = readings[0], "biorthogonal" if is_pair else "orthogonal"
    near = around(filters, is_pair)
    outcomes = outcomes_of(near, None)
    tolerance = max(max(each.tolerances.values()) / each.magnification for each in filters)
    size = max(abs(tap.value) for each in filters for tap in each.filter.taps)
    reason, verdict, faults = "a valid bank nearby could be neither proved nor refuted", Verdict.UNDECIDED, []
    if not is_provable(filters):
        reason = f"outside the catalogue, proofs are limited to {MAX_PROVED_TAPS} numbers of 200 digits"
    if not is_scale_known:
        reason = "its scale is no power of the square root of its dilation"
    distance = min(least_distance(each, is_pair, is_scale_known) for each in readings)
    if (
        not is_pair
        and by_sum_rule(filters[0])[0] < IS_LOWPASS
        and least_distance(filters[:1], False, False) > 10 * COARSEST * size
    ):
        reason = "its lowpass is not orthogonal: give the dual side too, or name its spline family with --as"
    elif distance > max(COARSEST * size, tolerance):
        residual = figure(midpoint(largest(defects(filters, is_pair)[1])) / near.dilation)
        message = f"the residual of the {kind}ity equations is {residual}"
        faults = [Fault(filters[0].filter.name, (), residual, "0", f"not-{kind}", message)]
        verdict, reason = Verdict.FAULTY, f"it is not {kind} to within 1/1000"
    elif tolerance > COARSEST * size:
        reason = TOO_COARSE
    result = Result(
        table.name,
        table.source,
        verdict,
        reason,
        tolerance=upper_bound(tolerance),
        faults=tuple(faults),
        findings=tuple(findings_of(table.claims, near, outcomes)),
        properties=outcomes,
    )
    return _with_distance(result, readings, is_pair, is_scale_known)


def _with_distance(
    result: Result, readings: Sequence[Sequence[Given]], is_pair: bool, is_scale_known: bool
) -> Result:
    if not (distance := min(least_distance(each, is_pair, is_scale_known) for each in readings)):
        return result
    bound = lower_bound(distance)
    reason = f"{result.reason}; no {'bi' * is_pair}orthogonal bank is within {figure(bound)}"
    return replace(result, reason=reason, min_distance=bound)
