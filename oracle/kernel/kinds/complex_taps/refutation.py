"""What can be proved against a complex table that has no exact bank."""

from collections.abc import Sequence
from dataclasses import replace

from flint import arb, fmpq

from .....reference import two_channel
from .....reference.algebra.balls import bounds, precision
from .....reference.algebra.laurent import Laurent
from ....base.figures import figure
from ....model.forms.complex_taps import ComplexWitness
from ....model.placement import Placement
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.table import Filter, Table
from ...kind import Refutation, require
from ...outcomes import Views, outcomes_of
from ...parts import frame_of
from ...scales import root_bounds
from ...tolerance import COARSEST, Accuracy
from ..two_channel.outcomes import PROPERTIES, with_delay
from .masks import pulled_back


def refutation_of(table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
    """The placements say which filter is to be orthogonal, or which two are to be dual, and how aligned."""
    witness, placements = proposal.witness, proposal.placements
    require(isinstance(witness, ComplexWitness) and len(placements) <= 2, "a reading has one or two masks")
    assert isinstance(witness, ComplexWitness)
    filters = [table.filters[each.filter] for each in placements]
    rooms = [accuracy.for_filter(each).before_matching(each.taps) for each in filters]

    def masks(is_blurred: bool) -> list[Laurent]:
        return [
            pulled_back(_numbers(given, own, is_blurred), each, witness, accuracy.bits)
            for given, own, each in zip(filters, rooms, placements, strict=True)
        ]

    views, wanted = (
        Views(lambda is_blurred: two_channel.complete(*masks(is_blurred))),
        "orthogonal" if len(filters) == 1 else "biorthogonal",
    )
    outcomes = with_delay(outcomes_of(PROPERTIES, views, False), None)
    distance = _least_distance(masks(False), filters, placements)
    found = Refutation(wanted, distance, outcomes=outcomes, around=views.within_tolerance)
    for given, own in zip(filters, rooms, strict=True):
        squares = [tap.value**2 for tap in given.taps]
        is_coarse = max(own) ** 2 > COARSEST**2 * max(squares)
        if is_coarse or distance**2 <= COARSEST**2 * sum(squares, fmpq()) * given.factor_square:
            return found
    residual = figure(outcomes[f"{wanted}ity"].residual or fmpq())
    message = f"the residual of the {wanted}ity equations is {residual}"
    fault = Fault(filters[0].name, (), residual, "0", f"not-{wanted}", message)
    return replace(found, fault=fault, reason=f"it is not {wanted} to within 1/1000")


def _numbers(
    given: Filter, rooms: Sequence[fmpq], is_blurred: bool
) -> dict[tuple[int, ...], tuple[fmpq, fmpq]]:
    cells = zip(frame_of(given).indices(), given.taps, rooms, strict=True)
    return {label: (tap.value, tap.radius + room * is_blurred) for label, tap, room in cells}


def _least_distance(masks: Sequence[Laurent], filters: Sequence[Filter], placed: Sequence[Placement]) -> fmpq:
    """In the largest change of a part, in the table's scale, to a bank of any scale with this alignment.

    If no part of X moves by more than u r and none of Y by more than v r, a lag sum moves by at most
    sqrt(2) r (u |Y|_1 + v |X|_1) + 2 u v r^2 n. Here n counts the shorter mask and one more tap at each end.
    """
    one, other = masks[0], masks[-1]
    sums = (one * other.adjoint()).on_coset(2, (0,)).terms
    squares = [each.square * given.factor_square for each, given in zip(placed, filters, strict=True)]
    u, v = (1 / root_bounds(square)[0] for square in (squares[0], squares[-1]))
    with precision(64):
        a = max((x.abs_lower() for lag, x in sums.items() if lag != (0,)), default=arb())
        norms = [sum(map(abs, each.terms.values()), arb()) for each in (one, other)]
        b = arb(2).sqrt() * (u * norms[1] + v * norms[0])
        c = arb(2 * u * v * (min(len(each.taps) for each in filters) // 2 + 2))
        return max(bounds(2 * a / (b + (b * b + 4 * a * c).sqrt()))[0], fmpq())
