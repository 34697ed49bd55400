"""Tells from its arrays whether a binary file may hold a table, before any number becomes an exact one."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..code.tables.decimals import numbers_in
from ..code.tables.evidence import is_beyond_chance
from ..kinds.complex_taps.evidence import shows_a_filter
from ..labels import names_taps
from .numerals import LONGEST_NAMED
from .quick_test import LONGEST, may_be_a_filter


def names_in(value: Any) -> Iterator[str]:
    """Its keys and its strings."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from map(str, value)
        yield from names_in(list(value.values()))
    elif isinstance(value, list):
        yield from (name for each in value for name in names_in(each))


def have_a_table(value: Any, is_expected: bool) -> bool:
    """If one is expected, any array of the size of a table will do. A name for taps makes it so."""
    if isinstance(value, Mapping):
        return any(have_a_table(x, is_expected or _is_named(str(key), x)) for key, x in value.items())
    if isinstance(value, list):
        return any(have_a_table(each, is_expected) for each in value)
    if not hasattr(value, "ndim") or value.dtype.kind not in "fic" or value.size < 2:
        return False
    if value.dtype.kind == "c":
        if not value.imag.any():
            return have_a_table(value.real, is_expected)
        lists = [value] if value.ndim == 1 else [*value[:4], *value.T[:4]] if value.ndim == 2 else []
        return (is_expected and value.size <= 4 * LONGEST) or any(
            len(each) <= LONGEST and abs(each).max() < 1e100 and shows_a_filter(each.tolist())
            for each in lists
        )
    if value.ndim > 2:
        return bool(value.ndim == 3 and value.size <= LONGEST)
    if is_expected and value.size <= 4 * LONGEST:
        return True
    grids = [value[None]] if value.ndim == 1 else [value, value.T]
    rows = (row for x in grids if x.shape[1] <= LONGEST and x.shape[0] <= LONGEST for row in x.tolist())
    return any(may_be_a_filter(row) and is_beyond_chance(numbers_in(map(repr, row))) for row in rows)


def _is_named(key: str, value: Any) -> bool:
    return names_taps(key) and getattr(value, "size", 0) <= LONGEST_NAMED
