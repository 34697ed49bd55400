"""Exact wavelet filter banks, computed from their definitions."""

from .bank import FilterBank
from .catalogue import construct
from .errors import InputError, PrecisionError

__all__ = ["FilterBank", "InputError", "PrecisionError", "construct"]
