"""Finds a point of the unit circle where an exact symbol vanishes, for refusals that must show one."""

import math
from collections.abc import Sequence
from itertools import pairwise

from flint import fmpq, fmpz_poly

from ..algebra.coefficients import is_positive
from ..algebra.fields import Element, Field
from ..algebra.laurent import Laurent
from ..algebra.torus import has_no_zero

BISECTIONS = 48


def zero_on_circle(symbol: Laurent) -> str | None:
    """Such a point in words, or None if there is none. Always decided, by Sturm's theorem in x = cos w."""
    if has_no_zero(symbol):
        return None
    field, square = symbol.field, symbol * symbol.adjoint()
    curve = in_cosine(square if field.real else square * square.reflected())
    for end in (1, -1):
        if field.is_zero(_value(field, curve, fmpq(end))):
            return point_at(end)
    chain = [curve, [k * x for k, x in enumerate(curve)][1:]]
    while chain[-1]:
        chain.append([-x for x in _remainder(field, chain[-2], chain[-1])])

    def changes(x: fmpq) -> int:
        values = (_value(field, each, x) for each in chain)
        return sum(a != b for a, b in pairwise(is_positive(field, v) for v in values if not field.is_zero(v)))

    low, high = fmpq(-1), fmpq(1)
    if changes(low) == (at_high := changes(high)):
        return None
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        if field.is_zero(_value(field, curve, middle)):
            low = middle
            break
        low, high = (middle, high) if changes(middle) > at_high else (low, middle)
    return point_at(float(low), is_conjugate=not field.real and _is_smaller_below(symbol, float(low)))


def point_at(cosine: float, is_conjugate: bool = False) -> str:
    if abs(cosine) == 1:
        return f"z = {cosine:.0f}"
    return f"z = exp({'-' * is_conjugate}{math.acos(cosine) / math.pi:.6g} pi i)"


def in_cosine(symbol: Laurent) -> list[Element]:
    """A symmetric symbol as a polynomial in x = cos w, lowest coefficient first."""
    curve = [symbol.field.element(0)] * (symbol.box()[1][0] + 1)
    for (k,), value in symbol.terms.items():
        for power, factor in enumerate(fmpz_poly.chebyshev_t(abs(k)).coeffs()):
            curve[power] += value * int(factor)
    return curve


def _value(field: Field, curve: Sequence[Element], x: fmpq) -> Element:
    total = field.element(0)
    for each in reversed(curve):
        total = total * x + each
    return total


def _remainder(field: Field, dividend: Sequence[Element], divisor: Sequence[Element]) -> list[Element]:
    """Divided by the modulus of its leading coefficient, which keeps the numbers short."""
    rest, inverse = list(dividend), 1 / divisor[-1]
    while rest and (len(rest) >= len(divisor) or field.is_zero(rest[-1])):
        factor = rest.pop() * inverse
        if not field.is_zero(factor):
            for k, each in enumerate(divisor[:-1], len(rest) - len(divisor) + 1):
                rest[k] -= factor * each
    scale = rest and (1 if is_positive(field, rest[-1]) else -1) / rest[-1]
    return [x * scale for x in rest]


def _is_smaller_below(symbol: Laurent, cosine: float) -> bool:
    point = complex(cosine, math.sqrt(1 - cosine**2))
    terms = [(k, complex(symbol.field.enclose(x, 64))) for (k,), x in symbol.terms.items()]
    return abs(sum(x * point**-k for k, x in terms)) < abs(sum(x * point**k for k, x in terms))
