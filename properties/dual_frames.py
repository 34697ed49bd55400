"""Scope: scalar banks in one variable, with equally many filters on both sides."""

from ..reference.bank import FilterBank
from .frame_operator import SCALAR_ONLY, Decimations, decimations_of, is_scalar, judged_operator
from .outcome import Outcome, not_applicable
from .scope import shift_invariant


@shift_invariant
def duality(bank: FilterBank, decimations: Decimations = None) -> Outcome:
    """The sides are dual frames: analysis and then synthesis return the signal times a constant other than 0.

    `decimations` are those of `tightness`.
    """
    if not is_scalar(bank):
        return not_applicable(SCALAR_ONLY)
    if bank.analysis is None or len(bank.analysis) != len(bank.synthesis):
        return not_applicable("it needs an analysis filter for each synthesis filter")
    return judged_operator(bank, "duality", bank.analysis, decimations_of(bank, decimations))
