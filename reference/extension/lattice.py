"""Proves that an exactly paraunitary matrix lies near given numbers, by building one.

The equations X X* = I are redundant for all but single rows, so no Krawczyk test applies to them. Instead the
numbers are carried onto the solutions at high precision and split into W (I - K_1 + z K_1) ... (I - K_n + z
K_n). Whatever the errors of that, the product is paraunitary once the K are projectors and W has orthonormal
rows. Everything runs at the caller's precision.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from flint import arb, arb_mat, ctx

from ..algebra.coefficients import coefficient, from_coefficients, powers_of
from ..algebra.fields import Balls
from ..algebra.krawczyk import identity, largest
from ..algebra.matrix import LaurentMatrix
from ..algebra.quadratic import ONE, Term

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


def matrix_of(values: Mapping[Place, arb], shape: tuple[int, int]) -> LaurentMatrix:
    rows, columns = map(range, shape)
    blocks = {
        k: [[values.get((i, k, j), 0) for j in columns] for i in rows] for k in {k for _, k, _ in values}
    }
    return from_coefficients(Balls(ctx.prec), dict(sorted(blocks.items())))


def paraunitary_near(
    guess: LaurentMatrix, bits: int, through: tuple[Sequence[arb], Sequence[arb]] | None = None
) -> LaurentMatrix | None:
    """Balls around a matrix X with X X* = I and the same powers, within 2^-bits of the guess; or None.

    With `through` = (u, v), two vectors of length exactly 1, also u^T X(1) = v^T.
    """
    powers, negligible = powers_of(guess), arb(2) ** -(bits + 16)
    given = [arb_mat(coefficient(guess, k)).mid() for k in powers]
    blocks, projectors = given, []
    while len(blocks) > 1:
        projector = _projector(blocks[-1], negligible)
        projectors.append(projector)
        blocks = [(a + (b - a) * projector).mid() for a, b in pairwise(blocks)]
    constant = _orthonormalised(blocks[0].tolist())
    if through:
        constant = _turned(constant, *(arb_mat([list(vector)]) for vector in through))
    blocks = [constant]
    for projector in reversed(projectors):
        moved, zero = [block * projector for block in blocks], 0 * constant
        blocks = [a - b + c for a, b, c in zip([*blocks, zero], [*moved, zero], [zero, *moved], strict=True)]
    entries = (a - b for a, b in zip(blocks, given, strict=True))
    if not all(x.is_finite() for each in blocks for x in each.entries()) or not all(
        largest(each) < arb(2) ** -bits for each in entries
    ):
        return None
    return from_coefficients(guess.field, {k: each.tolist() for k, each in zip(powers, blocks, strict=True)})


def _projector(block: arb_mat, negligible: arb) -> arb_mat:
    """Balls around an exact projector that keeps these rows, but for what is negligible."""
    rows, chosen = [arb_mat([row]) for row in block.tolist()], []
    while rows:
        rows.sort(key=largest)
        if not largest(row := rows.pop()) > negligible:
            break
        chosen.append(row.entries())
        rows = [(each - row * (_dot(each, row) / _dot(row, row))).mid() for each in rows]
    basis = _orthonormalised(chosen) if chosen else 0 * block
    return basis.transpose() * basis


def _orthonormalised(rows: Sequence[Sequence[arb]]) -> arb_mat:
    """Gram and Schmidt. Rows that may be dependent give balls that are not finite."""
    done: list[arb_mat] = []
    for entries in rows:
        row = rest = arb_mat([list(entries)])
        for each in done:
            rest -= each * _dot(row, each)
        done.append(rest * _dot(rest, rest).rsqrt())
    return arb_mat([each.entries() for each in done])


def _turned(constant: arb_mat, weights: arb_mat, target: arb_mat) -> arb_mat:
    """W R, where R is the rotation in one plane that takes the unit row u^T W to the target."""
    source = weights * constant
    middle = source + target
    plane = middle.transpose() * middle * (1 / (1 + _dot(source, target)))
    return constant * (identity(target.ncols()) - plane + 2 * source.transpose() * target)


def _dot(one: arb_mat, other: arb_mat) -> arb:
    value: arb = (one * other.transpose())[0, 0]
    return value
