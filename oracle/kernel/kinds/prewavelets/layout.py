"""How the lists of a table of prewavelets are read, given the space."""

import re
from dataclasses import replace

from .....reference.spec import Spec
from ....model.placement import Placement
from ....model.rows import RowTable
from ....model.table import Filter, Table
from ...kind import require
from ...parts import Part, frame_of
from .spaces import OnInterval, Space

_SCALING_NAME = re.compile(r"(p|phi)[0-9]*", re.IGNORECASE)
_WAVELET_NAME = re.compile(r"(q|psi|wavelet)[0-9]*", re.IGNORECASE)


def role_claimed(given: Filter) -> str | None:
    """p if its label says that it is a scaling mask, and q if a wavelet."""
    if given.band == "lo" or _SCALING_NAME.fullmatch(given.name):
        return "p"
    return "q" if given.band or _WAVELET_NAME.fullmatch(given.name) else None


def laid_out(table: Table, space: Space, spec: Spec | None) -> Table:
    """The table with the rows of one wavelet joined, and with `is_placed` if its lengths give the places."""
    require(not isinstance(table, RowTable), "the table holds edge filters")
    if spec and table.geometry:
        require(table.geometry.dilation == spec.get("dilation", 2), "the dilation is another")
    table = _as_one_wavelet(table, space.multiplicity) if spec else table
    # A row with a tap for every fine function has its place.
    if isinstance(space, OnInterval) and {len(each.taps) for each in table.filters} == {
        space.bank.gram.nrows()
    }:
        return replace(table, is_placed=True)
    return table


def _as_one_wavelet(table: Table, size: int) -> Table:
    """Papers print a wavelet with a row for each tap, perhaps after its index, or a row for each function.

    Such rows are too short to be flat wavelets of their own, or have no multiple of `size` entries.
    """
    shape, *others = {frame_of(each).shape for each in table.filters}
    rows = [each.taps for each in table.filters]
    if size == 1 or others or len(shape) > 1 or len(rows) < 2:
        return table
    if shape[0] == size + 1 and all(row[0].value == rows[0][0].value + k for k, row in enumerate(rows)):
        rows = [row[1:] for row in rows]
    elif shape[0] % size and len(rows) == size:
        rows = list(zip(*rows, strict=True))
    elif shape[0] != size:
        return table
    return replace(table, filters=(Filter("q", tuple(tap for row in rows for tap in row)),))


def part_of(table: Table, space: Space, placement: Placement) -> Part:
    """The filter, or the row of it, that a placement covers."""
    given = table.filters[placement.filter]
    has_matrices = frame_of(given).shape[1:] == (space.multiplicity,) * 2 and space.multiplicity > 1
    require(has_matrices or not placement.transposed, "only matrices can be transposed")
    whole = Part.whole(given, space.multiplicity, placement.transposed)
    parts = [each for each in [whole, *whole.rows()] if each.row == placement.row]
    require(parts, "the filter has no such row")
    return parts[0]
