"""The three conjectures of Chyzak et al. (1999), decided for one N."""

from dataclasses import dataclass

from .roots import solutions
from .spectral import quotient_form
from .systems import are_equivalent, require_order


@dataclass(frozen=True)
class Conjectures:
    zero_dimensional_and_radical: bool  # Conjecture 1
    equally_many_solutions: bool  # Conjecture 2: finitely many, and as many in both systems
    within_the_bound: bool  # Conjecture 3: at most 2^(N-1)
    solutions: int
    real_solutions: int
    irreducible: bool  # the univariate polynomial, over the rationals


def conjectures(n: int) -> Conjectures:
    """`quotient_form` proves that the reduced system has only the simple solutions that it lists.

    The full system inherits that if the two are equivalent.
    """
    n = require_order(n)
    polynomial, equivalent = quotient_form(n).polynomial, are_equivalent(n)
    powers = [power for _, power in polynomial.factor()[1]]
    return Conjectures(
        equivalent and set(powers) == {1},
        equivalent,
        equivalent and polynomial.degree() <= 2 ** (n - 1),
        polynomial.degree(),
        sum(each.is_real for each in solutions(n)),
        powers == [1],
    )
