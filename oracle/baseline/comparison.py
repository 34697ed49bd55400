"""A run beside its baseline."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from ...reference.errors import InputError
from ..base.output import deliver
from . import FilePath, entries
from .changes import BETTER, Change, changes_between
from .entries import Entry

MOST_CHANGES = 6  # shown for one name


@dataclass(frozen=True)
class Comparison:
    """`known` counts the results that do not pass, and are no worse than recorded."""

    path: str
    updated: bool
    known: int
    changes: tuple[Change, ...]

    @property
    def regressions(self) -> tuple[Change, ...]:
        """None are left once the baseline is updated."""
        return () if self.updated else tuple(each for each in self.changes if each.kind != BETTER)

    @property
    def passed(self) -> bool:
        return not self.regressions

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"passed": self.passed, "changes": list(map(asdict, self.changes))}

    def lines(self) -> Iterator[str]:
        """What stands above the text report. The caller makes it printable."""
        kinds = Counter(change.kind for change in self.changes)
        counts = ", ".join([*(f"{count} {kind}" for kind, count in kinds.items()), f"{self.known} known"])
        word = "RECORDED in" if self.updated else "NO REGRESSION from" if self.passed else "REGRESSION from"
        yield f"{word} {self.path}: {counts}"
        seen = Counter[tuple[str, str]]()
        for change in self.changes:
            seen[change.name, change.source] += 1
            if seen[change.name, change.source] <= MOST_CHANGES:
                place = f" ({change.source})" if change.source else ""
                yield f"  {change.kind:<8} {change.name}{place}: {change.message}"
        if hidden := sum(max(count - MOST_CHANGES, 0) for count in seen.values()):
            yield f"  and {hidden} more: --format json lists them all"
        if self.changes and not self.updated:
            aim = "keep these gains" if self.passed else "accept this"
            yield f"To {aim}, record a baseline with --update-baseline."
        yield ""


class Baseline:
    """The file that a run is compared with, and which it may replace."""

    def __init__(self, path: FilePath | None, command: str, update: bool) -> None:
        if path is None:
            raise InputError("--update-baseline needs a file: add --baseline FILE")
        if not isinstance(path, (str, os.PathLike)) or os.fspath(path) in ("", "-"):
            raise InputError(f"the baseline must be the path of a file, not {str(path)[:40]!r}")
        self.path, self._command, self.updates = os.fspath(path), command, update
        self._recorded = entries.read(self.path, command, may_be_absent=update)
        self.is_report = isinstance(self._recorded, dict)
        if self.is_report and update:
            raise InputError(
                f"{self.path} is a report, which --update-baseline does not replace: "
                "give another file, or write a new report with --format json"
            )

    def compare(self, current: Sequence[Entry], of_report: Callable[[Any], list[Entry]]) -> Comparison:
        """Also records the entries, if that was asked for."""
        if isinstance(self._recorded, dict):
            try:
                changes = changes_between(of_report(self._recorded), current)
            except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
                raise entries.unusable(self.path, "it is a report that has been cut or changed") from None
        else:
            changes = [] if self._recorded is None else changes_between(self._recorded, current)
        if self.updates:
            deliver(entries.as_json(self._command, current), self.path, "--baseline")
        worse = {(each.name, each.source) for each in changes if each.kind != BETTER and not self.updates}
        known = sum(not each.passes and (each.name, each.source) not in worse for each in current)
        return Comparison(self.path, self.updates, known, tuple(changes))
