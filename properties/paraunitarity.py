"""Scope: banks with exactly dilation^d masks on each side."""

from ..reference.bank import FilterBank
from .gram import gram_defects
from .outcome import Outcome, judge, not_applicable
from .scope import shift_invariant


@shift_invariant
def paraunitarity(bank: FilterBank) -> Outcome:
    """On each side, the polyphase matrix W has W W* = dilation^d I."""
    if any(len(side) != bank.channels for side in bank.sides):
        return not_applicable(f"it takes exactly {bank.channels} filters on each side")
    return judge(
        bank, "paraunitarity", [x for side in bank.distinct_sides for x in gram_defects(bank, side, side)]
    )
