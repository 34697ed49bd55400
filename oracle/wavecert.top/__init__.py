"""A verified test oracle for wavelet filter banks.

The functions of `wavecert.oracle` are here too, beside `construct`, `FilterBank` and the conversions to
sympy, mpmath and numpy. Each is imported when it is first used.
"""

# This folder installs as `wavecert` itself. The dot in its name keeps it from being a part of `oracle` too.

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wavecert import oracle

if TYPE_CHECKING:
    from wavecert.oracle import *  # noqa: F403
    from wavecert.reference import FilterBank, construct
    from wavecert.reference.conversion import to_mpmath, to_numpy, to_sympy

    __version__: str

__all__ = ["FilterBank", "construct", "to_mpmath", "to_numpy", "to_sympy"]
__all__ += oracle.__all__


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name in ("properties", "reference"):
        return import_module(f".{name}", __name__)
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = ".oracle" if name in oracle.__all__ else ".reference.conversion" if "to_" in name else ".reference"
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__", "oracle", "properties", "reference"]
