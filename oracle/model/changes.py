"""How a run differs from its baseline."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

BETTER = "better"
MOST_CHANGES = 6  # shown for one name


@dataclass(frozen=True)
class BaselineChange:
    """`kind` is "new", "worse", "changed", "missing" or "better". All but the last are regressions."""

    name: str
    source: str
    kind: str
    message: str


@dataclass(frozen=True)
class BaselineComparison:
    """`known` counts the results that do not pass, and are no worse than recorded."""

    path: str
    updated: bool
    known: int
    changes: tuple[BaselineChange, ...]

    @property
    def regressions(self) -> tuple[BaselineChange, ...]:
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
