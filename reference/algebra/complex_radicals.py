"""Exact complex numbers whose real and imaginary parts are made of square roots."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from flint import acb, arb

from ..errors import InputError
from .fields import Balls
from .number_field import Algebraic
from .radicals import Radical, Radicals
from .symbolic import Symbolic, is_sympy


@dataclass(frozen=True, eq=False, repr=False)
class ComplexRadical(Symbolic):
    """real + i imag."""

    real: Radical
    imag: Radical

    @classmethod
    def of(cls, value: Any) -> ComplexRadical:
        """Of what `Radical` takes, a member of an imaginary quadratic field, or such a number of sympy's."""
        if isinstance(value, ComplexRadical):
            return value
        if isinstance(value, Algebraic) and not value.field.real and value.field.modulus.degree() == 2:
            (constant, slope), (centre, square, sign) = value.coordinates(), value.field.as_square_root()
            return cls(Radical(constant + slope * centre), Radical(-square).sqrt() * slope * sign)
        if is_sympy(value) and not value.free_symbols:
            return cls(*map(Radical, value.as_real_imag()))
        return cls(Radical(value), Radical())

    def conjugate(self) -> ComplexRadical:
        return ComplexRadical(self.real, -self.imag)

    def enclose(self, bits: int) -> acb:
        return acb(self.real.enclose(bits), self.imag.enclose(bits))

    def __repr__(self) -> str:
        if not self.imag:
            return str(self.real)
        size, sign = abs(self.imag), "-" if self.imag < 0 else "+"
        unit = "I" if size == 1 else f"({size})*I" if len(size.terms) > 1 else f"{size}*I"
        return f"{self.real} {sign} {unit}" if self.real else sign.strip("+") + unit

    def _sympy_(self) -> Any:
        import sympy

        return self.real._sympy_() + sympy.I * self.imag._sympy_()

    def _mpmath_(self, bits: int, rounding: str) -> acb:
        return self.enclose(bits + 8)

    def __complex__(self) -> complex:
        return complex(self.enclose(64))

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __eq__(self, other: object) -> bool:
        try:
            return not self - other
        except InputError:
            return NotImplemented

    def __neg__(self) -> ComplexRadical:
        return ComplexRadical(-self.real, -self.imag)

    def __add__(self, other: Any) -> ComplexRadical:
        other = ComplexRadical.of(other)
        return ComplexRadical(self.real + other.real, self.imag + other.imag)

    def __mul__(self, other: Any) -> ComplexRadical:
        a, b, other = self.real, self.imag, ComplexRadical.of(other)
        return ComplexRadical(a * other.real - b * other.imag, a * other.imag + b * other.real)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Any) -> ComplexRadical:
        return self + -ComplexRadical.of(other)

    def __rsub__(self, other: Any) -> ComplexRadical:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> ComplexRadical:
        return self * ComplexRadical.of(other) ** -1

    def __rtruediv__(self, other: Any) -> ComplexRadical:
        return (self**-1).__mul__(other)

    def __pow__(self, exponent: int) -> ComplexRadical:
        if exponent < 0:
            return (self.conjugate() * (self.real**2 + self.imag**2).inverse()) ** -exponent
        if exponent < 2:
            return self if exponent else ComplexRadical.of(1)
        return (self * self) ** (exponent // 2) * self ** (exponent % 2)


def complex_form(value: Any) -> ComplexRadical | None:
    """None for a number that is not known in square roots."""
    try:
        return ComplexRadical.of(value)
    except InputError:
        return None


@dataclass(frozen=True)
class ComplexRadicals(Radicals):
    """The field of all `ComplexRadical`s."""

    real = False

    def element(self, value: Any) -> Any:
        return ComplexRadical.of(value)

    def upper_bound(self, values: Collection[Any]) -> arb:
        return Balls(64, real=False).upper_bound([value.enclose(64) for value in values])

    def conjugate(self, value: Any) -> Any:
        return value.conjugate()


COMPLEX_RADICALS = ComplexRadicals()
