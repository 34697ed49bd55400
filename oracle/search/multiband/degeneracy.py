"""Doubts a rounded mask that may stand for one whose shifts are not orthonormal. Floats may raise a doubt."""

from collections.abc import Mapping

import numpy

from ....properties import Outcome, Status
from ....properties.lawton import MAY_NOT_BE_SIMPLE
from ....properties.transition import transition_matrix
from ....reference.bank import FilterBank
from ...kernel import Judgement
from ...kernel.kinds.multiband.kind import MAY_NOT_BE_ORTHONORMAL, Multiband
from ..lead import Veto

FLOAT_NOISE = 1e-13


def degeneracy_veto(judgement: Judgement, outcomes: Mapping[str, Outcome]) -> Veto | None:
    """The question stays open if only a rounded table's witness has a proof, or the matrix is too large."""
    shifts, kind = outcomes.get("orthonormal_shifts"), judgement.kind
    assert isinstance(kind, Multiband)
    is_rounded = any(tap.error for each in judgement.filters for tap in each.taps)
    is_open = shifts is not None and (shifts.status is Status.UNDECIDED or (bool(shifts) and is_rounded))
    if shifts is None or not is_open or not _may_be_degenerate(kind.views(False).within_tolerance):
        return None
    return Veto(MAY_NOT_BE_ORTHONORMAL, {"orthonormal_shifts": MAY_NOT_BE_SIMPLE})


def _may_be_degenerate(near: FilterBank) -> bool:
    """Whether rounding alone may have made the eigenvalue 1 simple.

    By Weyl's inequality no singular value moves by more than the norm of the radii.
    """
    matrix = transition_matrix(near.lowpass, near.dilation)
    centres = numpy.array([[float(x) for x in row] for row in matrix])
    radii = numpy.array([[float(x.rad()) for x in row] for row in matrix])
    values = numpy.linalg.svd(centres - near.dilation * numpy.eye(len(matrix)), compute_uv=False)
    return len(values) > 1 and bool(values[-2] <= max(float(numpy.linalg.norm(radii, 2)), FLOAT_NOISE))
