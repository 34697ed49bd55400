"""Scope: scalar lowpass masks in two variables, taken on the lattice of the points with even n1 + n2."""

from collections.abc import Iterator, Sequence

from ..reference.algebra.laurent import Laurent
from ..reference.bank import FilterBank
from .jets import vanishing_sums
from .orders import Degree, judge_orders
from .outcome import Outcome, judge, not_applicable
from .scope import shift_invariant, takes_a_pair

OUT_OF_SCOPE = "a quincunx mask has two variables and scalar taps"


@takes_a_pair
@shift_invariant
def quincunx_biorthogonality(bank: FilterBank) -> Outcome:
    """The sum of h_n g_(n+l) is 2 at l = 0, and else 0 on the lattice. With one side, g is h."""
    if (bank.dimension, bank.multiplicity) != (2, 1):
        return not_applicable(OUT_OF_SCOPE)
    product = bank.lowpass[0, 0] * bank.sides[-1][0][0, 0].adjoint() - Laurent.monomial(bank.field, (0, 0), 2)
    return judge(bank, "quincunx_biorthogonality", [x for k, x in product.terms.items() if sum(k) % 2 == 0])


@takes_a_pair
@shift_invariant
def quincunx_order(bank: FilterBank, at_least: int | Sequence[int] = 1) -> Outcome:
    """Each lowpass has a zero of this order at (pi, pi), with the details of `approximation_order`."""
    if (bank.dimension, bank.multiplicity) != (2, 1):
        return not_applicable(OUT_OF_SCOPE)
    degrees: list[Iterator[Degree]] = [vanishing_sums(bank, [x[0][0, 0].modulated()]) for x in bank.sides]
    return judge_orders(bank, "quincunx_order", degrees, at_least)
