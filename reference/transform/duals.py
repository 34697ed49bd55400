"""Decomposition sequences and duals, as exact quotients."""

from functools import reduce
from math import factorial
from operator import add, mul

from ..algebra.determinants import adjugate, laurent_determinant, without_common_factor
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix, cosets
from ..bank import FilterBank
from ..errors import InputError
from ..nullspace.inner_products import refinable_gram
from ..splines import BoxSpline
from .quotient import Quotient

MAX_CHANNELS = 9


def euler_frobenius(order: int) -> list[int]:
    """The coefficients of (2m - 1)! z^(m-1) A(z) for the B-spline of order m: the Eulerian numbers."""
    gram = BoxSpline.cardinal(order).inner_products() * factorial(2 * order - 1)
    return [int(value.p) for value in gram.to_list(1 - order, order - 1)]


def interpolatory_wavelet(order: int) -> Quotient:
    """The mask of L^(m)(2x - 1), where L is the spline of order 2m that is 1 at 0 and 0 at other integers."""
    gram = BoxSpline.cardinal(order).inner_products()
    differences = reduce(mul, [Laurent.from_list(RATIONALS, [1, -1])] * order)
    return Quotient(differences.shifted((1 - order,)), gram)


def decomposition_sequences(bank: FilterBank) -> list[Quotient]:
    """The a and b_i with phi(dilation x - l) = sum a_(l - dilation n) phi(x - n) + the same in b_i and psi_i.

    They are the columns of the inverse of the polyphase matrix.
    """
    if not isinstance(bank, FilterBank) or (bank.field, bank.multiplicity) != (RATIONALS, 1):
        raise InputError("decomposition takes a FilterBank of one scaling function, with rational taps")
    if len(bank.synthesis) != bank.channels:
        raise InputError(
            f"decomposition takes a complete set of {bank.channels} filters, not {len(bank.synthesis)}"
        )
    if bank.channels > MAX_CHANNELS:
        raise InputError(
            f"the limit for decomposition is {MAX_CHANNELS} filters, and this bank has {bank.channels}"
        )
    matrix = LaurentMatrix.stacked(bank.synthesis).polyphase(bank.dilation)
    determinant = laurent_determinant(matrix)
    if not determinant.terms:
        raise InputError("these filters are dependent, so they decompose nothing")
    sequences = []
    for column in adjugate(matrix).transpose().rows:
        denominator, *parts = (each.reflected() for each in without_common_factor([determinant, *column]))
        pairs = zip(parts, cosets(bank.dilation, bank.dimension), strict=True)
        numerator = reduce(add, (part.upsampled(bank.dilation).shifted(coset) for part, coset in pairs))
        sequences.append(Quotient(numerator, denominator, bank.dilation))
    return sequences


def dual_functions(bank: FilterBank) -> list[Quotient]:
    """The duals of phi and of each psi_i under the integral, as combinations of the phi(dilation x - k)."""
    sequences = decomposition_sequences(bank)
    gram = refinable_gram(bank.lowpass, bank.dilation)[0, 0]
    pairs = (
        without_common_factor(
            [each.numerator * bank.channels, each.denominator.upsampled(each.stride) * gram]
        )
        for each in sequences
    )
    return [Quotient(numerator, denominator) for numerator, denominator in pairs]
