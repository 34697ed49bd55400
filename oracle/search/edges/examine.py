"""The entry for `certify`, which loads the constructions only when a table needs them."""

from ....reference.catalogue import known_spec
from ...model.results import Result
from ...model.rows import RowTable, has_rows
from ...model.table import Table


def holds_edges(table: Table) -> bool:
    return isinstance(table, RowTable) or has_rows(known_spec(table.claims.name))


def examine_edges(table: Table, digits: int | None) -> Result:
    from .judging import result_for

    return result_for(table, digits)
