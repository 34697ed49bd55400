"""Scope: scalar masks, with any dilation and number of variables."""

from ..reference.algebra.laurent import Laurent
from ..reference.bank import FilterBank
from .outcome import SEVERITY, Outcome, judge, not_applicable, plain
from .scope import shift_invariant


@shift_invariant
def interpolation(bank: FilterBank) -> Outcome:
    """Subdivision with the lowpass keeps the old values: the coset of `centre` holds a 1 there, and zeros.

    Such a scheme reproduces the polynomials below its `approximation_order`.
    """
    if bank.multiplicity > 1:
        return not_applicable("the taps are matrices")
    mask, outcomes = bank.lowpass[0, 0], []
    for centre in mask.terms or [(0,) * bank.dimension]:
        coset = mask.on_coset(bank.dilation, tuple(k % bank.dilation for k in centre))
        defects = coset - Laurent.monomial(bank.field, centre)
        outcomes.append(judge(bank, "interpolation", list(defects.terms.values()), centre=plain(centre)))
    return max(outcomes, key=lambda each: (SEVERITY.index(each.status), -(each.residual or 0)))
