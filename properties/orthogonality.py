"""Scope: every bank."""

from ..reference.bank import FilterBank
from . import on_interval
from .gram import gram_defects
from .outcome import Outcome, judge
from .scope import on_an_interval


@on_an_interval(on_interval.orthogonality)
def orthogonality(bank: FilterBank) -> Outcome:
    """On each side, the lowpass is orthonormal to its own shifts by multiples of the dilation."""
    lowpasses = [side[:1] for side in bank.distinct_sides]
    return judge(bank, "orthogonality", [x for mask in lowpasses for x in gram_defects(bank, mask, mask)])
