"""The sheets of an Excel workbook, as rows of cells."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ..model.table import MAX_NUMBERS, Source, Table
from .cells import GridRow, factor_in, trimmed, with_decimal_point
from .grid import read_grid
from .libraries import decoding, library
from .location import Location
from .numbers import with_ascii_minus


def read_workbook(content: bytes, place: Location) -> list[Table]:
    """The tables in all sheets of an .xlsx file."""
    openpyxl = library("openpyxl", ".xlsx", place)
    with decoding(".xlsx", place):
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=each)
            for each in (True, False)
        )
        room = [MAX_NUMBERS]
        sheets = [
            (sheet.title, trimmed(list(_rows(sheet, formulas[sheet.title], room, place))))
            for sheet in values.worksheets
        ]
    sheets = [(title, rows) for title, rows in sheets if rows]
    tables = []
    for title, rows in sheets:
        inner = replace(place, name=title) if len(sheets) > 1 else place
        with place.reading(inner.name):
            tables += read_grid([rows], inner)
    return tables


def _rows(values: Any, formulas: Any, room: list[int], place: Location) -> Iterator[GridRow]:
    """A formula that no spreadsheet has computed yet is read as a formula."""
    after_gap = False
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # a file may state any size
    for number, pair in enumerate(zip(values.values, formulas.values, strict=True), 1):
        room[0] -= len(pair[0]) + 1
        if room[0] < 0:
            raise place.error(f"the workbook is beyond the limit of {MAX_NUMBERS} cells")
        texts = [_text(formula if value is None else value) for value, formula in zip(*pair, strict=True)]
        cells = list(map(with_decimal_point, texts))
        if any(cells):
            source = Source(place.path, number)
            factor = factor_in("\t".join(filter(None, cells)), source)
            written = ";".join(
                '"{}"'.format(each.replace('"', "")) for each in texts
            )  # -1,2 may be two indices
            yield GridRow(source, cells, after_gap, factor=factor, written=written, delimiter=";")
        after_gap = not any(cells)


def _text(value: Any) -> str:
    return "" if value is None else with_ascii_minus(str(value)).strip().removeprefix("=")
