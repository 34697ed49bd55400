"""What `audit` returns, and its reports."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from ...base.choices import choose
from ...base.terminal import printable
from ...reports.cases import junit
from ...reports.pages import page_writer
from .comparison import WrongEntry

CAVEAT = (
    "wavecert's copies come from scanned text, where a misprint cannot be told from scanning damage. "
    "Unless a remark says so, a wrong entry in one of them is no proof that the authors erred."
)


@dataclass(frozen=True)
class AuditedTable:
    id: str
    where: str  # in its paper
    source: str | None  # of a user's copy
    entries: int
    faults: tuple[WrongEntry, ...]
    remark: str | None
    what: str = field(repr=False)  # the table holds
    printed: Mapping[str, str] = field(repr=False)

    @property
    def verdict(self) -> str:
        return "differs" if self.faults else "reproduced"


@dataclass(frozen=True, repr=False)
class Audit:
    """One result for each table. It is true only if all are reproduced."""

    results: tuple[AuditedTable, ...]

    @property
    def passed(self) -> bool:
        return not any(result.faults for result in self.results)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Audit {self.render().splitlines()[0]}>"

    def to_dict(self) -> dict[str, Any]:
        """The `wavecert-audit` document."""
        from importlib import metadata  # slow to import

        results = [
            {key: getattr(each, key) for key in ("id", "where", "source", "entries", "verdict", "remark")}
            | {"faults": list(map(asdict, each.faults))}
            for each in self.results
        ]
        head = {"format": "wavecert-audit", "version": 1, "wavecert": metadata.version("wavecert")}
        return {**head, "passed": self.passed, "caveat": _caveat(self), "results": results}

    def render(self, format: str = "text") -> str:
        """The report as "text" or "json", ending in a newline."""
        return choose("format", format, _REPORTS)(self)


def _caveat(audit: Audit) -> str | None:
    return CAVEAT if any(each.faults and each.source is None for each in audit.results) else None


def _as_text(audit: Audit) -> str:
    differing = [each for each in audit.results if each.faults]
    total, width = len(audit.results), max(len(each.id) for each in audit.results)
    word = "DIFFERS" if differing else "REPRODUCED"
    lines = [f"{word}: {total - len(differing)} reproduced, {len(differing)} differing", ""]
    for each in audit.results:
        count = f"{len(each.faults)} wrong among " * bool(each.faults) + f"{each.entries} entries"
        lines.append(
            f"{each.id:<{width}}  {each.verdict:<10}  {count}" + f" in {each.source}" * bool(each.source)
        )
    for each in differing:
        lines += ["", f"{each.id} ({each.source or each.where})"]
        lines += [f"  {each.remark}"] if each.remark else []
        lines += [f"  {x.label}: {x.kind}: found {x.found}, should be {x.expected}" for x in each.faults]
    if caveat := _caveat(audit):
        lines += ["", *caveat.replace(". ", ".\n").splitlines()]
    return "".join(printable(line) + "\n" for line in lines)


_REPORTS: dict[str, Callable[[Audit], str]] = {
    "text": _as_text,
    "json": lambda audit: json.dumps(audit.to_dict(), indent=2) + "\n",
    "html": page_writer("audit"),
    "junit": junit.of_audit,
}
AUDIT_FORMATS = tuple(_REPORTS)
