"""Steps 1 and 2 of Cho and Lai (2005): three splines whose Gram symbol has a constant determinant.

With N the B-spline of order m, they are N(2x), N(2x - 1) and the sum of r_k M(2x - k).
"""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import lru_cache
from math import comb
from typing import Any, cast

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly

from ..algebra.determinants import adjugate
from ..algebra.fields import RATIONALS, Field
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..extension.factorisation import column_degrees
from ..splines import BoxSpline


def bezout_pair(order: int, binomial: bool) -> tuple[Laurent, Laurent]:
    """B0 and B1 with A0 B0 + A1 B1 = 1, for the even and the odd part of the B-spline's mask."""
    if not binomial:
        taps = BoxSpline.cardinal(order).mask().to_list(0, order)
        common, even, odd = fmpq_poly(taps[::2]).xgcd(fmpq_poly(taps[1::2]))
        return _symbol(even / common[0]), _symbol(odd / common[0])
    # Lemma 2: l(z) A(z) + l(-z) A(-z) = 1, and this is 2 l.
    plus, minus = fmpq_poly([1, 1]) / 2, fmpq_poly([1, -1]) / 2
    terms = (comb(2 * order - 1, j) * plus ** (order - 1 - j) * minus**j for j in range(order))
    twice = _symbol(sum(terms, fmpq_poly()))
    return twice.downsampled(2, (0,)), twice.downsampled(2, (1,)).shifted((1,))


def determinant_weight(order: int) -> Laurent:
    """D in 4 det G(z^2) = D(z) p(z) + D(-z) p(-z), where p(z) = r(z) r(1/z): equations 1.3 and 1.4."""
    products = BoxSpline.cardinal(order).inner_products() * fmpq(1, 2)
    a, b = products.downsampled(2, (0,)), products.downsampled(2, (1,))
    return products.modulated() * (a * a - (b * b).shifted((1,))) * fmpq(1, 2)


def positive_solution(weight: Laurent) -> Laurent:
    """The symmetric p of least degree with D(z) p(z) + D(-z) p(-z) = 1."""
    size = range(max(weight.box()[1][0], 1))
    rows = [[2 * sum(weight[(2 * n - k,)] for k in {j, -j}) for j in size] for n in size]
    half = fmpq_mat(rows).solve(fmpq_mat([[int(n == 0)] for n in size])).entries()
    return Laurent.from_list(RATIONALS, half[:0:-1] + half, -size[-1])


@dataclass(frozen=True)
class Generators:
    """Psi(x) = sum masks_k N(4x - k), with its Gram symbol, and its own mask."""

    masks: LaurentMatrix
    gram: LaurentMatrix
    refinement: LaurentMatrix


def generators(order: int, binomial: bool, r: Laurent) -> Generators:
    """For order 2 the paper takes the third function second."""
    spline, (b0, b1) = BoxSpline.cardinal(order), bezout_pair(order, binomial)
    rational = [spline.mask(), b0.upsampled(2).shifted((1,)) - b1.upsampled(2), spline.inner_products()]
    mask, other, products = LaurentMatrix([rational]).converted(r.field, lambda value: value).rows[0]
    masks = LaurentMatrix(in_order(order, [[mask], [mask.shifted((2,))], [r.upsampled(2) * other]]))
    gram = (masks @ masks.adjoint() * products * fmpq(1, 4)).map(lambda entry: entry.downsampled(4, (0,)))
    rows = (in_order(order, [*row, mask * 0]) for row in masks.polyphase(2).rows)
    return Generators(masks, gram, LaurentMatrix(rows))


def in_order(order: int, three: Sequence[Any]) -> list[Any]:
    return [three[i] for i in ((0, 2, 1) if order == 2 else (0, 1, 2))]


@lru_cache(maxsize=32)
def proved_degrees(order: int, binomial: bool, length: int) -> tuple[list[int], list[int]]:
    """Bounds on the column degrees of 1/G, and of the inner products of Phi with Psi(2x - k).

    Balls cannot show that a coefficient is zero, so these are found with unknowns for the coefficients of r.
    Phi is B* / G times Psi, and B* has no positive powers.
    """
    ring = _Polynomials(fmpq_mpoly_ctx.get(("r", length), "lex"))
    generic = generators(order, binomial, Laurent.from_list(cast(Field, ring), ring.context.gens()))
    inverse = adjugate(generic.gram)
    crossed = inverse.map(lambda entry: entry.upsampled(2)) @ (generic.refinement @ generic.gram)
    return column_degrees(inverse), column_degrees(crossed)


@dataclass(frozen=True)
class _Polynomials:
    """As much of a field as products of Laurent matrices need."""

    context: Any
    real = True

    def element(self, value: Any) -> Any:
        return self.context.constant(0) + value

    def certain_zeros(self, values: Iterable[Any]) -> Iterable[bool]:
        return (value.is_zero() for value in values)

    def convolve(self, left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
        sums = [self.element(0)] * (len(left) + len(right) - 1)
        for i, a in enumerate(left):
            for j, b in enumerate(right if a else (), i):
                sums[j] = sums[j] + a * b
        return sums

    def working(self) -> AbstractContextManager[Any]:
        return nullcontext()


def _symbol(polynomial: fmpq_poly) -> Laurent:
    return Laurent.from_list(RATIONALS, polynomial.coeffs())
