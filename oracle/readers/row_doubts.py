"""Passes a doubt about a row of a grid on to the tables that have a tap in it."""

from collections.abc import Iterable, Mapping

from ..model.table import LayoutDoubt, Table
from .cells import GridRow
from .text import Located


def doubts_by_line(rows: Iterable[GridRow]) -> dict[int | None, LayoutDoubt]:
    return {line: row.doubt for row in rows if row.doubt for line in _lines_of_row(row)}


def _lines_of_row(row: GridRow) -> set[int | None]:
    return {row.source.line, *(cell.spot.line for cell in row.cells if isinstance(cell, Located) and cell)}


def with_doubts(tables: list[Table], doubts: Mapping[int | None, LayoutDoubt]) -> list[Table]:
    """Each table with the doubt about a line that it stands on."""

    def doubt_about(table: Table) -> LayoutDoubt | None:
        spots = (tap.spot for each in table.filters for tap in each.taps)
        lines = [table.source.line, *(spot.line for spot in spots if spot)]
        return next((doubts[line] for line in lines if line in doubts), None)

    return [each.doubted(doubt_about(each)) for each in tables] if doubts else tables
