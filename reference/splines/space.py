"""B-splines on any knots, scaled to a partition of unity."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from ..algebra.balls import rational
from ..algebra.fields import RATIONALS, Element
from ..algebra.linear import solve
from ..algebra.points import at_points, real_point
from ..errors import InputError, whole_number
from .arguments import listed, require_instance
from .piecewise import PiecewisePolynomial

MAX_ORDER = 40
MAX_FUNCTIONS = 600


class SplineSpace:
    """The B-splines of this order, which is the degree plus 1. Each spans `order` + 1 successive knots."""

    def __init__(self, knots: Iterable[Any], order: int) -> None:
        self.order = whole_number("the order", order, 1, MAX_ORDER)
        self.knots = [rational(knot) for knot in listed("the knots", knots)]
        if not 1 <= len(self.knots) - order <= MAX_FUNCTIONS:
            raise InputError(f"order {order} takes from {order + 1} to {order + MAX_FUNCTIONS} knots")
        for place, (a, b) in enumerate(pairwise(self.knots), 1):
            if a > b:
                raise InputError(f"the knots are not sorted: knot {place} is {b}, after {a}")
        for knot, run in groupby(self.knots):
            if len(list(run)) > order:
                raise InputError(f"the knot {knot} appears more than {order} times, so a B-spline is zero")

    @classmethod
    def clamped(cls, breaks: Iterable[Any], order: int) -> "SplineSpace":
        """All splines on an interval: its ends are repeated `order` times."""
        inner, extra = listed("the breaks", breaks), whole_number("the order", order, 1, MAX_ORDER) - 1
        return cls(inner[:1] * extra + inner + inner[-1:] * extra, order)

    @classmethod
    def bernstein(cls, degree: int) -> "SplineSpace":
        return cls.clamped([0, 1], whole_number("the degree", degree, 0, MAX_ORDER - 1) + 1)

    def __len__(self) -> int:
        return len(self.knots) - self.order

    def __repr__(self) -> str:
        return f"SplineSpace({self.knots}, {self.order})"

    @cached_property
    def basis(self) -> list[PiecewisePolynomial]:
        x = fmpq_poly([0, 1])
        cells = [j for j, (a, b) in enumerate(pairwise(self.knots)) if a < b]
        pieces = {j: self._blossom(j, [x] * (self.order - 1), fmpq_poly([1])) for j in cells}
        return [
            PiecewisePolynomial(
                [self.knots[i], *(self.knots[j + 1] for j in own)], [pieces[j][i] for j in own]
            )
            for i in range(len(self))
            for own in [[j for j in range(i, i + self.order) if j in pieces]]
        ]

    def values(self, x: Any) -> Any:
        """A list with the value of each B-spline. Arrays of points gain a last axis for them.

        They are limits from the right, but from the left at the last knot.
        """
        return at_points(self._values_at, [x])

    def _values_at(self, x: Any) -> list[Element]:
        point = real_point(x)
        if point == self.knots[-1]:
            return [fmpq(f.pieces[-1](f.breaks[-1]) if f.breaks[-1] == point else 0) for f in self.basis]
        return [function(point) for function in self.basis]

    def gram(self, points: Sequence[Any] | None = None) -> fmpq_mat:
        """The inner products: integrals, or else sums over these points."""
        size = len(self)
        if points is not None:
            samples = fmpq_mat(
                len(points), size, [value for x in points for value in self.values(rational(x))]
            )
            return samples.transpose() * samples
        matrix = fmpq_mat(size, size)
        for i in range(size):
            for j in range(i, min(i + self.order, size)):
                matrix[i, j] = matrix[j, i] = self.basis[i].inner(self.basis[j])
        return matrix

    def function(self, coefficients: Iterable[Any]) -> PiecewisePolynomial:
        """The sum of the B-splines with these coefficients."""
        weights = listed("the coefficients", coefficients)
        if len(weights) != len(self):
            raise InputError(f"give a coefficient for each of {len(self)} B-splines, not {len(weights)}")
        terms = [each * rational(weight) for each, weight in zip(self.basis, weights, strict=True)]
        return sum(terms[1:], terms[0])

    def interpolate(self, points: Iterable[Any], values: Iterable[Any]) -> list[fmpq]:
        """The coefficients of the spline with these values, at one point for each B-spline."""
        places, right = (
            list(map(rational, listed(*x))) for x in (("the points", points), ("the values", values))
        )
        if not len(places) == len(right) == len(self):
            raise InputError(
                f"give {len(self)} points and as many values, not {len(places)} and {len(right)}"
            )
        solution = solve(RATIONALS, list(map(self.values, places)), right)
        if solution is None:
            raise InputError(
                "these points do not fix a spline: in rising order, each must lie under its own B-spline"
            )
        return solution

    def project(self, function: PiecewisePolynomial) -> list[fmpq]:
        """The coefficients of the nearest spline, in the mean square."""
        require_instance(function, PiecewisePolynomial)
        products = fmpq_mat([[function.inner(each)] for each in self.basis])
        return list(self.gram().solve(products).entries())

    def require_within(self, fine: "SplineSpace") -> None:
        """Raises InputError unless these splines are among the fine ones."""
        require_instance(fine, SplineSpace)
        if fine.order != self.order:
            raise InputError(f"cannot refine splines of order {self.order} by those of order {fine.order}")
        for knot, run in groupby(self.knots):
            if fine.knots.count(knot) < len(list(run)):
                raise InputError(f"the fine knots must hold all the coarse ones, and lack {knot}")

    def refinement(self, fine: "SplineSpace") -> fmpq_mat:
        """Row i holds B-spline i in the basis of `fine`."""
        self.require_within(fine)
        matrix = fmpq_mat(len(self), len(fine))
        cells = list(enumerate(pairwise(self.knots)))
        for column in range(len(fine)):
            # A coefficient is the blossom, at the inner knots, of any piece under that fine B-spline.
            for cell in (j for j, (a, b) in cells if a <= fine.knots[column] < b):
                inner = fine.knots[column + 1 : column + self.order]
                for row, value in self._blossom(cell, inner, fmpq(1)).items():
                    matrix[row, column] = value
        return matrix

    def _blossom(self, cell: int, arguments: Sequence[Any], one: Any) -> dict[int, Any]:
        """The recurrence of de Boor (1972) on one cell, with an argument of its own at each step."""
        knots, values = self.knots, {cell: one}
        for order, x in enumerate(arguments, 1):
            higher: dict[int, Any] = {}
            for i, value in values.items():
                share = value / (knots[i + order] - knots[i])
                if i + order + 1 < len(knots):
                    higher[i] = higher.get(i, 0) + share * (x - knots[i])
                if i > 0:
                    higher[i - 1] = higher.get(i - 1, 0) + share * (knots[i + order] - x)
            values = higher
        return values
