"""Scope: banks with all dilation^d masks on the synthesis side."""

from ..reference.bank import FilterBank
from .gram import gram_defects
from .outcome import Outcome, judge, not_applicable


def paraunitarity(bank: FilterBank) -> Outcome:
    """On each side, the polyphase matrix W has W W* = dilation^d I."""
    if len(bank.synthesis) < bank.channels:
        return not_applicable(f"it takes all {bank.channels} filters of a side")
    return judge(
        bank, "paraunitarity", [x for side in bank.distinct_sides for x in gram_defects(bank, side, side)]
    )
