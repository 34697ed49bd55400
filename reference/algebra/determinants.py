"""Determinants, inverses and factors for Laurent polynomials."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from operator import add, neg, sub

from flint import fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx

from .fields import RATIONALS
from .laurent import Laurent, Point
from .matrix import LaurentMatrix


def laurent_determinant(matrix: LaurentMatrix) -> Laurent:
    """By fraction-free elimination over the rationals, and otherwise by minors, which suits small sizes."""
    if matrix.field != RATIONALS:
        return _by_minors(matrix)
    low, high = matrix.box()
    if low == high:  # a constant matrix times a monomial
        return Laurent.monomial(
            RATIONALS, tuple(matrix.shape[0] * n for n in low), fmpq_mat(matrix.at_one()).det()
        )
    rows = [[_polynomial(entry, low) for entry in row] for row in matrix.rows]
    sign, previous = 1, _polynomial(Laurent.monomial(RATIONALS, low), low)
    while len(rows) > 1:
        usable = [i for i, row in enumerate(rows) if row[0]]
        if not usable:
            return Laurent(RATIONALS, matrix.dimension, {})
        chosen = min(usable, key=lambda i: len(rows[i][0]))
        (pivot, *top), sign = rows.pop(chosen), sign * (-1) ** chosen
        rows = [
            [(pivot * a - row[0] * b) / previous for a, b in zip(row[1:], top, strict=True)] for row in rows
        ]
        previous = pivot
    return _laurent(rows[0][0] * sign).shifted(tuple(matrix.shape[0] * n for n in low))


def adjugate(matrix: LaurentMatrix) -> LaurentMatrix:
    """The inverse times the determinant, for two rows or more."""

    def cofactor(i: int, j: int) -> Laurent:
        minor = [row[:j] + row[j + 1 :] for row in matrix.rows[:i] + matrix.rows[i + 1 :]]
        return laurent_determinant(LaurentMatrix(minor)) * (-1 if (i + j) % 2 else 1)

    size = range(matrix.shape[0])
    return LaurentMatrix([cofactor(j, i) for j in size] for i in size)


def irreducible_factors(symbol: Laurent) -> list[Laurent]:
    """Of a nonzero rational symbol, each once and without monomials."""
    return [_laurent(factor) for factor, _ in _polynomial(symbol, symbol.box()[0]).factor()[1]]


def without_common_factor(symbols: Sequence[Laurent]) -> list[Laurent]:
    """Rational symbols, divided by their greatest common divisor."""
    lows = [each.box()[0] for each in symbols]
    polynomials = list(map(_polynomial, symbols, lows))
    common = reduce(fmpq_mpoly.gcd, polynomials)
    return [_laurent(each / common).shifted(low) for each, low in zip(polynomials, lows, strict=True)]


def _polynomial(symbol: Laurent, low: Point) -> fmpq_mpoly:
    ring = fmpq_mpoly_ctx.get(("z", symbol.dimension), "lex")
    return ring.from_dict(dict(symbol.shifted(tuple(map(neg, low))).terms))


def _laurent(polynomial: fmpq_mpoly) -> Laurent:
    terms = {tuple(map(int, power)): value for power, value in polynomial.to_dict().items()}
    return Laurent(RATIONALS, polynomial.context().nvars(), terms)


def _by_minors(matrix: LaurentMatrix) -> Laurent:
    size = matrix.shape[0]
    wider: dict[tuple[int, ...], Laurent] = {(j,): entry for j, entry in enumerate(matrix.rows[0])}
    for count, row in enumerate(matrix.rows[1:], 2):
        known, wider = wider, {}
        for columns in combinations(range(size), count):
            total = Laurent(matrix.field, matrix.dimension, {})
            for i, column in enumerate(columns):
                operation = sub if (count - 1 + i) % 2 else add
                total = operation(total, row[column] * known[columns[:i] + columns[i + 1 :]])
            wider[columns] = total
    return wider[tuple(range(size))]
