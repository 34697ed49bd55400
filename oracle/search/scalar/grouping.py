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
    """The banks that the lists of the table make, each with whole filters."""
    return [_unfolded(each) for each in _parts(table)]


def is_in_the_catalogue(table: Table) -> bool:
    """Whether its plain lists strongly resemble a bank that has a name."""
    fit = best_fit(_shapes(table), None)
    return bool(fit and fit.target.spec and fit.resemblance >= Resemblance.STRONG)


def _shapes(table: Table) -> Sequence[Shape]:
    accuracy = accuracy_of(table)
    return shapes_of(table, [accuracy.for_filter(each).before_matching(each.taps) for each in table.filters])


def _unfolded(table: Table) -> Table:
    """The whole filters, if source code stores a known symmetric bank from its centre outwards."""
    if table.geometry or table.form or not all(map(_may_be_half, table.filters)):
        return table
    if not may_be_halves(shapes := _shapes(table)):
        return table
    own = best_fit(shapes, None)
    if own and own.resemblance >= Resemblance.TIGHT:
        return table
    least = Resemblance.STRONG if max(len(each.core) for each in shapes) > FEWEST_TAPS else Resemblance.TIGHT
    for whole in mirrored(table, shapes):
        fit = best_fit(_shapes(whole), None)
        if fit and fit.resemblance >= least and (fit.target.is_truncation or _is_as_long(whole, fit)):
            return replace(whole, filters=tuple(map(_marked, whole.filters)))
    return table


def _may_be_half(found: Filter) -> bool:
    """Whether it stands in source code as it is written, and has its largest tap at one end."""
    program = found.taps[0].program
    if found.frame or program is None or not program.declaration.may_be_half:
        return False
    sizes = [abs(tap.value) for tap in found.taps]
    return max(sizes) in (sizes[0], sizes[-1])


def _is_as_long(table: Table, fit: Fit) -> bool:
    """Whether each filter has the length of one in the bank that it fits."""
    lengths = {len(mask.indices) for mask in fit.target.masks}
    return all(len(each.taps) in lengths for each in table.filters)


def _marked(whole: Filter) -> Filter:
    """The filter with the remark that it is mirrored."""
    first = whole.taps[0].program
    assert first
    declaration = replace(first.declaration, remarks=(*first.declaration.remarks, MIRRORED))
    taps = (replace(x, program=x.program and replace(x.program, declaration=declaration)) for x in whole.taps)
    return replace(whole, taps=tuple(taps))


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
