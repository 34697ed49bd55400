"""What can be proved against a two-channel table that has no exact bank."""

from dataclasses import replace

from flint import fmpq

from ....base.figures import figure
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.table import Table
from ...kind import Refutation, require
from ...outcomes import not_orthonormal, outcomes_of
from ...tolerance import COARSEST, Accuracy
from .arrangement import require_plain_lists
from .distance import is_far, is_refuted, least_distance
from .lowpass import Lowpass, normalised
from .masks import LEAST_BITS
from .outcomes import PROPERTIES, as_stretched, with_delay
from .views import views_of


def refutation_of(table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
    """The placements only say which filter is to be orthogonal, or which two are to be dual."""
    require_plain_lists(table, proposal)
    bits = max(accuracy.bits, LEAST_BITS)
    lowpasses = [
        Lowpass.of(
            [x.value for x in each.taps],
            accuracy.for_filter(each).before_matching(each.taps),
            each.factor_square,
            n,
        )
        for n, each in enumerate(table.filters)
    ]
    chosen = [lowpasses[each.filter] for each in proposal.placements]
    require(len(chosen) <= 2, "a two-channel bank has at most two masks")
    masks, name = normalised(chosen), table.filters[0].name
    views, wanted = views_of(masks, bits), "orthogonal" if len(masks) == 1 else "biorthogonal"
    outcomes = with_delay(outcomes_of(PROPERTIES, views, False), None)
    distance = least_distance(masks, bits, max(x.radius for each in table.filters for x in each.taps))
    found = Refutation(wanted, distance, outcomes=outcomes, around=views.within_tolerance)
    if not (is_refuted(masks, bits, True) or is_far(masks, distance)):
        if len(masks) == 1 and masks[0].is_stretched:
            fault = not_orthonormal(name)
            return replace(found, fault=fault, reason=fault.message, outcomes=as_stretched(outcomes))
        return found
    others = (each for each in lowpasses if each not in chosen)
    if any(all(not is_refuted(normalised([x, dual]), bits, False) for x in chosen) for dual in others):
        return Refutation(wanted)  # they make a bank with another filter of the table
    if any(max(x.tolerances) > COARSEST * max(map(abs, x.taps)) for x in lowpasses):
        return found
    residual = figure(outcomes[f"{wanted}ity"].residual or fmpq())
    message = f"the residual of the {wanted}ity equations is {residual}"
    reason = f"it is not {wanted} to within 1/1000"
    return replace(found, fault=Fault(name, (), residual, "0", f"not-{wanted}", message), reason=reason)
