"""Recomputes the tables of Cho and Lai (2005)."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from flint import arb, fmpq

from ...reference.algebra.coefficients import coefficient, lifted, powers_of
from ...reference.algebra.fields import Balls, Element
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.algebra.radicals import enclosure
from ...reference.extension import laurent_matrix, section_factor
from ...reference.extension.fitting import RowFit, Sample, combined, nearest_factor
from ...reference.multiwavelets.orthonormal_splines import ChoLai, cho_lai
from .lawton import symbol_rows
from .recipe import Entries, FittedRecipe, Noise, PrintedValue, Recipe, Recomputed, label, matrix_rows

BITS = 128
# The authors computed with ten digits, and print as 0 what is below about 7e-9.
NOISE = Noise(fmpq(7, 10**9), fmpq(2, 10**8))
UNPRINTED = fmpq(2, 10**8)  # their sums stop at terms of about this size

# From the row, the tap and the column of a mask.
Naming = Callable[[int, int, int], str]


def _example() -> Recomputed:
    symbol = laurent_matrix([[[1, 0], [1, 0]], [[8, 1], [1, 1]], [[1, 1], [0, 0]]], -1)
    factor = section_factor(symbol, blocks=10)
    blocks = [row for k in powers_of(factor) for row in matrix_rows(f"n{k}", coefficient(factor, k))]
    return Recomputed(symbol_rows("M", symbol) + blocks)


@cache
def _steps(order: int) -> ChoLai:
    return cho_lai(order, digits=60)


def _as_matrices(letter: str) -> Naming:
    return lambda i, k, j: label(f"{letter}{k // 2}", (i, 3 * (k % 2) + j))


def _as_sums(i: int, k: int, j: int) -> str:
    return label(f"h{i + 1}.{('alpha', 'beta', 'gamma')[j]}", (k,))


def _noisy(rows: list[Entries]) -> Recomputed:
    entries = {name: enclosure(value, BITS) for row in rows for name, value in row.items()}
    return Recomputed(rows, noise=NOISE, optional={name for name, x in entries.items() if abs(x) < UNPRINTED})


def _orthonormal(order: int, number: int) -> LaurentMatrix:
    """The paper's masks multiply sqrt(2) phi(2x - k)."""
    balls = Balls(4 * BITS)
    with balls.working():
        return lifted(_steps(order).bank.synthesis[number], balls) * arb(2).rsqrt()


def _named(mask: LaurentMatrix, naming: Naming) -> Recomputed:
    taps = range(powers_of(mask).stop)
    return _noisy(
        [{naming(i, k, j): row[j][(k,)] for k in taps for j in range(3)} for i, row in enumerate(mask.rows)]
    )


def _scaling(order: int) -> Recomputed:
    steps, step = _steps(order), 2 if order == 2 else 1  # order 2 numbers N(4x - 2k) by k
    rows: list[Entries] = []
    for number, (alpha, beta) in enumerate(zip(steps.alpha, steps.beta, strict=True), 1):
        row: dict[str, Element] = {f"phi{number}.alpha[{k}]": x for (k,), x in sorted(alpha.terms.items())}
        rows.append(row | {f"phi{number}.beta[{k // step}]": x for (k,), x in sorted(beta.terms.items())})
    return Recomputed(rows) if order == 2 else _noisy(rows)


def _wavelets(order: int, naming: Naming, printed: Mapping[str, PrintedValue]) -> Recomputed:
    """The wavelets are free up to a constant orthogonal matrix, which is fitted to the entries that agree."""
    # At order 4 the paper leaves out the first block, of size 3e-13, and counts from the next.
    ours = _orthonormal(order, 1).map(lambda entry: entry.shifted((-2 * (order == 4),)))
    cells = [(k, j) for k in range(powers_of(ours).stop) for j in range(3)]
    fits = []
    for i in range(3):
        given = {cell: printed[naming(i, *cell)] for cell in cells if naming(i, *cell) in printed}
        # Most entries are much better than the noise, which is a bound.
        rooms = {
            cell: each.unit + NOISE.absolute / 20 if each.value else NOISE.absolute
            for cell, each in given.items()
        }
        # No entry of an orthogonal matrix passes 1, and a wild one must not overflow a float.
        values = {cell: max(min(each.value, fmpq(2)), fmpq(-2)) for cell, each in given.items()}
        fits.append(RowFit(Sample(values, rooms, UNPRINTED), ours, 2, [(0, row) for row in range(3)]))
    lattice = nearest_factor(fits, BITS)
    factor = lattice and lattice.product()
    return _named(combined(factor, ours, 2) if factor else ours, naming)


def _tables_of(order: int) -> dict[str, Recipe]:
    return {
        "p": lambda: _named(_orthonormal(order, 0), _as_matrices("p")),
        "q": FittedRecipe(partial(_wavelets, order, _as_matrices("q"))),
        "scaling": partial(_scaling, order),
        "wavelets": FittedRecipe(partial(_wavelets, order, _as_sums)),
    }


RECIPES: dict[str, Recipe] = {
    "cho-lai-2005-example-1": _example,
    **{f"cho-lai-2005-m{m}-{name}": recipe for m in (2, 3, 4) for name, recipe in _tables_of(m).items()},
}
