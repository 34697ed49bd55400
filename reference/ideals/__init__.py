"""Daubechies' filter equations, their Groebner bases and their solutions (Chyzak et al. 1999)."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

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

__getattr__ = lazy_names(
    __name__,
    {
        ".bases": ["Basis", "groebner_basis", "univariate_polynomial"],
        ".counting": ["Conjectures", "conjectures"],
        ".roots": ["Solution", "solutions"],
        ".systems": ["equations", "reduced_from_taps", "taps_from_reduced"],
    },
)
