"""A bank on an interval, where finite matrices take the place of masks."""

from dataclasses import dataclass

from flint import fmpq_mat


@dataclass(frozen=True)
class IntervalBank:
    """Each row of `scaling` and of `wavelets` holds a coarse function in the basis of the fine ones.

    `gram` holds the inner products of the fine functions.
    """

    scaling: fmpq_mat
    wavelets: fmpq_mat
    gram: fmpq_mat
    dilation: int | None = None  # if every cell is cut into so many
