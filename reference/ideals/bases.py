"""Lexicographic Groebner bases of the filter equations, by two routes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from ..errors import InputError
from .limits import MAX_BASIS_ORDER
from .spectral import quotient_form
from .systems import equations, require_order, require_system, taps_from_reduced, unknowns

MAX_SYMPY_ORDER = 7
ROUTES = ("fast", "sympy", "sympy-fglm")


@dataclass(frozen=True)
class Basis:
    """p(x), and for each further unknown y an element c y + q(x), where x is the first unknown.

    Each element has coprime integer coefficients, and its leading one is positive.
    """

    unknowns: tuple[str, ...]
    polynomial: fmpz_poly
    elements: tuple[tuple[int, fmpz_poly], ...]  # (c, q)

    def values(self) -> list[fmpq_poly]:
        """Every unknown as a polynomial in the first."""
        return [fmpq_poly([0, 1]) % self.polynomial, *(fmpq_poly(-q) / c for c, q in self.elements)]


def univariate_polynomial(n: int) -> fmpz_poly:
    """The first element of both bases. Its roots are the end taps of all solutions.

    >>> univariate_polynomial(2)
    8*x^2 + (-4)*x + (-1)
    """
    n = require_order(n)
    return primitive(quotient_form(n).polynomial(fmpz_poly([0, 4 ** (n - 1)])))


def groebner_basis(n: int, system: str = "reduced", route: str = "fast") -> Basis:
    """The reduced lexicographic basis of the "reduced" or the "full" system.

    The route "fast" rounds it from the spectral factors and proves it. "sympy" is Buchberger's algorithm, and
    "sympy-fglm" converts from a graded order.
    """
    require_system(system)
    if route not in ROUTES:
        raise InputError(f"the route is one of {', '.join(ROUTES)}, not {route!r}")
    n = require_order(n, MAX_BASIS_ORDER if route == "fast" else MAX_SYMPY_ORDER)
    if route != "fast":
        return _by_sympy(n, system, through_graded=route == "sympy-fglm")
    values = _reduced_values(n)
    # Q_0 is the last tap, and x1 the first. Reversal maps the solutions onto each other.
    values = taps_from_reduced(values)[::-1] if system == "full" else values
    return _basis(unknowns(n, system), univariate_polynomial(n), values[1:])


def primitive(polynomial: fmpz_poly) -> fmpz_poly:
    """The polynomial divided by the greatest common divisor of its coefficients."""
    return polynomial // polynomial.content()


def _basis(names: tuple[str, ...], polynomial: fmpz_poly, values: Sequence[fmpq_poly]) -> Basis:
    return Basis(names, polynomial, tuple((int(x.denom()), -x.numer()) for x in values))


@cache
def _reduced_values(n: int) -> list[fmpq_poly]:
    """Divides by p' modulo p. A p-adic linear solver stops at the size of the quotients, which is half
    that of 1/p'. That makes it several times faster than Euclid's algorithm.
    """
    form, scale = quotient_form(n), 4 ** (n - 1)
    p = form.polynomial
    multiples = [p.derivative()]
    while len(multiples) < p.degree():
        multiples.append(multiples[-1].left_shift(1) % p)
    left, right = (
        fmpz_mat([[each[k] for each in columns] for k in range(p.degree())])
        for columns in (multiples, form.numerators)
    )
    quotients: Any = left.solve(right)
    return [fmpq_poly(row)(fmpq_poly([0, scale])) / scale for row in quotients.transpose().tolist()]


def _by_sympy(n: int, system: str, through_graded: bool) -> Basis:
    import sympy

    names = unknowns(n, system)
    symbols = sympy.symbols(names[::-1])
    generators = [
        sympy.Poly.from_dict(
            {tuple(map(int, k[::-1])): sympy.Rational(int(x.p), int(x.q)) for k, x in each.terms()}, symbols
        )
        for each in equations(n, system)
    ]
    found = sympy.groebner(generators, *symbols, order="grevlex" if through_graded else "lex", domain="QQ")
    first, *rest = (found.fglm("lex") if through_graded else found).polys[::-1]

    def in_first_unknown(element: Any) -> fmpq_poly:
        coefficients = sympy.Poly(element, symbols[-1], domain="QQ").all_coeffs()[::-1]
        return fmpq_poly([fmpq(int(x.p), int(x.q)) for x in coefficients])

    # sympy refuses the conversion unless the basis has the shape that the paper observes.
    values = [in_first_unknown(y - each.as_expr()) for y, each in zip(symbols[-2::-1], rest, strict=True)]
    return _basis(names, primitive(in_first_unknown(first.as_expr()).numer()), values)
