"""Which tables are multiwavelet or M-band banks in one variable."""

from ....reference.catalogue import known_spec
from ...model.band_count import bands_of_lowpass, is_m_band
from ...model.table import Geometry, Table

ORTHONORMAL_FAMILIES = ("ghm", "cho-lai")


def holds_multiwavelets(table: Table) -> bool:
    if spec := known_spec(table.claims.name):
        return spec.name in ORTHONORMAL_FAMILIES
    geometry = geometry_of(table)
    return geometry is not None and geometry.dimension == 1 and geometry != Geometry(2, 1, 1)


def geometry_of(table: Table) -> Geometry | None:
    """As stated, or as the numbers of plain lists show."""
    if table.geometry or any(each.side or each.frame for each in table.filters):
        return table.geometry
    lists = [[tap.value for tap in each.taps] for each in table.filters]
    bands = bands_of_lowpass(lists[0]) if len(lists) == 1 else len(lists) * is_m_band(lists)
    return Geometry(bands, 1, 1) if bands else None
