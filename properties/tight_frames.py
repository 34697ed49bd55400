"""Scope: scalar banks in one variable, with any number of channels."""

from ..reference.bank import FilterBank
from .frame_operator import SCALAR_ONLY, Decimations, decimations_of, is_scalar, judged_operator
from .outcome import Outcome, not_applicable
from .scope import shift_invariant


@shift_invariant
def tightness(bank: FilterBank, decimations: Decimations = None) -> Outcome:
    """The shifts of the synthesis filters are a tight frame: their frame operator is c I for some c > 0.

    Each filter is shifted by the multiples of its decimation. `decimations` is one number for all channels or
    one for each, and by default the dilation. 1 is the undecimated transform.
    """
    if not is_scalar(bank):
        return not_applicable(SCALAR_ONLY)
    return judged_operator(bank, "tightness", bank.synthesis, decimations_of(bank, decimations))
