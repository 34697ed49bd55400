"""Extension by elementary matrices and delays: Theorems 3.1 and 3.2 of Lawton, Lee and Shen (1996)."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from ..algebra.coefficients import power_of_z, powers_of
from ..algebra.fields import Element
from ..algebra.matrix import LaurentMatrix
from ..errors import InputError
from .circle import zero_on_circle
from .given import exact_columns
from .reduction import Delay, Extension, Reduction, Row, Update


def general_extension(matrix: LaurentMatrix | Sequence[Any], require_rank: bool = True) -> Extension:
    """A Q with a monomial determinant and Q A = (B; 0), B upper triangular, for any n x r matrix A.

    The last n - r rows of Q are as short as they can be. Where A has rank r, `completed` has rank n
    (Corollary 3.1). A rank that drops on the circle is refused, unless `require_rank` is false.
    """
    reduction = Reduction(exact_columns(matrix))
    for index in range(reduction.width):
        _clear_below(reduction, index)
        # Otherwise the degrees would double with each column.
        _shorten(reduction, index + 1)
        if require_rank and (point := zero_on_circle(reduction.rows[index][index])):
            raise InputError(f"the rank is below {reduction.width} at {point}, where it must be full")
    return reduction.result()


def ends(row: Row) -> tuple[tuple[int, int], tuple[int, int]]:
    """The power and the column of a row's first and last coefficient, which orders them as a mask's taps."""
    places = [(k, j) for j, entry in enumerate(row) if entry.terms for (k,) in entry.box()]
    return min(places), max(places)


def span(row: Row) -> int:
    (low, first), (high, last) = ends(row)
    return (high - low) * len(row) + last - first


def _clear_below(reduction: Reduction, index: int) -> None:
    """Theorem 3.1. The entries move to start at z^0, and the shortest cancels the others' first terms."""
    while True:
        column = reduction.column(index)
        lengths = {i: powers_of([column[i]]) for i in range(index, reduction.size) if column[i].terms}
        if not lengths:
            return
        if any(each[0] for each in lengths.values()):
            reduction.apply(Delay([-lengths[i][0] if i in lengths else 0 for i in range(reduction.size)]))
        pivot = min(lengths, key=lambda i: len(lengths[i]))
        firsts = reduction.vector(index, 0)
        if len(lengths) == 1:
            break
        factors = [-x / firsts[pivot] * int(i in lengths and i != pivot) for i, x in enumerate(firsts)]
        reduction.apply(Update(power_of_z(reduction.field, 0), [(factors, reduction.unit(pivot))]))
    if pivot != index:
        swap = [a - b for a, b in zip(reduction.unit(pivot), reduction.unit(index), strict=True)]
        reduction.apply(Update(-power_of_z(reduction.field, 0), [(swap, swap)]))
    _add(reduction, index, index, 1 / firsts[pivot] - 1)


def _shorten(reduction: Reduction, first: int) -> None:
    """Until no two of the rows from `first` on start in the same column of Q, or end in the same.

    A combination of such rows then spans at least as much as any that takes part in it.
    """
    own = [row[reduction.width :] for row in reduction.rows]
    known = {i: (span(own[i]), ends(own[i])) for i in range(first, reduction.size)}
    while True:
        order = sorted(known, key=lambda i: known[i][0])
        clashes = (
            (short, long, end)
            for short, long in combinations(order, 2)
            for end in (0, 1)
            if known[short][1][end][1] == known[long][1][end][1]
        )
        if (clash := next(clashes, None)) is None:
            return
        short, long, end = clash
        (power, j), (other, _) = known[short][1][end], known[long][1][end]
        reduction.delay(long, power - other)
        entries = reduction.column(reduction.width + j)
        _add(reduction, long, short, -entries[long][(power,)] / entries[short][(power,)])
        row = reduction.rows[long][reduction.width :]
        known[long] = span(row), ends(row)


def _add(reduction: Reduction, target: int, source: int, factor: Element) -> None:
    if not reduction.field.is_zero(factor):
        left = [factor * x for x in reduction.unit(target)]
        reduction.apply(Update(power_of_z(reduction.field, 0), [(left, reduction.unit(source))]))
