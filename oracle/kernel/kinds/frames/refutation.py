"""What can be proved against the table of a frame that has no exact one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from flint import arb, fmpq

from .....reference.algebra.balls import bounds, precision
from .....reference.algebra.radicals import enclosure
from .....reference.bank import FilterBank
from ....base.figures import figure
from ....model.forms.frames import Place
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.table import Table
from ...kind import Refutation
from ...parts import Part
from ...scales import root_bounds
from ...tolerance import COARSEST, GUARD_BITS, Accuracy
from .arrangement import channels_of
from .equations import Channels, products_of
from .views import own_bank, own_outcomes

MOST_TAPS = 1024


def refutation_of(table: Table, proposal: Proposal, accuracy: Accuracy) -> Refutation:
    """Of the filters as they are placed, in any common scale, against frames of the same lengths."""
    channels, bits = channels_of(table, proposal), accuracy.bits + GUARD_BITS
    numbers = [
        {x.coordinate(k)[0]: (tap.value, rooms[k] + tap.radius) for k, tap in part.taps.items()}
        for x, part in zip(proposal.placements, map(Part.whole, table.filters), strict=True)
        for rooms in [part.strip.tolerances(accuracy)]
    ]
    squares = [each.factor_square for each in table.filters]
    wanted, name = ("dual", "duality") if channels.has_two_sides else ("tight", "tightness")
    if sum(map(len, numbers)) > MOST_TAPS:
        return Refutation(wanted)
    as_printed, around = (own_bank(numbers, squares, channels, bits, each) for each in (False, True))
    outcomes = own_outcomes(as_printed, around, channels)
    distance = _least_distance(as_printed, [list(each) for each in numbers], channels, bits)
    room = max(
        root_bounds(square)[1] * max(tolerance, COARSEST * abs(value))
        for each, square in zip(numbers, squares, strict=True)
        for value, tolerance in each.values()
    )
    if distance <= room:
        return Refutation(wanted, distance, outcomes=outcomes)
    residual = figure(outcomes[name].residual or fmpq())
    message = f"the residual of the equations of {name} is {residual}"
    fault = Fault(table.filters[0].name, (), residual, "0", f"not-{wanted}", message)
    return Refutation(wanted, distance, fault, f"it is no {wanted} frame to within 1/1000", outcomes)


def _least_distance(bank: FilterBank, indices: list[list[int]], channels: Channels, bits: int) -> fmpq:
    """The best bound from one equation, or from all, each times its own defect.

    The gain is left open, so the equations at the lag 0 count only by their differences.
    """
    masks = [mask[0, 0] for side in bank.sides for mask in side]
    taps = {(i, k): enclosure(masks[i][(k,)], bits) for i, each in enumerate(indices) for k in each}
    products = products_of(taps, channels)
    first = [(arb(-1), *pair) for pair in products.pop((0, 0))]
    equations = [[(arb(1), *x) for x in pairs] + first * (not lag) for (_, lag), pairs in products.items()]
    with precision(bits):
        defects = [sum((c * taps[g] * taps[h] for c, g, h in terms), arb(0)).mid() for terms in equations]
        together = [(c * x, g, h) for x, terms in zip(defects, equations, strict=True) for c, g, h in terms]
        return max(_distance_from(terms, taps) for terms in (*equations, together))


def _distance_from(terms: Sequence[tuple[arb, Place, Place]], taps: Mapping[Place, arb]) -> fmpq:
    """If no tap moves by over t, the sum of c x y changes by at most t |gradient|_1 + t^2 sum |c|."""
    value = abs(sum((c * taps[g] * taps[h] for c, g, h in terms), arb(0)))
    if not value > 0:
        return fmpq()
    gradient: dict[Place, arb] = defaultdict(arb)
    for c, g, h in terms:
        gradient[g] += c * taps[h]
        gradient[h] += c * taps[g]
    slope, bend = sum(map(abs, gradient.values()), arb(0)), sum((abs(c) for c, _, _ in terms), arb(0))
    root = 2 * value / (slope + (slope * slope + 4 * bend * value).sqrt())
    return max(bounds(root)[0], fmpq()) if root.is_finite() else fmpq()
