"""The lead to a two-channel bank that the user has given to hold a table against."""

from contextlib import suppress

from ....reference.any_bank import in_each_scale
from ...kernel import ProposalError
from ...model.proposal import Given
from ..lead import Lead
from .case import Case
from .leads import proposed
from .matching import SEARCH_BITS, Fit
from .target import Target


def to_own_bank(case: Case) -> Lead | None:
    """None if no bank is given, or if that is not proved to be orthogonal or a biorthogonal pair."""
    if case.table.against is None:
        return None
    for bank in in_each_scale(case.table.against):
        with suppress(ProposalError):
            target = Target.of(Given(bank), max(case.accuracy.bits, SEARCH_BITS))
            return Lead(
                proposed(case, Fit.of(target, case.shapes)), remarks=["it is held against the given bank"]
            )
    return None
