"""Recomputes the tables of Lawton, Lee and Shen (1996)."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from flint import fmpq

from ...reference.algebra.coefficients import coefficient, powers_of, row_of
from ...reference.algebra.fields import RATIONALS
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.extension import dual_polyphase, prewavelets
from ...reference.multiwavelets.ghm import ghm_extension, ghm_mask, ghm_polyphase
from ...reference.multiwavelets.hermite import hermite_splines
from ...reference.nullspace import System
from .recipe import (
    Entries,
    FittedRecipe,
    Polynomial,
    PrintedValue,
    Recipe,
    Recomputed,
    label,
    labelled,
    matrix_rows,
)

# The scale of the matrix that the paper prints, and goes on to use.
PRINTED_SCALE = 3360
# Row 1 of Q and of B share one free scale, which nothing derives. This is the paper's: it is Q[1,2] / z.
SECOND_ROW_SCALE = fmpq(679, 2482)


def _ghm_masks() -> Recomputed:
    mask = ghm_mask()
    return Recomputed([row for k in powers_of(mask) for row in matrix_rows(f"P{k}", coefficient(mask, k))])


def _ghm_polyphase() -> Recomputed:
    return Recomputed(symbol_rows("P", ghm_polyphase()) + symbol_rows("A", ghm_polyphase().transpose()))


def _ghm_factors() -> Recomputed:
    named = zip(("Q3", "D", "Q2", "Q1"), ghm_extension().factors, strict=True)
    return Recomputed([row for name, factor in named for row in symbol_rows(name, factor)])


def _hermite_scaling() -> Recomputed:
    return Recomputed(
        [
            {
                label(f"phi{number}.piece", (i,)): Polynomial(
                    ("x",), Laurent.from_list(RATIONALS, piece.coeffs())
                )
                for i, piece in enumerate(spline.pieces)
            }
            for number, spline in enumerate(hermite_splines(2, 2), 1)
        ]
    )


def _dual_blocks() -> list[LaurentMatrix]:
    rows = dual_polyphase(hermite_splines(2, 2)).rows
    return [LaurentMatrix(row[start : start + 2] for row in rows) for start in (0, 2)]


def _prewavelets() -> LaurentMatrix:
    return prewavelets(dual_polyphase(hermite_splines(2, 2)))


def _matrix_used() -> LaurentMatrix:
    """What the paper reduces in place of the adjoint: its odd block is transposed, but not reflected."""
    even, odd = _dual_blocks()
    return LaurentMatrix.stacked([even.adjoint(), odd.transpose()]) * PRINTED_SCALE


def _first_rows() -> LaurentMatrix:
    """Many rows make that matrix triangular. Their support and one coefficient of each single these out."""
    matrix = _matrix_used()
    first = _row_on(matrix, [(0, 1), (0, 0)], lambda power, column: column == 0 and power != 0)
    support = [(1, 2), (1, 3), (1, 0), (2, 0), (1, 1), (2, 1)]
    second = _row_on(matrix, support, lambda power, column: column == 0 or power != 0)
    return LaurentMatrix.stacked([first, second * SECOND_ROW_SCALE])


def _row_on(
    matrix: LaurentMatrix, support: Sequence[tuple[int, int]], vanishes: Callable[[int, int], bool]
) -> LaurentMatrix:
    """The row with terms at these powers and columns, the first being 1, whose product has these zeros."""
    places = [(n, c) for n in range(-1, 4) for c in range(2) if vanishes(n, c)]
    equations = [[matrix[j, c][(n - k,)] for k, j in support] for n, c in places]
    (vector,) = System.of(equations, support).nullspace()
    return LaurentMatrix([row_of(RATIONALS, vector, 4)]) * (1 / vector[support[0]])


def _hermite_q() -> Recomputed:
    return Recomputed(
        symbol_rows("Q", LaurentMatrix.stacked([_first_rows(), _prewavelets().polyphase(2)])),
        remark="The paper does not conjugate the odd block, so the last two rows are no prewavelets. "
        "Row 1 is recomputed for the matrix that the paper reduced.",
    )


def _table(number: int, printed: Mapping[str, PrintedValue]) -> Recomputed:
    """In the scale that most entries have. Failing that, in the paper's, whose second tap starts with 1."""
    row = _prewavelets().rows[number - 1]
    taps = {
        name: x
        for j, entry in enumerate(row, 1)
        for name, x in labelled(f"q{number}{j}", entry.terms).items()
    }
    ratios = [
        (printed[name].value / x, printed[name].unit / abs(x)) for name, x in taps.items() if name in printed
    ]
    agreeing = (sum(abs(a - b) <= u + v for b, v in ratios) for a, u in ratios if a)
    return Recomputed(
        [taps],
        is_scale_free=2 * max(agreeing, default=0) > len(taps),
        remark="By exact integration, the printed function is not orthogonal to the scaling functions.",
    )


def symbol_rows(name: str, matrix: LaurentMatrix) -> list[Entries]:
    """The labelled entries of a matrix of polynomials in z, row by row."""
    return matrix_rows(name, [[Polynomial(("z",), entry) for entry in row] for row in matrix.rows])


_TABLES: dict[str, Recipe] = {
    "ghm-factors": _ghm_factors,
    "ghm-masks": _ghm_masks,
    "ghm-polyphase": _ghm_polyphase,
    "ghm-q": lambda: Recomputed(symbol_rows("Q", ghm_extension().q)),
    "hermite-b": lambda: Recomputed(symbol_rows("B", _first_rows() @ _matrix_used())),
    "hermite-dual-polyphase": lambda: Recomputed(
        symbol_rows("Ptilde6720", LaurentMatrix.stacked(_dual_blocks()) * 6720),
        remark="Only the scale is wrong: the printed matrix is 3360 times the dual polyphase matrix.",
    ),
    "hermite-q": _hermite_q,
    "hermite-scaling": _hermite_scaling,
    "table-1": FittedRecipe(partial(_table, 1)),
    "table-2": FittedRecipe(partial(_table, 2)),
}
RECIPES = {f"lawton-1996-{name}": recipe for name, recipe in _TABLES.items()}
