"""How a proposal reads the table of a frame, and whether its filters fit together."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from math import lcm
from typing import TypeVar

from flint import fmpq

from .....properties.frame_operator import checked_decimations
from .....reference.errors import InputError
from ....model.forms.frames import FrameForm
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.table import Table
from ...errors import Measured
from ...kind import ProposalError, require
from ...scales import root_text
from .equations import Channels

T = TypeVar("T", bound=Hashable)


def form_of(table: Table) -> FrameForm:
    assert isinstance(table.form, FrameForm)
    return table.form


def channels_of(table: Table, proposal: Proposal) -> Channels:
    """Its `layout` lists the decimations. The placements come in the order of the table."""
    form, placements = form_of(table), proposal.placements
    count, rest = divmod(len(table.filters), 1 + form.has_two_sides)
    try:
        decimations = checked_decimations(tuple(map(int, proposal.layout.split())), count)
    except (InputError, ValueError):
        raise ProposalError("the decimations are malformed") from None
    require(form.decimations in (None, decimations), "the decimations are not those that are stated")
    require([x.filter for x in placements] == list(range(len(table.filters))), "a filter is not placed")
    are_plain = not any(x.alternating or x.transposed or x.row is not None for x in placements)
    are_flat = all(len(x.shift) == 1 for x in placements) and not any(x.frame for x in table.filters)
    require(are_plain and are_flat and not rest, "a placement is malformed")
    require([x.role for x in placements[:count]].count("p") == 1, "a frame has one lowpass")
    return Channels(decimations, form.has_two_sides)


def misfits(filters: Sequence[Measured], channels: Channels, is_aligned: bool) -> Iterator[Fault]:
    """The filters that differ from most others in their direction, gain, sign or place."""
    count = len(channels.decimations)
    synthesis, analysis = filters[:count], filters[-count:]
    for side in (synthesis, analysis)[: 1 + channels.has_two_sides]:
        for each, _, _ in _odd_ones(side, [x.placement.direction for x in side]):
            message = f"{each.name} fits the others only if it is reversed"
            yield Fault(each.name, (), "reversed", "not reversed", "reversed", message)
    pairs = list(zip(synthesis, analysis, strict=True))
    squares = [
        g.whole_square * h.whole_square if channels.has_two_sides else g.whole_square for g, h in pairs
    ]
    for each, own, usual in _odd_ones(analysis, squares):
        gain = root_text(fmpq(own / usual), 10)
        message = f"the channel of {each.name} has {gain} times the gain that the others need"
        yield Fault(each.name, (), gain, "1", "gain", message)
    for each, _, _ in _odd_ones(analysis, [g.placement.sign * h.placement.sign for g, h in pairs]):
        message = f"{each.name} or its partner must be negated to reconstruct"
        yield Fault(each.name, (), "negated", "not negated", "sign", message)
    if is_aligned and len({(g.placement.direction, h.placement.direction) for g, h in pairs}) == 1:
        yield from _misplaced(synthesis, analysis, channels.decimations)


def _misplaced(
    synthesis: Sequence[Measured], analysis: Sequence[Measured], decimations: Sequence[int]
) -> Iterator[Fault]:
    """All may be moved alike, each channel by its decimation, and one side against the other."""
    starts, duals = (
        [x.placement.direction * x.placement.start for x in side] for side in (synthesis, analysis)
    )
    options = (
        [(phase - start) % step for start, step in zip(starts, decimations, strict=True)]
        for phase in range(lcm(*decimations))
    )
    moves = list(zip(synthesis, min(options, key=lambda each: sum(map(bool, each))), strict=True))
    lags = [dual - start for start, dual in zip(starts, duals, strict=True)]
    odd = [(each, usual - own) for each, own, usual in _odd_ones(analysis, lags)]
    for each, move in odd or moves:
        if by := move * each.placement.direction:
            message = f"{each.name} fits the others only if it is moved on by {by}"
            yield Fault(each.name, (), "0", str(by), "alignment", message)


def _odd_ones(filters: Sequence[Measured], values: Sequence[T]) -> Iterator[tuple[Measured, T, T]]:
    """Each filter whose value is not the commonest, with both values."""
    usual = Counter(values).most_common(1)[0][0]
    return ((each, own, usual) for each, own in zip(filters, values, strict=True) if own != usual)
