"""Teaches pickle and copy the types of FLINT that our results hold. A radius may grow by its last bit."""

import copyreg
from typing import Any

from flint import acb, acb_mat, arb, arb_mat, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly

Reduced = tuple[Any, tuple[Any, ...]]


def _ball(ball: arb) -> Reduced:
    if not ball.is_finite():
        return arb, ("nan",)
    return arb, (ball.mid().man_exp(), ball.rad().man_exp())


def _matrix(matrix: Any) -> Reduced:
    return type(matrix), (matrix.nrows(), matrix.ncols(), matrix.entries())


def _polynomial(polynomial: Any) -> Reduced:
    return type(polynomial), (polynomial.coeffs(),)


def _in_several_variables(polynomial: Any) -> Reduced:
    ring = polynomial.context()
    return polynomial_from, (ring.names(), ring.ordering().value, polynomial.to_dict())


def polynomial_from(names: tuple[str, ...], ordering: str, terms: dict[Any, Any]) -> Any:
    """Pickles name this function, so it keeps its name and place."""
    return fmpq_mpoly_ctx.get(names, ordering).from_dict(terms)


copyreg.pickle(arb, _ball)
copyreg.pickle(acb, lambda ball: (acb, (ball.real, ball.imag)))
copyreg.pickle(fmpq_mat, _matrix)
copyreg.pickle(arb_mat, _matrix)
copyreg.pickle(acb_mat, _matrix)
copyreg.pickle(fmpq_poly, _polynomial)
copyreg.pickle(fmpz_poly, _polynomial)
copyreg.pickle(fmpq_mpoly, _in_several_variables)
