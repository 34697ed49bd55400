"""Other things that arrays hold: filters end to end, flat matrices, edge rows and many bands."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise, product
from operator import mul

from flint import fmpq

from ....model.band_count import is_m_band
from ....model.bands import leakage
from ....model.table import MAX_FILTERS, Number
from ...likeness import Profile, are_filters, passes_constants
from .known_filters import LONGEST_KNOWN
from .sample import core_of, has_digits, values_of

NEARLY = 0.02
CLOSELY = 2e-3
EXACTLY = 1e-5
# Under the sums 1, sqrt 2 and 2, the squares of the taps of an orthogonal filter add up to these.
ENERGIES = (0.5, 1, 2)
ENERGY_ROOM = 1e-4
TOO_MUCH_ENERGY = fmpq(4)
MULTIPLICITIES = (2, 3, 4)
MATRIX_COUNTS = range(3, 41)
MOST_EDGE_ROWS = 64

Rows = Sequence[Sequence[Number]]


def packed_pieces(taps: Sequence[Number]) -> list[range]:
    """Where the orthogonal filters are that stand end to end in it. Empty unless they make most of it.

    What lies between two of them is a piece too: it is likely one with a slip.
    """
    squares = [float(min(tap.value**2, TOO_MUCH_ENERGY)) for tap in taps]
    good, start = [], 0
    while start < len(taps):
        end = next((end for end in _likely_ends(squares, start) if _is_whole(taps[start:end])), None)
        good += [range(start, end)] if end else []
        start = end or start + 2
    are_most = 2 * sum(map(len, good)) >= sum(map(bool, squares))
    # Any run of ones is Haar's filter again and again.
    if len(good) < 2 or not are_most or all(len(core_of(taps[x.start : x.stop])) == 2 for x in good):
        return []
    cuts = sorted({0, len(taps), *(cut for each in good for cut in (each.start, each.stop))})
    return [range(*pair) for pair in pairwise(cuts) if any(squares[slice(*pair)])]


def _likely_ends(squares: Sequence[float], start: int) -> list[int]:
    """Where the energy from `start` on is that of a filter. The last come first, as tails add little."""
    ends, energy = [], 0.0
    for end in range(start + 2, min(len(squares), start + LONGEST_KNOWN) + 1, 2):
        energy += squares[end - 2] + squares[end - 1]
        if energy > ENERGIES[-1] + ENERGY_ROOM:
            break
        if any(abs(energy - each) < ENERGY_ROOM for each in ENERGIES):
            ends.append(end)
    return ends[::-1]


def _is_whole(taps: Sequence[Number]) -> bool:
    return bool(taps[0].value) and leakage(values_of(taps)) < EXACTLY and Profile.of(taps).residual < EXACTLY


def flat_matrices(taps: Sequence[Number]) -> tuple[int, bool] | None:
    """The size of the matrix taps of an orthonormal mask that it holds, and whether each goes by columns."""
    if not has_digits(taps):  # a few ones among zeros are orthonormal, too
        return None
    for size, by_columns in product(MULTIPLICITIES, (False, True)):
        count, rest = divmod(len(taps), size**2)
        is_whole = not rest and count in MATRIX_COUNTS
        if is_whole and are_orthonormal(mask_rows(taps, size, by_columns), 2 * size):
            return size, by_columns
    return None


def mask_rows(taps: Sequence[Number], size: int, by_columns: bool = False) -> Rows:
    """The rows of the matrices that stand one after the other in it, once they are put side by side."""
    if by_columns:
        return [taps[row::size] for row in range(size)]
    return [[tap for i, tap in enumerate(taps) if i // size % size == row] for row in range(size)]


def are_orthonormal(rows: Rows, shift: int | None = None, room: float = NEARLY) -> bool:
    """Whether the rows have one norm and are orthogonal, also to their shifts by multiples of this."""
    floats = _floats(rows)
    energy, width = math.fsum(x * x for x in floats[0]), max(map(len, rows))

    def is_right(one: int, other: int, lag: int) -> bool:
        due = energy if one == other and not lag else 0
        return bool(abs(sum(map(mul, floats[one][lag:], floats[other])) - due) < room * energy)

    pairs = combinations_with_replacement(range(len(rows)), 2)
    lags = range(0, width, shift or width)
    return all(is_right(i, j, lag) and is_right(j, i, lag) for i, j in pairs for lag in lags)


def are_edge_rows(rows: Rows) -> bool:
    """Whether they are orthonormal and no bank. Few rows must also differ in length, and not be all filters.

    The inner rows of a long edge are nearly the filters, but unlike their shifts have taps of their own.
    """
    lengths = {len(core_of(row)) for row in rows}
    if 0 in lengths or len(rows) > MOST_EDGE_ROWS or not are_orthonormal(rows, room=CLOSELY):
        return False
    sizes = {tuple(sorted(abs(tap.value) for tap in row if tap.value)) for row in rows}
    if MAX_FILTERS < len(rows) == len(sizes) and not are_many_bands(rows):
        return True
    is_a_bank = max(lengths) > len(rows) and are_orthonormal(rows, len(rows), CLOSELY)
    return len(lengths) > 1 and not (is_a_bank or are_filters(rows))


def are_many_bands(rows: Rows) -> bool:
    """Whether they are one orthogonal bank of more than two bands, but for one row that may be wrong."""
    lists = list(map(values_of, rows))
    if any(sum(map(bool, each)) < 2 for each in lists):
        return False
    return sum(map(passes_constants, rows)) <= 2 and is_m_band(lists)  # the lowpass, and the wrong one


def _floats(rows: Rows) -> list[list[float]]:
    """The taps as shares of the largest."""
    largest = max(abs(tap.value) for row in rows for tap in row) or 1
    return [[float(tap.value / largest) for tap in row] for row in rows]
