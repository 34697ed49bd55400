"""How lists are read where only the catalogue can tell: as one bank or as several, and as halves or whole."""

from collections.abc import Sequence
from dataclasses import replace

from ...kernel.tolerance import accuracy_of
from ...model.table import Filter, Table
from ...readers.likeness import are_unrelated_lowpasses
from ..shape import Shape
from .case import shapes_of
from .halves import FEWEST_TAPS, may_be_halves, mirrored
from .matching import Fit, best_fit
from .resemblance import Resemblance

MIRRORED = "read as one side of a symmetric filter, and mirrored"


def banks_in(table: Table) -> list[Table]:
    return [_unfolded(each) for each in _parts(table)]


def _shapes(table: Table) -> Sequence[Shape]:
    accuracy = accuracy_of(table)
    return shapes_of(table, [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters])


def _unfolded(table: Table) -> Table:
    """Codecs store a symmetric filter from its centre outwards. In source code such a half is judged whole."""
    firsts = [each.taps[0].program for each in table.filters]
    if table.geometry or not all(each and each.declaration.may_be_half for each in firsts):
        return table
    if not all(
        max(abs(x.taps[0].value), abs(x.taps[-1].value)) == max(abs(y.value) for y in x.taps)
        for x in table.filters
    ):
        return table
    if any(each.frame for each in table.filters) or not may_be_halves(shapes := _shapes(table)):
        return table
    least = Resemblance.STRONG if max(len(each.core) for each in shapes) > FEWEST_TAPS else Resemblance.TIGHT
    own = best_fit(shapes, None)
    for whole in mirrored(table, shapes) if own is None or own.resemblance < Resemblance.TIGHT else ():
        fit = best_fit(_shapes(whole), None)
        if fit and fit.resemblance >= least and (fit.target.is_truncation or _is_as_long(whole, fit)):
            return replace(whole, filters=tuple(map(_marked, whole.filters)))
    return table


def _is_as_long(table: Table, fit: Fit) -> bool:
    return all(len(each.taps) in [len(mask.indices) for mask in fit.target.masks] for each in table.filters)


def _marked(whole: Filter) -> Filter:
    first = whole.taps[0].program
    assert first
    declaration = replace(first.declaration, remarks=(*first.declaration.remarks, MIRRORED))
    return replace(
        whole,
        taps=tuple(
            replace(x, program=x.program and replace(x.program, declaration=declaration)) for x in whole.taps
        ),
    )


def _parts(table: Table) -> list[Table]:
    """Lists without labels are one bank, unless their numbers show that they are several."""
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
        fit = best_fit(_shapes(part), None)
        if not fit or not fit.target.spec or fit.resemblance < Resemblance.STRONG:
            return [table]
        # One list is a whole bank only if it is an orthogonal lowpass.
        if size == 1 and (fit.overlays[0].pose.modulated or not fit.target.is_orthogonal):
            return [table]
        seen.add(frozenset(fit.target.spec.family.identity(fit.target.spec)))
    return parts if len(seen) == len(parts) else [table]
