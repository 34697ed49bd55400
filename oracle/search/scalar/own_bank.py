"""The lead to a two-channel bank that the user has given to hold a table against."""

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
    try:
        target = Target.of(Given(case.table.against), max(case.accuracy.bits, SEARCH_BITS))
    except ProposalError:
        return None
    return Lead(proposed(case, Fit.of(target, case.shapes)), remarks=["it is held against the given bank"])
