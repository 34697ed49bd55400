"""The pairs that share the roots of P_N between their filters, exactly, in a real number field."""

from functools import cache
from itertools import combinations
from math import prod
from typing import Any

from flint import acb, acb_poly, fmpq, fmpq_poly, fmpz_poly

from ..algebra.balls import precision
from ..algebra.laurent import Laurent
from ..algebra.number_field import Algebraic, NumberField
from . import halfband
from .biorthogonal import ROOT_SPLITS

BITS = 256


@cache
def exact_split(name: tuple[int, int]) -> tuple[Laurent, Laurent]:
    """The synthesis and the analysis lowpass of one of `ROOT_SPLITS`, centred on 0 and with the sum 2.

    P_N(y) is the product of 1 - v y over algebraic integers v. The synthesis lowpass takes a real v or a
    conjugate pair, and their sum generates the field: of degree 3 for bior4.4, 6 for 5.5 and 15 for 6.8.
    """
    zeros, (taken,) = ROOT_SPLITS[name]
    order = sum(zeros) // 2
    own = _factor(order, taken)
    field = own[0].field
    # The quotient by a factor with the constant term 1. Its product with that is checked by the caller.
    other: list[Algebraic] = []
    for coefficient in halfband.polynomial(order).coeffs()[: order - len(own) + 1]:
        known = (a * b for a, b in zip(own[1:], reversed(other), strict=False))
        other.append(field.element(coefficient) - sum(known))
    one = Laurent.monomial(field, (0,))
    y = Laurent.from_list(field, [-1, 2, -1], -1) * fmpq(1, 4)

    def mask(factor: list[Algebraic], count: int) -> Laurent:
        total = one * 0
        for coefficient in reversed(factor):
            total = total * y + one * coefficient
        return prod([one - y] * (count // 2), start=total * 2)

    return mask(own, zeros[0]), mask(other, zeros[1])


def _factor(order: int, taken: int) -> list[Algebraic]:
    """The coefficients of 1 - s y or 1 - s y + p y^2, the real factor of P_N with this root."""
    with precision(BITS):
        chosen = 1 / halfband.roots(order, BITS)[taken]
        counted: Any = fmpz_poly(halfband.polynomial(order).coeffs()[::-1]).complex_roots()
        size = 1 if chosen.imag.is_zero() else 2
        choices = list(combinations([root for root, _ in counted], size))
        lines = [acb_poly([-sum(each, acb(0)), 1]) for each in choices]
        # With m the product of all x - s, Lagrange's formula makes p m'(s) a polynomial in s over Z.
        weighted = (
            prod(lines[:n] + lines[n + 1 :], start=acb_poly([prod(each)])) for n, each in enumerate(choices)
        )
        modulus = prod(lines, start=acb_poly([1])).unique_fmpz_poly()
        numerator = sum(weighted, acb_poly([])).unique_fmpz_poly()
    assert modulus is not None
    assert numerator is not None
    field = NumberField(modulus.coeffs(), size * float(chosen.real))
    product = Algebraic(field, fmpq_poly(numerator)) / Algebraic(field, fmpq_poly(modulus.derivative()))
    return [field.element(1), -field.generator, product][: size + 1]
