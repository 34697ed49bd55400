"""Laurent matrices as callers give them."""

from typing import Any

from ..algebra.balls import bits_for, require_closed
from ..algebra.coefficients import from_coefficients, powers_of
from ..algebra.fields import Element, Field
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.members import as_lists, in_one_field, number_of
from ..algebra.number_field import Algebraic
from ..algebra.symbolic import is_sympy
from ..algebra.sympy_matrices import matrices_from_sympy
from ..errors import InputError, whole_number

MAX_ROWS = 256
MAX_DEGREE = 1000
MAX_DIGITS = 10_000
NEGLIGIBLE = 1e-5


def laurent_matrix(coefficients: Any, offset: int = 0) -> LaurentMatrix:
    """The sum of coefficients[k] z^(offset + k). Each is a matrix, as a list of rows, or one number.

    Numbers are real or complex, of Python, numpy, mpmath or sympy. Floats are taken exactly, but sympy's are
    refused. In place of the list, it takes a polynomial or a matrix in z from sympy.

    >>> print(laurent_matrix([[[1], [0]], [[0], [2]]], offset=-1))
    [z^-1]
    [2]
    """
    start = whole_number("the offset", offset, -(10**6), 10**6)
    if is_sympy(coefficients):
        (matrix,) = matrices_from_sympy([coefficients])
        return matrix.map(lambda entry: entry.shifted((start,) * matrix.dimension))
    blocks = [_rows(each) for each in as_lists(coefficients) or []]
    shapes = {(len(block), len(row)) for block in blocks for row in block}
    if len(shapes) != 1 or 0 in shapes.pop() or not all(blocks):
        raise InputError("give a list of coefficients: numbers, or matrices of one shape as lists of rows")
    numbers = []
    for k, block in enumerate(blocks):
        try:
            numbers += [_exact_number(x) for row in block for x in row]
        except InputError as error:
            raise InputError(f"coefficient {k}: {error}") from None
    field, members = in_one_field(numbers)
    in_turn = iter(members)
    return from_coefficients(
        field, {k: [[next(in_turn) for _ in row] for row in block] for k, block in enumerate(blocks, start)}
    )


def one_variable(given: Any, offset: int | None = None) -> LaurentMatrix:
    """Within the limits. A list starts at z^offset, or without one is centred on z^0."""
    matrix = LaurentMatrix([[given]]) if isinstance(given, Laurent) else given
    if not isinstance(matrix, LaurentMatrix):
        centre = 0 if is_sympy(given) else -(len(as_lists(given) or []) // 2)
        matrix = laurent_matrix(given, centre if offset is None else offset)
    return _within_limits(matrix)


def _within_limits(given: LaurentMatrix) -> LaurentMatrix:
    if given.dimension != 1:
        raise InputError(f"the matrix must be in one variable, not {given.dimension}")
    if max(given.shape) > MAX_ROWS or len(powers_of(given)) > MAX_DEGREE + 1:
        raise InputError(f"the matrix is beyond the limits of {MAX_ROWS} rows and degree {MAX_DEGREE}")
    return given


def exact_columns(given: Any) -> LaurentMatrix:
    matrix = one_variable(given, 0)
    if not matrix.field.exact:
        raise InputError("an extension needs exact coefficients: balls cannot show that an entry is zero")
    if matrix.shape[1] > matrix.shape[0]:
        raise InputError(
            f"a {matrix.shape[0]} x {matrix.shape[1]} matrix has more columns than rows: give its transpose"
        )
    return matrix


def working_bits(digits: int) -> int:
    """With some to spare."""
    return bits_for(whole_number("digits", digits, 1, MAX_DIGITS)) + 32


def shown(field: Field, value: Element) -> str:
    """Short enough for a message."""
    text = str(value)
    is_plain = len(text) <= 30 and not isinstance(value, Algebraic)
    return text if is_plain else f"about {field.enclose(value, 64).mid().str(6, radius=False)}"


def mismatch(field: Field, value: Element, wanted: int) -> str:
    """A value that only misses by rounding would print as the one wanted."""
    with field.working():
        defect = value - wanted
    if abs(field.enclose(defect, 64)) < NEGLIGIBLE:
        return f"{wanted} only to within {shown(field, defect)}: give exact numbers, and no rounded ones"
    return f"{shown(field, value)}, not {wanted}"


def _rows(block: Any) -> list[list[Any]]:
    rows = as_lists(block)
    return [[block]] if rows is None else [as_lists(row) or [] for row in rows]


def _exact_number(value: Any) -> Any:
    if is_sympy(value):
        require_closed(value)
    return number_of(value)
