"""Scope: banks with an analysis side."""

from ..reference.bank import FilterBank
from . import on_interval
from .gram import gram_defects
from .outcome import Outcome, judge, not_applicable
from .scope import on_an_interval


@on_an_interval(on_interval.biorthogonality)
def biorthogonality(bank: FilterBank) -> Outcome:
    """Among all shifts by the dilation, each mask meets only its own dual, unshifted."""
    if bank.analysis is None:
        return not_applicable("there is no analysis side")
    return judge(bank, "biorthogonality", gram_defects(bank, bank.synthesis, bank.analysis))
