"""How the filters of a table with M bands or matrix taps are ordered, and whether they fit together."""

from collections.abc import Iterable, Iterator, Sequence

from .....reference.algebra.radicals import Radical
from ....model.proposal import Proposal
from ....model.results import Fault
from ....model.rows import RowTable
from ....model.table import Table
from ...errors import Measured
from ...kind import require
from ...parts import Part, frame_of
from .masks import as_matrices, band_of


def roles(per_side: int, count: int) -> list[str]:
    """Of so many filters, the synthesis side first."""
    return ["dual_" * (n >= per_side) + (f"q{n % per_side}" if n % per_side else "p") for n in range(count)]


def parts_of(table: Table, proposal: Proposal, size: int) -> tuple[list[Part], int]:
    """The filters in the order of the masks, and how many make a side."""
    placements, geometry = proposal.placements, table.geometry
    per_side = sum(not each.role.startswith("dual") for each in placements)
    require(
        not isinstance(table, RowTable) and len(placements) in (per_side, 2 * per_side), "the sides differ"
    )
    require([each.role for each in placements] == roles(per_side, len(placements)), "the roles are malformed")
    # The dilation of matrix taps without indices is only a reader's guess.
    if geometry and (table.is_placed or size == 1):
        require(geometry.dilation == proposal.dilation, "the dilation is another")
    filters = [as_matrices(table.filters[each.filter], size) for each in placements]
    for frame in map(frame_of, filters):
        require(frame.shape[1:] == (size, size) * (size > 1) and len(frame.offset) == 1, "a shape is another")
    for side in (placements[:per_side], placements[per_side:]):
        require(
            len({(x.transposed, x.direction) for x in side}) <= 1, "the filters of a side differ in layout"
        )
    for each in placements:
        is_plain = not each.alternating and each.row is None and len(each.shift) == 1
        require(is_plain and (size > 1 or not each.transposed), "a placement is malformed")
    labels = [each.side for each in filters]
    is_two_channel = size == 1 and (proposal.dilation == 2 or (geometry is None and any(labels)))
    require(not is_two_channel, "the table is a two-channel bank")
    if labels.count("rec") == labels.count("dec") == len(table.filters) / 2:
        require(labels == ["rec"] * per_side + ["dec"] * per_side, "the sides are not those of the labels")
    return [Part.whole(x, 1, each.transposed) for x, each in zip(filters, placements, strict=True)], per_side


def role_faults(sides: Iterable[Sequence[Measured]]) -> Iterator[Fault]:
    """The labels that give the wrong band. The first filter of a side is its lowpass."""
    for number, each in (pair for side in sides for pair in enumerate(side)):
        found, claimed = ("highpass", "lowpass") if number else ("lowpass", "highpass")
        if band_of(each.strip.filter) == claimed[:2]:
            yield Fault(
                each.name, (), found, claimed, "role", f"it is a {found}, and is labelled a {claimed}"
            )


def alignment_faults(synthesis: Sequence[Measured], analysis: Sequence[Measured]) -> Iterator[Fault]:
    """A synthesis filter is held to the lowpass's place, and an analysis filter to its partner's."""
    lags = [synthesis[0].placement.start - each.placement.start for each in synthesis]
    lags += [
        analysis[0].placement.start - each.placement.start - each.placement.direction * lag
        for each, lag in zip(analysis, lags, strict=False)
    ]
    for each, lag in zip([*synthesis, *analysis], lags, strict=True):
        if lag:
            message = f"{each.name} fits the others only if it is moved on by {lag}"
            yield Fault(each.name, (), "0", str(lag), "alignment", message)


def channel_faults(synthesis: Sequence[Measured], analysis: Sequence[Measured]) -> Iterator[Fault]:
    """The channels that have another sign or gain than that of the lowpass."""
    pairs = list(zip(synthesis, analysis, strict=False))
    signs = [one.placement.sign * other.placement.sign for one, other in pairs]
    squares = [one.whole_square * other.whole_square for one, other in pairs]
    for name, sign, square in zip((each.name for each in analysis), signs, squares, strict=True):
        if sign != signs[0]:
            yield Fault(name, (), "negated", "not negated", "sign", f"{name} must be negated to reconstruct")
        if square != squares[0]:
            gain = str(Radical(square / squares[0]).sqrt())
            message = f"the channel of {name} has {gain} times the gain of the lowpass channel"
            yield Fault(name, (), gain, "1", "gain", message)
