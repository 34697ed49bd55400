"""Piecewise polynomials in one variable, with compact support."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra.balls import rational
from ..errors import InputError


class PiecewisePolynomial:
    """`pieces[i]`, a polynomial in x with its lowest coefficient first, holds on [breaks[i], breaks[i+1])."""

    def __init__(self, breaks: Iterable[Any], pieces: Iterable[Any]) -> None:
        self.breaks = [rational(x) for x in breaks]
        self.pieces = [
            each if isinstance(each, fmpq_poly) else fmpq_poly([rational(x) for x in each]) for each in pieces
        ]
        if len(self.breaks) != len(self.pieces) + 1 or any(a >= b for a, b in pairwise(self.breaks)):
            raise InputError("give breaks that increase, and one piece between each two")

    def __call__(self, x: Any) -> fmpq:
        point = rational(x)
        return fmpq(self.piece_at(point)(point))

    def piece_at(self, x: fmpq) -> fmpq_poly:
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
        low, high = max(self.breaks[0], other.breaks[0]), min(self.breaks[-1], other.breaks[-1])
        total = fmpq()
        for a, b in pairwise(x for x in _merged(self.breaks, other.breaks) if low <= x <= high):
            primitive = (self.piece_at(a) * other.piece_at(a)).integral()
            total += primitive(b) - primitive(a)
        return total


def _merged(one: Sequence[fmpq], other: Sequence[fmpq]) -> list[fmpq]:
    ordered = sorted([*one, *other])
    return ordered[:1] + [b for a, b in pairwise(ordered) if a != b]
