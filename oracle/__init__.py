"""Certifies wavelet filter banks against exact results."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..reference.errors import InputError, PrecisionError
    from .jobs.auditing import Audit, audit
    from .jobs.certificate import Certificate
    from .jobs.certification import certify
    from .jobs.conformance import Conformance
    from .jobs.conforming import conform
    from .jobs.explaining import explain
    from .jobs.explanation import Explanation
    from .jobs.export import build, families
    from .jobs.listing import Tables, tables
    from .jobs.plotting import plot
    from .jobs.repair import Repair, fix
    from .jobs.repair_files import Repairs, fix_files
    from .jobs.testvectors import Vectors, vectors
    from .jobs.verification import verify
    from .model.results import Fault, Finding, Result, Verdict

__all__ = [
    "Audit",
    "Certificate",
    "Conformance",
    "Explanation",
    "Fault",
    "Finding",
    "InputError",
    "PrecisionError",
    "Repair",
    "Repairs",
    "Result",
    "Tables",
    "Vectors",
    "Verdict",
    "audit",
    "build",
    "certify",
    "conform",
    "explain",
    "families",
    "fix",
    "fix_files",
    "plot",
    "tables",
    "vectors",
    "verify",
]

# A name is imported when it is first used, so that no command pays for the others. pytest loads this package
# with the plugin, so it may not even import `reference`.
_MODULES = {
    "..reference.errors": ("InputError", "PrecisionError"),
    ".jobs.auditing": ("Audit", "audit"),
    ".jobs.certificate": ("Certificate",),
    ".jobs.certification": ("certify",),
    ".jobs.conformance": ("Conformance",),
    ".jobs.conforming": ("conform",),
    ".jobs.explaining": ("explain",),
    ".jobs.explanation": ("Explanation",),
    ".jobs.export": ("build", "families"),
    ".jobs.repair": ("Repair", "fix"),
    ".jobs.repair_files": ("Repairs", "fix_files"),
    ".jobs.listing": ("Tables", "tables"),
    ".jobs.plotting": ("plot",),
    ".model.results": ("Fault", "Finding", "Result", "Verdict"),
    ".jobs.testvectors": ("Vectors", "vectors"),
    ".jobs.verification": ("verify",),
}


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
