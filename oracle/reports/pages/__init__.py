"""Reports as one self-contained HTML page. Their libraries are imported only when one is asked for."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from ...base.extras import require_extra


def page_writer(subject: str) -> Callable[[Any], str]:
    """For a table of report formats. `subject` names a module here that has `as_html`."""

    def as_html(report: Any) -> str:
        require_extra("jinja2", "report")
        require_extra("matplotlib", "report")
        page: str = import_module(f".{subject}", __name__).as_html(report)
        return page

    return as_html
