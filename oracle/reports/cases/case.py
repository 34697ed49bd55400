"""One check of one subject."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ...model.changes import BaselineComparison
from ...model.table import Source


@dataclass(frozen=True)
class CheckResult:
    """`message` is one line on why it failed or was skipped, and `details` is the report."""

    subject: str
    check: str
    status: Literal["passed", "failed", "skipped"] = "passed"
    message: str = ""
    details: str = ""
    source: Source | None = None


def distinct(names: Sequence[str], places: Sequence[str]) -> list[str]:
    """A name that repeats gets its place, and if that is not enough, a number."""
    counts, pairs = Counter(names), Counter(zip(names, places, strict=True))
    used: set[str] = set()
    labels = []
    for name, place in zip(names, places, strict=True):
        label = stem = name if counts[name] == pairs[name, place] else f"{place}:{name}"
        number = 1
        while label in used:
            number += 1
            label = f"{stem}#{number}"
        used.add(label)
        labels.append(label)
    return labels


def against_baseline(
    named: Sequence[tuple[str, CheckResult]], comparison: BaselineComparison | None
) -> list[CheckResult]:
    """What the baseline knows is skipped, and each regression fails. Names are those of the results."""
    if comparison is None:
        return [case for _, case in named]
    regressions = defaultdict[str, list[str]](list)
    for change in comparison.regressions:
        regressions[change.name].append(f"{change.kind}: {change.message}")
    cases = [
        replace(case, status="skipped", message=f"known in {comparison.path}: {case.message}")
        if case.status == "failed" and name not in regressions
        else case
        for name, case in named
    ]
    return cases + [
        CheckResult(name, "baseline", "failed", lines[0], "\n".join(lines))
        for name, lines in regressions.items()
    ]
