"""Matrix spectral factors: G(z) = B(z) B(z)*, with B a polynomial that is regular in the closed disc.

B is unique once B(0) is lower triangular with a positive diagonal.
"""

from collections.abc import Sequence
from operator import add
from typing import Any

from ..algebra.coefficients import (
    coefficient,
    field_with_roots,
    from_coefficients,
    identity_matrix,
    is_positive,
    lifted,
    powers_of,
    root_in,
    row_of,
    within_powers,
)
from ..algebra.determinants import adjugate, laurent_determinant
from ..algebra.fields import Element, Field
from ..algebra.laurent import Laurent
from ..algebra.linear import Rows, solve
from ..algebra.matrix import LaurentMatrix
from ..errors import InputError, PrecisionError, whole_number
from .circle import zero_on_circle
from .given import one_variable, shown, working_bits
from .wilson import enclosed_factor

MAX_SECTION_ROWS = 1000
MAX_SIZE = 10


def spectral_factor(symbol: LaurentMatrix | Sequence[Any], digits: int = 50) -> LaurentMatrix:
    """B, for an exact G that is positive definite on the circle. A list runs from z^-n to z^n.

    If det G is constant, a finite computation gives B, in radicals where they hold G. Otherwise B is enclosed
    by Krawczyk's test, each entry within 10^-digits of the largest.
    """
    gram, bits = hermitian(symbol), working_bits(digits)
    if not gram.field.exact:
        raise InputError("a spectral factor needs exact coefficients: for balls, use section_factor")
    if len(_definite_determinant(gram).terms) > 1:
        return enclosed_factor(gram, bits)
    degrees = column_degrees(adjugate(gram)) if gram.shape[0] > 1 else [0]
    return finite_factors(gram, degrees, bits)[0]


