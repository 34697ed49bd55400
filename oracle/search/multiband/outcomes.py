"""The properties of a table: proved on its exact bank, or refuted for all banks within its tolerance."""

from collections.abc import Sequence
from dataclasses import replace

import numpy

from .... import properties
from ....properties import Outcome, Status
from ....properties.transition import transition_matrix
from ....reference.bank import FilterBank
from .existence import as_bank
from .placed_filter import Given

FLOAT_NOISE = 1e-13
_ORDERS = ("approximation_order", "vanishing_moments")
_ORTHONORMAL = ("normalisation", "orthogonality", "paraunitarity", "orthonormal_shifts", *_ORDERS, "symmetry")
_BIORTHOGONAL = (
    "normalisation",
    "orthogonality",
    "biorthogonality",
    "perfect_reconstruction",
    *_ORDERS,
    "symmetry",
)


def around(filters: Sequence[Given], is_pair: bool) -> FilterBank:
    """All banks within the tolerance."""
    return as_bank([each.blurred(filters[0].bits) for each in filters], filters[0].dilation, is_pair)


def may_be_degenerate(near: FilterBank) -> bool:
    """Whether rounding alone may have made the eigenvalue 1 simple. Floats may raise a doubt.

    By Weyl's inequality no singular value moves by more than the norm of the radii.
    """
    matrix = transition_matrix(near.lowpass, near.dilation)
    centres = numpy.array([[float(x) for x in row] for row in matrix])
    radii = numpy.array([[float(x.rad()) for x in row] for row in matrix])
    values = numpy.linalg.svd(centres - near.dilation * numpy.eye(len(matrix)), compute_uv=False)
    return len(values) > 1 and bool(values[-2] <= max(float(numpy.linalg.norm(radii, 2)), FLOAT_NOISE))


def outcomes_of(near: FilterBank, witness: FilterBank | None) -> dict[str, Outcome]:
    """`witness` must lie within the tolerance, or within the accuracy of an imprecise table."""
    outcomes = {}
    for name in _BIORTHOGONAL if near.analysis else _ORTHONORMAL:
        check = getattr(properties, name)
        outcome = check(near)
        if witness and (proved := check(witness)):
            details = dict(proved.details)
            if name in _ORDERS and not witness.field.exact:
                details["sharp"] = check(near, details["order"] + 1).status is Status.REFUTED
            outcome = Outcome(Status.PROVED, outcome.residual, details)
        elif witness and name == "orthonormal_shifts" and outcome.status is Status.UNDECIDED:
            outcome = proved  # not continuous in the taps, so it describes the witness
        elif outcome and not witness:
            outcome = replace(outcome, status=Status.UNDECIDED)
        outcomes[name] = outcome
    return outcomes
