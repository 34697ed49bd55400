"""Multiwavelets: GHM, cardinal Hermite splines, and the orthonormal B-spline wavelets of Cho and Lai."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .hermite import hermite_splines
    from .orthonormal_splines import ChoLai, cho_lai

__all__ = ["ChoLai", "cho_lai", "hermite_splines"]

_HOMES = {"ChoLai": "orthonormal_splines", "cho_lai": "orthonormal_splines", "hermite_splines": "hermite"}


def __getattr__(name: str) -> Any:
    """The catalogue imports this package at every start, and needs none of these."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
