"""Decomposition sequences and duals: exact quotients on the line, and matrices on an interval."""

from functools import reduce
from math import factorial
from operator import add, mul
from typing import Any

from flint import fmpq

from ..algebra.dense import Matrix, columns_of, inverse, stacked
from ..algebra.determinants import without_common_factor
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix, cosets
from ..bank import FilterBank, Side
from ..errors import InputError, whole_number
from ..interval_bank import IntervalBank
from ..splines import BoxSpline
from ..splines.box import MAX_DIRECTIONS
from .completion import completed
from .correlation import gram_symbol, identity
from .given import single_bank, working_bits
from .inverse import MAX_FOR_COFACTORS, inverse_blocks
from .quotient import Quotient

MatrixQuotient = Quotient[LaurentMatrix]


def euler_frobenius(order: int) -> list[int]:
    """The coefficients of (2m - 1)! z^(m-1) A(z) for the B-spline of order m: the Eulerian numbers."""
    order = whole_number("the order", order, 1, MAX_DIRECTIONS // 2)
    gram = BoxSpline.cardinal(order).inner_products() * factorial(2 * order - 1)
    return [int(value.p) for value in gram.to_list(1 - order, order - 1)]


def interpolatory_wavelet(order: int) -> Quotient[Laurent]:
    """The mask of L^(m)(2x - 1), where L is the spline of order 2m that is 1 at 0 and 0 at other integers."""
    order = whole_number("the order", order, 1, MAX_DIRECTIONS // 2)
    gram = BoxSpline.cardinal(order).inner_products()
    differences = reduce(mul, [Laurent.from_list(RATIONALS, [1, -1])] * order)
    return Quotient(differences.shifted((1 - order,)), gram)


def decomposition_sequences(bank: Any, *, digits: int = 50) -> list[Any]:
    """The a and b_i with phi(dilation x - l) = sum a_(l - dilation n) phi(x - n) + the same in b_i and psi_i.

    They are `Quotient`s. A lowpass alone has the wavelets of `completed`. On an interval they are two
    matrices, with a row for each fine function and a column for each scaling function, or each wavelet.

    >>> decomposition_sequences("bior2.2")[0].truncated(1e-9)[0].to_list(0, 4)
    [-1/8, 1/4, 3/4, 1/4, -1/8]
    """
    given = single_bank(bank, working_bits(digits))
    if isinstance(given, IntervalBank):
        return _on_an_interval(given)
    return list(map(_scalar_if_single, matrix_sequences(completed(given, digits=digits))))


def dual_functions(bank: Any, *, digits: int = 50) -> list[Any]:
    """The duals of phi and of each psi_i under the integral, as combinations of the phi(dilation x - k).

    They are `Quotient`s, for the phi of `autocorrelation`. On an interval they are the rows of two matrices.
    """
    given = single_bank(bank, working_bits(digits))
    if isinstance(given, IntervalBank):
        return _duals_on_an_interval(given)
    whole = completed(given, digits=digits)
    sequences = matrix_sequences(whole)
    ((cofactors, determinant),) = inverse_blocks(gram_symbol(whole), whole.multiplicity)
    duals = []
    for each in sequences:
        # The dual's mask is channels a^H(z) A(z)^-1, where a^H has the conjugate transposed terms of a.
        top = each.numerator.adjoint().map(Laurent.reflected) @ cofactors * whole.channels
        bottom = each.denominator.adjoint().reflected().upsampled(each.stride) * determinant
        if whole.field == RATIONALS:
            *entries, bottom = without_common_factor([*top.entries(), bottom])
            top = LaurentMatrix(entries[i : i + top.shape[0]] for i in range(0, len(entries), top.shape[0]))
        duals.append(_scalar_if_single(Quotient(top, bottom)))
    return duals


def matrix_sequences(bank: FilterBank) -> list[MatrixQuotient]:
    """Of a complete bank, with r x r terms even for r = 1: the columns of the polyphase matrix's inverse.

    With more filters than channels there are many left inverses. This is the bank's own, or else the least.
    """
    size, matrix = bank.multiplicity, _polyphase(bank.synthesis, bank.dilation)
    is_square = matrix.shape[0] == matrix.shape[1]
    is_small = is_square and bank.field == RATIONALS and matrix.shape[0] <= MAX_FOR_COFACTORS
    if not is_small and (dual := _finite_dual(bank, matrix)):
        one = Laurent.monomial(bank.field, (0,) * bank.dimension)
        terms = (mask.adjoint().map(Laurent.reflected) * fmpq(1, bank.channels) for mask in dual)
        return [Quotient(each, one, bank.dilation) for each in terms]
    if is_square:
        blocks = inverse_blocks(matrix, size)
    else:
        ((cofactors, common),) = inverse_blocks(matrix.adjoint() @ matrix, matrix.shape[1])
        blocks = [(cofactors @ mask.polyphase(bank.dilation).adjoint(), common) for mask in bank.synthesis]
    return [Quotient(_interleaved(top, bank), bottom.reflected(), bank.dilation) for top, bottom in blocks]


def _polyphase(side: Side, dilation: int) -> LaurentMatrix:
    return LaurentMatrix.stacked(side).polyphase(dilation)


def _finite_dual(bank: FilterBank, matrix: LaurentMatrix) -> Side | None:
    """The analysis side, or the bank itself, if that is proved to undo the synthesis."""
    dual = bank.analysis or bank.synthesis
    if len(dual) != len(bank.synthesis):
        return None
    if not bank.field.exact:
        due = {"perfect_reconstruction"} if bank.analysis else {"paraunitarity", "tightness"}
        return dual if bank.witness is not None and due & bank.witness.holds else None
    wanted = identity(matrix) * bank.channels
    # Row by row, since most banks that fail do so at the first.
    rows = zip(_polyphase(dual, bank.dilation).adjoint().rows, wanted.rows, strict=True)
    fails = any((LaurentMatrix([row]) @ matrix - LaurentMatrix([due])).coefficients() for row, due in rows)
    return None if fails else dual


def _interleaved(block: LaurentMatrix, bank: FilterBank) -> LaurentMatrix:
    """The sum of z^e N_e(z^-dilation), for the r x r parts N_e of a block of columns."""
    size, places = bank.multiplicity, list(enumerate(cosets(bank.dilation, bank.dimension)))

    def entry(i: int, j: int) -> Laurent:
        return reduce(add, (block[n * size + i, j].upsampled(-bank.dilation).shifted(e) for n, e in places))

    return LaurentMatrix([entry(i, j) for j in range(size)] for i in range(size))


def _scalar_if_single(sequence: MatrixQuotient) -> Quotient[Any]:
    if sequence.numerator.shape != (1, 1):
        return sequence
    return Quotient(sequence.numerator[0, 0], sequence.denominator, sequence.stride)


def _on_an_interval(bank: IntervalBank) -> list[Matrix]:
    """One edge has a third matrix, for the interior functions of `neighbours`."""
    field = bank.field
    with field.working():
        if bank.witness is not None and "perfect_reconstruction" in bank.witness.holds:
            dual = bank.dual or bank
            parts = [dual.scaling, dual.wavelets, *([] if bank.neighbours is None else [dual.neighbours])]
            return [each.transpose() * fmpq(1, bank.channels) for each in parts]
        if bank.neighbours is not None:
            raise InputError("this edge is not known to reconstruct: give the bank of a whole interval")
        rows = stacked(field, [bank.scaling, bank.wavelets])
        undone = inverse(field, rows) if rows.nrows() == rows.ncols() else None
    if undone is None:
        raise InputError("the rows of this bank are not proved to be a basis, so they decompose nothing")
    count = bank.scaling.nrows()
    return [columns_of(field, undone, each) for each in (range(count), range(count, rows.nrows()))]


def _duals_on_an_interval(bank: IntervalBank) -> list[Matrix]:
    if bank.gram is None and bank.dual is not None:
        raise InputError(
            "the inner products of this bank's functions are unknown: its duals are in its .dual"
        )
    rows = [each.transpose() for each in _on_an_interval(bank)[:2]]
    with bank.field.working():
        # Without a Gram matrix, the fine functions are orthogonal, with the squared norm 1 / dilation.
        factor = bank.channels if bank.gram is None else inverse(bank.field, bank.gram)
        if factor is None:
            raise InputError("the inner product of this bank is degenerate, so it has no duals")
        return [each * factor for each in rows]
