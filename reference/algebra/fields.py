"""The field protocol, and the two fields that FLINT supplies: rationals and balls."""

import math
from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from operator import not_
from typing import Any, Protocol, TypeAlias

from flint import acb, acb_poly, arb, arb_poly, fmpq, fmpq_poly

from .balls import precision, rational

# A member of some field. It has + - * /, also with Python integers and `fmpq`.
Element: TypeAlias = Any

_ZERO = arb(0)  # comparing with the integer would convert it every time


class Field(Protocol):
    """A subfield of the complex numbers, or enclosures of its members."""

    @property
    def exact(self) -> bool: ...

    @property
    def real(self) -> bool: ...

    def element(self, value: Any) -> Element:
        """A rational number, or a member of this field, as a member of this field."""

    def is_zero(self, value: Element) -> bool | None:
        """True or False only when that is certain, else None."""

    def certain_zeros(self, values: Iterable[Element]) -> Iterable[bool]:
        """For each value, whether `is_zero` is True. Much faster than asking one by one."""

    def upper_bound(self, values: Collection[Element]) -> arb:
        """An exact number just above the largest modulus; not finite if some value is unbounded."""

    def conjugate(self, value: Element) -> Element: ...

    def enclose(self, value: Element, bits: int) -> Any:
        """An `arb` (an `acb` if the field is not real), accurate to `bits` if the field is exact."""

    def convolve(self, left: Sequence[Element], right: Sequence[Element]) -> list[Element]:
        """The coefficients of a product of polynomials. Trailing zeros may be left out."""

    def working(self) -> AbstractContextManager[Any]:
        """The context that arithmetic on elements must run in."""


@dataclass(frozen=True)
class Rationals:
    """The rational numbers, as `fmpq`."""

    exact = True
    real = True

    def element(self, value: Any) -> fmpq:
        return rational(value)

    def is_zero(self, value: fmpq) -> bool:
        return not value

    def certain_zeros(self, values: Iterable[fmpq]) -> Iterable[bool]:
        return map(not_, values)

    def upper_bound(self, values: Collection[fmpq]) -> arb:
        with precision(64):
            return arb(max(max(values), -min(values)) if values else 0).abs_upper()

    def conjugate(self, value: fmpq) -> fmpq:
        return value

    def enclose(self, value: fmpq, bits: int) -> arb:
        with precision(bits + 2):
            return arb(value)

    def convolve(self, left: Sequence[fmpq], right: Sequence[fmpq]) -> list[fmpq]:
        return (fmpq_poly(list(left)) * fmpq_poly(list(right))).coeffs()

    def working(self) -> AbstractContextManager[Any]:
        return nullcontext()


RATIONALS = Rationals()


@dataclass(frozen=True)
class Balls:
    """Real (`arb`) or complex (`acb`) enclosures, computed with at `bits` of precision."""

    bits: int
    real: bool = True
    exact = False

    @property
    def _kind(self) -> Any:
        return arb if self.real else acb

    def element(self, value: Any) -> Element:
        if isinstance(value, self._kind):
            return value
        if type(value) is int or (isinstance(value, float) and math.isfinite(value)):
            value = arb(value)  # exactly, at any precision
        elif not isinstance(value, arb):
            value = RATIONALS.enclose(rational(value), self.bits)
        return value if self.real else acb(value)

    def is_zero(self, value: Element) -> bool | None:
        if value != _ZERO:  # certainly
            return False if value.is_finite() else None
        return True if value.is_zero() else None

    def certain_zeros(self, values: Iterable[Element]) -> Iterable[bool]:
        return map(self._kind.is_zero, values)

    def upper_bound(self, values: Collection[Element]) -> arb:
        if not all(map(self._kind.is_finite, values)):
            return arb.pos_inf()
        with precision(64):
            # The built-in max is safe here, because the bounds are exact.
            bound: arb = max(map(self._kind.abs_upper, values), default=_ZERO)
        return bound

    def conjugate(self, value: Element) -> Element:
        return value if self.real else value.conjugate(exact=True)

    def enclose(self, value: Element, bits: int) -> Any:
        return value

    def convolve(self, left: Sequence[Element], right: Sequence[Element]) -> list[Element]:
        polynomial: Any = arb_poly if self.real else acb_poly
        with self.working():
            return list((polynomial(list(left)) * polynomial(list(right))).coeffs())

    def working(self) -> AbstractContextManager[Any]:
        return precision(self.bits)
