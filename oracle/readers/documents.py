"""The `wavecert-bank` document."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..table import Claims, Table
from .numbers import shown
from .place import Place, read_list


def read_bank_document(document: Mapping[Any, Any], place: Place) -> list[Table]:
    if document["format"] != "wavecert-bank":
        raise place.error(f"this is a {shown(document['format'])} document: give a table of taps")
    if str(document.get("version")) != "1":
        raise place.error(
            f"wavecert-bank version {shown(document.get('version'))} is unknown: upgrade wavecert"
        )
    for key, scalar_dyadic in (("dilation", "2"), ("dimension", "1"), ("multiplicity", "1")):
        if str(document.get(key, scalar_dyadic)) != scalar_dyadic:
            raise place.error(f"certify takes only banks whose {key} is {scalar_dyadic}")
    filters = document.get("filters")
    if not isinstance(filters, Mapping):
        raise place.error('"filters" must map each name to its "offset" and "taps"')
    spec = document.get("spec")
    if isinstance(spec, str):
        place = replace(place, name=spec, claims=Claims(spec))
    lists = []
    for label, entry in filters.items():
        try:
            (offset,), taps = map(int, entry["offset"]), entry["taps"]
        except (KeyError, TypeError, ValueError):
            offset, taps = 0, None
        if not isinstance(taps, list):
            raise place.error(f'filter {shown(label)} needs "offset", a list of one integer, and "taps"')
        lists.append(read_list(str(label), taps, place, offset))
    return place.tables(lists)
