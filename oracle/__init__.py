"""Certifies wavelet filter banks against exact results."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..reference.errors import InputError, PrecisionError
    from .auditing import Audit, audit
    from .certificate import Certificate
    from .certification import certify
    from .conformance.report import Conformance
    from .conformance.run import conform
    from .export import build, families
    from .fixing import Repair, fix
    from .plots import plot
    from .results import Fault, Finding, Result, Verdict
    from .testvectors import Vectors, vectors
    from .verification import verify

__all__ = [
    "Audit",
    "Certificate",
    "Conformance",
    "Fault",
    "Finding",
    "InputError",
    "PrecisionError",
    "Repair",
    "Result",
    "Vectors",
    "Verdict",
    "audit",
    "build",
    "certify",
    "conform",
    "families",
    "fix",
    "plot",
    "vectors",
    "verify",
]

# A name is imported when it is first used, so that no command pays for the others. pytest loads this package
# with the plugin, so it may not even import `reference`.
_MODULES = {
    "..reference.errors": ("InputError", "PrecisionError"),
    ".auditing": ("Audit", "audit"),
    ".certificate": ("Certificate",),
    ".certification": ("certify",),
    ".conformance.report": ("Conformance",),
    ".conformance.run": ("conform",),
    ".export": ("build", "families"),
    ".fixing": ("Repair", "fix"),
    ".plots": ("plot",),
    ".results": ("Fault", "Finding", "Result", "Verdict"),
    ".testvectors": ("Vectors", "vectors"),
    ".verification": ("verify",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
