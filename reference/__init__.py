"""Exact wavelet filter banks, computed from their definitions."""

from .bank import FilterBank
from .catalogue import construct
from .errors import InputError, PrecisionError
from .interval_bank import IntervalBank

__all__ = ["FilterBank", "InputError", "IntervalBank", "PrecisionError", "construct"]
