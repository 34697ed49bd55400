"""Which kind of bank a table is taken for."""

from ...reference.catalogue import known_spec
from ..model.band_count import bands_of_lowpass, is_m_band
from ..model.rows import RowTable, has_rows
from ..model.table import Geometry, Table

ORTHONORMAL_FAMILIES = ("ghm", "cho-lai", "alpert", "regular")
LOOSELY = 0.15


def kind_of(table: Table) -> str:
    """As the kernel calls it."""
    if table.form:
        return table.form.kind
    spec, geometry = known_spec(table.claims.name), geometry_of(table)
    if spec and spec.family.kind:  # the name is of another kind, and so a fault
        spec = None
    if isinstance(table, RowTable):
        return "edges"
    if has_rows(spec) and table.geometry is None:
        return "two-channel"  # the interior filter
    if (
        spec.name in ORTHONORMAL_FAMILIES
        if spec
        else geometry and geometry.dimension == 1 and geometry != Geometry(2, 1, 1)
    ):
        return "multiband"
    return "prewavelets" if table.geometry or (spec and not spec.family.is_classical) else "two-channel"


def geometry_of(table: Table) -> Geometry | None:
    """As stated, or as the numbers of plain lists show."""
    if table.geometry or not _are_plain(table):
        return table.geometry
    lists = [[tap.value for tap in each.taps] for each in table.filters]
    bands = bands_of_lowpass(lists[0]) if len(lists) == 1 else len(lists) * is_m_band(lists)
    return Geometry(bands, 1, 1) if bands else None


def rival_geometry(table: Table) -> Geometry | None:
    """That of the bank with more than two bands which plain lists may be, if they are no two-channel bank."""
    if table.geometry or not _are_plain(table) or known_spec(table.claims.name):
        return None
    count = len(table.filters)
    bands = bands_of_lowpass([tap.value for tap in table.filters[0].taps], LOOSELY) if count == 1 else count
    return Geometry(bands, 1, 1) if bands and bands > 2 else None


def _are_plain(table: Table) -> bool:
    return table.form is None and not any(each.side or each.frame for each in table.filters)
