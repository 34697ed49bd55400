"""Daubechies' orthogonal filters: every real spectral factor of the maximally flat product filter."""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from operator import mul

from flint import acb, arb_poly

from .. import two_channel
from ..algebra.balls import is_accurate, precision, raising_precision
from ..algebra.fields import RATIONALS, Balls
from ..algebra.laurent import Laurent
from ..algebra.number_field import NumberField
from ..bank import FilterBank
from . import halfband


def inside_roots(order: int, bits: int) -> list[acb]:
    """The zeros inside the unit circle, one of each conjugate pair, by increasing angle."""
    with precision(bits):
        return [halfband.inside_root(root) for root in halfband.roots(order, bits)]


def daubechies(order: int, bits: int, outside: Sequence[bool] = ()) -> FilterBank:
    """The factor (1+x)^N prod(1 - z x) with sum 2, each tap accurate to `bits`.

    `outside` says which of the `inside_roots` are replaced by their reciprocals. By default none
    is, which gives the extremal phase filter.
    """
    choices = tuple(outside) or (False,) * (order // 2)
    if order <= 2:
        lowpass = _exact_lowpass(order, any(choices))
    else:
        lowpass = raising_precision(
            lambda working_bits: _lowpass(order, choices, bits, working_bits),
            bits + 32 + 2 * order,
            f"enclose the Daubechies filter of order {order}",
        )
    statement = f"a spectral factor of the product filter of order {order} (Daubechies 1988)"
    facts = two_channel.witness("theorem", statement, (order, order), orthogonal=True)
    return two_channel.complete(lowpass).witnessed(facts)


def neighbour_correlations(max_order: int) -> list[float]:
    """sum h_k h_(k+1) / sum h_k^2 for the orders from 1 on. All factors of one order share it."""
    return list(accumulate((1 + 1 / (4 * k * (k + 1)) for k in range(1, max_order)), mul, initial=0.5))


def _lowpass(order: int, outside: Sequence[bool], bits: int, working_bits: int) -> Laurent | None:
    factors = []
    for z, flipped in zip(inside_roots(order, working_bits), outside, strict=True):
        factor = halfband.real_factor(z)
        factors.append(arb_poly(factor[::-1] if flipped else factor))
    product = reduce(mul, factors) * arb_poly([1, 1]) ** order
    scale = 2 / product(1)
    taps = [tap * scale for tap in product.coeffs()]
    if not all(is_accurate(tap, bits) for tap in taps):
        return None
    return Laurent.from_list(Balls(working_bits), taps)


def _exact_lowpass(order: int, outside: bool) -> Laurent:
    if order == 1:
        return Laurent.from_list(RATIONALS, [1, 1])
    field = NumberField.quadratic(3)
    # P_2 = 1 + 2y vanishes where z + 1/z = 4.
    z = 2 + field.generator if outside else 2 - field.generator
    return Laurent.from_list(field, [1, 2, 1]) * Laurent.from_list(field, [1, -z]) * (1 / (2 - 2 * z))
