"""Laurent matrices as callers give them."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from numbers import Complex, Real
from operator import add, mul
from typing import Any

from ..algebra.balls import bits_for
from ..algebra.coefficients import from_coefficients, powers_of
from ..algebra.fields import RATIONALS, Element, Field
from ..algebra.matrix import LaurentMatrix
from ..algebra.number_field import Algebraic, NumberField
from ..algebra.radicals import RADICALS, Radical
from ..errors import InputError, whole_number

MAX_ROWS = 256
MAX_DEGREE = 1000
MAX_POWER = 64
MAX_DIGITS = 10_000
NEGLIGIBLE = 1e-5


def laurent_matrix(coefficients: Sequence[Any], offset: int = 0) -> LaurentMatrix:
    """The sum of coefficients[k] z^(offset + k). Each is a matrix, as a list of rows, or one number.

    Numbers are integers, fractions, floats and complex numbers (taken exactly), `Radical`s, or members of
    one number field.

    >>> laurent_matrix([[[1], [0]], [[0], [2]]], offset=-1)
    LaurentMatrix([[Laurent({(-1,): 1})], [Laurent({(0,): 2})]])
    """
    start = whole_number("the offset", offset, -(10**6), 10**6)
    blocks = [_rows(each) for each in coefficients] if _is_list(coefficients) else []
    shapes = {(len(block), len(row)) for block in blocks for row in block}
    if len(shapes) != 1 or 0 in shapes.pop() or not all(blocks):
        raise InputError("give a list of coefficients: numbers, or matrices of one shape as lists of rows")
    field = _field_of([x for block in blocks for row in block for x in row])
    members = {}
    for k, block in enumerate(blocks):
        try:
            members[start + k] = [[_member(field, x) for x in row] for row in block]
        except InputError as error:
            raise InputError(f"coefficient {k}: {error}") from None
    return from_coefficients(field, members)


def one_variable(given: LaurentMatrix | Sequence[Any], offset: int | None = None) -> LaurentMatrix:
    """Within the limits. A list starts at z^offset, or without one is centred on z^0."""
    if not isinstance(given, LaurentMatrix):
        centre = -(len(given) // 2) if _is_list(given) else 0
        given = laurent_matrix(given, centre if offset is None else offset)
    if given.dimension != 1:
        raise InputError(f"the matrix must be in one variable, not {given.dimension}")
    if max(given.shape) > MAX_ROWS or len(powers_of(given)) > MAX_DEGREE + 1:
        raise InputError(f"the matrix is beyond the limits of {MAX_ROWS} rows and degree {MAX_DEGREE}")
    return given


def exact_columns(given: LaurentMatrix | Sequence[Any]) -> LaurentMatrix:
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


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def _rows(block: Any) -> list[list[Any]]:
    block = block.tolist() if getattr(block, "is_Matrix", False) else block
    rows = [row if _is_list(row) else [] for row in block] if _is_list(block) else [[block]]
    return [[_from_sympy(x) if hasattr(x, "free_symbols") else x for x in row] for row in rows]


def _from_sympy(number: Any) -> Any:
    """Rationals and square roots, by the shape of the expression."""
    if number.is_Rational:
        return Fraction(int(number.p), int(number.q))
    if number.is_Add or number.is_Mul:
        return reduce(add if number.is_Add else mul, map(_from_sympy, number.args))
    if number.is_Pow and number.exp.is_Rational and number.exp.q <= 2 and abs(number.exp.p) <= MAX_POWER:
        base = _from_sympy(number.base)
        return (Radical(base).sqrt() if number.exp.q == 2 else base) ** int(number.exp.p)
    raise InputError(f"{str(number)[:40]} is not made of rationals and real square roots")


def _field_of(values: Sequence[Any]) -> Field:
    if any(isinstance(value, Radical) for value in values):
        return RADICALS
    fields = [value.field for value in values if isinstance(value, Algebraic)]
    if fields:
        return fields[0]
    return NumberField.quadratic(-1) if any(_is_complex(x) and x.imag for x in values) else RATIONALS


def _is_complex(value: Any) -> bool:
    return isinstance(value, Complex) and not isinstance(value, Real)


def _member(field: Field, value: Any) -> Element:
    if not _is_complex(value):
        return field.element(value)
    if not value.imag:
        return field.element(value.real)
    gaussian = NumberField.quadratic(-1)
    if field != gaussian:
        raise InputError(f"{value} cannot be mixed with roots: write it in one number field with them")
    return gaussian.generator * gaussian.element(value.imag) + gaussian.element(value.real)
