"""Proves that an exact biorthogonal bank, with M bands or matrix taps, lies near given numbers.

Part of a bank is enclosed by Krawczyk's test. The equations of a whole one are redundant, so it is split into
lifting steps and a constant matrix instead, from which both sides follow exactly.
"""

from collections.abc import Mapping
from itertools import combinations

from flint import arb, arb_mat

from ..algebra.balls import precision
from ..algebra.quadratic import Quadratics
from ..bank import FilterBank, Witness
from .lattice import Place, matrix_of, orthonormality
from .nearby import Rough, enclosed_solution, least_move
from .wavelets import masks_of

# The taps of one function, by their position k r + j.
Row = dict[int, arb]


def biorthogonal_near(rough: Rough, bits: int) -> FilterBank | None:
    """The first half of the rows is the synthesis side. Failure proves nothing."""
    count, size = rough.shape[0] // 2, rough.shape[1]
    system = Quadratics(orthonormality(rough.unknowns, rough.dilation, count))
    found, is_whole = least_move(system, rough, (), bits), count == size * rough.dilation
    with precision(8 * bits):
        point = None if found is None else system.projected(*found, arb(2) ** (32 - 8 * bits))
        values = None if point is None else point.entries() if is_whole else enclosed_solution(system, point)
        if values is None:
            return None
        taps: Mapping[Place, arb] | None = dict(zip(rough.taps, values, strict=True))
        if taps and is_whole:
            taps = _by_lifting(taps, size, rough.dilation, arb(2) ** (-2 * bits))
        if taps is None:
            return None
        masks = masks_of(matrix_of(taps, rough.shape))
    witness = Witness(
        "theorem" if is_whole else "krawczyk",
        "a product of lifting steps" if is_whole else "a root of the equations, enclosed by Krawczyk's test",
        frozenset({"biorthogonality", "perfect_reconstruction"}),
    )
    half = len(masks) // 2
    return FilterBank(masks[:half], masks[half:], rough.dilation).witnessed(witness)


def _by_lifting(taps: Mapping[Place, arb], size: int, dilation: int, tiny: arb) -> dict[Place, arb] | None:
    """Rows with a monomial determinant shorten each other until each lies in one block."""
    width = size * dilation
    rows: list[Row] = [
        {k * size + j: x for (i, k, j), x in taps.items() if i == row and abs(x) > tiny}
        for row in range(width)
    ]
    steps: list[tuple[int, int, arb, int]] = []
    while all(rows):
        order = sorted(range(width), key=lambda i: max(rows[i]) - min(rows[i]))
        clashes = (
            (short, long, end(rows[short]), end(rows[long]))
            for short, long in combinations(order, 2)
            for end in (min, max)
            if (end(rows[long]) - end(rows[short])) % width == 0
        )
        if (clash := next(clashes, None)) is None:
            break
        short, long, here, there = clash
        factor = (rows[long][there] / rows[short][here]).mid()
        rest = _plus(rows[long], rows[short], -factor, there - here)
        rows[long] = {n: x.mid() for n, x in rest.items() if n != there and abs(x.mid()) > tiny}
        steps.append((short, long, factor, there - here))
    if not all(row and min(row) // width == max(row) // width for row in rows):
        return None
    starts = [min(row) // width * width for row in rows]
    constant = arb_mat(
        [[row.get(start + c, 0) for c in range(width)] for row, start in zip(rows, starts, strict=True)]
    )
    try:
        inverse = (constant.inv().transpose() * dilation).tolist()
    except ZeroDivisionError:
        return None
    duals = [dict(enumerate(row, start)) for row, start in zip(inverse, starts, strict=True)]
    for short, long, factor, shift in reversed(steps):
        rows[long] = _plus(rows[long], rows[short], factor, shift)
        duals[short] = _plus(duals[short], duals[long], -factor, -shift)
    return {(i, *divmod(n, size)): x for i, row in enumerate([*rows, *duals]) for n, x in row.items()}


def _plus(row: Row, other: Row, factor: arb, shift: int) -> Row:
    return row | {n + shift: row.get(n + shift, 0) + factor * x for n, x in other.items()}
