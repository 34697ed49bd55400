"""Orthogonal and biorthogonal wavelets on the interval, by the matrix method of Chyzak et al. (1999)."""

from typing import TYPE_CHECKING

from ..lazy import lazy_names

if TYPE_CHECKING:
    from .combinations import staggered
    from .wavelets import IntervalWavelets

__all__ = ["IntervalWavelets", "staggered"]

__getattr__ = lazy_names(__name__, {".combinations": ["staggered"], ".wavelets": ["IntervalWavelets"]})
