"""Searches under each meaning of the name that is claimed for a table."""

from collections.abc import Callable
from dataclasses import replace

from ....reference.classical.infinite.families import LENGTHS, is_truncation
from ....reference.spec import Spec
from ...kernel.kind import meanings
from ...kernel.kinds.two_channel import TwoChannel
from ...model.results import Verdict
from ..lead import Lead
from .case import Case
from .leads import matched
from .matching import SEARCH_BITS, Fit
from .target import Target


def under_its_name(case: Case, search: Callable[[Case], Lead]) -> Lead:
    """The first lead that bears out the name, or else the one found under its first meaning."""
    leads = []
    for spec in meanings(TwoChannel.claimed_name(case.table)):
        claim = replace(case, claimed=_cut_to_fit(spec, case))
        leads.append(search(claim))
        if _is_called(leads[-1], spec):
            return leads[-1]
        if case.is_coarse and case.preview(leads[-1]).verdict is not Verdict.CERTIFIED:
            # That a search fails on so few digits does not refute the name.
            named = matched(claim, Fit.of(Target.named(claim.claimed or spec, SEARCH_BITS), case.shapes))
            if _is_called(named, spec) and case.preview(named).verdict is Verdict.UNDECIDED:
                return named
    return leads[0] if leads else search(case)


def _cut_to_fit(spec: Spec, case: Case) -> Spec:
    length = max(len(shape.core) for shape in case.shapes)
    if is_truncation(spec) and length in LENGTHS:
        return spec.family.spec(**{"taps": length} | dict(spec.values))
    return spec


def _is_called(lead: Lead, spec: Spec) -> bool:
    if lead.match is None:
        return False
    return str(spec) in (lead.match.spec, *(lead.match.aliases if is_truncation(spec) else ()))
