"""Scope: banks whose highpasses are not all zero on a side."""

from collections.abc import Iterator, Sequence

from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank, Side
from .approximation import sum_rules
from .jets import solvable_jets, vanishing_sums
from .orders import Degree, judge_orders, remembered
from .outcome import Outcome, not_applicable
from .scope import shift_invariant


@shift_invariant
def vanishing_moments(bank: FilterBank, at_least: int | Sequence[int] = 1) -> Outcome:
    """Every wavelet is orthogonal to the polynomials of degree below this order.

    `order` belongs to the analysis wavelets (with one side, to its wavelets) and `dual_order` to the
    synthesis wavelets; `at_least` may be a pair. Where a side has no highpass, the answer holds for
    any wavelet orthogonal to the other side's scaling function.
    """
    if any(len(side) > 1 and not any(mask.coefficients() for mask in side[1:]) for side in bank.sides):
        return not_applicable("the highpass filters of a side are all zero")
    pairs = list(zip(reversed(bank.sides), bank.sides, strict=True))
    degrees = {
        (side, other): _wavelet_moments(bank, side) if len(side) > 1 else sum_rules(bank, other[0])
        for side, other in pairs
    }
    return judge_orders(bank, "vanishing_moments", [degrees[pair] for pair in pairs], at_least)


@remembered
def _wavelet_moments(bank: FilterBank, side: Side) -> Iterator[Degree]:
    if bank.multiplicity == 1:
        return vanishing_sums(bank, [mask[0, 0] for mask in side[1:]])
    # The moments v of phi obey P(t) v(t) = dilation^d v(dilation t), and those of psi are Q(t) v(t).
    gain = Laurent.monomial(bank.field, (0,) * bank.dimension, -bank.channels)
    refinement = [(side[0], 1), (LaurentMatrix.diagonal(gain, side[0].shape), bank.dilation)]
    return solvable_jets(bank, [refinement, *([(mask, 1)] for mask in side[1:])])
