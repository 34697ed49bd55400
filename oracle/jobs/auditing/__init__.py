"""`audit`: recomputes the tables of the papers, or a user's copy of one."""

from .report import AUDIT_FORMATS as AUDIT_FORMATS, Audit as Audit
from .tables import audit as audit
