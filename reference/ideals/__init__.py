"""Daubechies' filter equations, their Groebner bases and their solutions (Chyzak et al. 1999)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .bases import Basis, groebner_basis, univariate_polynomial
    from .counting import Conjectures, conjectures
    from .roots import Solution, solutions
    from .systems import equations, reduced_from_taps, taps_from_reduced

__all__ = [
    "Basis",
    "Conjectures",
    "Solution",
    "conjectures",
    "equations",
    "groebner_basis",
    "reduced_from_taps",
    "solutions",
    "taps_from_reduced",
    "univariate_polynomial",
]

_HOMES = {
    "bases": ["Basis", "groebner_basis", "univariate_polynomial"],
    "counting": ["Conjectures", "conjectures"],
    "roots": ["Solution", "solutions"],
    "systems": ["equations", "reduced_from_taps", "taps_from_reduced"],
}


def __getattr__(name: str) -> Any:
    """The catalogue imports this package at every start, and needs none of these."""
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
