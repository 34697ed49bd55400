"""Guesses the square roots that rounded taps stand for. Only an exact check of the whole bank counts."""

from collections.abc import Sequence
from math import log2

from flint import fmpq, fmpz_mat

from ....reference.algebra.balls import midpoint
from ....reference.algebra.equations import matrix_of
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS, Radical
from ....reference.algebra.rounding import TWO, floor_log
from .placed_filter import PlacedFilter

MOST_BITS = 100
# An equation that takes more of a tap's bits to write down is as likely to fit by chance.
CONVINCING = 0.8


def guessed_masks(filters: Sequence[PlacedFilter]) -> list[LaurentMatrix] | None:
    """Each tap, or its square, lies in a quadratic field. The largest taps, which are hardest, come last."""
    roots: list[Radical] = []
    masks = []
    for each in filters:
        taps = {}
        for place, value in sorted(each.values.items(), key=lambda pair: abs(pair[1])):
            tap = _guess(abs(value), max(each.tolerances[place], TWO**-MOST_BITS), roots)
            if tap is None:
                return None
            roots += [x.sqrt() for x in (tap * tap).radicands() if x.sqrt() not in roots]
            taps[place] = tap if value > 0 else -tap
        masks.append(matrix_of(RADICALS, taps, (each.size, each.size)))
    return masks


def _guess(value: fmpq, room: fmpq, roots: Sequence[Radical]) -> Radical | None:
    """The number within the room that has the shortest equation, perhaps in the roots of earlier taps."""
    if value <= room:
        return Radical()
    bits = -floor_log(room, 2)
    equations: list[tuple[list[int], int, Radical | None]] = []
    for power in (1, 2):
        x = value**power
        equations += [([*_relation([x], bits), 0], power, None), (_relation([x, x * x], bits), power, None)]
        equations += [(_relation([x, midpoint(root.enclose(2 * bits))], bits), power, root) for root in roots]
    for relation, power, root in sorted(equations, key=lambda each: _length(each[0])):
        for solution in _solutions(relation, root) if _length(relation) < CONVINCING * bits else ():
            tap = solution if power == 1 else abs(solution).sqrt()
            if abs(tap - value) <= room:
                return tap
    return None


def _relation(values: Sequence[fmpq], bits: int) -> list[int]:
    """Small integers with c_0 + c_1 values[0] + ... near 0."""
    columns = range(len(values) + 1)
    scaled = [int((x * TWO**bits).floor()) for x in (fmpq(1), *values)]
    rows = [[*(int(i == j) for j in columns), x] for i, x in enumerate(scaled)]
    return [int(c) for c in fmpz_mat(rows).lll().tolist()[0][:-1]]


def _length(relation: Sequence[int]) -> float:
    return sum(log2(1 + abs(c)) for c in relation)


def _solutions(relation: Sequence[int], root: Radical | None) -> list[Radical]:
    """Of c + b x + a root = 0, or without a root of c + b x + a x^2 = 0."""
    c, b, a = relation
    if root or not a:
        return [(c + a * (root or Radical())) / -b] if b else []
    discriminant = Radical(b * b - 4 * a * c)
    return [(discriminant.sqrt() * sign - b) / (2 * a) for sign in (1, -1) if discriminant >= 0]
