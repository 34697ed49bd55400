"""What can be proved against the table of a frame that has no exact one."""

from flint import arb, fmpq

from .....reference.algebra.balls import bounds, precision
from .....reference.algebra.radicals import enclosure
from .....reference.bank import FilterBank
from ....base.figures import figure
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
    """Moving no tap by more than t changes a sum of n products x y by at most t sum(|x| + |y|) + n t^2.

    The gain is left open, so the equations at the lag 0 count only by their differences.
    """
    masks = [mask[0, 0] for side in bank.sides for mask in side]
    taps = {(i, k): enclosure(masks[i][(k,)], bits) for i, each in enumerate(indices) for k in each}
    with precision(bits):
        sums = {
            name: (
                sum((taps[g] * taps[h] for g, h in pairs), arb(0)),
                sum((abs(taps[g]) + abs(taps[h]) for g, h in pairs), arb(0)),
                len(pairs),
            )
            for name, pairs in products_of(taps, channels).items()
        }
        first = sums.pop((0, 0))
        equations = [
            x if d else (x[0] - first[0], x[1] + first[1], x[2] + first[2]) for (_, d), x in sums.items()
        ]
        roots = (2 * abs(x) / (b + (b * b + 4 * n * abs(x)).sqrt()) for x, b, n in equations if x != 0)
        return max((max(bounds(x)[0], fmpq()) for x in roots if x.is_finite()), default=fmpq())
