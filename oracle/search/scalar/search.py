"""Decides what a table is compared with: first the catalogue, then a proof of existence."""

from dataclasses import replace

from ....reference.algebra.fields import RATIONALS
from ...model.results import Result, Verdict
from ...model.table import Table
from ...verdicts.spelling import UNEXPLAINED
from .case import Case
from .comparison import matched
from .halves import as_halves
from .matching import Fit, best_fit
from .naming import under_its_name
from .resemblance import Resemblance
from .uncatalogued import as_valid, masks_of, outside_the_catalogue

FAR = 100  # tolerances


def examine(table: Table, digits: int | None = None, sobolev: bool = False) -> Result:
    case = replace(Case.of(table, digits), sobolev=sobolev)
    result = under_its_name(case, _judged)
    halves = as_halves(case, result, lambda whole: under_its_name(Case.of(whole, digits), _judged))
    return result if halves is None else halves


def _judged(case: Case) -> Result:
    fit = best_fit(case.shapes, case.claimed)
    # Many slips land near some other valid bank, so a close match overrules the proof that one exists.
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        result = matched(case, fit)
        valid = as_valid(case, masks_of(case)) if _may_be_a_lookalike(case, fit, result) else None
        return valid if valid and (_is_far(case, result) or not valid.max_error) else result
    masks = masks_of(case)
    # What look like damaged copies of one orthogonal mask may be the two masks of a valid pair.
    pair = masks_of(case, Resemblance.TIGHT) if len(masks) == 1 else []
    valid = as_valid(case, pair) if len(pair) == 2 else None
    return outside_the_catalogue(case, masks, fit) if valid is None else valid


def _may_be_a_lookalike(case: Case, fit: Fit, result: Result) -> bool:
    """A finite orthogonal filter may imitate an infinite one, and simple fractions recur in many pairs."""
    if case.claimed or result.verdict is Verdict.CERTIFIED:
        return False
    # A wrong value hardly ever lands on a valid pair. Wrong signs, places and lengths often do.
    kinds = {fault.kind for fault in result.faults}
    are_values = bool(kinds) and kinds <= {UNEXPLAINED, "wrong-digit", "lost-denominator"}
    if fit.target.is_truncation:
        return _is_far(case, result)
    return are_values and fit.target.bank.field == RATIONALS


def _is_far(case: Case, result: Result) -> bool:
    """A slip of a few units can stay within the tolerance of some valid bank, as the digits alone give it."""
    rows = zip(result.taps, case.tolerances, strict=True)
    return any(tap.distance > FAR * max(rooms) for each, rooms in rows for tap in each.taps)
