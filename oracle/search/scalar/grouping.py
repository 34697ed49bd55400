"""Lists without labels are read as one bank, unless their numbers show that they are several."""

from dataclasses import replace

from ...kernel.tolerance import accuracy_of
from ...model.table import Table
from ...readers.likeness import are_unrelated_lowpasses
from .case import shapes_of
from .matching import best_fit
from .resemblance import Resemblance


def banks_in(table: Table) -> list[Table]:
    if not table.part_size:
        return [table]
    size = table.part_size
    pieces = [table.filters[i : i + size] for i in range(0, len(table.filters), size)]
    parts = [
        replace(table, name=piece[0].name if size == 1 else f"{table.name}[{i}]", filters=piece, part_size=0)
        for i, piece in enumerate(pieces)
    ]
    if size == 1 and are_unrelated_lowpasses([each.taps for each in table.filters]):
        return parts
    seen = set()
    for part in parts:
        accuracy = accuracy_of(part)
        tolerances = [accuracy.for_filter(each).before_matching(each.taps) for each in part.filters]
        fit = best_fit(shapes_of(part, tolerances), None)
        if not fit or not fit.target.spec or fit.resemblance < Resemblance.STRONG:
            return [table]
        # One list is a whole bank only if it is an orthogonal lowpass.
        if size == 1 and (fit.overlays[0].pose.modulated or not fit.target.is_orthogonal):
            return [table]
        seen.add(frozenset(fit.target.spec.family.identity(fit.target.spec)))
    return parts if len(seen) == len(parts) else [table]
