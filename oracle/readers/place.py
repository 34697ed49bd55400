"""A place inside a Python object or a JSON document, and the list of taps that stands there."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from ...reference.errors import InputError
from ...reference.spec import Spec
from ..table import MAX_TAPS, Claims, Table
from .labels import Labelled, tables_from
from .numbers import number_from, shown

MAX_DEPTH = 8


@dataclass(frozen=True)
class Place:
    """Where a value is, and what the mappings around it have said."""

    name: str
    path: str
    layout: str | None
    claims: Claims | None = None
    depth: int = 0
    spec: Spec | None = None  # claimed for every table, and so known before it is read

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def inside(self, **changes: Any) -> "Place":
        if self.depth >= MAX_DEPTH:
            raise self.error(f"{shown(self.name)} is nested more than {MAX_DEPTH} deep: give plain lists")
        return replace(self, depth=self.depth + 1, **changes)

    def tables(self, lists: list[Labelled]) -> list[Table]:
        return tables_from(lists, self.name, self.path, self.claims)


def read_list(label: str | None, items: Iterable[Any], place: Place, offset: int = 0) -> Labelled:
    taps = []
    for index, item in enumerate(items):
        try:
            if index >= MAX_TAPS:
                raise InputError(f"the limit is {MAX_TAPS} taps")
            taps.append(number_from(item))
        except InputError as error:
            raise place.error(f"{shown(label or place.name)}, tap {index}: {error}") from None
    return Labelled(label, taps, None, offset)
