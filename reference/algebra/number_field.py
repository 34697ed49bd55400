"""Number fields: polynomials over the rationals modulo a minimal polynomial, with an embedding."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from math import prod
from typing import Any

from flint import acb, acb_poly, arb, fmpq, fmpq_mat, fmpq_poly

from ..errors import InputError
from .balls import is_accurate, precision, raising_precision, rational
from .fields import Balls
from .notation import Notation, spelled_sum
from .symbolic import Symbolic, sympy_number


class NumberField:
    """Q(x), where x is the root of an irreducible polynomial that is nearest to `near`.

    Polynomials are coefficient lists, lowest first. If x is not real, `conjugate` must give its
    complex conjugate as a polynomial in x; that is verified. `formula` is x as an expression of sympy's.
    """

    exact = True

    def __init__(
        self,
        polynomial: Sequence[Any],
        near: complex,
        conjugate: Sequence[Any] | None = None,
        formula: Any = None,
    ) -> None:
        self._formula = formula
        modulus = fmpq_poly([rational(coefficient) for coefficient in polynomial])
        if [power for _, power in modulus.factor()[1]] != [1]:
            raise InputError(
                f"{modulus} is not irreducible over the rationals: give the factor with the root"
            )
        self.modulus = modulus / modulus.leading_coefficient()
        with precision(64):
            roots = self._roots()
            self._index = min(range(len(roots)), key=lambda index: float(abs(roots[index] - acb(near))))
        self._isolated = self._refined = roots[self._index]
        self.real = self._isolated.imag.is_zero()
        self.generator = Algebraic(self, fmpq_poly([0, 1]))
        self._conjugate = self.generator if self.real else self._verified_conjugate(conjugate)

    @classmethod
    def quadratic(cls, radicand: int) -> NumberField:
        """Q(sqrt(radicand)), with the principal root as its generator."""
        return cls([-radicand, 0, 1], complex(radicand) ** 0.5, conjugate=[0, -1])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberField) and (self.modulus, self._index) == (other.modulus, other._index)

    def __hash__(self) -> int:
        return hash((str(self.modulus), self._index))

    def __repr__(self) -> str:
        return f"NumberField({self.modulus}, x = {self._isolated.str(6, radius=False)})"

    def element(self, value: Any) -> Algebraic:
        if not isinstance(value, Algebraic):
            return Algebraic(self, fmpq_poly([rational(value)]))
        if value.field is not self and value.field != self:
            raise InputError(f"a member of {value.field} cannot be used in {self}")
        return value

    def is_zero(self, value: Algebraic) -> bool:
        return value.polynomial.is_zero()

    def certain_zeros(self, values: Iterable[Algebraic]) -> Iterable[bool]:
        return map(self.is_zero, values)

    def upper_bound(self, values: Collection[Algebraic]) -> arb:
        return Balls(64, self.real).upper_bound([self.enclose(value, 64) for value in values])

    def conjugate(self, value: Algebraic) -> Algebraic:
        return value if self.real else Algebraic(self, value.polynomial(self._conjugate.polynomial))

    def enclose(self, value: Algebraic, bits: int) -> Any:
        def attempt(working_bits: int) -> acb | None:
            ball: acb = acb_poly(value.polynomial)(self._root(working_bits))
            return ball if is_accurate(ball, bits) else None

        # Cancellation grows with the height of the coefficients.
        guard = 32 + value.polynomial.numer().height_bits()
        ball = raising_precision(attempt, bits + guard, "enclose an algebraic number")
        return ball.real if self.real else ball

    def convolve(self, left: Sequence[Algebraic], right: Sequence[Algebraic]) -> list[Algebraic]:
        sums = [fmpq_poly() for _ in range(len(left) + len(right) - 1)]
        for i, a in enumerate(left):
            for j, b in enumerate(right):
                sums[i + j] += a.polynomial * b.polynomial
        return [Algebraic(self, total) for total in sums]

    def dot(self, left: Sequence[Algebraic], right: Sequence[Algebraic]) -> Algebraic:
        """The sum of the products, which is reduced only once."""
        products = (a.polynomial * b.polynomial for a, b in zip(left, right, strict=True))
        return Algebraic(self, sum(products, fmpq_poly()))

    def working(self) -> AbstractContextManager[Any]:
        return nullcontext()

    def formula(self) -> Any:
        """The generator in sympy: a square root, the expression that it was given as, or else a `CRootOf`."""
        if self._formula is None:
            import sympy

            polynomial = sympy.Poly(list(map(sympy_number, self.modulus.coeffs()[::-1])), sympy.Symbol("x"))
            if self.modulus.degree() == 2:
                centre, square, sign = self.as_square_root()
                self._formula = sympy_number(centre) + sign * sympy.sqrt(sympy_number(square))
            elif self.real:  # sympy counts the real roots first, from the left
                place = sum(x.imag.is_zero() and x.real < self._isolated.real for x in self._roots())
                self._formula = sympy.CRootOf(polynomial, place)
            else:
                near = complex(self._root(64))
                self._formula = min(polynomial.all_roots(), key=lambda x: abs(complex(x) - near))
        return self._formula

    def as_square_root(self) -> tuple[fmpq, fmpq, int]:
        """For degree 2, the c, d and s with x = c + s sqrt(d)."""
        centre = -self.modulus[1] / 2
        ball = acb(self.enclose(self.generator - centre, 16))
        return centre, centre**2 - self.modulus[0], 1 if (ball.real if self.real else ball.imag) > 0 else -1

    def _roots(self) -> list[acb]:
        counted: Any = self.modulus.numer().complex_roots()  # FLINT's stub omits the multiplicities
        return [root for root, _ in counted]

    def _root(self, bits: int) -> acb:
        def attempt(_: int) -> acb | None:
            same = [root for root in self._roots() if root.overlaps(self._isolated)]
            return same[0] if len(same) == 1 else None

        if not is_accurate(self._refined, bits):
            self._refined = raising_precision(attempt, bits + 8, "refine a root")
        return self._refined

    def _verified_conjugate(self, coefficients: Sequence[Any] | None) -> Algebraic:
        if coefficients is None:
            raise InputError(f"{self} is not real: give the conjugate of x as a polynomial in x")
        image = Algebraic(self, fmpq_poly([rational(coefficient) for coefficient in coefficients]))

        def is_mirror(bits: int) -> bool | None:
            # Both numbers are roots, so each is named by the one isolating ball that it meets.
            roots = self._roots()
            balls = (self.enclose(image, bits), self._root(bits).conjugate(exact=True))
            met = [[index for index, root in enumerate(roots) if root.overlaps(ball)] for ball in balls]
            return met[0] == met[1] if all(len(indices) == 1 for indices in met) else None

        is_root = (self.modulus(image.polynomial) % self.modulus).is_zero()
        if not (is_root and raising_precision(is_mirror, 64, "verify a conjugation")):
            raise InputError(f"{image} is not the complex conjugate of x in {self}")
        return image


class Algebraic(Symbolic):
    """A member of a number field."""

    __slots__ = ("field", "polynomial")

    def __init__(self, field: NumberField, polynomial: fmpq_poly) -> None:
        self.field = field
        self.polynomial = polynomial % field.modulus

    def coordinates(self) -> list[fmpq]:
        """The coefficients of 1, x, x^2 and so on."""
        return [self.polynomial[power] for power in range(self.field.modulus.degree())]

    def inverse(self) -> Algebraic:
        return self**-1

    def __pow__(self, exponent: int) -> Algebraic:
        return Algebraic(self.field, power_modulo(self.polynomial, exponent, self.field.modulus))

    def __add__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.polynomial + self.field.element(other).polynomial)

    def __mul__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.polynomial * self.field.element(other).polynomial)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.polynomial)

    def __sub__(self, other: Any) -> Algebraic:
        return self + -self.field.element(other)

    def __rsub__(self, other: Any) -> Algebraic:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Algebraic:
        return self * self.field.element(other).inverse()

    def __rtruediv__(self, other: Any) -> Algebraic:
        return self.inverse().__mul__(other)

    def __eq__(self, other: object) -> bool:
        try:
            return (self - other).polynomial.is_zero()
        except InputError:
            return NotImplemented

    def __repr__(self) -> str:
        """In a quadratic field, with its root. In another, the leading digits: `to_sympy` has the whole."""
        if self.polynomial.degree() < 1:
            return str(self.polynomial[0])
        if self.field.modulus.degree() > 2:
            return f"{self.field.enclose(self, 64).str(12, radius=False)}..."
        (constant, slope), (centre, square, sign) = self.coordinates(), self.field.as_square_root()
        whole = square.p * square.q
        outside = prod(x ** (n // 2) for x, n in abs(whole).factor_smooth())
        terms = [
            (constant + slope * centre, []),
            (slope * sign * outside / square.q, [f"sqrt({whole // outside**2})".replace("sqrt(-1)", "I")]),
        ]
        return spelled_sum([each for each in terms if each[0]], Notation())

    def _mpmath_(self, bits: int, rounding: str) -> Any:
        return self.field.enclose(self, bits + 8)

    def __complex__(self) -> complex:
        return complex(self.field.enclose(self, 64))

    def __float__(self) -> float:
        if self.field.conjugate(self) != self:
            raise TypeError(f"{self} is not real")
        return complex(self).real

    def _sympy_(self) -> Any:
        import sympy

        x = self.field.formula()
        total = sympy.Add(*(sympy_number(c) * x**k for k, c in enumerate(self.polynomial.coeffs())))
        return total.expand() if x.is_Add and self.polynomial.degree() > 1 else total


def power_modulo(base: fmpq_poly, exponent: int, modulus: fmpq_poly) -> fmpq_poly:
    """The power of a polynomial modulo an irreducible one. The exponent may be negative."""
    if exponent < 0:
        if (base % modulus).is_zero():
            raise ZeroDivisionError("division by zero in a number field")
        base, exponent = _inverse_modulo(base % modulus, modulus), -exponent
    if exponent < 2:
        return base if exponent else fmpq_poly([1])
    half = power_modulo(base * base % modulus, exponent // 2, modulus)
    return half * base % modulus if exponent % 2 else half


def _inverse_modulo(base: fmpq_poly, modulus: fmpq_poly) -> fmpq_poly:
    """By a linear solver, which stops at the size of the answer. Euclid's algorithm goes to a bound on it."""
    size, multiples = modulus.degree(), [base]
    while len(multiples) < size:
        multiples.append(multiples[-1].left_shift(1) % modulus)
    matrix: Any = fmpq_mat([[each[k] for each in multiples] for k in range(size)])
    return fmpq_poly(matrix.solve(fmpq_mat(size, 1, [1] + [0] * (size - 1)), algorithm="dixon").entries())
