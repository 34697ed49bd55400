"""Linear algebra on constant matrices over any field, with three-valued answers."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from flint import acb_mat, arb_mat, fmpq_mat

from .balls import precision
from .fields import Balls, Element, Field, Rationals

Rows = Sequence[Sequence[Element]]


def determinant(field: Field, rows: Rows) -> Element:
    """The determinant of a small matrix, by minors. No division, so any ball will do."""
    if isinstance(field, Rationals) and rows:
        return fmpq_mat([list(row) for row in rows]).det()
    minors: dict[tuple[int, ...], Element] = {(): field.element(1)}
    with field.working():
        for size, row in enumerate(rows, 1):
            minors = {
                columns: sum(
                    (-1) ** (size - 1 + i) * row[column] * minors[columns[:i] + columns[i + 1 :]]
                    for i, column in enumerate(columns)
                )
                for columns in combinations(range(len(rows)), size)
            }
    return minors[tuple(range(len(rows)))]


def is_singular(field: Field, rows: Rows) -> bool | None:
    """Whether a square matrix is singular."""
    if not rows:
        return False
    if isinstance(field, Balls):
        # Most matrices are settled by the cheap attempt.
        if any(_inverts(rows, field.real, bits) for bits in sorted({min(64, field.bits), field.bits})):
            return False
        return None
    if _inverts([[field.enclose(value, 64) for value in row] for row in rows], field.real, 64):
        return False
    if isinstance(field, Rationals):
        return fmpq_mat([list(row) for row in rows]).rank() < len(rows)
    return has_null_vector(field, rows, len(rows))


def solve(field: Field, rows: Rows, right: Sequence[Element]) -> list[Element] | None:
    """The x with A x = right, or None unless A is certainly regular."""
    if not rows:
        return []
    if isinstance(field, (Balls, Rationals)):
        matrix: Any = fmpq_mat if field.exact else arb_mat if field.real else acb_mat
        with field.working():
            try:
                solution = matrix([list(row) for row in rows]).solve(matrix([[x] for x in right])).entries()
            except ZeroDivisionError:
                return None
        return list(solution) if field.exact or all(x.is_finite() for x in solution) else None
    solved = solve_for_columns(field, rows, [[x] for x in right])
    return None if solved is None else [x for (x,) in solved]


def solve_for_columns(field: Field, rows: Rows, right: Rows) -> list[list[Element]] | None:
    """The X with A X = right in an exact field, or None if A is singular. It divides once for each pivot."""
    augmented = [[*row, *more] for row, more in zip(rows, right, strict=True)]
    for column in range(len(rows)):
        chosen = next((i for i in range(column, len(rows)) if not field.is_zero(augmented[i][column])), None)
        if chosen is None:
            return None
        scale = 1 / augmented[chosen][column]
        pivot = [x * scale for x in augmented.pop(chosen)]
        augmented = [
            row
            if field.is_zero(factor := row[column])
            else [a - factor * b for a, b in zip(row, pivot, strict=True)]
            for row in augmented
        ]
        augmented.insert(column, pivot)
    return [row[len(rows) :] for row in augmented]


def has_null_vector(field: Field, rows: Rows, tail: int) -> bool | None:
    """Whether some x with A x = 0 is nonzero among its last `tail` entries."""
    width = len(rows[0])
    remaining = [list(row) for row in rows]
    unresolved: list[int] = []  # columns without a pivot that are not certainly zero
    free_tail = False
    with field.working():
        for column in range(width):
            # A row that may still involve an unresolved unknown says nothing certain about later ones.
            usable = [row for row in remaining if all(field.is_zero(row[other]) for other in unresolved)]
            pivots = [row for row in usable if field.is_zero(row[column]) is False]
            if pivots:
                pivot = pivots[0] if field.exact else max(pivots, key=lambda row: float(abs(row[column])))
                remaining = [_eliminated(field, row, pivot, column) for row in remaining if row is not pivot]
                continue
            free_tail |= column >= width - tail
            if not all(field.is_zero(row[column]) for row in remaining):
                unresolved.append(column)
    if not free_tail:
        return False
    return None if unresolved else True


def _eliminated(field: Field, row: list[Element], pivot: list[Element], column: int) -> list[Element]:
    if field.is_zero(row[column]):
        return row
    factor = row[column] / pivot[column]
    zeros = field.certain_zeros(pivot)
    reduced = [a if is_zero else a - factor * b for a, b, is_zero in zip(row, pivot, zeros, strict=True)]
    reduced[column] = field.element(0)  # exactly so for every matrix inside the balls
    return reduced


def _inverts(rows: Rows, real: bool, bits: int) -> bool:
    matrix: Any = arb_mat if real else acb_mat
    with precision(bits):
        try:
            solution = matrix([list(row) for row in rows]).solve(matrix([[1]] * len(rows)))
        except ZeroDivisionError:
            return False
    return all(entry.is_finite() for entry in solution.entries())
