"""Matrices of Laurent polynomials, and their polyphase form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain, product
from operator import add
from typing import Any

from ..errors import InputError
from .fields import Element, Field
from .laurent import Laurent, Point, bounding_box
from .points import at_points
from .symbolic import Symbolic


class LaurentMatrix(Symbolic):
    """An immutable matrix whose entries are Laurent polynomials over one field."""

    __slots__ = ("dimension", "field", "rows", "shape")

    def __init__(self, rows: Iterable[Iterable[Laurent]]) -> None:
        self.rows = tuple(map(tuple, rows))
        if not self.rows or not self.rows[0] or len(set(map(len, self.rows))) != 1:
            raise InputError("a matrix needs at least one entry, and rows of equal length")
        self.shape = len(self.rows), len(self.rows[0])
        self.field = self.rows[0][0].field
        self.dimension = self.rows[0][0].dimension
        if any((entry.field, entry.dimension) != (self.field, self.dimension) for entry in self.entries()):
            raise InputError("the entries of a matrix must share one field and one number of variables")

    @classmethod
    def diagonal(cls, entry: Laurent, shape: tuple[int, int]) -> LaurentMatrix:
        """`entry` down the main diagonal, and zero elsewhere."""
        zero = Laurent(entry.field, entry.dimension, {})
        return cls([entry if i == j else zero for j in range(shape[1])] for i in range(shape[0]))

    @classmethod
    def stacked(cls, blocks: Iterable[LaurentMatrix]) -> LaurentMatrix:
        return cls(row for block in blocks for row in block.rows)

    def __getitem__(self, place: tuple[int, int]) -> Laurent:
        return self.rows[place[0]][place[1]]

    def __iter__(self) -> Iterator[tuple[Laurent, ...]]:
        """The rows, which lets `sympy.Matrix` take it."""
        return iter(self.rows)

    def __repr__(self) -> str:
        return f"LaurentMatrix({[list(row) for row in self.rows]})"

    def __str__(self) -> str:
        return "\n".join(f"[{', '.join(map(str, row))}]" for row in self.rows)

    def _sympy_(self) -> Any:
        import sympy

        return sympy.ImmutableMatrix([[entry._sympy_() for entry in row] for row in self.rows])

    def __call__(self, *point: Any) -> Any:
        """The rows of values at z, as for a `Laurent`. An array of points gains two axes for them."""

        def rows_at(*one: Any) -> list[list[Element]]:
            return [[entry.value_at(*one) for entry in row] for row in self.rows]

        return at_points(rows_at, point, self.dimension)

    def entries(self) -> Iterator[Laurent]:
        return chain.from_iterable(self.rows)

    def coefficients(self) -> list[Element]:
        """Every coefficient of every entry that may be nonzero."""
        return list(chain.from_iterable(entry.terms.values() for entry in self.entries()))

    def box(self) -> tuple[Point, Point]:
        return bounding_box(chain.from_iterable(entry.terms for entry in self.entries()), self.dimension)

    def at_one(self) -> list[list[Element]]:
        return [[entry.at_one() for entry in row] for row in self.rows]

    def map(self, function: Callable[[Laurent], Laurent]) -> LaurentMatrix:
        return LaurentMatrix(map(function, row) for row in self.rows)

    def converted(self, field: Field, convert: Callable[[Element], Any]) -> LaurentMatrix:
        """The matrix over another field, with `convert` applied to each coefficient."""
        return self.map(
            lambda entry: Laurent(
                field, self.dimension, {k: field.element(convert(value)) for k, value in entry.terms.items()}
            )
        )

    def transpose(self) -> LaurentMatrix:
        return LaurentMatrix(zip(*self.rows, strict=True))

    def adjoint(self) -> LaurentMatrix:
        """The conjugate transpose on the torus."""
        return LaurentMatrix(map(Laurent.adjoint, column) for column in zip(*self.rows, strict=True))

    def polyphase(self, dilation: int) -> LaurentMatrix:
        """The block row (P_e), in the order of `cosets`, where P(z) = sum of z^e P_e(z^dilation)."""
        return LaurentMatrix(
            [
                entry.downsampled(dilation, coset)
                for coset in cosets(dilation, self.dimension)
                for entry in row
            ]
            for row in self.rows
        )

    def __add__(self, other: LaurentMatrix) -> LaurentMatrix:
        if self.shape != other.shape:
            raise InputError(f"cannot add matrices of shapes {self.shape} and {other.shape}")
        return LaurentMatrix(map(add, left, right) for left, right in zip(self.rows, other.rows, strict=True))

    def __sub__(self, other: LaurentMatrix) -> LaurentMatrix:
        return self + other * -1

    def __mul__(self, factor: Any) -> LaurentMatrix:
        """Multiply every entry by a number or a polynomial."""
        return self.map(lambda entry: entry * factor)

    def __matmul__(self, other: LaurentMatrix) -> LaurentMatrix:
        if self.shape[1] != other.shape[0]:
            raise InputError(f"cannot multiply matrices of shapes {self.shape} and {other.shape}")
        columns = list(zip(*other.rows, strict=True))
        return LaurentMatrix(
            [reduce(add, (a * b for a, b in zip(row, column, strict=True))) for column in columns]
            for row in self.rows
        )


def cosets(dilation: int, dimension: int) -> Sequence[Point]:
    """The points of {0, ..., dilation - 1}^dimension, in lexicographic order."""
    return list(product(range(dilation), repeat=dimension))
