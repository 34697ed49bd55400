"""Orthogonal and biorthogonal wavelets on the interval, by the matrix method of Chyzak et al. (1999)."""

from .combinations import staggered
from .wavelets import IntervalWavelets

__all__ = ["IntervalWavelets", "staggered"]
