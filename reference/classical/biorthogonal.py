"""Symmetric biorthogonal pairs (Cohen, Daubechies and Feauveau 1992)."""

from collections.abc import Collection
from functools import cache
from typing import Any

from flint import arb_poly, fmpq_poly

from .. import two_channel
from ..algebra.balls import is_accurate, raising_precision
from ..algebra.fields import RATIONALS, Balls, Field
from ..algebra.laurent import Laurent
from ..bank import FilterBank
from . import halfband

# The pairs that share the roots of P_N between their filters. By name: the zeros at pi of the synthesis
# and of the analysis lowpass, and which of `halfband.roots` the synthesis lowpass takes.
ROOT_SPLITS = {(4, 4): ((4, 4), {0}), (5, 5): ((6, 4), {0}), (6, 8): ((6, 8), {1})}


def spline_masks(order: int, dual_order: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The mask of the B-spline, and the shortest dual mask with `dual_order` zeros at pi."""
    half = fmpq_poly([1, 1], 2)
    return 2 * half**order, 2 * half**dual_order * _halfband_in_z((order + dual_order) // 2)


def spline_pair(order: int, dual_order: int, swapped: bool = False) -> FilterBank:
    """An exact bank with the B-spline for synthesis, or if `swapped` for analysis."""
    return _bank(RATIONALS, spline_masks(order, dual_order), (order, dual_order), swapped)


def split_pair(name: tuple[int, int], bits: int, swapped: bool = False) -> FilterBank:
    """One of `ROOT_SPLITS`, each tap accurate to `bits`."""
    zeros, taken = ROOT_SPLITS[name]
    order = sum(zeros) // 2

    def attempt(working_bits: int) -> FilterBank | None:
        others = set(range(order // 2)) - taken
        masks = (_mask(order, zeros[0], taken, working_bits), _mask(order, zeros[1], others, working_bits))
        if not all(is_accurate(tap, bits) for mask in masks for tap in mask.coeffs()):
            return None
        return _bank(Balls(working_bits), masks, zeros, swapped)

    return raising_precision(attempt, bits + 32, "enclose a biorthogonal pair")


@cache
def _halfband_in_z(order: int) -> fmpq_poly:
    polynomial: fmpq_poly = halfband.in_z(halfband.polynomial(order).coeffs(), fmpq_poly)
    return polynomial


def _mask(order: int, zeros: int, taken: Collection[int], bits: int) -> arb_poly:
    """2 cos^zeros(w/2) times the product of 1 - y/root."""
    factor = arb_poly([2])
    for index, root in enumerate(halfband.roots(order, bits)):
        if index in taken:
            factor *= arb_poly(halfband.real_factor(1 / root))
    mask: arb_poly = arb_poly([0.5, 0.5]) ** zeros * halfband.in_z(factor.coeffs(), arb_poly)
    return mask


def _bank(field: Field, masks: tuple[Any, Any], zeros: tuple[int, int], swapped: bool) -> FilterBank:
    centred = [Laurent.from_list(field, mask.coeffs(), -(mask.degree() // 2)) for mask in masks]
    if swapped:
        centred, zeros = centred[::-1], (zeros[1], zeros[0])
    statement = (
        f"a symmetric factorisation of the product filter of order {sum(zeros) // 2} "
        "(Cohen, Daubechies and Feauveau 1992)"
    )
    facts = two_channel.witness("exact" if field.exact else "theorem", statement, zeros, symmetric=True)
    return two_channel.complete(*centred).witnessed(facts)
