"""Scalar two-channel banks in one variable, orthogonal or biorthogonal."""

from .kind import TwoChannel as TwoChannel

KIND = TwoChannel
