"""Recomputes the tables of Chyzak, Paule, Scherzer, Schoisswohl and Zimmermann (1999)."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from flint import fmpq, fmpz_poly

from ...reference.algebra.fields import RATIONALS
from ...reference.algebra.laurent import Laurent
from ...reference.ideals import equations, groebner_basis, solutions, univariate_polynomial
from ...reference.interval import IntervalWavelets
from ...reference.interval.listing import in_unit_scale
from .recipe import Entries, FittedRecipe, Polynomial, PrintedValue, Recipe, Recomputed, label, matrix_rows

# The paper prints the second of these labels twice.
_AS_PRINTED = {"H[1,3]": "H[1,4]#1", "H[1,4]": "H[1,4]#2"}


def _coefficients(name: str, polynomial: fmpz_poly) -> Entries:
    return {label(name, [k]): fmpq(x) for k, x in enumerate(polynomial.coeffs())}


def _polynomial(n: int, omitted: range = range(0)) -> Recomputed:
    return Recomputed(
        [_coefficients("p", univariate_polynomial(n))], optional=[label("p", [k]) for k in omitted]
    )


def _basis(n: int, system: str) -> Recomputed:
    basis = groebner_basis(n, system)
    elements = (
        {**_coefficients(f"q{name[1:]}", q), f"c{name[1:]}": fmpq(c)}
        for name, (c, q) in zip(basis.unknowns[1:], basis.elements, strict=True)
    )
    return Recomputed([_coefficients("p", basis.polynomial), *elements])


def _system() -> Recomputed:
    def entry(equation: Any) -> Polynomial:
        terms = {tuple(map(int, powers)): x for powers, x in equation.terms()}
        return Polynomial(equation.context().names(), Laurent(RATIONALS, 4, terms))

    return Recomputed([{label("f", [i]): entry(each) for i, each in enumerate(equations(2, "full"), 1)}])


def _solution(n: int, number: int) -> Recomputed:
    taps = solutions(n)[number].radicals()
    return Recomputed([{label("h", [k]): real for k, (real, _) in enumerate(taps, 1 - n)}])


def _real_counts() -> Recomputed:
    def count(n: int) -> fmpq:
        roots: Any = univariate_polynomial(n).complex_roots()
        return fmpq(sum(root.imag.is_zero() for root, _ in roots))

    return Recomputed([{label("real", [n]): count(n) for n in range(2, 7)}])


def _edge(printed: Mapping[str, PrintedValue]) -> Recomputed:
    """A corrected copy may have the right labels."""
    bank = IntervalWavelets("db2").edge("left")
    renamed = {} if _AS_PRINTED.keys() & printed.keys() else _AS_PRINTED
    rows = [
        row
        for name, band in (("H", bank.scaling), ("G", bank.wavelets))
        for row in matrix_rows(name, [in_unit_scale(bank.field, each) for each in band.tolist()])
    ]
    return Recomputed([{renamed.get(name, name): x for name, x in row.items() if x} for row in rows])


_TABLES: dict[str, Recipe] = {
    "cdv-n2-edge": FittedRecipe(_edge),
    "n2-basis": partial(_basis, 2, "full"),
    "n2-solution-7": partial(_solution, 2, 0),
    "n2-solution-8": partial(_solution, 2, 1),
    "n2-system": _system,
    "n3-basis": partial(_basis, 3, "reduced"),
    "n3-polynomial": partial(_polynomial, 3),
    "n3-solution-17": partial(_solution, 3, 1),
    "n3-solution-a": partial(_solution, 3, 0),
    "n4-basis": partial(_basis, 4, "reduced"),
    "n5-polynomial": partial(_polynomial, 5),
    "n6-polynomial": partial(_polynomial, 6, range(3, 32)),
    "real-solution-counts": _real_counts,
}
RECIPES = {f"chyzak-1999-{name}": recipe for name, recipe in _TABLES.items()}
