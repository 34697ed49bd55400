"""Scope: every bank."""

from ..reference.algebra.linear import determinant
from ..reference.bank import FilterBank
from .outcome import Outcome, judge
from .scope import shift_invariant


@shift_invariant
def normalisation(bank: FilterBank) -> Outcome:
    """On each side, the sum of the lowpass taps has the eigenvalue dilation^d."""
    defects = []
    with bank.field.working():
        for side in bank.distinct_sides:
            shifted = side[0].at_one()
            for i, row in enumerate(shifted):
                row[i] -= bank.channels
            defects.append(determinant(bank.field, shifted) / bank.channels ** (bank.multiplicity - 1))
    return judge(bank, "normalisation", defects)
