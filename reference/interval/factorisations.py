"""The ways to find A and its dual with A M A~' = I, equations (21) and (47)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flint import arb, arb_poly, fmpq_mat

from ..algebra.dense import Matrix, identity, inverse, matrix
from ..algebra.fields import RATIONALS, Element, Field
from ..errors import InputError
from .elimination import TooWide, lower_factor, require

SINGULAR = "the edge functions have a singular Gram matrix: choose another T"


@dataclass(frozen=True)
class Factors:
    """A for each side. Where `squares` is given, row i must still be divided by the root of squares[i]."""

    transforms: tuple[Matrix, ...]
    inverses: tuple[Matrix, ...]
    squares: list[Element] | None = None


# Takes the field of M, that of the factors, and M.
Factorisation = Callable[[Field, Field, Matrix], Factors]


def cholesky(field: Field, target: Field, gram: Matrix) -> Factors:
    """As L D L', so that all but one last square root stays in the field.

    Lambda is a sum of squares, H1^n H2 H2' H1'^n. So a regular T Lambda T' has positive pivots, in order.
    """
    refusal = InputError(SINGULAR)
    lower, pivots = require(field, lower_factor(field, gram), refusal)
    undone, _ = require(field, lower_factor(field, lower), refusal)
    return Factors((lower,), (undone,), pivots)


def lu(field: Field, target: Field, gram: Matrix) -> Factors:
    """Triangular factors keep the stagger. Where a leading minor is zero, dual rows change places."""
    return _with_dual(field, require(field, lower_factor(field, gram), InputError(SINGULAR))[0], gram)


def plain(field: Field, target: Field, gram: Matrix) -> Factors:
    return _with_dual(field, identity(field, gram.nrows()), gram)


def svd(field: Field, target: Field, gram: Matrix) -> Factors:
    """With M = U S V', A = S^(-1/2) U' and its dual is S^(-1/2) V'. The singular values fall."""
    if field != RATIONALS:
        raise InputError("factorisation=svd needs a pair with rational taps")
    square: fmpq_mat = gram * gram.transpose()
    balls, rows = matrix(target, square.tolist()), list[list[arb]]()
    counted: Any = square.charpoly().numer().complex_roots()
    roots = sorted(((root.real, count) for root, count in counted), key=lambda each: -each[0].mid())
    for root, count in roots:
        # The projector onto an eigenspace is a polynomial in the matrix.
        others = arb_poly.from_roots([other for other, _ in roots if other is not root])
        projector = unit = identity(target, square.nrows())
        for coefficient in others.coeffs()[-2::-1]:
            projector = projector * balls + unit * coefficient
        scale = 1 / root.sqrt().sqrt()
        rows += [[x * scale for x in row] for row in _orthonormal(target, projector / others(root), count)]
    return _with_dual(target, matrix(target, rows), matrix(target, gram.tolist()))


def _orthonormal(field: Field, projector: Matrix, rank: int) -> list[list[arb]]:
    """A basis of the range, from the first columns that are not short."""
    vectors, size = [], projector.nrows()
    for _ in range(rank):
        # An algebraic number never ties with this bound, so the choice does not depend on the precision.
        bound = 1 / (arb.pi() * size)
        chosen = next((i for i in range(size) if not projector[i, i] < bound), None)
        if chosen is None or not projector[chosen, chosen] > bound:
            raise TooWide
        vector = matrix(field, [projector.tolist()[chosen]]) / projector[chosen, chosen].sqrt()
        projector -= vector.transpose() * vector
        vectors.append(vector.entries())
    return vectors


def _with_dual(field: Field, transform: Matrix, gram: Matrix) -> Factors:
    """The dual transform is the inverse transpose of A M."""
    product = (transform * gram).transpose()
    dual, undone = (
        require(field, inverse(field, each), InputError(SINGULAR)) for each in (product, transform)
    )
    return Factors((transform, dual), (undone, product))


FACTORISATIONS: dict[str, Factorisation] = {"lu": lu, "svd": svd, "identity": plain}
