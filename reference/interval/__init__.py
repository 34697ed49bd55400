"""Orthogonal and biorthogonal wavelets on the interval, by the matrix method of Chyzak et al. (1999)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .combinations import staggered
    from .wavelets import IntervalWavelets

__all__ = ["IntervalWavelets", "staggered"]

_HOMES = {"combinations": ["staggered"], "wavelets": ["IntervalWavelets"]}


def __getattr__(name: str) -> Any:
    """The catalogue imports this package at every start, and needs none of these."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
