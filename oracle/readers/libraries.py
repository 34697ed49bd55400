"""The optional libraries that decode binary files, and their errors."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from ...reference.errors import InputError
from .literals import shown
from .location import Location


def library(module: str, kind: str, place: Location) -> Any:
    """The imported module. If it is not installed, the error says which extra reads this `kind` of file."""
    try:
        return import_module(module)
    except ImportError:
        raise place.error(
            f"to read {kind}, install wavecert's extra `formats`, or save the table as text"
        ) from None


@contextmanager
def decoding(kind: str, place: Location) -> Iterator[None]:
    """A context in which any error becomes an InputError: the libraries raise all kinds on a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise place.error(f"it cannot be read as {kind}, and may be damaged: {shown(error)}") from None
