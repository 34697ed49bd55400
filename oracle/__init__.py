"""Certifies wavelet filter banks against exact results."""

from ..reference.errors import InputError, PrecisionError
from .certification import Certificate, certify
from .export import build, families
from .results import Result, Verdict

__all__ = ["Certificate", "InputError", "PrecisionError", "Result", "Verdict", "build", "certify", "families"]
