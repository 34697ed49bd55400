"""A run as a linter reports it: one message for each thing to mend, at its place."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..base.figures import counted, figure
from ..base.paths import from_the_top, repository_of
from ..baseline.banks import source_of
from ..model.results import Deviation, Fault, Result, Run, Verdict
from ..model.table import Source, Spot
from .text import MOST_FAULTS, kind_of_fault, place_of

Level = Literal["error", "warning", "note"]

# In the order of their urgency: what each means, and what to do about it.
RULES = {
    "faulty": (
        "A tap of a wavelet filter is wrong.",
        "`wavecert fix . --diff --only faulty` prints a patch with the right taps.",
    ),
    "unreadable": (
        "A table that is meant as a wavelet filter cannot be read.",
        "Mend the table, or put the comment `wavecert: ignore` on its first line.",
    ),
    "false-claim": ("What is claimed of a filter bank is false.", "Correct the claim."),
    "regression": (
        "A table is new, worse or missing beside the baseline.",
        "Mend it, or record a new baseline with --update-baseline.",
    ),
    "undecided": (
        "A table can be neither certified nor refuted.",
        "Give it more digits, or say which bank it is with the comment `wavecert: as=db4`.",
    ),
    "warning": (
        "A table may be right, and has something that a careful person would look at.",
        "The message says what. With --strict it fails the run.",
    ),
    "imprecise": (
        "The taps of a wavelet filter are less accurate than their digits suggest.",
        "`wavecert fix . --diff` prints a patch. The comment `wavecert: digits=10` accepts ten right digits.",
    ),
    "notice": ("A comment or a setting of wavecert has no effect.", "Correct it, or remove it."),
}


@dataclass(frozen=True)
class Diagnostic:
    rule: str
    level: Level
    source: Source
    message: str
    spot: Spot | None = None

    @property
    def place(self) -> str:
        """As editors read it."""
        if self.spot:
            return f"{self.source.path}:{self.spot.line}:{self.spot.column}"
        return f"{self.source}:1" if self.source.line else str(self.source)

    @property
    def region(self) -> tuple[int, int, int] | None:
        """The line, the first column, and the one past the last. None for a whole file."""
        if self.spot:
            return self.spot.line, self.spot.column, max(self.spot.end_column, self.spot.column + 1)
        return (self.source.line, 1, 2) if self.source.line else None

    @property
    def path_in_its_repository(self) -> Path:
        path = self.source.path
        return (
            from_the_top(path, repository_of(Path.cwd()), Path.cwd()) if os.path.lexists(path) else Path(path)
        )


def diagnostics_for_ci(run: Run) -> list[Diagnostic]:
    """All of them, the most urgent first. What a baseline knows is left out."""
    baseline = run.baseline
    regressions = baseline.regressions if baseline is not None else ()
    regressed = {(each.name, each.source) for each in regressions}

    def is_news(name: str, source: Source) -> bool:
        return baseline is None or (name, source_of(source.path, baseline.path)) in regressed

    found = [x for each in run.results if is_news(each.name, each.source) for x in diagnostics_of(each, run)]
    found += [each for name, each in unreadable(run) if is_news(name, each.source)]
    for each in regressions:
        assert baseline is not None
        path = os.path.join(os.path.dirname(baseline.path), each.source)
        source = Source(path if os.path.isfile(path) else baseline.path)
        found.append(Diagnostic("regression", "error", source, f"{each.name}: {each.kind}: {each.message}"))
    found += notices(run)
    return sorted(found, key=lambda each: list(RULES).index(each.rule))


def diagnostics_of(result: Result, run: Run) -> Iterator[Diagnostic]:
    """Those of one bank. There are none if it passes without a warning."""
    start = result.table.filters[0].first_spot if result.table else None
    source, name = result.source, result.name
    faults = sorted(result.faults[:MOST_FAULTS], key=lambda each: (each.line or 0, each.column or 0))
    for fault in faults:
        yield Diagnostic("faulty", "error", source, _of_a_fault(fault, result), fault.spot)
    if more := len(result.faults) - len(faults):
        message = f"{name} has {counted(more, 'more fault')}: --format json lists them all"
        yield Diagnostic("faulty", "error", source, message, start)
    for finding in result.findings:
        yield Diagnostic("false-claim", "error", source, f"{name}: {finding.message}", start)
    level: Level = "note" if run.fail_on is Verdict.FAULTY and result.is_judged else "warning"
    if result.verdict is Verdict.UNDECIDED:
        yield Diagnostic("undecided", level, source, f"{name}: {result.reason}", start)
    elif result.verdict is Verdict.IMPRECISE:
        worst = result.worst_tap
        message = (
            f"{_of_a_tap(worst, result)} ({accuracy_of(result)})" if worst else f"{name}: {result.reason}"
        )
        yield Diagnostic("imprecise", level, source, message, worst.spot if worst else start)
    for warning in result.warnings:
        yield Diagnostic("warning", "warning", source, f"{name}: {warning.code}: {warning.message}", start)


def unreadable(run: Run) -> Iterator[tuple[str, Diagnostic]]:
    """The damaged tables, each after its name."""
    for each in (each for each in run.skipped if each.damaged):
        yield each.name, Diagnostic("unreadable", "error", each.source, f"{each.name}: {each.reason}")


def notices(run: Run) -> list[Diagnostic]:
    return [Diagnostic("notice", "warning", each.source, each.message) for each in run.notices]


def accuracy_of(result: Result) -> str:
    """Which bank an imprecise table is, and how far it is off."""
    error = "" if result.max_error is None else f", off by up to {figure(result.max_error)}"
    return (result.match.spec if result.match else "near a valid bank") + error


def _subject(name: str, result: Result) -> str:
    return (
        name if name.partition("[")[0] == result.name or name == result.name else f"{name} of {result.name}"
    )


def _of_a_tap(tap: Fault | Deviation, result: Result) -> str:
    subject = _subject(f"{tap.filter}[{place_of(tap.index)}]", result)
    return f"{subject} is {tap.found}, and should be {tap.expected}"


def _of_a_fault(fault: Fault, result: Result) -> str:
    kind = kind_of_fault(fault) + (f", in {result.match.spec}" if result.match else "")
    what = _of_a_tap(fault, result) if fault.index else f"{_subject(fault.filter, result)}: {fault.message}"
    return f"{what} ({kind})"
