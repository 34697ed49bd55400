"""The equations of a filter bank in one variable, as terms for `Quadratics`.

They follow from its shape alone.
"""

from collections.abc import Iterator, Mapping
from itertools import product

from flint import fmpq

from .fields import Element, Field
from .laurent import Laurent
from .matrix import LaurentMatrix
from .quadratic import ONE, Term

# The row, the power and the column of a coefficient.
Place = tuple[int, int, int]


def orthonormality(unknowns: Mapping[Place, int], step: int = 1, duals: int = 0) -> list[list[Term]]:
    """The equations for rows of squared length `step` that are orthogonal under shifts by `step`.

    With `duals`, those for the biorthogonality of so many rows and the next so many. A constant term comes
    first.
    """
    rows: dict[int, dict[tuple[int, int], list[tuple[int, int]]]] = {}
    for (i, k, j), number in unknowns.items():
        rows.setdefault(i, {}).setdefault((k % step, j), []).append((k, number))
    equations: dict[tuple[int, int, int], list[Term]] = {
        (i, i + duals, 0): [(-step, ONE, ONE)] for i in rows if i < duals or not duals
    }
    for i, other in product(rows, repeat=2):
        is_wanted = i < duals <= other if duals else i <= other
        for key in sorted(rows[i].keys() & rows[other].keys()) if is_wanted else ():
            for (k, one), (n, two) in product(rows[i][key], rows[other][key]):
                if i < other or k >= n:
                    equations.setdefault((i, other, k - n), []).append((1, one, two))
    return [equations[key] for key in sorted(equations)]


def sum_rules(unknowns: Mapping[Place, int], size: int, dilation: int, order: int) -> list[list[Term]]:
    """The equations for so many sum rules of the lowpass, which is the first `size` rows.

    Matrix taps take the order 0 or 1. The entries of the unit row u with u P_e(1) = u are then further
    unknowns.
    """
    lowpass = {place: number for place, number in unknowns.items() if place[0] < size}
    if size > 1 and order:
        u = range(len(unknowns), len(unknowns) + size)
        rules: list[list[Term]] = [[(-1, ONE, ONE), *((1, each, each) for each in u)]]
        for coset in range(dilation):
            for j in range(size):
                own = ((1, u[i], n) for (i, k, c), n in lowpass.items() if (k % dilation, c) == (coset, j))
                rules.append([(-1, u[j], ONE), *own])
        return rules
    low, high = min(k for _, k, _ in lowpass), max(k for _, k, _ in lowpass)
    return [
        [
            (fmpq(2 * k - low - high, high - low or 1) ** power * (-1 if k % dilation else 1), number, ONE)
            for (_, k, _), number in lowpass.items()
            if k % dilation in (0, coset)
        ]
        for power in range(order)
        for coset in range(1, dilation)
    ]


def matrix_of(field: Field, values: Mapping[Place, Element], shape: tuple[int, int]) -> LaurentMatrix:
    """The matrix with these coefficients, and no others."""
    rows, columns = shape
    entries: list[list[dict[tuple[int, ...], Element]]] = [[{} for _ in range(columns)] for _ in range(rows)]
    for (i, k, j), value in values.items():
        entries[i][j][(k,)] = value
    return LaurentMatrix([Laurent(field, 1, terms) for terms in row] for row in entries)


def taps_of(matrix: LaurentMatrix) -> Iterator[tuple[Place, Element]]:
    """The coefficients that may be nonzero, each with its place."""
    for i, row in enumerate(matrix.rows):
        for j, entry in enumerate(row):
            yield from (((i, k, j), value) for (k,), value in entry.terms.items())


def masks_of(stacked: LaurentMatrix) -> tuple[LaurentMatrix, ...]:
    """The rows, cut into square masks."""
    count, size = stacked.shape
    return tuple(LaurentMatrix(stacked.rows[i : i + size]) for i in range(0, count, size))
