"""Other ways to store filters in an array: one after the other, as flat matrices, or as the rows at an edge."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise, product

from ....model.bands import leakage
from ....model.table import Number
from ...likeness import Profile, are_filters
from .evidence import LEAK_FREE, LONGEST_KNOWN, core_of

NEARLY = 0.02
MULTIPLICITIES = (2, 3, 4)


def packed_pieces(taps: Sequence[Number]) -> list[range]:
    """Where the orthogonal filters are that stand end to end in it. Empty unless they make most of it.

    What lies between two of them is a piece too: it is likely one with a slip.
    """
    floats = [float(tap.value) if abs(tap.value) < 2 else 2.0 for tap in taps]
    good, start = [], 0
    while start < len(taps):
        end = next((end for end in _ends_of_unit_energy(floats, start) if _is_whole(taps[start:end])), None)
        good += [range(start, end)] if end else []
        start = end or start + 2
    if len(good) < 2 or 2 * sum(map(len, good)) < sum(map(bool, floats)):
        return []
    cuts = sorted({0, len(taps), *(x for each in good for x in (each.start, each.stop))})
    return [range(*pair) for pair in pairwise(cuts) if any(floats[slice(*pair)])]


def _ends_of_unit_energy(floats: Sequence[float], start: int) -> list[int]:
    """Under the sums sqrt 2, 2 and 1 the squares of an orthogonal filter add up to 1, 2 and 1/2."""
    ends, energy = [], 0.0
    for end in range(start + 2, min(len(floats), start + LONGEST_KNOWN) + 1, 2):
        energy += floats[end - 2] ** 2 + floats[end - 1] ** 2
        if energy > 2.001:
            break
        ends += [end] * any(abs(energy - each) < 1e-4 for each in (0.5, 1, 2))
    return ends[::-1]  # the last taps of a long filter add next to nothing


def _is_whole(taps: Sequence[Number]) -> bool:
    values = [tap.value for tap in taps]
    return (
        bool(values[0]) and leakage(values) < LEAK_FREE / 100 and Profile.of(taps).residual < LEAK_FREE / 100
    )


def flat_matrices(taps: Sequence[Number]) -> tuple[int, bool] | None:
    """The size of the matrix taps of an orthonormal mask that it holds, and whether each goes by columns."""
    for size, by_columns in product(MULTIPLICITIES, (False, True)):
        if len(taps) % size**2 == 0 and 2 * size**2 <= len(taps) <= 40 * size**2:
            blocks = [taps[i : i + size**2] for i in range(0, len(taps), size**2)]
            rows = [
                [
                    x
                    for each in blocks
                    for x in (each[r::size] if by_columns else each[r * size : (r + 1) * size])
                ]
                for r in range(size)
            ]
            if len(blocks) > 2 and are_orthonormal(rows, 2 * size):
                return size, by_columns
    return None


def are_orthonormal(rows: Sequence[Sequence[Number]], shift: int | None = None, room: float = NEARLY) -> bool:
    """Whether the rows have one norm and are orthogonal, also to their shifts by multiples of this."""
    largest = max(abs(tap.value) for row in rows for tap in row)
    if not largest:
        return False
    floats = [[float(tap.value / largest) for tap in row] for row in rows]
    energy, width = math.fsum(x * x for x in floats[0]), max(map(len, rows))
    lags = range(0, width, shift or width)
    return energy > 0 and all(
        abs(
            sum(x * y for x, y in zip(floats[one][lag:], floats[other], strict=False)) / energy
            - (one == other and not lag)
        )
        < room
        for i, j in combinations_with_replacement(range(len(rows)), 2)
        for one, other in {(i, j), (j, i)}
        for lag in lags
    )


def are_edge_rows(rows: Sequence[Sequence[Number]]) -> bool:
    """Whether they are orthonormal, differ in length, and are not all filters."""
    lengths = {len(core_of(row)) for row in rows}
    is_staircase = len(lengths) > 1 and 0 not in lengths and len(rows) <= 32
    return is_staircase and not are_filters(rows) and are_orthonormal(rows, room=NEARLY / 10)
