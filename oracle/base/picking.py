"""Arguments that pick wavelets or modes."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from ...reference.any_bank import spelling_of
from ...reference.errors import InputError

Names: TypeAlias = str | Sequence[str] | None


def picked_wavelets(given: Any, default: Sequence[str]) -> list[str]:
    """As `picked`, but a bank of the catalogue may stand for its name."""
    members = given if isinstance(given, (list, tuple)) else [given]
    if given is None or all(isinstance(each, str) for each in members):
        return picked("wavelet", given, default)
    return picked("wavelet", [each if isinstance(each, str) else spelling_of(each) for each in members])


def picked(what: str, names: Names, default: Sequence[str] = ()) -> list[str]:
    """One name or several, each once."""
    if names is None or isinstance(names, str):
        return list(default) if names is None else [names]
    if not isinstance(names, (list, tuple)) or not all(isinstance(each, str) for each in names):
        raise InputError(f"{what} must be a name or a list of names, not {repr(names)[:60]}")
    if not names:
        raise InputError(f"give at least one {what}, or leave the argument out")
    return list(dict.fromkeys(names))
