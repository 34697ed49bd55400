"""What can be proved against a table of M bands or matrix taps that has no exact bank."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from ....base.figures import figure
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.table import Table
from ...kind import Refutation
from ...outcomes import Views, outcomes_of, without_proof
from ...scales import root_bounds
from ...tolerance import COARSEST, GUARD_BITS, Accuracy
from .arrangement import parts_of
from .distance import least_distance
from .masks import PROPERTIES, own_bank


def refutation_of(table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
    """The bound holds in any direction, sign and scale.

    The properties are of the filters as they are placed.
    """
    size = proposal.multiplicity
    parts, per_side = parts_of(table, proposal, size)
    filters, is_pair = [each.filter for each in parts], len(parts) > per_side
    numbers = [
        (x, {x.coordinate(k): (tap.value, rooms[k] + tap.radius) for k, tap in part.taps.items()})
        for x, part in zip(proposal.placements, parts, strict=True)
        for rooms in [part.strip.tolerances(accuracy)]
    ]
    views = Views(partial(own_bank, numbers, size, proposal.dilation, accuracy.bits + GUARD_BITS))
    outcomes = outcomes_of(PROPERTIES[is_pair], views, False)
    outcomes, wanted = (
        without_proof(outcomes, list(outcomes)),
        "biorthogonal" if is_pair else "orthogonal",
    )
    is_placed = table.is_placed and len({each.start for each in proposal.placements}) == 1
    distance, name = least_distance(
        filters[:per_side], filters[per_side:], size, proposal.dilation, is_placed
    )
    found = Refutation(wanted, distance, outcomes=outcomes, around=views.within_tolerance)
    if any(
        distance <= root_bounds(part.filter.factor_square)[1] * max(room, COARSEST * abs(value))
        for part, (_, taps) in zip(parts, numbers, strict=True)
        for value, room in taps.values()
    ):
        return found
    whole = outcomes["biorthogonality" if is_pair else "paraunitarity"].residual
    residual = figure(whole or outcomes[f"{wanted}ity"].residual or fmpq())
    message = f"the residual of the {wanted}ity equations is {residual}"
    fault = Fault(name, (), residual, "0", f"not-{wanted}", message)
    return replace(found, fault=fault, reason=f"it is not {wanted} to within 1/1000")
