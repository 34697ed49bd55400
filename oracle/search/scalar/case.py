"""A table, prepared for examination."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from ....reference.spec import Spec
from ...kernel.tolerance import COARSEST, Accuracy, accuracy_of
from ...model.results import Result
from ...model.table import Table
from ..lead import Context, Lead
from ..shape import Shape


@dataclass(frozen=True)
class Case:
    """The lists have one entry for each filter."""

    table: Table
    accuracy: Accuracy
    values: Sequence[Sequence[fmpq]]
    tolerances: Sequence[Sequence[fmpq]]
    shapes: Sequence[Shape]
    context: Context
    claimed: Spec | None = None  # one meaning of the table's name

    @classmethod
    def of(cls, table: Table, context: Context) -> "Case":
        accuracy = accuracy_of(table, context.digits)
        values = [[tap.value for tap in each.taps] for each in table.filters]
        tolerances = [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters]
        return cls(table, accuracy, values, tolerances, shapes_of(table, tolerances), context)

    def preview(self, lead: Lead) -> Result:
        return self.context.preview(self.table, lead)

    @property
    def is_coarse(self) -> bool:
        pairs = zip(self.values, self.tolerances, strict=True)
        return any(max(rooms) > COARSEST * max(map(abs, taps)) for taps, rooms in pairs)


def shapes_of(table: Table, tolerances: Sequence[Sequence[fmpq]]) -> list[Shape]:
    """The shape of each filter. Four filters without labels are most often in PyWavelets' order."""
    usual = ("lo", "hi", "lo", "hi") if len(table.filters) == 4 else ("lo",) * len(table.filters)
    return [
        replace(
            Shape.of([tap.value for tap in each.taps], rooms, each.factor_square),
            is_said_highpass=(each.band or band) == "hi",
            has_a_label=each.band is not None,
        )
        for each, rooms, band in zip(table.filters, tolerances, usual, strict=True)
    ]
