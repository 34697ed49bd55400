"""`audit`: recomputes the tables of the papers, or a user's copy of one."""

from .report import AUDIT_FORMATS, Audit
from .tables import audit

__all__ = ["AUDIT_FORMATS", "Audit", "audit"]
