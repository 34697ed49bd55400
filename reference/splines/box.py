"""Box splines with rational directions, in one to eight variables."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence, Sized
from functools import cached_property, reduce
from itertools import combinations, product
from math import comb, gcd, lcm, prod
from operator import mul
from typing import Any

from flint import acb, fmpq, fmpq_mat, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mat

from ..algebra.balls import exact_rational, precision, rational
from ..algebra.fields import RATIONALS, Element
from ..algebra.laurent import Laurent, Point
from ..algebra.members import as_lists, as_vector
from ..algebra.points import at_points, real_point
from ..algebra.radicals import Radical
from ..algebra.symbolic import Symbolic
from ..errors import InputError, whole_number
from .arguments import listed, real_ball, require_instance
from .box_formula import formula
from .box_recurrence import dot, recurrence, require_affordable
from .piecewise import PiecewisePolynomial

MAX_DIMENSION = 8
MAX_DIRECTIONS = 80
MAX_BASES = 100_000
MAX_DILATION = 64
MAX_MASK_TAPS = 5_000_000
MAX_MOMENT = 40
MAX_MOMENT_TERMS = 20_000
MAX_PIECES = 10_000
MAX_SAMPLES = 200_000
BITS = 128

# Whole entries are `int`, and others `fmpq`.
Direction = tuple[Any, ...]

_HALF = fmpq(1, 2)
# d^1 to d^8 of Sivalingam (1994), section 3.1.
_STANDARD = (1, 0), (0, 1), (1, 1), (1, -1), (_HALF, 1), (1, _HALF), (1, -_HALF), (_HALF, -1)


class BoxSpline(Symbolic):
    """N(x | directions): the unit cube's shadow under the directions, with integral 1. Each is a row.

    Where it or a derivative jumps, the value is the limit from the right, and then from above.
    """

    def __init__(self, directions: Iterable[Any]) -> None:
        self.directions = tuple(map(_direction, as_lists(directions) or listed("the directions", directions)))
        if not 1 <= len(self.directions) <= MAX_DIRECTIONS:
            raise InputError(f"a box spline takes from 1 to {MAX_DIRECTIONS} directions")
        self.dimension = len(self.directions[0])
        if {len(each) for each in self.directions} != {self.dimension} or self.dimension > MAX_DIMENSION:
            raise InputError(f"all directions must have the same number of entries, at most {MAX_DIMENSION}")
        # N(x | directions) = scale^d N(scale x | scale directions), and those directions are whole.
        self._scale = lcm(*(int(fmpq(n).q) for each in self.directions for n in each))
        self._counts = Counter(tuple(int(n * self._scale) for n in each) for each in self.directions)
        if comb(len(self._counts), self.dimension) > MAX_BASES:
            raise InputError(
                f"{len(self._counts)} directions in {self.dimension} variables are too many: give fewer"
            )
        if fmpz_mat(list(map(list, self._counts))).rank() < self.dimension:
            raise InputError(
                f"the directions do not span {self.dimension} dimensions: add one that is missing"
            )

    @classmethod
    def cardinal(cls, order: int) -> "BoxSpline":
        """The B-spline on [0, order]."""
        return cls([1] * whole_number("the order", order, 1, MAX_DIRECTIONS))

    @classmethod
    def standard(
        cls, m1: int, m2: int, m3: int = 0, m4: int = 0, m5: int = 0, m6: int = 0, m7: int = 0, m8: int = 0
    ) -> "BoxSpline":
        """So many times (1,0), (0,1), (1,1), (1,-1), (1/2,1), (1,1/2), (1,-1/2) and (1/2,-1).

        One of each of the first four is the Zwart-Powell element.
        """
        given = m1, m2, m3, m4, m5, m6, m7, m8
        counts = [whole_number("a multiplicity", m, 0, MAX_DIRECTIONS) for m in given]
        return cls(each for each, count in zip(_STANDARD, counts, strict=True) for _ in range(count))

    def __repr__(self) -> str:
        return f"BoxSpline({list(self.directions)})"

    @property
    def degree(self) -> int:
        return len(self.directions) - self.dimension

    @property
    def total(self) -> Direction:
        """The sum of the directions: twice the centre."""
        return tuple(_plain(sum(axis)) for axis in zip(*self.directions, strict=True))

    @property
    def smoothness(self) -> int:
        """The r with N in C^r; -1 if it jumps. It is 2 less than the fewest directions off a mesh plane."""
        return min(sum(dot(normal, each) != 0 for each in self.directions) for normal in self._normals) - 2

    @property
    def is_unimodular(self) -> bool:
        """Whether the directions are whole, and the integer shifts are independent and a Riesz basis."""
        return self._scale == 1 and self.bad_basis() is None

    def bad_basis(self) -> tuple[Direction, ...] | None:
        """Directions whose determinant is none of -1, 0 and 1."""
        return next((basis for basis in self._bases() if _volume(basis) not in (0, 1)), None)

    @cached_property
    def support(self) -> list[tuple[Point, Any, Any]]:
        """(normal, low, high): the support is where low <= normal.x <= high for all of these."""
        heights = {normal: [dot(normal, each) for each in self.directions] for normal in self._normals}
        return [(normal, *_extent(own)) for normal, own in heights.items()]

    @cached_property
    def mesh(self) -> list[tuple[Point, list[fmpq], int]]:
        """(normal, levels, r): pieces meet on the planes normal.x = level, and N is C^r across them."""
        require_affordable(self._counts)
        planes = []
        for normal in self._normals:
            heights = [height for each in self._counts.elements() if (height := dot(normal, each))]
            levels = {0}
            for height in heights:
                levels |= {level + height for level in levels}
            planes.append((normal, [fmpq(n, self._scale) for n in sorted(levels)], len(heights) - 2))
        return planes

    def __call__(self, *x: Any) -> Any:
        """The exact value at a rational point or one in square roots, or an array of them at arrays."""
        return at_points(self._value_at, self._spread(x), self.dimension)

    def _value_at(self, *x: Any) -> Element:
        point = list(map(real_point, x))
        zero = fmpq() if all(isinstance(each, fmpq) for each in point) else Radical()
        return zero + self._recurrence(point, point)((0,) * self.dimension)

    def piece(self, *x: Any) -> fmpq_mpoly:
        """The polynomial that N equals at x."""
        ring = fmpq_mpoly_ctx.get(("x", self.dimension), "lex")
        point = list(map(real_point, self._coordinates(x[0] if len(x) == 1 else x)))
        piece: fmpq_mpoly = ring.constant(0) + self._recurrence(point, ring.gens())((0,) * self.dimension)
        return piece

    def derivative(self, x: Any, *directions: Any) -> Any:
        """At x, or at each point of an array, once along each of these directions."""
        steps = list(map(self._point, directions))

        def value_at(*given: Any) -> Element:
            point = list(map(real_point, given))
            terms: Any = reduce(_along, steps, self.piece(*point)).to_dict().items()
            return sum(
                (prod(x ** int(n) for x, n in zip(point, k, strict=True)) * c for k, c in terms), fmpq()
            )

        return at_points(value_at, self._spread([x]), self.dimension)

    def _sympy_(self) -> Any:
        if self.dimension == 1:
            return self.piecewise()._sympy_()
        return formula(self.mesh, list(map(_extent, zip(*self.directions, strict=True))), self.piece)

    def _latex_source(self) -> str:
        """N(x | directions), since the pieces fill pages."""
        rows = (" & ".join(map(str, axis)) for axis in zip(*self.directions, strict=True))
        return r"N\left(x \;\middle|\; \begin{matrix}" + r" \\ ".join(rows) + r"\end{matrix}\right)"

    def mask(self, dilation: int = 2) -> Laurent:
        """The p with N(x) = sum p_k N(dilation x - k)."""
        steps = range(dilation := whole_number("the dilation", dilation, 2, MAX_DILATION))
        self.require_whole_directions()
        widths = (sum(map(abs, axis)) for axis in zip(*self.directions, strict=True))
        most = prod((dilation - 1) * count + 1 for count in self._counts.values())
        if min(prod((dilation - 1) * width + 1 for width in widths), most) > MAX_MASK_TAPS:
            raise InputError(f"the mask may have over {MAX_MASK_TAPS} taps: take a lower dilation")
        averages = (
            Laurent(RATIONALS, self.dimension, {tuple(j * n for n in each): fmpq(1, dilation) for j in steps})
            for each in self.directions
        )
        return reduce(
            mul, averages, Laurent.monomial(RATIONALS, (0,) * self.dimension, dilation**self.dimension)
        )

    def require_whole_directions(self) -> None:
        """The mask has positive taps at all sums of directions, so no others refine on the integers."""
        if self._scale != 1:
            raise InputError(
                "a box spline with fractional directions is no sum of its finer integer shifts. "
                "It refines on the lattice that its directions generate: take the spline of on_lattice()"
            )

    def transformed(self, matrix: Any) -> "BoxSpline":
        """The M with the directions A xi, for which N(x) = |det A| M(A x)."""
        rows = [list(map(exact_rational, listed("a row", row))) for row in as_lists(matrix) or []]
        if [len(row) for row in rows] != [self.dimension] * self.dimension or not _volume(rows):
            raise InputError(f"give a regular {self.dimension} x {self.dimension} matrix")
        return BoxSpline([dot(row, each) for row in rows] for each in self.directions)

    def on_lattice(self) -> "tuple[fmpq_mat, BoxSpline]":
        """L, whose columns span the lattice of the directions, and the M with N(L u) = M(u) / |det L|.

        M has whole directions. Its masks and wavelets are those of N, with the shifts L k in place of k.
        """
        hermite = fmpz_mat(list(map(list, self._counts))).hnf().tolist()[: self.dimension]
        generators = [[fmpq(n, self._scale) for n in row] for row in hermite]
        cell = _volume(generators)
        basis = next((each for each in self._bases() if _volume(each) == cell), generators)
        lattice = fmpq_mat(list(map(list, basis))).transpose()
        return lattice, self.transformed(lattice.inv())

    def moment(self, *powers: int) -> fmpq:
        """The integral of N(x) x^powers, which is the mean of that monomial over the cube."""
        given = [whole_number("a power", n, 0, MAX_MOMENT) for n in powers]
        if len(given) != self.dimension or sum(given) > MAX_MOMENT:
            raise InputError(f"give {self.dimension} powers, with a sum of at most {MAX_MOMENT}")
        if prod(n + 1 for n in given) > MAX_MOMENT_TERMS:
            raise InputError(f"the powers, each plus 1, may multiply to at most {MAX_MOMENT_TERMS}")
        mean = fmpq_mpoly_ctx.get(("x", self.dimension), "lex").from_dict({tuple(given): 1})
        for direction in self.directions:
            # The mean of p(x + t xi) over t is the sum of D_xi^j p / (j + 1)!.
            term = mean
            for j in range(1, sum(given) + 1):
                term = _along(term, direction) / (j + 1)
                mean = mean + term
        return mean(*[fmpq()] * self.dimension)

    def fourier_transform(self, *frequency: Any) -> Any:
        """A ball around the integral of N(x) exp(-i w.x), or an array of them at arrays.

        It is the product of (1 - exp(-i w.xi)) / (i w.xi) over the directions.
        """

        def value_at(*given: Any) -> acb:
            point = [real_ball(each, BITS) for each in given]
            with precision(BITS):
                halves = (dot(point, each) / 2 for each in self.directions)
                return prod((acb(0, -half).exp() * half.sinc() for half in halves), start=acb(1))

        return at_points(value_at, self._spread(frequency), self.dimension)

    def samples(self, offset: Sequence[Any] | None = None) -> Laurent:
        """The sum of N(k + offset) z^k, for an offset in [0, 1)^d."""
        point = self._point([0] * self.dimension if offset is None else offset)
        if not all(0 <= x < 1 for x in point):
            raise InputError(f"each coordinate of the offset must be at least 0 and below 1, not {point}")
        extents = map(_extent, zip(*self.directions, strict=True))
        axes = [range(int(fmpq(low).floor()), int(fmpq(high).ceil())) for low, high in extents]
        if (count := prod(axis.stop - axis.start for axis in axes)) > MAX_SAMPLES:
            raise InputError(f"its support has {count} points, and the limit is {MAX_SAMPLES}")
        require_affordable(self._counts, count)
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
        floors = [int(fmpq(n).floor()) for n in other.total]
        offset = [n - floor for n, floor in zip(other.total, floors, strict=True)]
        return together.samples(offset).shifted(tuple(-n for n in floors))

    def piecewise(self) -> PiecewisePolynomial:
        """The spline itself, in one variable."""
        if self.dimension != 1:
            raise InputError(f"a spline in {self.dimension} variables is no function of one")
        ((_, low, high),) = self.support
        breaks = range(low, high + 1) if self._scale == 1 and high - low <= MAX_PIECES else self.mesh[0][1]
        pieces = (self.piece(x).to_dict() for x in breaks[:-1])
        return PiecewisePolynomial(
            breaks, ([each.get((n,), 0) for n in range(self.degree + 1)] for each in pieces)
        )

    def _spread(self, x: Sequence[Any]) -> Sequence[Any]:
        """A vector of sympy or mpmath is one point, and so is a list or a tuple even in one variable."""
        is_vector = len(x) == 1 and isinstance(as_vector(x[0]), (list, tuple))
        return list(x[0]) if is_vector and len(x[0]) == self.dimension and as_lists(x[0][0]) is None else x

    def _coordinates(self, x: Any) -> list[Any]:
        x = x if isinstance(x, Sized) and not isinstance(x, str) else [x]
        if len(x) != self.dimension:
            raise InputError(f"a point of this spline has {self.dimension} coordinates, not {len(x)}")
        return list(x)

    def _point(self, x: Any) -> list[fmpq]:
        return list(map(rational, self._coordinates(x)))

    def _bases(self) -> Iterable[tuple[Direction, ...]]:
        return combinations(dict.fromkeys(self.directions), self.dimension)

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

    def _recurrence(self, point: Sequence[Element], variables: Sequence[Any]) -> Callable[[Point], Any]:
        """k -> the piece at point + k, evaluated at variables + k."""
        scale, density = self._scale, self._scale**self.dimension
        value = recurrence(self._counts, [x * scale for x in point], [x * scale for x in variables])
        return lambda k: value(tuple(n * scale for n in k)) * density


def _along(polynomial: fmpq_mpoly, direction: Sequence[Any]) -> fmpq_mpoly:
    return sum((polynomial.derivative(i) * step for i, step in enumerate(direction)), polynomial * 0)


def _volume(rows: Iterable[Sequence[Any]]) -> fmpq:
    return abs(fmpq_mat(list(map(list, rows))).det())


def _extent(steps: Sequence[Any]) -> tuple[Any, Any]:
    """The least and the greatest sum of some of these."""
    return _plain(sum(n for n in steps if n < 0)), _plain(sum(n for n in steps if n > 0))


def _plain(number: Any) -> Any:
    return int(number) if fmpq(number).q == 1 else number


def _direction(given: Any) -> Direction:
    entries = list(given) if isinstance(given := as_vector(given), Iterable) else [given]
    if not any(map(rational, entries)):
        raise InputError(f"a direction must be nonzero: {given!r} will not do")
    return tuple(_plain(exact_rational(each)) for each in entries)
