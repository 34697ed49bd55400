"""Staggered bases and triangular factors. Zeros that the elimination makes are exact, in balls too."""

from collections.abc import Sequence
from typing import TypeVar

from ..algebra.dense import Matrix, identity, matrix
from ..algebra.fields import Element, Field
from ..errors import InputError

T = TypeVar("T")


class TooWide(Exception):
    """The balls decide nothing at this precision."""


def require(field: Field, found: T | None, refusal: InputError) -> T:
    """What exact arithmetic fails to find does not exist. Balls may just be too wide."""
    if found is None:
        raise refusal if field.exact else TooWide
    return found


def echelon(field: Field, whole: Matrix, ends: Sequence[int] | None = None) -> dict[int, list[Element]]:
    """A basis of the row space, by the column where each vector ends, with a 1. The others are 0 there.

    Balls cannot find those columns. The caller gives the `ends`, and answers for the zeros beyond them.
    """
    remaining, found = whole.tolist(), dict[int, list[Element]]()
    zero, width = field.element(0), whole.ncols()
    for column in reversed(range(width) if ends is None else ends):
        usable = [i for i, row in enumerate(remaining) if field.is_zero(row[column]) is False]
        if not usable:
            if ends is None:
                continue
            raise TooWide
        chosen = usable[0] if field.exact else max(usable, key=lambda i: abs(remaining[i][column]).mid())
        row = remaining.pop(chosen)
        scale = 1 / row[column]
        pivot = [*(x * scale for x in row[:column]), field.element(1), *[zero] * (width - column - 1)]
        remaining = [_cleared(field, each, pivot, column) for each in remaining]
        found = {column: pivot} | {end: _cleared(field, each, pivot, column) for end, each in found.items()}
    return found


def lower_factor(field: Field, square: Matrix) -> tuple[Matrix, list[Element]] | None:
    """L^-1 and the pivots in square = L P U. None unless the matrix is certainly regular.

    The permutation P is the identity, unless a leading minor is zero.
    """
    size, pivots = square.nrows(), []
    rows = [a + b for a, b in zip(square.tolist(), identity(field, size).tolist(), strict=True)]
    for i in range(size):
        column = next((j for j in range(size) if not field.is_zero(rows[i][j])), None)
        if column is None or field.is_zero(rows[i][column]) is None:
            return None
        pivots.append(rows[i][column])
        scale = 1 / pivots[-1]
        pivot = [x * scale for x in rows[i]]
        rows[i + 1 :] = [_cleared(field, row, pivot, column) for row in rows[i + 1 :]]
    return matrix(field, [row[size:] for row in rows]), pivots


def _cleared(field: Field, row: list[Element], pivot: list[Element], column: int) -> list[Element]:
    if field.is_zero(factor := row[column]):
        return row
    reduced = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    reduced[column] = field.element(0)
    return reduced
