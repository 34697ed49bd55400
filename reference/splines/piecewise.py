"""Piecewise polynomials in one variable, with compact support."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import exact_rational, rational
from ..algebra.fields import Element
from ..algebra.laurent import spelled_polynomial
from ..algebra.points import at_points, real_point
from ..algebra.symbolic import Symbolic, is_sympy, sympy_number
from ..errors import InputError
from .arguments import listed, require_instance


class PiecewisePolynomial(Symbolic):
    """`pieces[i]`, a polynomial in x with its lowest coefficient first, holds on [breaks[i], breaks[i+1]).

    A piece may also be a polynomial of sympy's.
    """

    def __init__(self, breaks: Iterable[Any], pieces: Iterable[Any]) -> None:
        self.breaks = [rational(x) for x in breaks]
        self.pieces = [each if isinstance(each, fmpq_poly) else _polynomial(each) for each in pieces]
        if len(self.breaks) != len(self.pieces) + 1 or any(a >= b for a, b in pairwise(self.breaks)):
            raise InputError("give breaks that increase, and one piece between each two")

    def __call__(self, x: Any) -> Any:
        """The exact value at a rational point or one in square roots, or an array of them at an array."""
        return at_points(self._value_at, [x])

    def _value_at(self, x: Any) -> Element:
        point = real_point(x)
        return polynomial_at(self.piece_at(point), point)

    def piece_at(self, x: Element) -> fmpq_poly:
        """The polynomial just to the right of x."""
        place = bisect_right(self.breaks, x) - 1
        return self.pieces[place] if 0 <= place < len(self.pieces) else fmpq_poly()

    def __add__(self, other: "PiecewisePolynomial") -> "PiecewisePolynomial":
        breaks = _merged(self.breaks, other.breaks)
        return PiecewisePolynomial(breaks, [self.piece_at(x) + other.piece_at(x) for x in breaks[:-1]])

    def __mul__(self, factor: Any) -> "PiecewisePolynomial":
        """By a number or a polynomial."""
        factor = factor if isinstance(factor, fmpq_poly) else rational(factor)
        return PiecewisePolynomial(self.breaks, [piece * factor for piece in self.pieces])

    __rmul__ = __mul__

    def __sub__(self, other: "PiecewisePolynomial") -> "PiecewisePolynomial":
        return self + other * -1

    def __repr__(self) -> str:
        return f"PiecewisePolynomial({self.breaks}, {[piece.coeffs() for piece in self.pieces]})"

    def __str__(self) -> str:
        return "\n".join(
            f"[{a}, {b}): " + spelled_polynomial({(k,): c for k, c in enumerate(piece.coeffs()) if c}, "x")
            for (a, b), piece in zip(pairwise(self.breaks), self.pieces, strict=True)
        )

    def _sympy_(self) -> Any:
        import sympy

        x = sympy.Symbol("x")
        pieces = (sum(sympy_number(c) * x**k for k, c in enumerate(each.coeffs())) for each in self.pieces)
        cases = zip([0, *pieces], (x < sympy_number(end) for end in self.breaks), strict=True)
        return sympy.Piecewise(*cases, (0, True), evaluate=False)

    def dilated(self, factor: Any, shift: Any = 0) -> "PiecewisePolynomial":
        """x -> f(factor x - shift), for a positive factor."""
        factor, shift = rational(factor), rational(shift)
        if factor <= 0:
            raise InputError(f"the factor of a dilation must be positive, not {factor}")
        inner = fmpq_poly([-shift, factor])
        return PiecewisePolynomial(
            [(x + shift) / factor for x in self.breaks], [p(inner) for p in self.pieces]
        )

    def refined(self, taps: Sequence[Any], dilation: int = 2, offset: int = 0) -> "PiecewisePolynomial":
        """The sum of taps[i] f(dilation x - offset - i)."""
        terms = (self.dilated(dilation, k) * tap for k, tap in enumerate(taps, offset))
        return sum(terms, self.dilated(dilation, offset) * 0)

    def derivative(self) -> "PiecewisePolynomial":
        """Piece by piece: jumps are ignored."""
        return PiecewisePolynomial(self.breaks, [piece.derivative() for piece in self.pieces])

    def jumps(self) -> Iterator[tuple[fmpq, fmpq]]:
        sides = pairwise([fmpq_poly(), *self.pieces, fmpq_poly()])
        return ((x, step) for x, (a, b) in zip(self.breaks, sides, strict=True) if (step := fmpq((b - a)(x))))

    def inner(self, other: "PiecewisePolynomial") -> fmpq:
        """The integral of the product."""
        require_instance(other, PiecewisePolynomial)
        low, high = max(self.breaks[0], other.breaks[0]), min(self.breaks[-1], other.breaks[-1])
        total = fmpq()
        for a, b in pairwise(x for x in _merged(self.breaks, other.breaks) if low <= x <= high):
            primitive = (self.piece_at(a) * other.piece_at(a)).integral()
            total += primitive(b) - primitive(a)
        return total


def _polynomial(piece: Any) -> fmpq_poly:
    if not is_sympy(piece) or piece.is_Matrix:
        return fmpq_poly(
            [rational(x) for x in ([piece] if hasattr(piece, "__index__") else listed("a piece", piece))]
        )
    expression = piece.as_expr()
    if len(symbols := expression.free_symbols) > 1 or not expression.is_polynomial():
        raise InputError(
            f"{str(expression)[:40]} is no polynomial in one variable: give symbols a value with .subs"
        )
    coefficients = expression.as_poly(*symbols).all_coeffs()[::-1] if symbols else [expression]
    return fmpq_poly(list(map(exact_rational, coefficients)))


def polynomial_at(polynomial: fmpq_poly, point: Element) -> Element:
    """The value at a result of `real_point`."""
    if isinstance(point, fmpq):
        return fmpq(polynomial(point))
    return reduce(lambda total, c: total * point + c, reversed(polynomial.coeffs()), point * 0)


def _merged(one: Sequence[fmpq], other: Sequence[fmpq]) -> list[fmpq]:
    ordered = sorted([*one, *other])
    return ordered[:1] + [b for a, b in pairwise(ordered) if a != b]
