"""Spline wavelets on an interval, for any two nested sequences of knots."""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, nmod, nmod_mat

from ..errors import InputError, PrecisionError
from ..interval_bank import IntervalBank
from ..splines import SplineSpace
from ..splines.arguments import require_instance
from .system import System, Vector, normalised

PRIME = 2**61 - 1


def interval_bank(
    coarse: SplineSpace, fine: SplineSpace, points: Sequence[Any] | None = None
) -> IntervalBank:
    """The basis of the complement with the shortest supports. The moduli of each wavelet's taps sum to 1.

    `points` replaces the integral by a sum over them. The inner product is definite, so the coarse functions
    and these wavelets are a basis of the fine space.
    """
    require_instance(coarse, SplineSpace)
    scaling, gram = coarse.refinement(fine), fine.gram(points)
    if len(fine) == len(coarse):
        raise InputError("the fine knots add nothing to the coarse ones, so there is no wavelet")
    if points is not None and gram.rank() < len(fine):
        raise InputError(
            f"the inner product is degenerate: a fine spline vanishes at all {len(points)} points. Give more"
        )
    cross = scaling * gram
    rows = cross.tolist()
    # Modulo a prime the pivots are only a guess, which the exact null vectors then confirm.
    reduced, rank = nmod_mat(
        [[nmod(x.p, PRIME) / x.q if x else 0 for x in row] for row in rows], PRIME
    ).rref()
    pivots = {next(j for j in range(i, len(fine)) if reduced[i, j]) for i in range(rank)}
    # Vectors that end at different places are independent, and every place without a pivot ends one.
    vectors = [normalised(_shortest_ending_at(rows, end), 1) for end in range(len(fine)) if end not in pivots]
    labels = [(k,) for k in range(len(fine))]
    wavelets = System.of([[vector.get(k, fmpq()) for k in labels] for vector in vectors], labels).matrix
    return IntervalBank(scaling, wavelets, gram)


def _shortest_ending_at(rows: Sequence[Sequence[fmpq]], end: int) -> Vector:
    length = 2
    while True:
        # With the unknowns in falling order, the echelon basis lists the shortest vectors first.
        window = range(end, max(end - length, -1), -1)
        near = [part[::-1] for row in rows if any(part := row[window[-1] : end + 1])]
        for vector in System.of(near, [(k,) for k in window]).nullspace():
            if (end,) in vector:
                return vector
        if length > end:
            raise PrecisionError("the rank modulo a prime misled: move a knot slightly")
        length *= 2
