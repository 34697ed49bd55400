"""Arguments that name one of a few choices."""

from collections.abc import Mapping
from typing import TypeVar

from ...reference.errors import InputError

T = TypeVar("T")


def choose(argument: str, given: object, table: Mapping[str, T]) -> T:
    if not isinstance(given, str) or given not in table:
        *others, last = table
        choices = f"{', '.join(others)} or {last}" if others else last
        raise InputError(f"{argument} cannot be {str(given)[:40]!r}: give {choices}")
    return table[given]
