"""The equations of a bank on an interval, or on one edge of it. Scope: every `IntervalBank`."""

from flint import fmpq_mat

from ..reference.algebra.balls import fraction
from ..reference.algebra.dense import Matrix, identity, stacked
from ..reference.algebra.fields import RATIONALS, Element
from ..reference.algebra.linear import is_singular
from ..reference.interval_bank import IntervalBank
from .outcome import Outcome, Status, judge, not_applicable, status_of

_SEMI_ORTHOGONAL = "the fine functions of this bank are not orthonormal, and it has no dual"


def orthogonality(bank: IntervalBank) -> Outcome:
    """On each side, the scaling and the wavelet rows are orthonormal, and orthogonal to the interior ones."""
    if bank.gram is not None:
        return not_applicable(_SEMI_ORTHOGONAL)
    return judge(bank, "orthogonality", [x for side in bank.sides for x in _row_defects(bank, side, side)])


def biorthogonality(bank: IntervalBank) -> Outcome:
    """Each row meets only its own dual. A bank without `dual` and `gram` is its own dual."""
    if bank.gram is not None:
        return not_applicable(_SEMI_ORTHOGONAL)
    return judge(bank, "biorthogonality", _row_defects(bank, bank, bank.sides[-1]))


def perfect_reconstruction(bank: IntervalBank) -> Outcome:
    """Synthesis undoes analysis, on all columns of the bank."""
    if bank.gram is not None:
        return not_applicable(_SEMI_ORTHOGONAL)
    primal, dual = (_rows(side, side.neighbours) for side in (bank, bank.sides[-1]))
    if primal.nrows() != dual.nrows():
        return Outcome(Status.REFUTED, details={"reason": "the two sides have unequally many rows"})
    with bank.field.working():
        defects = dual.transpose() * primal - identity(bank.field, primal.ncols()) * bank.channels
    return judge(bank, "perfect_reconstruction", defects.entries())


def semi_orthogonality(bank: IntervalBank) -> Outcome:
    """The wavelets are orthogonal to the scaling functions."""
    if bank.gram is None and bank.dual is not None:
        return not_applicable("the inner products of the fine functions are not known")
    if not bank.wavelets.nrows():
        return not_applicable("there is no wavelet")
    if bank.gram is None:
        with bank.field.working():
            return judge(bank, "orthogonality", (bank.wavelets * bank.scaling.transpose()).entries())
    largest = max(map(abs, (bank.wavelets * bank.gram * bank.scaling.transpose()).entries()))
    return Outcome(status_of(not largest), fraction(largest))


def completeness(bank: IntervalBank) -> Outcome:
    """The coarse functions are a basis of the fine space."""
    if bank.neighbours is not None:
        # The rows that are cut off are too many to be a basis, so an edge is held to its dual.
        return perfect_reconstruction(bank)
    rows, size = _rows(bank).tolist(), bank.scaling.ncols()
    if bank.field == RATIONALS and (rank := fmpq_mat(rows).rank()) < max(len(rows), size):
        reason = f"the {len(rows)} functions span {rank} of {size} dimensions"
        return Outcome(Status.REFUTED, details={"reason": reason})
    if len(rows) != size:
        return Outcome(
            Status.REFUTED, details={"reason": f"there are {len(rows)} functions for {size} dimensions"}
        )
    singular = bank.field != RATIONALS and is_singular(bank.field, rows)
    return Outcome(status_of(None if singular is None else not singular))


def _rows(side: IntervalBank, more: Matrix = None) -> Matrix:
    return stacked(side.field, [each for each in (side.scaling, side.wavelets, more) if each is not None])


def _row_defects(bank: IntervalBank, one: IntervalBank, other: IntervalBank) -> list[Element]:
    own, theirs = _rows(one), _rows(other, other.neighbours)
    with bank.field.working():
        products = (own * theirs.transpose()).tolist()
        diagonal = _rows(other).nrows()
        defects = [x - bank.channels * (i == j) for i, row in enumerate(products) for j, x in enumerate(row)]
        if one.neighbours is not None and one is not other:
            defects += (one.neighbours * _rows(other).transpose()).entries()
    return [*defects, bank.field.element(own.nrows() - diagonal)]
