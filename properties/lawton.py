"""Scope: banks whose lowpass may be normalised, up to a limit on the size of the matrix."""

from ..reference.algebra.linear import is_singular
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .cohen import has_no_zero_in_band
from .normalisation import normalisation
from .orthogonality import orthogonality
from .outcome import SEVERITY, Outcome, Status, not_applicable
from .scope import shift_invariant
from .transition import coordinates, transition_matrix, transition_size

MAX_SIZE = 400
MAY_NOT_BE_SIMPLE = "the eigenvalue 1 may not be simple"


@shift_invariant
def orthonormal_shifts(bank: FilterBank) -> Outcome:
    """On each side, the shifts of phi are orthonormal as functions, which orthogonal taps do not ensure.

    The Gram symbol of phi is a fixed point of the transition operator. For an orthogonal mask the
    identity is one too, and the two are equal if and only if the eigenvalue 1 is simple (Lawton 1991).
    """
    orthogonal, normalised = orthogonality(bank), normalisation(bank)
    if orthogonal.status is Status.REFUTED:
        return Outcome(Status.REFUTED, orthogonal.residual, {"reason": "the lowpass is not orthogonal"})
    if normalised.status is Status.REFUTED:
        return not_applicable("the lowpass is not normalised, so it has no scaling function")
    if not (orthogonal and normalised):
        return Outcome(Status.UNDECIDED, orthogonal.residual, {"reason": "the lowpass may not be orthogonal"})
    outcomes = [_simple_eigenvalue(bank, side[0]) for side in bank.distinct_sides]
    status, reason = min(outcomes, key=lambda outcome: SEVERITY.index(outcome[0]))
    return Outcome(status, orthogonal.residual, {"reason": reason} if reason else {})


def _simple_eigenvalue(bank: FilterBank, lowpass: LaurentMatrix) -> tuple[Status, str]:
    # For a scalar mask Cohen's condition is equivalent, and usually far cheaper to prove.
    if (bank.dimension, bank.multiplicity) == (1, 1) and has_no_zero_in_band(lowpass[0, 0], bank.dilation):
        return Status.PROVED, ""
    if (size := transition_size(lowpass, bank.dilation)) > MAX_SIZE:
        return Status.UNDECIDED, f"the transition matrix has {size} rows, and the limit is {MAX_SIZE}"
    basis = coordinates(lowpass, bank.dilation)
    matrix = transition_matrix(lowpass, bank.dilation)
    with bank.field.working():
        for index, row in enumerate(matrix):
            row[index] -= bank.channels
    # The matrix has the null vector I, which is nonzero in column 0. Its left null vector
    # X -> v* X(1) v is nonzero on some diagonal entry of X_0. So its nullity is 1 if and only if
    # striking out column 0 and the row of one such entry leaves a regular matrix.
    singular = set()
    for struck in (index for index, (k, i, j) in enumerate(basis) if i == j and not any(k)):
        singular.add(
            is_singular(bank.field, [row[1:] for index, row in enumerate(matrix) if index != struck])
        )
        if False in singular:
            return Status.PROVED, ""
    if None in singular:
        return Status.UNDECIDED, MAY_NOT_BE_SIMPLE
    return Status.REFUTED, "the eigenvalue 1 is not simple"
