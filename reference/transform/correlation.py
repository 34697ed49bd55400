"""The inner products of a scaling function with its shifts, from its mask in any field."""

from fractions import Fraction
from itertools import product
from math import ceil, prod
from typing import Any

from flint import fmpq

from ..algebra.coefficients import is_positive, lifted
from ..algebra.determinants import laurent_determinant
from ..algebra.fields import RATIONALS, Balls
from ..algebra.laurent import Laurent
from ..algebra.linear import determinant
from ..algebra.matrix import LaurentMatrix
from ..algebra.members import DEFAULT_BITS
from ..algebra.torus import has_no_zero
from ..any_bank import as_filter_bank
from ..bank import FilterBank
from ..errors import InputError
from .dyadic import at_integers, fixed_vectors
from .given import working_bits

MAX_UNKNOWNS = 2500
# Elimination in an exact field other than the rationals is slow.
MAX_ALGEBRAIC_UNKNOWNS = 150


def autocorrelation(bank: Any, *, digits: int = 50) -> Laurent | LaurentMatrix:
    """The sum of <phi, phi(. - k)> z^k: the generalised Euler-Frobenius polynomial, centred on z^0.

    phi has integral 1. Several scaling functions give a matrix, and are orthonormal if the mask is. Otherwise
    the combination of their shifts that is the constant 1 has 1 as its first nonzero weight.

    >>> autocorrelation("cardinal:order=2").to_list(-1, 1)
    [1/6, 2/3, 1/6]
    """
    gram = gram_symbol(as_filter_bank(bank, working_bits(digits)))
    return gram[0, 0] if gram.shape == (1, 1) else gram


def has_orthonormal_mask(bank: FilterBank) -> bool:
    """Whether the lowpass is known to be orthonormal to its shifts by the dilation."""
    if not bank.field.exact:
        return bank.witness is not None and "orthogonality" in bank.witness.holds
    rows = bank.lowpass.polyphase(bank.dilation)
    return not (rows @ rows.adjoint() - identity(bank.lowpass) * bank.channels).coefficients()


def identity(like: LaurentMatrix) -> LaurentMatrix:
    """With the field, the variables and the number of columns of this matrix."""
    one = Laurent.monomial(like.field, (0,) * like.dimension)
    return LaurentMatrix.diagonal(one, (like.shape[1],) * 2)


def gram_symbol(bank: FilterBank) -> LaurentMatrix:
    """As `autocorrelation`, but always a matrix. It is proved to be definite on the torus."""
    mask = bank.lowpass
    if has_orthonormal_mask(bank):
        # The identity is a fixed point, and the Gram symbol if there is no other. Balls can show that.
        _fixed_point(lifted(mask, Balls(DEFAULT_BITS, mask.field.real)) if mask.field.exact else mask, bank)
        return identity(mask)
    gram = _fixed_point(mask, bank)
    field, sums = mask.field, gram.at_one()
    with field.working():
        y = fixed_vectors(mask, bank.dilation)[1]
        places = product(range(len(y)), repeat=2)
        gram = gram * (1 / sum(y[i] * sums[i][j] * field.conjugate(y[j]) for i, j in places))
    sums = gram.at_one()
    minors = (determinant(field, [row[:n] for row in sums[:n]]) for n in range(1, len(sums) + 1))
    if not (all(is_positive(field, each) for each in minors) and has_no_zero(laurent_determinant(gram))):
        raise InputError(
            "the scaling function is not proved to be square-integrable with stable shifts, "
            "so it has no duals and no orthogonal complement"
        )
    return gram


def _fixed_point(mask: LaurentMatrix, bank: FilterBank) -> LaurentMatrix:
    """Up to a factor. The entries of x -> <phi, phi(. - x)> are refinable too, with the mask P (x) P*."""
    size = mask.shape[0]
    reach = [ceil(Fraction(high - low, bank.dilation - 1)) for low, high in zip(*mask.box(), strict=True)]
    axes = [range(1 - max(n, 1), max(n, 1)) for n in reach]
    limit = MAX_UNKNOWNS if mask.field == RATIONALS or not mask.field.exact else MAX_ALGEBRAIC_UNKNOWNS
    if (count := size * size * prod(map(len, axes))) > limit:
        raise InputError(f"the inner products are {count} unknowns, and the limit for such taps is {limit}")
    pairs = list(product(range(size), repeat=2))
    doubled = LaurentMatrix([mask[i, p] * mask[j, q].adjoint() for p, q in pairs] for i, j in pairs)
    try:
        values = at_integers(doubled * fmpq(1, bank.channels), bank.dilation, axes)[0]
    except InputError:
        raise InputError(
            f"the lowpass does not determine its inner products. Its taps must sum to {bank.channels} and "
            "obey the first sum rule exactly, and its shifts must be stable. "
            "For rounded taps, take Result.bank() of their certificate"
        ) from None
    return LaurentMatrix([values[i * size + j, 0] for j in range(size)] for i in range(size))
