"""The values and the polynomial pieces of a box spline with integer directions."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import combinations
from math import prod
from operator import mul, sub
from typing import Any

from flint import fmpq, fmpq_mat

from ..algebra.balls import midpoint
from ..algebra.fields import Element
from ..algebra.laurent import Point
from ..errors import InputError

# The recurrence visits about this many splines and points.
MAX_WORK = 2_000_000


def dot(one: Sequence[Any], other: Sequence[Any]) -> Any:
    return sum(map(mul, one, other))


def require_affordable(multiplicities: Mapping[Point, int], points: int = 1) -> None:
    """Raises InputError if the values at so many points of a lattice are beyond the limit."""
    volume = prod(
        dot(list(map(abs, axis)), list(multiplicities.values())) for axis in zip(*multiplicities, strict=True)
    )
    patterns = prod(count + 1 for count in multiplicities.values())
    if max(patterns * min(volume, patterns), points) > MAX_WORK:
        raise InputError(f"{sum(multiplicities.values())} such directions are beyond the limit: give fewer")


def recurrence(
    multiplicities: Mapping[Point, int], point: Sequence[Element], variables: Sequence[Any]
) -> Callable[[Point], Any]:
    """k -> the piece at point + k, evaluated at variables + k.

    If x = sum t_j xi_j, then degree N(x) = sum t_j N_j(x) + (1 - t_j) N_j(x - xi_j), where N_j lacks
    direction j (de Boor and Hoellig 1982). An N_j that does not span lives on mesh planes, and so has no
    piece. The base case is decided as for a point moved by (e, e^2, e^3, ...), which is on no such plane.
    """
    require_affordable(multiplicities)
    distinct, dimension = list(multiplicities), len(point)
    floors = list(map(_floor, point))

    @cache
    def frame(present: tuple[int, ...]) -> tuple[tuple[int, ...], list[list[fmpq]], fmpq] | None:
        """A basis among these directions, the rows of its inverse, and its volume."""
        for chosen in combinations(present, dimension):
            matrix = fmpq_mat([list(distinct[j]) for j in chosen]).transpose()
            if size := matrix.det():
                return chosen, matrix.inv().tolist(), abs(size)
        return None

    @cache
    def reach(counts: tuple[int, ...]) -> list[range]:
        """The k for which point + k is in the bounding box."""
        axes = [list(map(mul, axis, counts)) for axis in zip(*distinct, strict=True)]
        return [
            range(sum(min(n, 0) for n in axis) - floor, sum(max(n, 0) for n in axis) - floor)
            for axis, floor in zip(axes, floors, strict=True)
        ]

    @cache
    def value(counts: tuple[int, ...], k: Point) -> Any:
        found = frame(tuple(j for j, count in enumerate(counts) if count))
        if found is None or not all(map(range.__contains__, reach(counts), k)):
            return 0
        chosen, inverse, size = found
        degree = sum(counts) - dimension
        if degree == 0:
            moved = [x + n for x, n in zip(point, k, strict=True)]
            zeros = [fmpq()] * dimension
            inside = all([fmpq(), *zeros] < [dot(row, moved), *row] < [fmpq(1), *zeros] for row in inverse)
            return 1 / size if inside else 0
        moved = [x + n for x, n in zip(variables, k, strict=True)]
        shares = {j: dot(row, moved) for j, row in zip(chosen, inverse, strict=True)}
        total = fmpq()
        for j, count in enumerate(counts):
            if count:
                fewer = (*counts[:j], count - 1, *counts[j + 1 :])
                total += (count - shares.get(j, 0)) * value(fewer, tuple(map(sub, k, distinct[j])))
                total += shares[j] * value(fewer, k) if j in shares else 0
        return total / degree

    return lambda k: value(tuple(multiplicities.values()), k)


def _floor(x: Element) -> int:
    if isinstance(x, fmpq):
        return int(x.floor())
    # Within 1 of x, whatever its size.
    near = midpoint(x.enclose(64 + int(midpoint(x.enclose(8)).ceil()).bit_length()))
    return next(n for n in range(int(near.floor()) + 1, int(near.floor()) - 2, -1) if x >= n)
