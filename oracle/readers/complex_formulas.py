"""A complex tap that is written as a formula, such as (-3 - i*sqrt(15))/32."""

import re
from dataclasses import dataclass

from flint import fmpq

from ...reference.algebra.radicals import Radical
from ...reference.errors import InputError
from ..model.forms.complex_taps import ComplexNumber
from ..model.table import Number
from .formulas import parse_terms
from .terms import Term

_ZERO, _ONE = (Term(Radical(n), fmpq()) for n in (0, 1))


@dataclass(frozen=True)
class _Pair:
    real: Term
    imag: Term = _ZERO

    def __neg__(self) -> "_Pair":
        return _Pair(-self.real, -self.imag)

    def __add__(self, other: "_Pair") -> "_Pair":
        return _Pair(_sum(self.real, other.real), _sum(self.imag, other.imag))

    def __mul__(self, other: "_Pair") -> "_Pair":
        return _Pair(self.real * other.real, self.imag * other.real) + _Pair(
            -self.imag * other.imag, self.real * other.imag
        )

    def __pow__(self, exponent: "_Pair") -> "_Pair":
        return _Pair(self._as_real() ** exponent._as_real())

    def inverse(self) -> "_Pair":
        if not self.imag.exact:
            return _Pair(self.real.inverse())
        return _Pair(self.real, -self.imag) * _Pair((self.real * self.real + self.imag * self.imag).inverse())

    def sqrt(self) -> "_Pair":
        return _Pair(self._as_real().sqrt())

    def _as_real(self) -> Term:
        if self.imag.exact:
            raise InputError("powers and roots of complex numbers are not evaluated")
        return self.real


def _sum(one: Term, other: Term) -> Term:
    """A printed number stays one when 0 is added."""
    return one + other if one.exact and other.exact else one if one.exact else other


def read_complex_expression(text: str) -> ComplexNumber:
    """Its parts have no spot, since neither is written by itself."""
    spaced = re.sub(r"(?<![a-zA-Z])(?:im|[ijIJ])(?![a-zA-Z])", "(i)", text)
    value = parse_terms(spaced, _Pair, lambda name: _Pair(_ZERO, _ONE) if name == "i" else None)
    return ComplexNumber(_number(value.real), _number(value.imag))


def _number(term: Term) -> Number:
    return term.as_number(str(term.exact), None)
