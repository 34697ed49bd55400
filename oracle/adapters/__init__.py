"""The libraries whose banks `certify --library` reads."""

from collections.abc import Callable

from ..choices import choose
from ..table import Library
from . import pywavelets

_ADAPTERS: dict[str, Callable[[], Library]] = {"pywt": pywavelets.read}
LIBRARIES = tuple(_ADAPTERS)

__all__ = ["LIBRARIES", "read_library"]


def read_library(name: str) -> Library:
    return choose("library", name, _ADAPTERS)()
