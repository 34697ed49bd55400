"""From placed filters to the kernel's terms."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...kernel.kinds.multiband.arrangement import roles
from ...model.placement import Placement
from ...model.proposal import Proposal, Witness
from ...model.table import Filter, Table
from .placed_filter import PlacedFilter


@dataclass(frozen=True)
class Reader:
    table: Table
    framed: Sequence[Filter]  # its filters, with flat lists cut into matrices
    digits: int | None

    def proposal(
        self, filters: Sequence[PlacedFilter], has_two_sides: bool, witness: Witness | None = None
    ) -> Proposal:
        numbers = {id(each): number for number, each in enumerate(self.framed)}
        names = roles(len(filters) // (1 + has_two_sides), len(filters))
        placements = [
            Placement(
                numbers[id(x.filter)],
                role,
                n,
                x.direction,
                (-x.direction * x.shift,),
                x.sign,
                x.square,
                False,
                x.transposed,
            )
            for n, (x, role) in enumerate(zip(filters, names, strict=True))
        ]
        return Proposal("multiband", placements, witness, filters[0].dilation, filters[0].size)
