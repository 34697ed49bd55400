"""What `audit` says about published tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field

CAVEAT = (
    "wavecert's copies come from scanned text, where a misprint cannot be told from scanning damage. "
    "Unless a remark says so, a wrong entry in one of them is no proof that the authors erred."
)


@dataclass(frozen=True)
class WrongEntry:
    label: str
    found: str
    expected: str
    kind: str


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
class AuditRun:
    """The results of one call."""

    results: tuple[AuditedTable, ...]

    @property
    def passed(self) -> bool:
        """Whether every table is reproduced."""
        return not any(result.faults for result in self.results)

    @property
    def caveat(self) -> str | None:
        """The warning about scanned text, if one of wavecert's own copies differs."""
        return CAVEAT if any(each.faults and each.source is None for each in self.results) else None
