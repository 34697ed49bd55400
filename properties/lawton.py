"""Scope: banks whose lowpass may be normalised, up to a limit on the size of the matrix."""

from ..reference.algebra.linear import is_singular
from ..reference.bank import FilterBank
from .normalisation import normalisation
from .orthogonality import orthogonality
from .outcome import Outcome, Status, not_applicable
from .transition import coordinates, transition_matrix

MAX_SIZE = 400


def orthonormal_shifts(bank: FilterBank) -> Outcome:
    """The integer shifts of phi are orthonormal as functions, which orthogonal taps do not ensure.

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
    basis = coordinates(bank.lowpass, bank.dilation)
    if len(basis) > MAX_SIZE:
        reason = f"the transition matrix has {len(basis)} rows, and the limit is {MAX_SIZE}"
        return Outcome(Status.UNDECIDED, orthogonal.residual, {"reason": reason})
    matrix = transition_matrix(bank.lowpass, bank.dilation)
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
            return Outcome(Status.PROVED, orthogonal.residual)
    if None in singular:
        return Outcome(
            Status.UNDECIDED, orthogonal.residual, {"reason": "the eigenvalue 1 may not be simple"}
        )
    return Outcome(Status.REFUTED, orthogonal.residual, {"reason": "the eigenvalue 1 is not simple"})
