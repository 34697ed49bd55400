"""Certifies wavelet filter banks against exact results."""

from ..reference.errors import InputError, PrecisionError
from .certificate import Certificate
from .certification import certify
from .export import build, families
from .results import Fault, Finding, Result, Verdict

__all__ = [
    "Certificate",
    "Fault",
    "Finding",
    "InputError",
    "PrecisionError",
    "Result",
    "Verdict",
    "build",
    "certify",
    "families",
]
