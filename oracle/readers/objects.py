"""Python objects and parsed JSON: sequences, arrays, mappings, and wavelets with a `filter_bank`."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

from ...reference.errors import InputError
from ...reference.two_channel import ROLES
from ..table import MAX_TAPS, Claims, Table
from .grid import are_filters
from .labels import Labelled, role_of, tables_from
from .metadata import CLAIM_KEYS, claims_of_mapping, claims_of_wavelet
from .numbers import is_number, number_from, shown, with_ascii_minus

MAX_DEPTH = 8

# Keys that hold the filters of the mapping that they are in, and so name nothing.
_CONTAINERS = {"filters", "filter_bank", "filterbank", "filter", "taps", "coefficients", "coeffs", "values"}
_NOT_TAPS = {*CLAIM_KEYS, "offset", "shape", "support", "index", "k", "n"}


@dataclass(frozen=True)
class _Place:
    """Where a value is, and what the mappings around it have said."""

    name: str
    path: str
    layout: str | None
    claims: Claims | None = None
    depth: int = 0

    def error(self, message: str) -> InputError:
        return InputError(f"{self.path}: {message}")

    def inside(self, **changes: Any) -> "_Place":
        if self.depth >= MAX_DEPTH:
            raise self.error(f"{shown(self.name)} is nested more than {MAX_DEPTH} deep: give plain lists")
        return replace(self, depth=self.depth + 1, **changes)

    def tables(self, lists: list[Labelled]) -> list[Table]:
        return tables_from(lists, self.name, self.path, self.claims)


def read_object(
    value: Any, name: str = "filter", path: str = "<python>", layout: str | None = None
) -> list[Table]:
    tables = _tables(value, _Place(name, path, layout))
    if not tables:
        raise InputError(f"{path} holds no list of taps: give one, or lists called dec_lo, rec_lo and so on")
    return tables


def _tables(value: Any, place: _Place) -> list[Table]:
    if isinstance(value, Mapping):
        return _mapping(value, place)
    if hasattr(value, "filter_bank"):
        claims = claims_of_wavelet(value)
        place = replace(place, name=claims.name or place.name, claims=claims)
        return place.tables([_list(*each, place) for each in zip(ROLES, value.filter_bank, strict=False)])
    if not _is_sequence(value):
        raise place.error(
            f"cannot certify a {type(value).__name__}: give a list of taps, a path or a pywt.Wavelet"
        )
    items = list(value)
    if _is_flat(items):
        return place.tables([_list(None, items, place)])
    items = [list(item) if _is_sequence(item) else item for item in items]
    if all(isinstance(item, list) and _is_flat(item) for item in items):
        return place.tables(_matrix(items, place))
    return [
        table
        for number, item in enumerate(items)
        for table in _tables(item, place.inside(name=f"{place.name}[{number}]"))
    ]


def _is_sequence(value: Any) -> bool:
    if isinstance(value, (str, bytes, Mapping, Set)) or hasattr(value, "filter_bank"):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _is_flat(items: list[Any]) -> bool:
    """Whether these are meant as taps. One stray list among numbers is then reported as a bad tap."""
    return not items or not all(
        _is_sequence(item) or isinstance(item, Mapping) or hasattr(item, "filter_bank") for item in items
    )


def _list(label: str | None, items: Iterable[Any], place: _Place, offset: int = 0) -> Labelled:
    taps = []
    for index, item in enumerate(items):
        try:
            if index >= MAX_TAPS:
                raise InputError(f"the limit is {MAX_TAPS} taps")
            taps.append(number_from(item))
        except InputError as error:
            raise place.error(f"{shown(label or place.name)}, tap {index}: {error}") from None
    return Labelled(label, taps, None, offset)


def _matrix(rows: list[list[Any]], place: _Place) -> list[Labelled]:
    """The inner lists are the filters, unless only the columns look like filters."""
    by_row = [_list(None, row, replace(place, name=f"{place.name}[{i}]")) for i, row in enumerate(rows)]
    if place.layout == "list":
        return [Labelled(None, [tap for row in by_row for tap in row.taps])]
    if place.layout == "rows" or len(set(map(len, rows))) > 1 or not rows[0]:
        return by_row
    columns = list(zip(*(row.taps for row in by_row), strict=True))
    transposed = len(columns) == 1 or (are_filters(columns) and not are_filters([row.taps for row in by_row]))
    return [Labelled(None, column) for column in columns] if transposed or place.layout else by_row


def _mapping(mapping: Mapping[Any, Any], place: _Place) -> list[Table]:
    if str(mapping.get("format")).startswith("wavecert-"):
        return _bank_document(mapping, place)
    try:
        claims = claims_of_mapping(mapping)
    except InputError as error:
        raise place.error(str(error)) from None
    if claims != Claims():
        place = replace(place, name=claims.name or place.name, claims=claims)
    lists, tables = [], []
    for key, value in mapping.items():
        label = str(key)
        is_container = label.lower() in _CONTAINERS
        if label.lower() in _NOT_TAPS:
            continue
        if _is_sequence(value):
            value = list(value)
        if isinstance(value, list) and _is_flat(value):
            if is_container or role_of(label) or any(map(_is_tap, value)):
                lists.append(_list(None if is_container else label, value, place))
        elif isinstance(value, list) and len(value) == 1 and role_of(label):  # MATLAB's row vector
            lists.append(_list(label, value[0], place))
        elif isinstance(value, (list, Mapping)) or hasattr(value, "filter_bank"):
            tables += _tables(
                value, place.inside() if is_container else place.inside(name=label, claims=None)
            )
        elif (role := role_of(label)) and role.band and not role.stem and label.lower() != "scaling":
            raise place.error(f"{shown(label)} is {shown(value)}: give a list of taps")
    return place.tables(lists) + tables


def _is_tap(item: Any) -> bool:
    return is_number(with_ascii_minus(item.strip())) if isinstance(item, str) else item is not None


def _bank_document(document: Mapping[Any, Any], place: _Place) -> list[Table]:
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
        lists.append(_list(str(label), taps, place, offset))
    return place.tables(lists)
