"""Row operations on a matrix A, with the record of what they multiply to."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from ..algebra.coefficients import identity_matrix, powers_of
from ..algebra.fields import Element
from ..algebra.laurent import Laurent, Point
from ..algebra.matrix import LaurentMatrix
from ..algebra.symbolic import Record

Row = Sequence[Laurent]


class Step(Protocol):
    """A square matrix, known by what it does from the left."""

    def __call__(self, rows: Sequence[Row]) -> list[Row]: ...


@dataclass(frozen=True)
class Delay:
    """The diagonal matrix of z^powers[i]."""

    powers: Sequence[int]

    def __call__(self, rows: Sequence[Row]) -> list[Row]:
        return [
            [entry.shifted((power,)) for entry in row] if power else row
            for row, power in zip(rows, self.powers, strict=True)
        ]


@dataclass(frozen=True)
class Update:
    """I + weight (u_1 w_1^T + u_2 w_2^T + ...), for constant vectors."""

    weight: Laurent
    pairs: Sequence[tuple[Sequence[Element], Sequence[Element]]]

    def __call__(self, rows: Sequence[Row]) -> list[Row]:
        result = list(rows)
        is_zero = self.weight.field.is_zero
        for left, right in self.pairs:
            used = [(x, row) for x, row in zip(right, rows, strict=True) if not is_zero(x)]
            sums = [_combination([(x, row[j]) for x, row in used]) for j in range(len(rows[0]))]
            sums = [each * self.weight for each in sums]
            for i, factor in enumerate(left):
                if not is_zero(factor):
                    pairs = zip(result[i], sums, strict=True)
                    result[i] = [a + b * factor if b.terms else a for a, b in pairs]
        return result


@dataclass(frozen=True)
class Extension(Record):
    """Q A = (B; 0), where A is n x r and B is r x r and upper triangular. If Q is paraunitary, B = I."""

    q: LaurentMatrix
    b: LaurentMatrix
    # (A | Q'*), where Q' is the last n - r rows of Q. If Q is paraunitary, this is Q*.
    completed: LaurentMatrix
    _steps: Sequence[Step] = field(repr=False)

    @cached_property
    def factors(self) -> tuple[LaurentMatrix, ...]:
        """In the order of the product: Q = factors[0] @ factors[1] @ ..."""
        unit = identity_matrix(self.q.field, self.q.shape[0]).rows
        return tuple(LaurentMatrix(step(unit)) for step in reversed(self._steps))


class Reduction:
    """The rows of (Q A | Q), starting from Q = I."""

    def __init__(self, matrix: LaurentMatrix) -> None:
        self.matrix, self.field = matrix, matrix.field
        self.size, self.width = matrix.shape
        unit = identity_matrix(matrix.field, self.size).rows
        self.rows: list[Row] = [[*row, *own] for row, own in zip(matrix.rows, unit, strict=True)]
        self.steps: list[Step] = []

    def apply(self, step: Step) -> None:
        self.rows = step(self.rows)
        self.steps.append(step)

    def delay(self, row: int, power: int) -> None:
        if power:
            self.apply(Delay([power * (i == row) for i in range(self.size)]))

    def column(self, index: int) -> list[Laurent]:
        return [row[index] for row in self.rows]

    def powers(self, index: int) -> range:
        return powers_of(self.column(index))

    def vector(self, index: int, power: int) -> list[Element]:
        return [entry[(power,)] for entry in self.column(index)]

    def unit(self, index: int) -> list[Element]:
        return [self.field.element(int(i == index)) for i in range(self.size)]

    @property
    def reduced(self) -> LaurentMatrix:
        return LaurentMatrix(row[: self.width] for row in self.rows)

    @property
    def q(self) -> LaurentMatrix:
        return LaurentMatrix(row[self.width :] for row in self.rows)

    def result(self) -> Extension:
        rows = zip(self.matrix.rows, self.q.adjoint().rows, strict=True)
        completed = LaurentMatrix([*own, *new[self.width :]] for own, new in rows)
        return Extension(self.q, LaurentMatrix(self.reduced.rows[: self.width]), completed, self.steps)


def _combination(terms: Sequence[tuple[Element, Laurent]]) -> Laurent:
    field = terms[0][1].field
    sums: dict[Point, Element] = {}
    with field.working():
        for factor, entry in terms:
            for power, value in entry.terms.items():
                sums[power] = sums[power] + factor * value if power in sums else factor * value
    return Laurent(field, 1, sums)
