"""Certifies wavelet filter banks against exact results."""

from ..reference.errors import InputError, PrecisionError
from .auditing import Audit, audit
from .certificate import Certificate
from .certification import certify
from .export import build, families
from .results import Fault, Finding, Result, Verdict

__all__ = [
    "Audit",
    "Certificate",
    "Fault",
    "Finding",
    "InputError",
    "PrecisionError",
    "Result",
    "Verdict",
    "audit",
    "build",
    "certify",
    "families",
]
