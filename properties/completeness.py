"""Scope: every bank, up to a limit on the size of a determinant."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import add

from ..reference.algebra.determinants import laurent_determinant
from ..reference.algebra.fields import RATIONALS
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.algebra.torus import has_no_zero
from ..reference.bank import FilterBank
from . import on_interval
from .autocorrelation import gram_symbol
from .outcome import Outcome, Status, status_of
from .reconstruction import perfect_reconstruction
from .scope import on_an_interval
from .semi_orthogonality import semi_orthogonality

MAX_ROWS = 9
MAX_RATIONAL_ROWS_IN_ONE_VARIABLE = 200


@on_an_interval(on_interval.completeness)
def completeness(bank: FilterBank, gram: LaurentMatrix | None = None) -> Outcome:
    """There are dilation^d synthesis filters, and their polyphase determinant has no zero on the torus.

    With `riesz_stability`, the shifts of phi and of the wavelets are then a Riesz basis of the finer space.
    A determinant that is merely not identically zero is not enough. `gram`, the symbol of an inner product
    in which the bank is semi-orthogonal, only helps to find the proof.
    """
    if len(bank.synthesis) != bank.channels:
        reason = f"there are {len(bank.synthesis) - 1} wavelet masks, and a basis has {bank.channels - 1}"
        return Outcome(Status.REFUTED, details={"reason": reason})
    if perfect_reconstruction(bank):
        return Outcome(Status.PROVED)
    matrix = LaurentMatrix.stacked(bank.synthesis).polyphase(bank.dilation)
    wavelets = matrix.rows[bank.multiplicity :]
    # Wavelets that are orthogonal to a stable phi need only be independent of each other.
    if bank.dimension > 1 and bank.field.exact and (cross := _cross_symbol(bank, gram)):
        squares = (entry * entry.adjoint() for entry in cross.entries())
        # This has no zero, since (B P*)_0 is regular.
        safe = [reduce(add, squares).downsampled(bank.dilation, (0,) * bank.dimension)]
        for symbols in _witnesses_of_full_rank(wavelets):
            if all(map(has_no_zero, _distinct([*safe, *symbols])[1:])):
                return Outcome(Status.PROVED)
    is_cheap = bank.dimension == 1 and bank.field == RATIONALS
    limit = MAX_RATIONAL_ROWS_IN_ONE_VARIABLE if is_cheap else MAX_ROWS
    if matrix.shape[0] > limit:
        reason = f"the polyphase matrix has {matrix.shape[0]} rows, and the limit is {limit}"
        return Outcome(Status.UNDECIDED, details={"reason": reason})
    holds = has_no_zero(laurent_determinant(matrix))
    verb = "has" if holds is False else "may have"
    return Outcome(
        status_of(holds), details={} if holds else {"reason": f"the determinant {verb} a zero on the torus"}
    )


def _cross_symbol(bank: FilterBank, gram: LaurentMatrix | None) -> LaurentMatrix | None:
    """B = P A, if the wavelets are orthogonal to it and (B P*)_0 is proved regular on the torus."""
    symbol = gram_symbol(bank) if gram is None else gram
    if isinstance(symbol, str) or not semi_orthogonality(bank, gram):
        return None
    cross, origin = bank.lowpass @ symbol, (0,) * bank.dimension
    coarse = (cross @ bank.lowpass.adjoint()).map(lambda entry: entry.downsampled(bank.dilation, origin))
    return cross if has_no_zero(laurent_determinant(coarse)) else None


def _witnesses_of_full_rank(rows: Sequence[Sequence[Laurent]]) -> Iterator[list[Laurent]]:
    """Lists of symbols such that the rows are independent wherever no symbol of a list is zero."""
    columns = [[i for i, entry in enumerate(column) if entry.terms] for column in zip(*rows, strict=True)]
    own = {users[0]: rows[users[0]][j] for j, users in enumerate(columns) if len(users) == 1}
    if len(own) == len(rows):  # each row has a column to itself
        yield list(own.values())
    elif len(rows) < MAX_ROWS:
        products = LaurentMatrix(rows) @ LaurentMatrix(rows).adjoint()
        if not any(products[i, j].terms for i in range(len(rows)) for j in range(i)):
            yield [products[i, i] for i in range(len(rows))]


def _distinct(symbols: Sequence[Laurent]) -> list[Laurent]:
    """Without those that are a monomial times an earlier one."""
    kept: list[Laurent] = []
    for symbol in symbols:
        if symbol.terms:
            first = min(symbol.terms)
            symbol = symbol.shifted(tuple(-n for n in first)) * (1 / symbol[first])
        if all((symbol - known).terms for known in kept):
            kept.append(symbol)
    return kept
