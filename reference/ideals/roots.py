"""Each solution of the filter equations, real or complex, as algebraic numbers."""

from dataclasses import dataclass
from functools import cache, reduce
from itertools import product
from operator import mul

from flint import acb, acb_poly, fmpq, fmpz_poly

from .. import two_channel
from ..algebra.balls import bits_for, is_accurate, raising_precision
from ..algebra.complex_radicals import ComplexRadical
from ..algebra.laurent import Laurent
from ..algebra.members import in_one_field
from ..algebra.number_field import Algebraic, NumberField
from ..algebra.radicals import Radical
from ..bank import FilterBank
from ..classical import halfband
from ..errors import InputError, whole_number
from .bases import groebner_basis, primitive
from .spectral import all_products, factor, height_bits, interpolated, square_roots
from .systems import require_order, taps_from_reduced

MAX_RADICAL_ORDER = 3


@dataclass(frozen=True)
class Solution:
    """The filter h[-n+1..n] with the sum 2 that these signs of the `square_roots` give."""

    n: int
    signs: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(self.signs) != require_order(self.n) - 1 or not set(self.signs) <= {1, -1}:
            raise InputError(f"a solution of order {self.n} needs {self.n - 1} signs, each 1 or -1")

    @property
    def is_real(self) -> bool:
        """Conjugation exchanges the signs within each pair of roots, and all solutions are distinct."""
        paired = self.signs[1 - self.n % 2 :]
        return paired[::2] == paired[1::2]

    def taps(self, digits: int = 50) -> list[acb]:
        """Enclosures. Those of a real solution have an imaginary part of exactly 0."""
        return self.enclosed(bits_for(whole_number("digits", digits, 1, 10_000)))

    def enclosed(self, bits: int) -> list[acb]:
        def attempt(working_bits: int) -> list[acb] | None:
            roots = zip(self.signs, square_roots(self.n, working_bits), strict=True)
            q = reduce(mul, (factor(sign * root) for sign, root in roots), acb_poly([1]))
            taps = [tap / 4 ** (self.n - 1) for tap in taps_from_reduced(q.coeffs())]
            taps = [acb(tap.real) for tap in taps] if self.is_real else taps
            return taps if all(is_accurate(tap, bits) for tap in taps) else None

        return raising_precision(attempt, bits + 64, "enclose a solution")

    def minimal_polynomial(self, k: int) -> fmpz_poly:
        """Of h[k], over the integers. With its enclosure from `taps` it names the tap exactly."""
        place = whole_number("k", k, 1 - self.n, self.n) + self.n - 1

        def attempt(bits: int) -> fmpz_poly | None:
            tap = self.enclosed(bits)[place]
            possible = [each for each in _tap_factors(self.n, place) if acb_poly(each)(tap).contains(0)]
            return possible[0] if len(possible) == 1 else None

        return raising_precision(attempt, 128, "find a minimal polynomial")

    def radicals(self) -> list[tuple[Radical, Radical]]:
        """The real and imaginary part of each tap, for n up to 3."""
        if self.n > MAX_RADICAL_ORDER:
            raise InputError(
                f"square roots give the solutions up to n = 3 only: for {self.n}, ask for digits"
            )
        # prod (1 + r w) = 1 + e1 w + e2 w^2, where prod r^2 = P(1) and sum r^2 = 2 + 3 for n = 3.
        last = Radical(halfband.polynomial(self.n)(1)).sqrt() * reduce(mul, self.signs, 1)
        real, imaginary = [Radical(1), last][: self.n], [Radical()] * self.n
        if self.n == 3:
            size = abs(5 + 2 * last).sqrt()
            total = sum(sign * root for sign, root in zip(self.signs, square_roots(3, 64), strict=True))
            real.insert(1, size * self.signs[0] * self.is_real)
            imaginary[1] = size * (1 if acb(total).imag > 0 else -1) * (not self.is_real)
        return list(zip(self._taps_from_powers(real), self._taps_from_powers(imaginary), strict=True))

    def bank(self) -> FilterBank:
        """A real solution exactly, in the number field of its first tap.

        A complex one solves the equations without conjugation, so it is dual to its conjugate and not to
        itself. It is in square roots for n = 3, and else in balls of 50 digits.
        """
        if not self.is_real:
            return self._complex_pair()
        first, basis = self.taps(20)[0], groebner_basis(self.n, "full")
        field = NumberField(basis.polynomial.coeffs(), complex(first))
        return two_channel.complete(Laurent.from_list(field, [Algebraic(field, x) for x in basis.values()]))

    def _complex_pair(self) -> FilterBank:
        is_exact = self.n <= MAX_RADICAL_ORDER
        taps = [ComplexRadical(*each) for each in self.radicals()] if is_exact else self.taps()
        mask = Laurent.from_list(*in_one_field(taps))
        why = "a solution of the filter equations, and its conjugate (Chyzak et al. 1999)"
        facts = two_channel.witness("exact" if is_exact else "theorem", why, (self.n, self.n))
        return two_channel.complete(mask, mask.adjoint().reflected()).witnessed(facts)

    def _taps_from_powers(self, e: list[Radical]) -> list[Radical]:
        """From the coefficients of the powers of w = 1 - 2t."""
        powers = [fmpz_poly([1, -2]) ** k for k in range(self.n)]
        q = [sum(x * int(each[j]) for x, each in zip(e, powers, strict=True)) for j in range(self.n)]
        return [tap * fmpq(1, 4 ** (self.n - 1)) for tap in taps_from_reduced(q)]


def solutions(n: int) -> list[Solution]:
    """All 2^(n-1) of them: first the real ones, from the extremal-phase filter to its reverse."""
    n = require_order(n)
    found = [Solution(n, signs) for signs in product((-1, 1), repeat=n - 1)]
    return sorted(found, key=lambda each: not each.is_real)


@cache
def _tap_factors(n: int, place: int) -> list[fmpz_poly]:
    """The irreducible factors of the product of x - tap over all solutions."""

    def attempt(bits: int) -> list[fmpz_poly] | None:
        return interpolated([[taps_from_reduced(q)[place]] for q in all_products(n, bits)])

    (monic,) = raising_precision(attempt, 2 * height_bits(n), "find the polynomial of a tap")
    return [each for each, _ in primitive(monic(fmpz_poly([0, 4 ** (n - 1)]))).factor()[1]]
