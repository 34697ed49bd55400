"""Orthonormal B-spline multiwavelets of any order, in the four steps of Cho and Lai (2005)."""

from dataclasses import dataclass

from ..algebra.balls import is_accurate, raising_precision
from ..algebra.coefficients import from_coefficients, powers_of, within_powers
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.symbolic import Record
from ..bank import FilterBank, Guarantee
from ..errors import InputError, PrecisionError, whole_number
from ..extension.factorisation import finite_factors
from ..extension.fejer_riesz import factor_at
from ..extension.given import working_bits
from ..extension.wavelets import ORTHONORMAL, with_wavelets
from .cho_lai_choices import MAX_CHO_LAI_ORDER, PAPER_ROOTS
from .generators import (
    bezout_pair,
    determinant_weight,
    generators,
    in_order,
    positive_solution,
    proved_degrees,
)


@dataclass(frozen=True)
class ChoLai(Record):
    """What each step gives. From `r` on, all is in radicals for orders 1 and 2, and in balls beyond."""

    bezout: tuple[Laurent, Laurent]  # B0 and B1
    weight: Laurent  # D
    p: Laurent
    r: Laurent
    gram: LaurentMatrix  # of Psi
    factor: LaurentMatrix  # B, with gram = B B* and Phi = Psi / B
    # phi_i(x) = sum alpha[i]_j N(2x - j) + sum beta[i]_k N(4x - k)
    alpha: tuple[Laurent, ...]
    beta: tuple[Laurent, ...]
    bank: FilterBank


def cho_lai(order: int, roots: str | None = None, digits: int = 50, bezout: str = "euclid") -> ChoLai:
    """The defaults give the paper's scaling functions. Each tap of the bank has `digits` proved digits.

    `roots` is as in `scalar_factor`. `bezout` is "euclid", the pair of least degree that the paper's tables
    use, or "binomial", the pair of its Lemma 2.

    >>> cho_lai(2).p, cho_lai(2).alpha[0]
    (Laurent({(-1,): 12/7, (0,): 216/7, (1,): 12/7}), Laurent({(0,): sqrt(3)}))
    """
    if bezout not in ("euclid", "binomial"):
        raise InputError(f'bezout must be "euclid" or "binomial", not {bezout!r}')
    order = whole_number("the order", order, 1, MAX_CHO_LAI_ORDER)
    return steps_at(order, roots, working_bits(digits), bezout == "binomial")


def steps_at(order: int, roots: str | None, bits: int, binomial: bool = False) -> ChoLai:
    """Cho and Lai's construction of this order, enclosed to `bits` bits."""

    def attempt(working: int) -> ChoLai | None:
        try:
            steps = _steps(order, PAPER_ROOTS.get(order) if roots is None else roots, binomial, working)
        except PrecisionError:
            return None
        if steps is None or steps.bank.field.exact:
            return steps
        taps = (tap for mask in steps.bank.synthesis for tap in mask.coefficients())
        return steps if all(is_accurate(tap, bits) for tap in taps) else None

    # The last taps are tiny, and each step of the extension widens the balls.
    return raising_precision(attempt, bits + 8 * order**2, f"build the wavelets of order {order}")


def _steps(order: int, roots: str | None, binomial: bool, bits: int) -> ChoLai | None:
    weight = determinant_weight(order)
    p = positive_solution(weight)
    r = factor_at(p, roots, bits)
    if r is None:
        return None
    field, psi = r.field, generators(order, binomial, r)
    degrees, reach = proved_degrees(order, binomial, p.box()[1][0] + 1)
    factor, inverse = finite_factors(psi.gram, degrees, bits)
    if order == 4:
        signs = from_coefficients(field, {0: [[1, 0, 0], [0, 1, 0], [0, 0, -1]]})
        factor, inverse = factor @ signs, signs @ inverse
    mask = inverse.map(lambda entry: entry.upsampled(2)) @ psi.refinement @ factor
    # The mask is also the inner products of Phi with Psi(2x - k), times the adjoint of 1/B.
    lasts = [
        max(last - powers_of([entry])[0] for last, entry in zip(reach, row, strict=True) if entry.terms)
        for row in inverse.rows
    ]
    mask = LaurentMatrix(map(within_powers, row, [0] * 3, lasts) for row in mask.rows)
    witness = Guarantee(
        "exact" if field.exact else "theorem",
        "orthonormal splines by a spectral factor, and a paraunitary extension (Cho and Lai 2005)",
        ORTHONORMAL | {"normalisation"},
        dict.fromkeys(("approximation_order", "vanishing_moments"), (order, order)),
    )
    bank = with_wavelets(FilterBank((mask,)).witnessed(witness)).witnessed(witness)
    parts = [in_order(order, row) for row in inverse.rows]
    third = in_order(order, psi.masks.rows)[2][0]
    alpha = tuple(a.upsampled(2) + b.upsampled(2).shifted((1,)) for a, b, _ in parts)
    beta = tuple(c.upsampled(4) * third for *_, c in parts)
    return ChoLai(bezout_pair(order, binomial), weight, p, r, psi.gram, factor, alpha, beta, bank)
