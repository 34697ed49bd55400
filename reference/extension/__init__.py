"""Completing and factoring Laurent matrices (Lawton, Lee and Shen 1996; Cho and Lai 2005)."""

from .factorisation import section_factor, spectral_factor
from .fejer_riesz import scalar_factor
from .general import general_extension
from .given import laurent_matrix
from .paraunitary import paraunitary_extension
from .prewavelets import dual_polyphase, prewavelets
from .reduction import Extension
from .wavelets import with_wavelets

__all__ = [
    "Extension",
    "dual_polyphase",
    "general_extension",
    "laurent_matrix",
    "paraunitary_extension",
    "prewavelets",
    "scalar_factor",
    "section_factor",
    "spectral_factor",
    "with_wavelets",
]
