"""The double-density tight frames of Selesnick (2001), with K zeros at pi and L vanishing moments.

The lowpass has |H|^2 = 4 (1 - y)^K sum over n < L of C(K + n - 1, n) y^n, where y = sin^2(w/2). Its polyphase
parts A and B leave |C|^2 = 2 - |A|^2 - |B|^2, and the rows that complete (A, B, C) to a paraunitary matrix
start with the polyphase parts of two highpasses.
"""

from functools import lru_cache
from math import comb

from flint import fmpq_poly

from ..algebra.balls import is_accurate, raising_precision
from ..algebra.coefficients import interleaved, lifted, powers_of
from ..algebra.fields import RATIONALS, Balls, Field
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank, Guarantee
from ..classical.halfband import in_z
from ..errors import PrecisionError
from ..extension.fejer_riesz import factor_at
from ..extension.wavelets import completing_rows

GUARD_BITS = 64


def double_density(zeros: int, moments: int, bits: int) -> FilterBank:
    """The three masks, each tap accurate to `bits`. The highpasses are one pair of many."""
    return _bank(zeros, moments, max(bits, 2 * GUARD_BITS))


@lru_cache(maxsize=64)
def lowpass(zeros: int, moments: int, bits: int) -> Laurent:
    """The K + L taps of least phase, with the sum 2: in radicals, or accurate to `bits`."""

    def attempt(working: int) -> Laurent | None:
        factor = factor_at(_product_filter(zeros, moments), None, working)
        return factor if factor is not None and _is_accurate([factor], bits) else None

    return raising_precision(attempt, bits + GUARD_BITS + 4 * zeros, "factor the double-density lowpass")


def _product_filter(zeros: int, moments: int) -> Laurent:
    in_y = 4 * fmpq_poly([1, -1]) ** zeros * fmpq_poly([comb(zeros + n - 1, n) for n in range(moments)])
    return Laurent.from_list(RATIONALS, in_z(in_y.coeffs(), fmpq_poly).coeffs(), -in_y.degree())


@lru_cache(maxsize=16)
def _bank(zeros: int, moments: int, bits: int) -> FilterBank:
    rest = Laurent.from_list(RATIONALS, [2]) - _product_filter(zeros, moments).downsampled(2, (0,))

    def attempt(working: int) -> list[Laurent] | None:
        if (third := factor_at(rest, None, working)) is None:
            return None
        low = lowpass(zeros, moments, working)
        field: Field = low.field if low.field.exact and third.field.exact else Balls(working)
        low, third = (lifted(LaurentMatrix([[each]]), field)[0, 0] for each in (low, third))
        row = LaurentMatrix([[low.downsampled(2, (0,)), low.downsampled(2, (1,)), third]])
        try:
            others = completing_rows(row, 2, working)
        except PrecisionError:
            return None
        parts = [[x.shifted((-powers_of(each[:2])[0],)) for x in each[:2]] for each in others.rows]
        masks = [low, *interleaved(LaurentMatrix(parts), 2).entries()]
        return masks if _is_accurate(masks, bits) else None

    masks = raising_precision(attempt, bits + GUARD_BITS + 32 * zeros, "complete the double-density lowpass")
    facts = Guarantee(
        "theorem",
        f"a spectral factor with {zeros} zeros at pi, and its paraunitary completion (Selesnick 2001)",
        frozenset({"normalisation", "tightness"}),
        {"approximation_order": (zeros, zeros), "vanishing_moments": (moments, moments)},
    )
    return FilterBank(tuple(LaurentMatrix([[mask]]) for mask in masks)).witnessed(facts)


def _is_accurate(masks: list[Laurent], bits: int) -> bool:
    return masks[0].field.exact or all(is_accurate(x, bits) for mask in masks for x in mask.terms.values())
