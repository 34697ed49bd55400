"""Tells what is new, worse, changed, missing or better than in a baseline."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from decimal import Decimal

from ..model.changes import BETTER, BaselineChange
from .records import BaselineRecord


def changes_between(
    recorded: Sequence[BaselineRecord], current: Sequence[BaselineRecord]
) -> list[BaselineChange]:
    """Regressions come first."""
    partners = _partners(recorded, current)
    changes = []
    for number, entry in enumerate(current):
        if number in partners:
            found = list(_differences(recorded[partners[number]], entry))
        elif entry.passes:
            found = [(BETTER, f"it is not yet in the baseline: {entry.verdict}")]
        else:
            found = [("new", "; ".join([f"it is not in the baseline: {entry.verdict}", *entry.findings]))]
        regressions = [each for each in found if each[0] != BETTER]
        changes += [BaselineChange(entry.name, entry.source, *each) for each in regressions or found[:1]]
    paired = set(partners.values())
    changes += [
        BaselineChange(entry.name, entry.source, "missing", "it is in the baseline, and not in this run")
        for number, entry in enumerate(recorded)
        if number not in paired
    ]
    return sorted(changes, key=lambda change: change.kind == BETTER)


def _partners(recorded: Sequence[BaselineRecord], current: Sequence[BaselineRecord]) -> dict[int, int]:
    """Each recorded entry excuses at most one of today's. One that moved to another file keeps its name."""
    keys: list[Callable[[BaselineRecord], Hashable]] = [
        lambda each: (each.name, each.source),
        lambda each: each.name,
    ]
    partners: dict[int, int] = {}
    for key in keys:
        taken, waiting = set(partners.values()), defaultdict[Hashable, list[int]](list)
        for number, entry in enumerate(recorded):
            if number not in taken:
                waiting[key(entry)].append(number)
        for number, entry in enumerate(current):
            if number not in partners and waiting[key(entry)]:
                partners[number] = waiting[key(entry)].pop(0)
    return partners


def _differences(old: BaselineRecord, new: BaselineRecord) -> Iterator[tuple[str, str]]:
    # No other move is progress: an undecided or untested result may hide anything.
    is_mended = old.verdict != new.verdict and (
        new.is_right or (old.verdict, new.verdict) == ("faulty", "imprecise")
    )
    if old.verdict != new.verdict:
        yield BETTER if is_mended else "worse", f"it was {old.verdict}, and is {new.verdict}"
    yield from (("missing", f"{part} is gone") for part in old.parts if part not in new.parts)
    # To mend a fault may well take another order, sign or name.
    if not is_mended or old.verdict == "imprecise":
        for key, value in old.pinned.items():
            if new.pinned.get(key) != value and (key in new.parts or key not in old.parts):
                yield "changed", f"{key} was {value}, and is {new.pinned.get(key, 'unknown')}"
    yield from (("new", each) for each in new.findings if each not in old.findings)
    yield from ((BETTER, f"no longer found: {each}") for each in old.findings if each not in new.findings)
    for op, sizes in old.sizes.items():
        if added := [each for each in new.sizes.get(op, "").split() if each not in sizes.split()]:
            yield "new", f"{op} now fails at the sizes {', '.join(added)}"
    for key, error in new.errors.items():
        if key not in old.errors:
            yield "new", f"{key} is off by {error}"
    yield from ((BETTER, f"{key} is now right") for key in old.errors if key not in new.errors)
    bounds = {**new.errors, **new.limits}
    for key, before in {**old.errors, **old.limits}.items():
        if key in bounds and Decimal(bounds[key]) != Decimal(before):
            what = f"the error of {key}" if key in old.errors else key
            kind = "worse" if Decimal(bounds[key]) > Decimal(before) else BETTER
            yield kind, f"{what} was {before}, and is {bounds[key]}"
