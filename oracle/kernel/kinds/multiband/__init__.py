"""Orthonormal and biorthogonal banks in one variable, with more than two bands or with matrix taps."""

from .kind import Multiband as Multiband

KIND = Multiband
