"""Decides what a table is compared with: first the catalogue, then a proof of existence."""

from dataclasses import replace

from ....reference.algebra.fields import RATIONALS
from ...model.proposal import Named
from ...model.results import Result, Verdict
from ...model.table import Table
from ..drift import share_off
from ..lead import Context, Lead
from ..shape import NEARLY
from .case import Case
from .halves import as_halves
from .leads import matched
from .matching import Fit, best_fit
from .naming import under_its_name
from .neighbours import near_catalogue
from .own_bank import to_own_bank
from .resemblance import Resemblance
from .uncatalogued import as_valid, masks_of, outside_the_catalogue, with_one_slip

FAR = 100  # tolerances
# A wrong value hardly ever lands on a valid pair. Wrong signs, places and lengths often do.
_WRONG_VALUES = {"wrong-value", "wrong-digit", "lost-denominator"}


def search(table: Table, context: Context) -> Lead:
    """The lead for a scalar two-channel bank."""
    case = Case.of(table, context)
    if own := to_own_bank(case):
        return own
    lead = under_its_name(case, _lead)
    lead = as_halves(case, lead, lambda whole: under_its_name(whole, _lead)) or lead
    if lead.proposal and not isinstance(lead.proposal.witness, Named) and (warning := near_catalogue(case)):
        return replace(lead, warnings=[warning])
    return lead


def _lead(case: Case) -> Lead:
    fit = best_fit(case.shapes, case.claimed)
    # Many slips land near some other valid bank, so a close match overrules the proof that one exists.
    if fit and (fit.resemblance >= Resemblance.STRONG or fit.target.spec == case.claimed):
        lead = matched(case, fit)
        if not case.claimed and (other := _instead_of_a_drifted_copy(case, fit, lead)):
            return other
        if case.claimed or not _may_be_a_lookalike(case, fit, result := case.preview(lead)):
            return lead
        valid = as_valid(case, masks_of(case))
        return valid if valid and (_is_far(case, result) or not case.preview(valid).max_error) else lead
    masks = masks_of(case)
    # What look like damaged copies of one orthogonal mask may be the two masks of a valid pair.
    pair = masks_of(case, Resemblance.TIGHT) if len(masks) == 1 else []
    valid = as_valid(case, pair) if len(pair) == 2 else None
    return outside_the_catalogue(case, masks, fit) if valid is None else valid


def _instead_of_a_drifted_copy(case: Case, fit: Fit, lead: Lead) -> Lead | None:
    """Where all taps are a little off a family with a `drift`, the equations see more than the match does.

    They show a valid filter of another design, and a slip that is smaller than the drift.
    """
    drift = fit.target.spec and fit.target.spec.family.drift
    if not drift or (result := case.preview(lead)).verdict is Verdict.CERTIFIED:
        return None
    share = share_off(result)
    if share > 2 * NEARLY:
        return None
    masks = masks_of(case)
    is_foreign = (share > drift or result.verdict is Verdict.FAULTY) and _is_far(case, result)
    if is_foreign and (valid := as_valid(case, masks)):
        return valid
    return None if result.verdict is Verdict.FAULTY else with_one_slip(case, masks)


def _may_be_a_lookalike(case: Case, fit: Fit, result: Result) -> bool:
    """A finite orthogonal filter may imitate an infinite one, and simple fractions recur in many pairs."""
    if result.verdict is Verdict.CERTIFIED:
        return False
    if fit.target.is_truncation:
        return _is_far(case, result)
    if (bank := case.table.made_from) and bank.field.exact and not bank.has_floats:  # so none is rounded
        return True
    kinds = {fault.kind for fault in result.faults}
    return bool(kinds) and kinds <= _WRONG_VALUES and fit.target.bank.field == RATIONALS


def _is_far(case: Case, result: Result) -> bool:
    """A slip of a few units can stay within the tolerance of some valid bank, as the digits alone give it."""
    rows = zip(result.taps, case.tolerances, strict=True)
    return any(tap.distance > FAR * max(rooms) for each, rooms in rows for tap in each.taps)
