"""The HTML report of each job. Its libraries are imported only when one is asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..base.extras import require_extra

if TYPE_CHECKING:
    from ..model.audits import AuditRun
    from ..model.conformance import TransformRun
    from ..model.results import Run


def certificate_page(run: Run) -> str:
    """The page of `certify`, in which each wrong table comes with what `fix` makes of it."""
    _require_libraries()
    from ..reports.pages.certify import as_html
    from .fixing.repairer import corrected_taps

    return as_html(run, corrected_taps)


def conformance_page(run: TransformRun) -> str:
    """The page of `conform`, in which wrong filters come with what `fix` makes of them."""
    _require_libraries()
    from ..reports.pages.conform import as_html
    from .fixing.repairer import corrected_taps

    return as_html(run, corrected_taps)


def audit_page(run: AuditRun) -> str:
    """The page of `audit`."""
    _require_libraries()
    from ..reports.pages.audit import as_html

    return as_html(run)


def _require_libraries() -> None:
    require_extra("jinja2", "report")
    require_extra("matplotlib", "report")