def section_factor(symbol: LaurentMatrix | Sequence[Any], blocks: int, digits: int = 50) -> LaurentMatrix:
    """The last block row of the Cholesky factor of (G_(i-j)), cut to so many blocks (Cho and Lai 2005).

    It tends to B as the section grows, and is B from some size on if det G is constant. The result is exact
    or encloses that row; how far the row is from B is not proved.
    """
    gram, bits = hermitian(symbol), working_bits(digits)
    size, field, degree = gram.shape[0], gram.field, powers_of(gram).stop - 1
    count = whole_number("blocks", blocks, 1, MAX_SECTION_ROWS // size)
    if field.exact:
        _definite_determinant(gram)
    places = [(k, i) for k in range(count) for i in range(size)]
    lower, pivots = _cholesky(field, [[gram[i, j][(a - b,)] for b, j in places] for a, i in places])
    starts = {k: size * (count - 1 - k) for k in range(min(degree + 1, count))}
    target = field_with_roots(field, bits)
    parts = []
    for k, start in starts.items():
        block = from_coefficients(field, {k: [row[start : start + size] for row in lower[-size:]]})
        parts.append(lifted(block, target) @ _roots(target, field, pivots[start : start + size]))
    return sum(parts[1:], parts[0])


def hermitian(symbol: Laurent | LaurentMatrix | Sequence[Any]) -> LaurentMatrix:
    gram = one_variable(symbol)
    if gram.shape[0] != gram.shape[1] or gram.shape[0] > MAX_SIZE:
        raise InputError(
            f"the symbol is {gram.shape[0]} x {gram.shape[1]}, not square of up to {MAX_SIZE} rows"
        )
    for i, row in enumerate((gram - gram.adjoint()).rows):
        for j, entry in enumerate(row):
            for (k,) in sorted(k for k, x in entry.terms.items() if gram.field.is_zero(x) is False):
                raise InputError(
                    f"the symbol is not Hermitian: the coefficient of z^{k} in entry [{i},{j}] is "
                    f"{shown(gram.field, gram[i, j][(k,)])}, and that of z^{-k} in entry [{j},{i}] is "
                    f"{shown(gram.field, gram[j, i][(-k,)])}"
                )
    return gram


def column_degrees(matrix: LaurentMatrix) -> list[int]:
    return [powers_of(column).stop - 1 for column in matrix.transpose().rows]


def finite_factors(
    gram: LaurentMatrix, degrees: Sequence[int], bits: int
) -> tuple[LaurentMatrix, LaurentMatrix]:
    """B and C = 1/B, for a definite G of constant determinant, given bounds on the column degrees of 1/G.

    C is then a polynomial, and since 1/G = C* C with C(0) regular, its columns have those degrees too. C G =
    B* has no positive powers, which for C(0) = I is a regular section of the block Toeplitz matrix.
    """
    field, size = gram.field, gram.shape[0]
    places = [(k, j) for j, degree in enumerate(degrees) for k in range(1, degree + 1)]
    toeplitz = [[gram[i, j][(k - a,)] for a, i in places] for k, j in places]
    rows = []
    for i, unit in enumerate(identity_matrix(field, size).rows):
        with field.working():
            solution = solve(field, toeplitz, [-gram[i, j][(k,)] for k, j in places])
        if solution is None:
            raise PrecisionError("the balls are too wide to be factored: give more digits")
        rows.append(list(map(add, unit, row_of(field, dict(zip(places, solution, strict=True)), size))))
    lower, pivots = _cholesky(field, coefficient(LaurentMatrix(rows) @ gram, 0))
    for i in range(size):
        for j in range(i):
            rows[i] = [a - b * lower[i][j] for a, b in zip(rows[i], rows[j], strict=True)]
    top = powers_of(gram).stop
    # Below the power 0, and above the diagonal at that power, all is zero. Balls cannot show it.
    factor = LaurentMatrix(
        [within_powers(entry, int(j > i), top) for j, entry in enumerate(row)]
        for i, row in enumerate((gram @ LaurentMatrix(rows).adjoint()).rows)
    )
    target = field_with_roots(field, bits)
    with field.working():
        scales = _roots(target, field, [1 / pivot for pivot in pivots])
    return lifted(factor, target) @ scales, scales @ lifted(LaurentMatrix(rows), target)


def _definite_determinant(gram: LaurentMatrix) -> Laurent:
    """A symbol that is definite at one point stays so until its determinant vanishes."""
    for sign, matrix in ((1, gram), (-1, gram.map(Laurent.modulated))):
        try:
            _cholesky(gram.field, matrix.at_one())
        except InputError as error:
            raise InputError(f"the symbol is not positive definite at z = {sign}: {error}") from None
    determinant = laurent_determinant(gram)
    if point := zero_on_circle(determinant):
        raise InputError(f"the symbol is not positive definite: its determinant vanishes at {point}")
    return determinant


def _cholesky(field: Field, rows: Rows) -> tuple[list[list[Element]], list[Element]]:
    """L with ones on its diagonal, and the diagonal D, of L D L*."""
    size, rest = len(rows), [list(row) for row in rows]
    lower = [[field.element(int(i == j)) for j in range(size)] for i in range(size)]
    with field.working():
        for j in range(size):
            pivot = rest[j][j]
            if not is_positive(field, pivot):
                if field.is_zero(pivot) is None:
                    raise PrecisionError("a pivot may be zero: give more digits")
                raise InputError(f"pivot {j} is {shown(field, pivot)}, and must be positive")
            below = [i for i in range(j + 1, size) if not field.is_zero(rest[i][j])]
            for i in below:
                lower[i][j] = rest[i][j] / pivot
                for k in below:
                    rest[i][k] -= lower[i][j] * field.conjugate(rest[k][j])
    return lower, [rest[j][j] for j in range(size)]


def _roots(target: Field, field: Field, squares: Sequence[Element]) -> LaurentMatrix:
    """A diagonal matrix."""
    roots = [root_in(target, field, square) for square in squares]
    size = range(len(roots))
    return from_coefficients(target, {0: [[roots[i] if i == j else 0 for j in size] for i in size]})
