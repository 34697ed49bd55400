"""Polynomials and matrices in z from sympy, as Laurent matrices."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from math import prod
from numbers import Rational
from operator import add, mul
from typing import Any

from ..errors import InputError
from .balls import rational, require_closed
from .fields import Element, Field
from .laurent import Laurent
from .matrix import LaurentMatrix
from .members import in_one_field, number_of
from .symbolic import is_sympy, sympy_number

MAX_TERMS = 20_000
_VARIABLE = re.compile(r"z(?:_?([1-9]))?")


def matrices_from_sympy(given: Sequence[Any]) -> list[LaurentMatrix]:
    """One matrix for each expression or matrix, all over one field and in as many variables.

    The variable is z; several are z1, z2, .... Any other symbol, and any Float, is an InputError.
    """
    grids = list(map(_entries, given))
    entries = [entry for grid in grids for row in grid for entry in row]
    axes = _axes({symbol for entry in entries for symbol in entry.free_symbols})
    constants = list(dict.fromkeys(each for entry in entries for each in _constants(entry)))
    for each in constants:
        require_closed(each)
    field, members = in_one_field(list(map(number_of, constants)))
    ring = _Ring(field, axes, dict(zip(constants, members, strict=True)))
    return [LaurentMatrix(map(ring.polynomial, row) for row in grid) for grid in grids]


def as_symbol(given: Any) -> Any:
    """A polynomial, or a polynomial or matrix of sympy's, as a `LaurentMatrix`. Anything else as it is."""
    if isinstance(given, Laurent):
        return LaurentMatrix([[given]])
    return matrices_from_sympy([given])[0] if is_sympy(given) else given


def _entries(given: Any) -> list[list[Any]]:
    given = given._sympy_() if isinstance(given, (Laurent, LaurentMatrix)) else given
    given = sympy_number(rational(given)) if isinstance(given, Rational) else given
    if not (is_sympy(given) and (hasattr(given, "as_expr") or given.is_Matrix)):
        raise InputError(f"give a polynomial or a matrix in z, not a {type(given).__name__}")
    if getattr(given, "is_Matrix", False):
        return list((given.as_explicit() if given.is_MatrixExpr else given).tolist())
    return [[given.as_expr()]]


def _axes(symbols: set[Any]) -> dict[Any, int]:
    found = {symbol: _VARIABLE.fullmatch(symbol.name) for symbol in symbols}
    if others := sorted(symbol.name for symbol, match in found.items() if not match):
        raise InputError(
            f"{others[0]} is a free symbol: give it a value with .subs, or if it is the variable, call it z "
            "(several are z1, z2, ...)"
        )
    numbers = {symbol: match[1] for symbol, match in found.items() if match}
    if None in numbers.values() and any(numbers.values()):
        raise InputError("the variable is z, or several are z1, z2, ...: do not mix the two")
    return {symbol: int(number or 1) - 1 for symbol, number in numbers.items()}


def _constants(expression: Any) -> Iterator[Any]:
    if not expression.free_symbols:
        yield expression
    elif expression.is_Pow:
        yield from _constants(expression.base)
    elif expression.is_Add or expression.is_Mul:
        for each in expression.args:
            yield from _constants(each)


class _Ring:
    """Multiplies an expression out. FLINT does that much faster than `sympy.expand`."""

    def __init__(self, field: Field, axes: Mapping[Any, int], constants: Mapping[Any, Element]) -> None:
        self.field, self.axes, self.constants = field, axes, constants
        self.origin = (0,) * (1 + max(axes.values(), default=0))

    def polynomial(self, expression: Any) -> Laurent:
        if expression in self.constants:
            return Laurent.monomial(self.field, self.origin, self.constants[expression])
        if expression in self.axes:
            power = tuple(int(axis == self.axes[expression]) for axis in range(len(self.origin)))
            return Laurent.monomial(self.field, power)
        if expression.is_Add or expression.is_Mul:
            return reduce(add if expression.is_Add else mul, map(self.polynomial, expression.args))
        if expression.is_Pow and expression.exp.is_Integer:
            base, exponent = self.polynomial(expression.base), int(expression.exp)
            if len(base.terms) == 1 and abs(exponent) <= MAX_TERMS:
                ((power, value),) = base.terms.items()
                return Laurent.monomial(self.field, tuple(k * exponent for k in power), value**exponent)
            if exponent > 0 or len(base.terms) == 1:
                return self._power(base, exponent)
        raise InputError(
            f"{str(expression)[:40]} is no polynomial in z and 1/z: multiply it out, with sympy.cancel if a "
            "denominator divides"
        )

    def _power(self, base: Laurent, exponent: int) -> Laurent:
        terms = prod((high - low) * exponent + 1 for low, high in zip(*base.box(), strict=True))
        if max(terms, abs(exponent)) > MAX_TERMS:
            raise InputError(f"a power with the exponent {exponent} is beyond the limit of {MAX_TERMS} terms")
        if exponent == 1:
            return base
        half = self._power(base * base, exponent // 2)
        return half * base if exponent % 2 else half
