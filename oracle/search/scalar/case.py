"""A table, prepared for examination."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from ....reference.spec import Spec
from ...kernel.tolerance import COARSEST, Accuracy, accuracy_of
from ...model.table import Table
from ..shape import Shape


@dataclass(frozen=True)
class Case:
    """The lists have one entry for each filter."""

    table: Table
    accuracy: Accuracy
    values: Sequence[Sequence[fmpq]]
    tolerances: Sequence[Sequence[fmpq]]
    shapes: Sequence[Shape]
    claimed: Spec | None = None  # one meaning of the table's name
    sobolev: bool = False  # whether the Sobolev exponents are wanted

    @classmethod
    def of(cls, table: Table, digits: int | None) -> "Case":
        accuracy = accuracy_of(table, digits)
        values = [[tap.value for tap in each.taps] for each in table.filters]
        tolerances = [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters]
        # Four filters without labels are most often in PyWavelets' order.
        usual = ("lo", "hi", "lo", "hi") if len(values) == 4 else ("lo",) * len(values)
        shapes = [
            replace(Shape.of(taps, rooms, each.factor_square), is_said_highpass=(each.band or band) == "hi")
            for each, taps, rooms, band in zip(table.filters, values, tolerances, usual, strict=True)
        ]
        return cls(table, accuracy, values, tolerances, shapes)

    @property
    def is_coarse(self) -> bool:
        pairs = zip(self.values, self.tolerances, strict=True)
        return any(max(rooms) > COARSEST * max(map(abs, taps)) for taps, rooms in pairs)
