"""The number field that holds some algebraic numbers of sympy's, such as I, exp(2 pi I/3) or cbrt(2)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from math import prod
from operator import add, mul
from typing import Any

import sympy
from flint import fmpq_poly

from ..errors import InputError
from .balls import rational
from .number_field import Algebraic, NumberField, power_modulo

# Of the degrees of several irrationals. sympy joins them by factoring, which takes seconds from here on.
MAX_DEGREE_PRODUCT = 128
_X = sympy.Dummy("x")


def require_algebraic(number: Any) -> None:
    """An InputError names the part of the number that is not algebraic."""
    for each in _irrationals(number):
        _minimal_polynomial(each)


def joint_field(numbers: Sequence[Any]) -> tuple[NumberField, list[Algebraic]]:
    """A field that is closed under conjugation, and the numbers in it. Not all of them may be rational."""
    found = {each for number in numbers for each in _irrationals(number)}
    field, members = _generated(tuple(sorted(found, key=sympy.default_sort_key)))
    return field, [Algebraic(field, _evaluated(number, members, field.modulus)) for number in numbers]


@lru_cache(maxsize=32)
def _generated(irrationals: tuple[Any, ...]) -> tuple[NumberField, dict[Any, fmpq_poly]]:
    mirrors = [each.conjugate() for each in irrationals]
    parts = list(dict.fromkeys([*irrationals, *(x for each in mirrors for x in _irrationals(each))]))
    if len(parts) == 1:
        modulus, weights, spellings = _minimal_polynomial(parts[0]), [1], [[1, 0]]
    elif any(isinstance(each, sympy.CRootOf) and not each.is_real for each in parts):
        raise InputError(
            "a complex CRootOf cannot be joined with its conjugate in time: give it as a flint.acb"
        )
    elif prod(_minimal_polynomial(each).degree() for each in parts) > MAX_DEGREE_PRODUCT:
        raise InputError(
            f"the degrees of {', '.join(str(x)[:30] for x in parts[:6])} multiply to more than the limit of "
            f"{MAX_DEGREE_PRODUCT}: write the numbers with fewer roots"
        )
    else:
        modulus, weights, spellings = sympy.primitive_element(parts, _X, ex=True, polys=True)
    members = {x: fmpq_poly(_ascending(each)) for x, each in zip(parts, spellings, strict=True)}
    generator = sympy.Add(*map(mul, weights, parts))
    coefficients = _ascending(modulus.all_coeffs())
    mirror = _evaluated(generator.conjugate(), members, fmpq_poly(coefficients))
    return NumberField(coefficients, complex(generator.evalf(30)), mirror.coeffs(), generator), members


def _ascending(coefficients: Sequence[Any]) -> list[Any]:
    return [rational(sympy.QQ.to_sympy(sympy.QQ.convert(each))) for each in reversed(coefficients)]


def _irrationals(number: Any) -> Iterator[Any]:
    """What the number is made of by + - * /, but for rationals."""
    if number.is_Add or number.is_Mul or (number.is_Pow and number.exp.is_Integer):
        for each in number.args:
            yield from _irrationals(each)
    elif not number.is_Rational:
        yield number


@lru_cache(maxsize=256)
def _minimal_polynomial(irrational: Any) -> Any:
    try:
        return sympy.minimal_polynomial(irrational, _X, polys=True)
    except (sympy.polys.polyerrors.BasePolynomialError, NotImplementedError):
        raise InputError(
            f"{str(irrational)[:40]} is not made of rationals and roots, so it has no exact form here: "
            "give a fraction near it, or an enclosure as a flint.arb"
        ) from None


def _evaluated(number: Any, members: dict[Any, fmpq_poly], modulus: fmpq_poly) -> fmpq_poly:
    """The number as a polynomial in the generator."""
    if number in members:
        return members[number]
    if number.is_Rational:
        return fmpq_poly([rational(number)])
    if number.is_Pow and number.exp.is_Integer:
        return power_modulo(_evaluated(number.base, members, modulus), int(number.exp), modulus)
    if not (number.is_Add or number.is_Mul):
        raise InputError(f"cannot conjugate {str(number)[:40]}: write it by its real and imaginary part")
    terms = (_evaluated(each, members, modulus) for each in number.args)
    return reduce(add if number.is_Add else mul, terms) % modulus
