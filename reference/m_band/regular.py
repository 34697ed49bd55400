"""The shortest orthogonal M-band lowpass with K sum rules (Steffen, Heller, Gopinath and Burrus 1993).

It is B^K Q, for the box B = (1 + z + ... + z^(M-1)) / M. As a polynomial in y = sin^2(w/2), |Q|^2 is the
first K terms of the series of |B|^(-2K), times a constant.
"""

from flint import fmpq_poly, fmpz_poly

from ..algebra.balls import is_accurate, raising_precision
from ..algebra.coefficients import lifted
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank, Guarantee
from ..classical.halfband import in_z
from ..errors import PrecisionError
from ..extension.fejer_riesz import factor_at
from ..extension.wavelets import ORTHONORMAL, with_wavelets


def regular_bank(bands: int, order: int, bits: int) -> FilterBank:
    """The lowpass with all roots inside the circle, and wavelets that are no longer.

    They are exact up to the order 2. Beyond, each tap is accurate to `bits`.
    """

    def attempt(working_bits: int) -> FilterBank | None:
        lowpass = _lowpass(bands, order, working_bits)
        if lowpass is None:
            return None
        witness = Guarantee(
            "exact" if lowpass.field.exact else "theorem",
            f"the spectral factor with {order} sum rules (Steffen, Heller, Gopinath and Burrus 1993), "
            "and a paraunitary extension",
            ORTHONORMAL | {"normalisation"},
            dict.fromkeys(("approximation_order", "vanishing_moments"), (order, order)),
        )
        try:
            bank = with_wavelets(FilterBank((lowpass,), None, bands).witnessed(witness))
        except PrecisionError:
            return None
        taps = (tap for mask in bank.synthesis for tap in mask.coefficients())
        is_enough = bank.field.exact or all(is_accurate(tap, bits) for tap in taps)
        return bank.witnessed(witness) if is_enough else None

    goal = f"build the {bands}-band bank of order {order}"
    return raising_precision(attempt, bits + 32 + 8 * order**2, goal)


def _lowpass(bands: int, order: int, bits: int) -> LaurentMatrix | None:
    # |B|^2 = (1 - cos Mw) / (2 M^2 y), and cos w = 1 - 2y.
    cosine = fmpq_poly(fmpz_poly.chebyshev_t(bands)(fmpz_poly([1, -2])))
    box_squared = (1 - cosine).right_shift(1) / (2 * bands**2)
    series = (box_squared**order).xgcd(fmpq_poly([1]).left_shift(order))[1]
    symbol = Laurent.from_list(RATIONALS, in_z(series.coeffs(), fmpq_poly).coeffs()).shifted((1 - order,))
    factor = factor_at(symbol, None, bits)
    if factor is None:
        return None
    boxes = Laurent.from_list(RATIONALS, (fmpq_poly([1] * bands, bands) ** order * bands).coeffs())
    return lifted(LaurentMatrix([[boxes]]), factor.field) * factor
