"""The checks. Each takes a `FilterBank` and answers proved, refuted, undecided or not-applicable."""

from typing import TYPE_CHECKING

from ..reference.lazy import lazy_names
from .approximation import approximation_order
from .biorthogonality import biorthogonality
from .completeness import completeness
from .lawton import orthonormal_shifts
from .moments import vanishing_moments
from .normalisation import normalisation
from .orthogonality import orthogonality
from .outcome import Outcome, Status
from .paraunitarity import paraunitarity
from .reconstruction import perfect_reconstruction
from .reproduction import polynomial_reproduction
from .scaling_moments import scaling_moments
from .semi_orthogonality import semi_orthogonality
from .smoothness import sobolev_exponent
from .stability import riesz_stability
from .staggering import staggered_support
from .support import support
from .symmetry import symmetry

if TYPE_CHECKING:
    from .dual_frames import duality
    from .dual_trees import tree_delay
    from .frame_spectrum import frame_bounds
    from .interpolating_masks import interpolation
    from .ladders import ladder_zeros, symmetric_steps
    from .quincunx import quincunx_biorthogonality, quincunx_order
    from .tight_frames import tightness

__all__ = [
    "Outcome",
    "Status",
    "approximation_order",
    "biorthogonality",
    "completeness",
    "duality",
    "frame_bounds",
    "interpolation",
    "ladder_zeros",
    "normalisation",
    "orthogonality",
    "orthonormal_shifts",
    "paraunitarity",
    "perfect_reconstruction",
    "polynomial_reproduction",
    "quincunx_biorthogonality",
    "quincunx_order",
    "riesz_stability",
    "scaling_moments",
    "semi_orthogonality",
    "sobolev_exponent",
    "staggered_support",
    "support",
    "symmetric_steps",
    "symmetry",
    "tightness",
    "tree_delay",
    "vanishing_moments",
]

__getattr__ = lazy_names(
    __name__,
    {
        ".dual_frames": ["duality"],
        ".dual_trees": ["tree_delay"],
        ".frame_spectrum": ["frame_bounds"],
        ".interpolating_masks": ["interpolation"],
        ".ladders": ["ladder_zeros", "symmetric_steps"],
        ".quincunx": ["quincunx_biorthogonality", "quincunx_order"],
        ".tight_frames": ["tightness"],
    },
)
