"""Scope: every bank."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix, cosets
from ..reference.bank import FilterBank
from .jets import solvable_jets, vanishing_sums
from .orders import Degree, judge_orders, remembered
from .outcome import Outcome, all_hold
from .scope import shift_invariant


@shift_invariant
def approximation_order(bank: FilterBank, at_least: int | Sequence[int] = 1) -> Outcome:
    """The lowpass obeys the sum rules of this order, so that phi reproduces polynomials of lower degree.

    `order` belongs to the synthesis side and `dual_order` to the analysis side; `at_least` may be a pair.
    For a scalar dyadic mask, the order is the number of zeros at pi.
    """
    rules = {side[0]: sum_rules(bank, side[0]) for side in bank.sides}
    return judge_orders(bank, "approximation_order", [rules[side[0]] for side in bank.sides], at_least)


@remembered
def sum_rules(bank: FilterBank, lowpass: LaurentMatrix) -> Iterator[Degree]:
    parts = [
        LaurentMatrix([entry.on_coset(bank.dilation, coset) for entry in row] for row in lowpass.rows)
        for coset in cosets(bank.dilation, bank.dimension)
    ]
    if bank.multiplicity == 1:
        # All cosets have the same moments, and their sum is not zero. The scale is left to `normalisation`.
        degrees = vanishing_sums(bank, [parts[0][0, 0] - part[0, 0] for part in parts[1:]])
        first, is_null = next(degrees), bank.field.is_zero(lowpass[0, 0].at_one())
        yield replace(first, holds=all_hold([first.holds, None if is_null is None else not is_null]))
        yield from degrees
        return
    # y(dilation t) P_e(t) = y(t) on every coset e, transposed
    minus_one = LaurentMatrix.diagonal(Laurent.monomial(bank.field, (0,) * bank.dimension, -1), lowpass.shape)
    yield from solvable_jets(bank, [[(part.transpose(), bank.dilation), (minus_one, 1)] for part in parts])
