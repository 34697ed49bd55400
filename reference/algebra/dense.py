"""Constant matrices over any real field, all with the interface of FLINT's `fmpq_mat` and `arb_mat`.

Arithmetic on them runs at the caller's precision.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import add, mul, sub
from typing import Any, TypeAlias

from flint import arb_mat, fmpq_mat

from .fields import RATIONALS, Element, Field
from .linear import Rows, solve_for_columns
from .symbolic import Symbolic, sympy_number

Matrix: TypeAlias = Any  # what `matrix` returns


class ExactMatrix(Symbolic):
    """Over the exact fields that FLINT has no matrices for."""

    def __init__(self, field: Field, rows: Iterable[Iterable[Element]], width: int) -> None:
        self._field, self._rows, self._width = field, [list(row) for row in rows], width

    def nrows(self) -> int:
        return len(self._rows)

    def ncols(self) -> int:
        return self._width

    def tolist(self) -> list[list[Element]]:
        return [list(row) for row in self._rows]

    def entries(self) -> list[Element]:
        return [x for row in self._rows for x in row]

    def transpose(self) -> ExactMatrix:
        return ExactMatrix(
            self._field, ([row[j] for row in self._rows] for j in range(self._width)), self.nrows()
        )

    def __getitem__(self, index: tuple[int, int]) -> Element:
        return self._rows[index[0]][index[1]]

    def __repr__(self) -> str:
        return "\n".join(map(str, self._rows))

    def _sympy_(self) -> Any:
        return sympy_matrix(self)

    def __add__(self, other: ExactMatrix) -> ExactMatrix:
        return self._combined(other, add)

    def __sub__(self, other: ExactMatrix) -> ExactMatrix:
        return self._combined(other, sub)

    def __mul__(self, other: Any) -> ExactMatrix:
        if not isinstance(other, ExactMatrix):
            return ExactMatrix(self._field, ((x * other for x in row) for row in self._rows), self._width)
        if self._width != other.nrows():
            raise ValueError("incompatible shapes")
        zero, columns = self._field.element(0), other.transpose()._rows
        dot = getattr(self._field, "dot", lambda row, column: sum(map(mul, row, column), zero))
        rows = ((dot(row, column) for column in columns) for row in self._rows)
        return ExactMatrix(self._field, rows, other._width)

    def _combined(self, other: ExactMatrix, operation: Callable[[Element, Element], Element]) -> ExactMatrix:
        pairs = zip(self._rows, other._rows, strict=True)
        return ExactMatrix(self._field, (map(operation, a, b) for a, b in pairs), self._width)


def matrix(field: Field, rows: Rows, width: int | None = None) -> Matrix:
    """Short rows are filled up to `width` with zeros."""
    width = max(map(len, rows), default=0) if width is None else width
    zero = field.element(0)
    full = [[*map(field.element, row), *[zero] * (width - len(row))] for row in rows]
    if field.exact and field != RATIONALS:
        return ExactMatrix(field, full, width)
    kind: Any = fmpq_mat if field.exact else arb_mat
    return kind(len(full), width, [x for row in full for x in row])


def sympy_matrix(constant: Matrix) -> Any:
    """The matrix in sympy."""
    import sympy

    entries = list(map(sympy_number, constant.entries()))
    return sympy.ImmutableMatrix(constant.nrows(), constant.ncols(), entries)


def identity(field: Field, size: int) -> Matrix:
    return extended(field, matrix(field, []), size)


def extended(field: Field, corner: Matrix, count: int) -> Matrix:
    """The block diagonal matrix of `corner` and an identity of the size `count`."""
    width = corner.ncols()
    return matrix(field, [*corner.tolist(), *([0] * (width + i) + [1] for i in range(count))], width + count)


def stacked(field: Field, parts: Sequence[Matrix]) -> Matrix:
    return matrix(field, [row for part in parts for row in part.tolist()], parts[0].ncols())


def columns_of(field: Field, whole: Matrix, columns: Sequence[int]) -> Matrix:
    return matrix(field, [[row[j] for j in columns] for row in whole.tolist()], len(columns))


def trace(square: Matrix) -> Element:
    return sum(square[i, i] for i in range(square.nrows()))


def inverse(field: Field, square: Matrix) -> Matrix | None:
    """None unless the matrix is certainly regular."""
    if isinstance(square, ExactMatrix):
        solved = solve_for_columns(field, square.tolist(), identity(field, square.nrows()).tolist())
        return None if solved is None else matrix(field, solved)
    try:
        return square.inv()
    except ZeroDivisionError:
        return None
