"""Daubechies' filter equations, their Groebner bases and their solutions (Chyzak et al. 1999)."""

from .bases import Basis, groebner_basis, univariate_polynomial
from .conjectures import Conjectures, conjectures
from .solutions import Solution, solutions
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
