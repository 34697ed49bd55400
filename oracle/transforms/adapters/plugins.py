"""Adapters that other packages register, in the entry-point group `wavecert.libraries`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import metadata
from typing import Any

from ....reference.errors import InputError
from ...model.table import Library
from ...readers import read_object
from .functions import handler_of
from .offers import functions_of
from .protocol import Handler, clipped

GROUP = "wavecert.libraries"


@dataclass(frozen=True)
class Plugin:
    """The entry point names anything that `conform` takes. For `certify`, it has a function `banks`."""

    entry: metadata.EntryPoint

    def read(self) -> Library:
        name, adapter = self.entry.name, self._attempt(self.entry.load)
        banks = self._attempt(adapter.banks) if hasattr(adapter, "banks") else None
        if not isinstance(banks, Mapping) or not banks:
            raise InputError(f"the adapter {name} has no tables: it needs banks(), from names to banks")
        tables = [table for key, bank in banks.items() for table in read_object(_named(key, bank), key, name)]
        version = getattr(adapter, "version", None) or (self.entry.dist.version if self.entry.dist else "")
        return Library(str(getattr(adapter, "name", name)), str(version), tuple(tables))

    def handler(self) -> Handler:
        adapter = self._attempt(self.entry.load)
        if not callable(adapter) and not functions_of(adapter):
            raise InputError(
                f"the adapter {self.entry.name} has no transform: it needs dwt or another operation"
            )
        return handler_of(adapter)

    def _attempt(self, function: Callable[[], Any]) -> Any:
        try:
            return function()
        except Exception as error:
            cause = clipped(f"{type(error).__name__}: {error}")
            raise InputError(f"the adapter {self.entry.name} ({self.entry.value}) failed: {cause}") from error


def installed() -> dict[str, Plugin]:
    return {entry.name: Plugin(entry) for entry in metadata.entry_points(group=GROUP)}


def _named(name: str, bank: Any) -> Any:
    """A library's name for a bank is a claim."""
    if hasattr(bank, "filter_bank"):
        return bank
    return {"name": name, **(bank if isinstance(bank, Mapping) else {"filters": bank})}
