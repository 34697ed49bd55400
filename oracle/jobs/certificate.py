"""What `certify` returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..base.choices import choose
from ..model.results import Run, Verdict
from ..reports import document, text
from ..reports.cases import junit
from .pages import certificate_page

_REPORTS: dict[str, Callable[[Run], str]] = {
    "text": text.as_text,
    "json": document.as_json,
    "html": certificate_page,
    "junit": junit.of_certificate,
}
REPORT_FORMATS = tuple(_REPORTS)


@dataclass(frozen=True, repr=False)
class Certificate(Run):
    """One result for each bank. It is true if all passed or, given a baseline, if nothing regressed."""

    @property
    def verdict(self) -> Verdict:
        """The worst among the results. A table that cannot be read is undecided."""
        unread = [Verdict.UNDECIDED for each in self.skipped if each.damaged]
        return max([*(result.verdict for result in self.results), *unread], key=list(Verdict).index)

    def __bool__(self) -> bool:
        return self.passed if self.baseline is None else self.baseline.passed

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Certificate {self.render().splitlines()[0]}>"

    def to_dict(self) -> dict[str, Any]:
        """The `wavecert-certificate` document."""
        return document.as_document(self)

    def render(self, format: str = "text") -> str:
        """The report as "text" or "json", ending in a newline."""
        return choose("format", format, _REPORTS)(self)
