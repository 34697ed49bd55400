"""Box splines with integer directions, in one to three variables."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Sized
from functools import cache, cached_property, reduce
from itertools import combinations, product
from math import gcd, prod
from operator import mul, sub
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mat

from ..algebra.balls import rational
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent, Point
from ..errors import InputError, whole_number
from .arguments import listed, require_instance
from .piecewise import PiecewisePolynomial

MAX_DIMENSION = 3
MAX_DIRECTIONS = 80
MAX_DILATION = 64
# The recurrence visits about this many splines and points.
MAX_WORK = 2_000_000


class BoxSpline:
    """N(x | directions): the unit cube's shadow under the matrix of directions, with integral 1.

    Where it or a derivative jumps, the value is the limit from the right, and then from above.
    """

    def __init__(self, directions: Iterable[Any]) -> None:
        self.directions = tuple(map(_direction, listed("the directions", directions)))
        if not 1 <= len(self.directions) <= MAX_DIRECTIONS:
            raise InputError(f"a box spline takes from 1 to {MAX_DIRECTIONS} directions")
        self.dimension = len(self.directions[0])
        if {len(each) for each in self.directions} != {self.dimension} or self.dimension > MAX_DIMENSION:
            raise InputError(f"all directions must have the same number of entries, at most {MAX_DIMENSION}")
        self._counts = Counter(self.directions)
        if fmpz_mat(list(map(list, self._counts))).rank() < self.dimension:
            raise InputError(
                f"the directions do not span {self.dimension} dimensions: add one that is missing"
            )

    @classmethod
    def cardinal(cls, order: int) -> "BoxSpline":
        """The B-spline on [0, order]."""
        return cls([1] * whole_number("the order", order, 1, MAX_DIRECTIONS))

    @classmethod
    def standard(cls, m1: int, m2: int, m3: int = 0, m4: int = 0) -> "BoxSpline":
        """So many times (1,0), (0,1), (1,1) and (1,-1). One of each is the Zwart-Powell element."""
        counts = [whole_number("a multiplicity", m, 0, MAX_DIRECTIONS) for m in (m1, m2, m3, m4)]
        usual = (1, 0), (0, 1), (1, 1), (1, -1)
        return cls(each for each, count in zip(usual, counts, strict=True) for _ in range(count))

    def __repr__(self) -> str:
        return f"BoxSpline({list(self.directions)})"

    @property
    def degree(self) -> int:
        return len(self.directions) - self.dimension

    @property
    def total(self) -> Point:
        """The sum of the directions: twice the centre."""
        return tuple(map(sum, zip(*self.directions, strict=True)))

    @property
    def smoothness(self) -> int:
        """The r with N in C^r; -1 if it jumps. It is 2 less than the fewest directions off a mesh plane."""
        return min(sum(_dot(normal, each) != 0 for each in self.directions) for normal in self._normals) - 2

    @property
    def is_unimodular(self) -> bool:
        """Whether the integer shifts are linearly independent, and a Riesz basis."""
        return self.bad_basis() is None

    def bad_basis(self) -> tuple[Point, ...] | None:
        """Directions whose determinant is none of -1, 0 and 1."""
        bases = combinations(self._counts, self.dimension)
        return next((basis for basis in bases if abs(fmpz_mat(list(map(list, basis))).det()) > 1), None)

    @cached_property
    def support(self) -> list[tuple[Point, int, int]]:
        """(normal, low, high): the support is where low <= normal.x <= high for all of these."""
        heights = {normal: [_dot(normal, each) for each in self.directions] for normal in self._normals}
        return [(n, sum(min(h, 0) for h in own), sum(max(h, 0) for h in own)) for n, own in heights.items()]

    def __call__(self, *x: Any) -> fmpq:
        point = self._point(x[0] if len(x) == 1 else x)
        return fmpq(self._recurrence(point, point)((0,) * self.dimension))

    def piece(self, *x: Any) -> fmpq_mpoly:
        """The polynomial that N equals at x."""
        ring = fmpq_mpoly_ctx.get(("x", self.dimension), "lex")
        value = self._recurrence(self._point(x[0] if len(x) == 1 else x), ring.gens())
        piece: fmpq_mpoly = ring.constant(0) + value((0,) * self.dimension)
        return piece

    def derivative(self, x: Any, *directions: Any) -> fmpq:
        """At x, once along each of these directions."""
        piece = self.piece(*self._point(x))
        for direction in map(self._point, directions):
            piece = sum((piece.derivative(i) * step for i, step in enumerate(direction)), piece * 0)
        return piece(*self._point(x))

    def mask(self, dilation: int = 2) -> Laurent:
        """The p with N(x) = sum p_k N(dilation x - k)."""
        steps = range(whole_number("the dilation", dilation, 2, MAX_DILATION))
        averages = (
            Laurent(RATIONALS, self.dimension, {tuple(j * n for n in each): fmpq(1, dilation) for j in steps})
            for each in self.directions
        )
        return reduce(
            mul, averages, Laurent.monomial(RATIONALS, (0,) * self.dimension, dilation**self.dimension)
        )

    def samples(self, offset: Sequence[Any] | None = None) -> Laurent:
        """The sum of N(k + offset) z^k, for an offset in [0, 1)^d."""
        point = self._point([0] * self.dimension if offset is None else offset)
        if not all(0 <= x < 1 for x in point):
            raise InputError(f"each coordinate of the offset must be at least 0 and below 1, not {point}")
        axes = [
            range(sum(min(n, 0) for n in axis), sum(max(n, 0) for n in axis))
            for axis in zip(*self.directions, strict=True)
        ]
        value = self._recurrence(point, point)
        return Laurent(RATIONALS, self.dimension, {k: fmpq(value(k)) for k in product(*axes)})

    def inner_products(self, other: "BoxSpline | None" = None) -> Laurent:
        """The sum of <N, M(. - k)> z^k, which is N(k + M's total) for the two sets of directions together."""
        other = other or self
        require_instance(other, BoxSpline)
        if len(self.directions + other.directions) > MAX_DIRECTIONS:
            raise InputError(
                f"inner products are limited to splines of {MAX_DIRECTIONS // 2} directions each"
            )
        together = BoxSpline(self.directions + other.directions)
        return together.samples().shifted(tuple(-n for n in other.total))

    def piecewise(self) -> PiecewisePolynomial:
        """The spline itself, in one variable."""
        if self.dimension != 1:
            raise InputError(f"a spline in {self.dimension} variables is no function of one")
        ((_, low, high),) = self.support
        pieces = (self.piece(k).to_dict() for k in range(low, high))
        return PiecewisePolynomial(
            range(low, high + 1), ([each.get((n,), 0) for n in range(self.degree + 1)] for each in pieces)
        )

    def _point(self, x: Any) -> list[fmpq]:
        x = x if isinstance(x, Sized) and not isinstance(x, str) else [x]
        if len(x) != self.dimension:
            raise InputError(f"a point of this spline has {self.dimension} coordinates, not {len(x)}")
        return [rational(each) for each in x]

    @cached_property
    def _normals(self) -> list[Point]:
        """Of the planes that d - 1 directions span."""
        normals = set()
        for plane in combinations(self._counts, self.dimension - 1):
            kernel, nullity = fmpz_mat([*map(list, plane), [0] * self.dimension]).nullspace()
            if nullity == 1:
                entries = [int(kernel[i, 0]) for i in range(self.dimension)]
                divisor = gcd(*entries) * (1 if next(filter(None, entries)) > 0 else -1)
                normals.add(tuple(n // divisor for n in entries))
        return sorted(normals)

    def _recurrence(self, point: Sequence[fmpq], variables: Sequence[Any]) -> Callable[[Point], Any]:
        """k -> the piece at point + k, evaluated at variables + k.

        If x = sum t_j xi_j, then degree N(x) = sum t_j N_j(x) + (1 - t_j) N_j(x - xi_j), where N_j lacks
        direction j (de Boor and Hoellig 1982). An N_j that does not span lives on mesh planes, and so has no
        piece. The base case is decided as for a point moved by (e, e^2, e^3), which is on no such plane.
        """
        distinct = list(self._counts)
        volume = prod(sum(map(abs, axis)) for axis in zip(*self.directions, strict=True))
        patterns = prod(count + 1 for count in self._counts.values())
        if patterns * min(volume, patterns) > MAX_WORK:
            raise InputError(f"{len(self.directions)} such directions are beyond the limit: give fewer")

        @cache
        def frame(present: tuple[int, ...]) -> tuple[tuple[int, ...], list[list[fmpq]], fmpq] | None:
            """A basis among these directions, the rows of its inverse, and its volume."""
            for chosen in combinations(present, self.dimension):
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
                for axis, floor in zip(axes, (int(x.floor()) for x in point), strict=True)
            ]

        @cache
        def value(counts: tuple[int, ...], k: Point) -> Any:
            found = frame(tuple(j for j, count in enumerate(counts) if count))
            if found is None or not all(map(range.__contains__, reach(counts), k)):
                return 0
            chosen, inverse, size = found
            degree = sum(counts) - self.dimension
            if degree == 0:
                moved = [x + n for x, n in zip(point, k, strict=True)]
                zeros = [fmpq()] * self.dimension
                inside = all(
                    [fmpq(), *zeros] < [_dot(row, moved), *row] < [fmpq(1), *zeros] for row in inverse
                )
                return 1 / size if inside else 0
            moved = [x + n for x, n in zip(variables, k, strict=True)]
            shares = {j: _dot(row, moved) for j, row in zip(chosen, inverse, strict=True)}
            total = fmpq()
            for j, count in enumerate(counts):
                if count:
                    fewer = (*counts[:j], count - 1, *counts[j + 1 :])
                    total += (count - shares.get(j, 0)) * value(fewer, tuple(map(sub, k, distinct[j])))
                    total += shares[j] * value(fewer, k) if j in shares else 0
            return total / degree

        return lambda k: value(tuple(self._counts.values()), k)


def _dot(one: Sequence[Any], other: Sequence[Any]) -> Any:
    return sum(map(mul, one, other))


def _direction(given: Any) -> Point:
    entries = [rational(each) for each in (given if isinstance(given, Iterable) else [given])]
    if not any(entries) or any(each.q != 1 for each in entries):
        raise InputError(f"a direction must be nonzero, and hold whole numbers: {given!r} will not do")
    return tuple(int(each.p) for each in entries)
