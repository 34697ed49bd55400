"""The claims in a dictionary or an object of a source file, such as {"lo": [...], "orthogonal": True}."""

from collections.abc import Sequence
from typing import Any

from ...model.table import Table
from ..claims import with_claims
from ..location import Location
from ..metadata import claim_key
from ..tokens import Token, split, walk


def with_literal_claims(tables: Sequence[Table], tokens: Sequence[Token], place: Location) -> list[Table]:
    """The tables, each with the claims of the braces that its taps stand in."""
    tables = list(tables)
    for group in reversed([each for each in walk(tokens) if each.is_group("{")]):
        stated = dict(filter(None, map(_claim, split(group.items, ","))))
        inside = [i for i, table in enumerate(tables) if _stands_in(table, group)] if stated else []
        for i, table in zip(inside, with_claims([tables[i] for i in inside], stated, place), strict=True):
            tables[i] = table
    return tables


def _stands_in(table: Table, group: Token) -> bool:
    spots = (tap.spot for each in table.filters for tap in each.taps if tap.spot)
    return any(group.start <= spot.start < group.end for spot in spots)


def _claim(entry: Sequence[Token]) -> tuple[str, Any] | None:
    """The key and the value, as JSON would give them. A value that is computed is kept, to be refused."""
    if len(entry) < 3 or entry[1].text not in (":", "=>"):
        return None
    key, value = claim_key(entry[0].text.strip("\"'")), entry[2:]
    if key in (None, "name") or [each.word for each in value] in (["none"], ["null"]):
        return None
    if len(value) == 1 and value[0].kind == "group":
        return str(key), ["".join(each.text for each in part) for part in split(value[0].items, ",") if part]
    return str(key), "".join(each.text for each in value).strip("\"'")
