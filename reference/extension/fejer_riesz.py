"""Scalar spectral factors, with a free choice of roots (Fejer and Riesz)."""

import cmath
from collections.abc import Sequence
from itertools import pairwise
from math import prod
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly

from ..algebra.balls import is_accurate, midpoint, raising_precision
from ..algebra.coefficients import inner, power_of_z, root_in
from ..algebra.fields import RATIONALS, Balls, Element, Field
from ..algebra.laurent import Laurent
from ..algebra.radicals import RADICALS, Radical
from ..errors import InputError
from .circle import in_cosine, point_at
from .factorisation import hermitian
from .given import shown, working_bits

MAX_ROOTS_IN_CLOSED_FORM = 4


def scalar_factor(symbol: Laurent | Sequence[Any], roots: str | None = None, digits: int = 50) -> Laurent:
    """The real r in powers 0 to n with r(z) r(1/z) = p(z) and r(1) >= 0, for a rational p >= 0 on the circle.

    A list holds the coefficients of z^-n to z^n. `roots` has a letter for each real root or conjugate pair of
    r off the circle, by rising angle and then by rising distance from the circle: i inside, o outside. The
    default is all outside. The result is in radicals if p has at most four roots in cos w, all rational.
    Otherwise it is in balls, each within 10^-digits of the largest coefficient.

    >>> scalar_factor([2, 5, 2]), scalar_factor([2, 5, 2], "i")
    (Laurent({(0,): 2, (1,): 1}), Laurent({(0,): 1, (1,): 2}))
    """
    matrix = hermitian(symbol)
    if matrix.shape != (1, 1) or matrix.field != RATIONALS:
        raise InputError("the roots can be chosen for one rational symbol: otherwise use spectral_factor")
    if not matrix[0, 0].terms:
        raise InputError("the symbol is zero, and must be positive")
    bits = working_bits(digits)

    def attempt(working: int) -> Laurent | None:
        factor = factor_at(matrix[0, 0], roots, working)
        if factor is None or factor.field.exact:
            return factor
        size = factor.field.upper_bound(list(factor.terms.values()))
        return factor if all(x.rad() * 2**bits < size for x in factor.terms.values()) else None

    return raising_precision(attempt, bits + 32, "factor the symbol")


def factor_at(symbol: Laurent, roots: str | None, bits: int) -> Laurent | None:
    """At the current precision, `bits`; None if that is too low."""
    curve = fmpq_poly(in_cosine(symbol))
    irreducible = curve.factor()[1]
    is_closed = len(irreducible) <= MAX_ROOTS_IN_CLOSED_FORM and all(f.degree() == 1 for f, _ in irreducible)
    field: Field = RADICALS if is_closed else Balls(bits)
    cosines = [(x, count) for factor, count in irreducible for x in _roots(factor)]
    if not all(isinstance(x, fmpq) or x.imag != 0 or abs(x) < 1 or abs(x) > 1 for x, _ in cosines):
        return None
    on_circle = [(x, count) for x, count in cosines if _is_on_circle(x)]
    _require_nonnegative(curve, [x if isinstance(x, fmpq) else midpoint(x.real) for x, _ in on_circle])
    factors = []
    for x, count in on_circle:
        if isinstance(x, fmpq) and abs(x) == 1:
            factors += [[1, -x]] * count
        elif count % 2:
            return None  # a change of sign, too close to another to have been seen
        else:
            factors += [[1, -2 * (x if isinstance(x, fmpq) else x.real), 1]] * (count // 2)
    free = sorted(
        (x for x, count in cosines if not _is_on_circle(x) for _ in range(count)), key=_angle_and_distance
    )
    letters = "o" * len(free) if roots is None else roots
    if not isinstance(letters, str) or len(letters) != len(free) or set(letters) - set("io"):
        raise InputError(f"roots needs {len(free)} letters, each i or o, not {str(roots)[:40]!r}")
    for x, letter in zip(free, letters, strict=True):
        factors.append(_outside(field, x)[:: 1 if letter == "o" else -1])
    result = prod((Laurent.from_list(field, each) for each in factors), start=power_of_z(field, 0))
    values = list(result.terms.values())
    if not (field.exact or is_accurate(inner(field, values, values), 8)):
        return None
    scale = root_in(field, field, field.element(symbol[(0,)]) / inner(field, values, values))
    return result * Laurent.from_list(field, [scale])


def free_roots(symbol: Laurent) -> list[complex]:
    """Roughly the roots inside the circle that the letters of `roots` stand for, in their order."""
    cosines = (
        x for factor, count in fmpq_poly(in_cosine(symbol)).factor()[1] for x in _roots(factor) * count
    )
    free = sorted((x for x in cosines if not _is_on_circle(x)), key=_angle_and_distance)
    return [complex(_inside(x)) for x in free]


def _roots(factor: fmpq_poly) -> list[fmpq | acb]:
    """Of an irreducible polynomial, with one of each conjugate pair."""
    if factor.degree() == 1:
        return [-factor[0] / factor[1]]
    counted: Any = factor.numer().complex_roots()
    return [root for root, _ in counted if not root.imag < 0]


def _is_on_circle(cosine: fmpq | acb) -> bool:
    return abs(cosine) <= 1 if isinstance(cosine, fmpq) else bool(cosine.imag.is_zero() and abs(cosine) < 1)


def _require_nonnegative(curve: fmpq_poly, zeros: Sequence[fmpq]) -> None:
    marks = sorted([fmpq(-1), *zeros, fmpq(1)])
    for x in (fmpq(1), fmpq(-1), *((a + b) / 2 for a, b in pairwise(marks))):
        if curve(x) < 0:
            value = shown(RATIONALS, curve(x))
            raise InputError(f"the symbol is not positive: at {point_at(float(x))} it is {value}")


def _inside(cosine: fmpq | acb) -> acb:
    """The root of z + 1/z = 2 cos w in the disc. The square root is taken away from its cut."""
    x = acb(cosine)
    return 1 / (x * (1 + (1 - 1 / (x * x)).sqrt()))


def _angle_and_distance(cosine: fmpq | acb) -> tuple[float, float]:
    root = complex(_inside(cosine))
    return round(abs(cmath.phase(root)), 12), -abs(root)


def _outside(field: Field, cosine: fmpq | acb) -> list[Element]:
    """The real factor 1 + ... whose roots are outside the circle."""
    if field.exact:
        x = Radical(cosine)
        return [1, (x * x - 1).sqrt() * x.sign() - x]
    root = _inside(cosine)
    if isinstance(cosine, fmpq) or cosine.imag.is_zero():
        return [1, -root.real]
    return [arb(1), -2 * root.real, root.real * root.real + root.imag * root.imag]
