"""All solutions at once, from the spectral factors of Daubechies' product filter.

With the roots v_i of sum C(N-1+k, k) v^(N-1-k) and r_i = sqrt(1 - v_i), each choice of signs gives
4^(N-1) sum Q_j t^j = prod (1 +- r_i (1 - 2t)). All these coefficients are algebraic integers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from flint import acb, acb_poly, fmpq_poly, fmpz_poly

from ..algebra.balls import raising_precision
from ..classical import halfband
from .systems import reduced_equations


def square_roots(n: int, bits: int) -> list[acb]:
    """The r_i: the real one if N is even, then each other one followed by its conjugate."""
    upper = [(1 - 1 / y).sqrt() for y in halfband.roots(n, bits)] if n > 1 else []
    return [x for r in upper for x in ([r] if r.imag.is_zero() else [r, r.conjugate()])]


def factor(root: acb) -> acb_poly:
    return acb_poly([1 + root, -2 * root])


def all_products(n: int, bits: int) -> list[list[acb]]:
    """4^(N-1) Q_0..Q_(N-1) for every choice of signs."""
    products = [acb_poly([1])]
    for root in square_roots(n, bits):
        products = [each * factor(sign * root) for each in products for sign in (1, -1)]
    return [[each[j] for j in range(n)] for each in products]


def interpolated(points: Sequence[Sequence[acb]]) -> list[fmpz_poly] | None:
    """For points (u, y_1, y_2, ...): p = prod (x - u), then each sum of y_j p / (x - u), as integers."""
    level = [(acb_poly([-u, 1]), [acb_poly([y]) for y in rest]) for u, *rest in points]
    while len(level) > 1:
        level = [
            (p * q, [a * q + b * p for a, b in zip(f, g, strict=True)])
            for (p, f), (q, g) in zip(level[::2], level[1::2], strict=True)
        ]
    balls = [level[0][0], *level[0][1]]
    rounded = [found for each in balls if (found := each.unique_fmpz_poly()) is not None]
    return rounded if len(rounded) == len(balls) else None


def height_bits(n: int) -> int:
    """About the size of the integers in `interpolated`."""
    return int(n * 2 ** (n - 1) * 7 // 8 + 64)


@dataclass(frozen=True)
class QuotientForm:
    """With u = 4^(N-1) Q_0, the solutions are p(u) = 0 and 4^(N-1) Q_j = numerators[j](u) / p'(u)."""

    polynomial: fmpz_poly
    numerators: tuple[fmpz_poly, ...]

    def solves_the_system(self) -> bool:
        """Exactly: p has 2^(N-1) distinct roots, and each gives a solution with a Q_0 of its own.

        The N - 1 quadrics and one plane have no common point at infinity: there h(z) h(1/z) would be odd, so
        have 2N zeros at both 1 and -1, and vanish. So by Bezout's theorem these are all, and all simple.
        """
        n, p, slope = len(self.numerators), self.polynomial, self.polynomial.derivative()
        values = reduced_equations(list(map(fmpq_poly, self.numerators)), fmpq_poly(slope) * 4 ** (n - 1))
        remainders = (self.numerators[0] - slope.left_shift(1), *(x.numer() for x in values))
        return (
            p.degree() == 2 ** (n - 1)
            and p.gcd(slope).degree() == 0
            and all((x % p).is_zero() for x in remainders)
        )


@cache
def quotient_form(n: int) -> QuotientForm:
    """Rounded from balls, which only propose it, and then proved."""

    def attempt(bits: int) -> QuotientForm | None:
        found = interpolated(all_products(n, bits))
        if found is None:
            return None
        p, *numerators = found
        form = QuotientForm(p, (p.derivative().left_shift(1) % p, *numerators))
        return form if form.solves_the_system() else None

    return raising_precision(attempt, height_bits(n), f"prove the solutions of order {n}")
