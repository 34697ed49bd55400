"""Python objects and parsed JSON: sequences, arrays, mappings, and wavelets with a `filter_bank`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...reference.catalogue import known_spec
from ...reference.errors import InputError
from ...reference.spec import Spec
from ...reference.two_channel import ROLES
from ..table import Claims, Table
from .arrays import read_arrays
from .containers import is_container, is_sequence, plain, squeezed
from .documents import read_bank_document
from .grid import are_filters
from .labels import Labelled, role_of
from .metadata import CLAIM_KEYS, claims_of_mapping, claims_of_wavelet
from .numbers import is_list_in_a_string, is_number, shown, with_ascii_minus
from .place import Place, read_list

# Keys that hold the filters of the mapping that they are in, and so name nothing.
_CONTAINERS = {"filters", "filter_bank", "filterbank", "filter", "taps", "coefficients", "coeffs", "values"}
_EXPRESSION = re.compile(r"sqrt\(|√|^[+-]?[0-9]*[.,][0-9]{4}")
_NOT_TAPS = {*CLAIM_KEYS, "offset", "shape", "support", "index", "k", "n"}


def read_object(
    value: Any,
    name: str = "filter",
    path: str = "<python>",
    layout: str | None = None,
    spec: Spec | None = None,
) -> list[Table]:
    tables = _tables(value, Place(name, path, layout, spec=spec))
    if not tables:
        raise InputError(f"{path} holds no list of taps: give one, or lists called dec_lo, rec_lo and so on")
    return tables


def _tables(value: Any, place: Place) -> list[Table]:
    value = plain(value)
    keys = value if isinstance(value, Mapping) else {}
    named = known_spec(keys.get("name")) if isinstance(keys.get("name"), str) else None
    spec = place.spec or named
    if spec and not spec.family.is_classical and "format" not in keys:
        place = replace(place, name=str(named), claims=Claims(str(named))) if named else place
        return read_arrays(value, place, *spec.family.nesting(spec))
    if isinstance(value, Mapping):
        return _mapping(value, place)
    if hasattr(value, "filter_bank"):
        return _wavelet(value, place)
    if not is_sequence(value):
        raise place.error(
            f"cannot certify a {type(value).__name__}: give a list of taps, a path or a pywt.Wavelet"
        )
    items = list(value)
    if _is_flat(items):
        return place.tables([read_list(None, items, place)])
    items = [squeezed(plain(item)) for item in items]
    if _are_lists_of_taps(items):
        return place.tables(_matrix(items, place))
    if len(items) == 2 and all(
        isinstance(item, list) and len(item) == 2 and _are_lists_of_taps(item) for item in items
    ):
        # The two sides of one bank, unless they turn out to be two banks.
        return [
            replace(each, part_size=2)
            for each in _tables([*items[0], *items[1]], replace(place, layout="rows"))
        ]
    tables = []
    for number, item in enumerate(items):
        inner = place.inside(name=f"{place.name}[{number}]")
        if not (found := _tables(item, inner)):
            raise place.error(f"{shown(inner.name)} holds no list of taps: give it one, or remove it")
        tables += found
    return tables


def _are_lists_of_taps(items: list[Any]) -> bool:
    return all(isinstance(item, list) and _is_flat(item) for item in items)


def _wavelet(wavelet: Any, place: Place) -> list[Table]:
    filters = wavelet.filter_bank
    if (
        is_sequence(filters)
        and len(filters := list(filters)) == len(ROLES)
        and all(map(is_sequence, filters))
    ):
        filters = dict(zip(ROLES, filters, strict=True))
    if not isinstance(filters, Mapping):
        raise place.error(f"filter_bank is {shown(filters)}: it must hold the four lists {', '.join(ROLES)}")
    claims = claims_of_wavelet(wavelet)
    return _mapping(filters, replace(place, name=claims.name or place.name, claims=claims))


def _is_flat(items: list[Any]) -> bool:
    """Whether these are meant as taps. One stray list among numbers is then reported as a bad tap."""
    return not items or not all(map(is_container, items))


def _matrix(rows: list[list[Any]], place: Place) -> list[Labelled]:
    """The inner lists are the filters, unless only the columns look like filters."""
    by_row = [read_list(None, row, replace(place, name=f"{place.name}[{i}]")) for i, row in enumerate(rows)]
    if place.layout == "list":
        return [Labelled(None, [tap for row in by_row for tap in row.taps])]
    if place.layout == "rows" or len(set(map(len, rows))) > 1 or not rows[0]:
        return by_row
    columns = list(zip(*(row.taps for row in by_row), strict=True))
    transposed = len(columns) == 1 or (are_filters(columns) and not are_filters([row.taps for row in by_row]))
    return [Labelled(None, column) for column in columns] if transposed or place.layout else by_row


def _mapping(mapping: Mapping[Any, Any], place: Place) -> list[Table]:
    if str(mapping.get("format")).startswith("wavecert-"):
        return read_bank_document(mapping, place)
    try:
        claims = claims_of_mapping(mapping)
    except InputError as error:
        raise place.error(str(error)) from None
    if claims != Claims():
        place = replace(place, name=claims.name or place.name, claims=claims)
    lists, tables = [], []
    for label, value in _entries(mapping):
        is_unnamed = label.lower() in _CONTAINERS
        role = role_of(label)
        holds_taps = is_unnamed or known_spec(label) or (role and role.band and label.lower() != "scaling")
        if isinstance(value, list) and _is_flat(value):
            if holds_taps or role or any(map(_is_tap, value)):
                lists.append(read_list(None if is_unnamed else label, value, place))
        elif isinstance(value, (list, Mapping)) or hasattr(value, "filter_bank"):
            inner = place.inside() if is_unnamed else place.inside(name=label, claims=None)
            tables += _nested(value, inner, required=bool(holds_taps))
        elif is_list_in_a_string(value) or (
            holds_taps and not (role and role.stem) and not _is_remark(label, value)
        ):
            raise place.error(f"{shown(label)} is {shown(value)}: give a list of taps")
    members = [each for each in lists if each.label is None or role_of(each.label)]
    if (
        members
        and len(members) < len(lists)
        and not any("wavelet" in str(each.label).lower() for each in lists)
    ):
        # Beside a bank, whole numbers are a version or a size. No other list shares the bank's claims.
        others = [each for each in lists if each not in members and _may_be_a_filter(each)]
        return place.tables(members) + replace(place, claims=None).tables(others) + tables
    if place.claims and not lists and len(tables) == 1 and tables[0].claims == Claims():
        return [replace(tables[0], name=place.name, claims=place.claims)]
    return place.tables(lists) + tables


def _may_be_a_filter(found: Labelled) -> bool:
    return known_spec(found.label) is not None or any(tap.value.q > 1 for tap in found.taps)


def _is_remark(label: str, value: Any) -> bool:
    """Such as "taps": 8, or "filter": "db4"."""
    return label.lower() in _CONTAINERS and bool(re.fullmatch(r"[0-9]+|[^\W\d].*", str(value or "")))


def _nested(value: Any, place: Place, required: bool) -> list[Table]:
    """Under a key that promises no filter, records without taps are metadata."""
    are_records = isinstance(value, list) and all(isinstance(item, Mapping) for item in value)
    if are_records and not required and not any(_tables(item, place) for item in value):
        return []
    tables = _tables(value, place)
    if required and not tables:
        raise place.error(f"{shown(place.name)} holds no list of taps: give it one, or remove it")
    return tables


def _entries(mapping: Mapping[Any, Any]) -> Iterator[tuple[str, Any]]:
    """Labels and values. A key that is just a side or a band joins the labels below it."""
    for key, given in mapping.items():
        label, value = str(key), squeezed(plain(given))
        if label.lower() in _NOT_TAPS:
            continue
        role = role_of(label)
        if not role or role.stem:
            yield label, value
        elif isinstance(value, Mapping):
            for inner, taps in _entries(value):
                yield label if inner.lower() in _CONTAINERS else f"{label}.{inner}", taps
        elif (
            role.side
            and not role.band
            and isinstance(value, list)
            and len(value) == 2
            and not _is_flat(value)
        ):
            yield from ((f"{label}.{band}", taps) for band, taps in zip(("lo", "hi"), value, strict=True))
        else:
            yield label, value


def _is_tap(item: Any) -> bool:
    """Whether this is meant as a tap, be it a usable one or not."""
    if isinstance(item, str):
        return is_number(with_ascii_minus(item.strip())) or bool(_EXPRESSION.search(item))
    return item is not None
