"""Refuses arguments of the wrong kind, before they fail somewhere deep."""

from collections.abc import Iterable
from typing import Any

from ..errors import InputError


def require_instance(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise InputError(f"give a {kind.__name__}, not a {type(value).__name__}")


def listed(what: str, values: Any) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"give {what} as a list, not as a {type(values).__name__}")
    return list(values)
