"""Paraunitary extension: Theorem 2.1 of Lawton, Lee and Shen (1996), and Theorem 2 of Cho and Lai (2005).

Both rest on one fact: in a matrix with orthonormal columns, the first and the last coefficient are
orthogonal. So delaying the directions of one of them shortens the matrix.
"""

from collections.abc import Sequence
from typing import Any

from ..algebra.coefficients import (
    field_with_roots,
    identity_matrix,
    inner,
    lifted,
    power_of_z,
    powers_of,
    root_in,
    within_powers,
)
from ..algebra.fields import Element, Field
from ..algebra.matrix import LaurentMatrix
from ..algebra.members import parts_of
from ..algebra.radicals import Radical
from ..errors import InputError, PrecisionError
from .given import exact_columns, mismatch
from .reduction import Delay, Extension, Reduction, Update

METHODS = ("inductive", "projections", "householder")
MAX_ROOTS = 8


def paraunitary_extension(matrix: LaurentMatrix | Sequence[Any], method: str = "inductive") -> Extension:
    """A paraunitary Q with Q A = (I; 0), for an n x r matrix A whose columns are orthonormal on the circle.

    "inductive" shortens all columns at once with factors I - K + z K, and "projections" goes column by
    column. Both stay in the field of A. "householder" alternates reflections with diagonal delays, as Lawton,
    Lee and Shen do; that takes square roots, so A must consist of radicals, real or complex.
    """
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
    matrix = exact_columns(matrix)
    require_orthonormal(matrix)
    if method == "householder":
        radicals = field_with_roots(matrix.field, 64)
        if not radicals.exact:
            raise InputError('"householder" takes square roots: use "inductive" for this field')
        matrix = lifted(matrix, radicals)
    reduction = Reduction(matrix)
    if method == "inductive":
        flatten(reduction)
        # With all rows moved alike, the new columns have no powers that A lacks.
        if top := reduction.powers(0)[0]:
            reduction.apply(Delay([-top] * reduction.size))
    for index in range(reduction.width):
        while len(powers := reduction.powers(index)) > 1:
            last = reduction.vector(index, powers[-1])
            if method == "householder":
                _reflect(reduction, last, index, _length(matrix.field, last))
                reduction.delay(index, -1)
            else:
                reduction.apply(delay_along(matrix.field, [last], -1))
        _reflect(reduction, reduction.vector(index, powers[0]), index, 1)
        reduction.delay(index, -powers[0])
    return reduction.result()


def require_orthonormal(matrix: LaurentMatrix) -> None:
    gram, unit = matrix.adjoint() @ matrix, identity_matrix(matrix.field, matrix.shape[1])
    for i, row in enumerate((gram - unit).rows):
        for j, entry in enumerate(row):
            if entry.terms:
                power = min(entry.terms, key=lambda k: (abs(k[0]), -k[0]))
                found = mismatch(matrix.field, gram[i, j][power], int(i == j and power == (0,)))
                raise InputError(
                    f"the columns are not orthonormal: in entry [{i},{j}] of A* A, the coefficient of "
                    f"z^{power[0]} is {found}"
                )


def delay_along(field: Field, vectors: Sequence[Sequence[Element]], power: int) -> Update:
    """I - K + z^power K, where K projects on these orthogonal vectors."""
    with field.working():
        pairs = [(v, _dual(field, v, inner(field, v, v))) for v in vectors]
    return Update(power_of_z(field, power) - power_of_z(field, 0), pairs)


def flatten(reduction: Reduction) -> None:
    """Makes columns that are orthogonal and of constant length into one monomial, the highest that they have.

    Advancing the column space of the lowest coefficient leaves nothing at that power, and nothing passes the
    highest. Balls cannot show these zeros, so they are imposed.
    """
    field, width = reduction.field, reduction.width
    while len(powers := powers_of(reduction.reduced)) > 1:
        basis = _orthogonal_basis(field, [reduction.vector(j, powers[0]) for j in range(width)])
        reduction.apply(delay_along(field, basis, 1))
        reduction.rows = [
            [*(within_powers(entry, powers[1], powers[-1]) for entry in row[:width]), *row[width:]]
            for row in reduction.rows
        ]


def without_parts_along(
    field: Field, vector: Sequence[Element], basis: Sequence[Sequence[Element]]
) -> list[Element]:
    """The basis must be orthogonal."""
    rest = list(vector)
    with field.working():
        for each in basis:
            share = inner(field, vector, each) / inner(field, each, each)
            rest = [a - share * b for a, b in zip(rest, each, strict=True)]
    return rest


def _orthogonal_basis(field: Field, vectors: Sequence[Sequence[Element]]) -> list[list[Element]]:
    basis: list[list[Element]] = []
    for vector in vectors:
        rest = without_parts_along(field, vector, basis)
        is_zero = field.is_zero(inner(field, rest, rest))
        if is_zero is None:
            raise PrecisionError("the rank of a coefficient is not certain: give more digits, or exact taps")
        if not is_zero:
            basis.append(rest)
    return basis


def _reflect(reduction: Reduction, vector: Sequence[Element], index: int, length: Element) -> None:
    """Takes a to |a| e by I - v v*/(v* a), v = a - |a| e. That is unitary, and for real a Householder's."""
    field = reduction.field
    normal = [a - length * e for a, e in zip(vector, reduction.unit(index), strict=True)]
    if not all(field.certain_zeros(normal)):
        dual = _dual(field, normal, inner(field, vector, normal))
        reduction.apply(Update(-power_of_z(field, 0), [(normal, dual)]))


def _length(field: Field, vector: Sequence[Element]) -> Element:
    """Each new root may double the terms of every later number."""
    length = root_in(field, field, inner(field, vector, vector))
    if len(_roots_in([part for each in (length, *vector) for part in parts_of(each) if part])) > MAX_ROOTS:
        raise InputError(f'"householder" is limited to {MAX_ROOTS} different square roots: use "inductive"')
    return length


def _roots_in(numbers: Sequence[Radical]) -> set[str]:
    squares = [square for number in numbers for square in number.radicands()]
    return set(map(str, squares)) | (_roots_in(squares) if squares else set())


def _dual(field: Field, vector: Sequence[Element], divisor: Element) -> list[Element]:
    factor = 1 / divisor
    return [field.conjugate(x) * factor for x in vector]
