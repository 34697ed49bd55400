"""Whether one signal, within the rounding of the printed one, can account for all errors at once.

With A the transform's matrix and h half a unit of each sample, errors r with tolerances t need some
|e| <= h with |r - A e| <= t. Any y with |y . r| > |A^T y| . h + |y| . t proves that there is none (Farkas).
Lawson's reweighted least squares only proposes the y.
"""

import numpy

from ..schemes.enclosure import Array, Enclosure
from .candidates import Candidate
from .predictions import predicted

MOST_VALUES = 300  # of the signal or of all bands, beyond which the matrix takes too long
ROUNDS = 24
SLACK = 1e-4  # relative. It is far above the rounding of these sums, and keeps the equations well conditioned


def sensitivity(candidate: Candidate) -> Array | None:
    """What half a unit of each sample (a column) adds to each value (a row). None if there are too many."""
    arrangement = candidate.setting.arrangement
    if max(len(arrangement.signal), len(arrangement.values)) > MOST_VALUES:
        return None
    bands = predicted(candidate, Enclosure(numpy.diag(arrangement.signal.units / 2)))
    return numpy.concatenate([band.middle for band in bands.values()], axis=1).T


def is_contradictory(matrix: Array, errors: Array, tolerances: Array) -> bool:
    """True only if it is proved that no |z| <= 1 brings `matrix` z within the tolerances of the errors."""
    tolerances = tolerances + SLACK * (tolerances + abs(matrix).sum(axis=1))
    matrix, errors, count = matrix / tolerances[:, None], errors / tolerances, len(errors)
    rows = numpy.vstack([matrix, numpy.eye(matrix.shape[1])])
    targets, weights = numpy.r_[errors, numpy.zeros(matrix.shape[1])], numpy.ones(len(rows))
    for _ in range(ROUNDS):
        weighted = rows.T * weights
        rest = targets - rows @ numpy.linalg.solve(weighted @ rows, weighted @ targets)
        if abs(rest).max() <= 1:
            break
        witness = (weights * rest)[:count]
        if abs(witness @ errors) > abs(witness @ matrix).sum() + abs(witness).sum():
            return True
        weights *= abs(rest)
        weights = weights / weights.max() + SLACK
    return False
