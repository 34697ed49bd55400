"""What a baseline remembers of a certificate."""

import os
from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from hashlib import sha256
from pathlib import Path

from ..figures import figure
from ..results import Convention, Result, Run, Verdict
from ..table import Filter
from .comparison import Baseline, Comparison
from .entries import Entry


def compared(run: Run, baseline: Baseline) -> Comparison:
    entries = [entry_of(each, _source(each.source.path, baseline.path)) for each in run.results]
    # Other skipped numbers are no filters. A bank that turns into such is missing.
    entries += [
        Entry(each.name, _source(each.source.path, baseline.path), "unreadable", findings=[each.reason])
        for each in run.skipped
        if each.damaged
    ]
    return baseline.compare(entries)


def _source(path: str, baseline: str) -> str:
    """Seen from the baseline, and without the line, so that it is the same in every checkout."""
    if not os.path.isfile(path):
        return path
    try:
        return Path(os.path.relpath(path, os.path.dirname(os.path.abspath(baseline)))).as_posix()
    except ValueError:  # on another drive
        return Path(path).as_posix()


def entry_of(result: Result, source: str) -> Entry:
    match = result.match
    # Outside the catalogue the exact bank is one of a continuum, so errors against it cannot be compared.
    measured = result.taps if match else ()
    errors = {
        f"{each.name}[{', '.join(map(str, index))}]": figure(tap.error)
        for each in measured
        for tap, index in zip(each.taps, each.indices, strict=True)
        if not tap.is_within
    }
    findings = list(_findings(result))
    filters = result.table.filters if result.table else ()
    unmeasured = [each for each in filters if each.name not in {other.name for other in measured}]
    if unmeasured and result.verdict is not Verdict.CERTIFIED:
        findings.append(f"uncertified taps with the digest {_digest(unmeasured)}")
    limits = {"max_error": result.max_error if match else None, "tolerance": result.tolerance}
    return Entry(
        result.name,
        source,
        result.verdict.value,
        parts=[each.name for each in filters],
        pinned={"match": match.spec} | {x.filter: _convention(x) for x in match.filters} if match else {},
        findings=findings,
        errors=errors,
        limits={key: figure(value) for key, value in limits.items() if value is not None},
    )


def _findings(result: Result) -> Iterator[str]:
    """Without the messages, which a later release may word differently."""
    for finding in result.findings:
        yield f"false claim: {finding.claim} is said to be {finding.claimed}, and is {finding.found}"
    for fault in result.faults:
        # The digest stands for these, and unlike their diagnosis it is the same in every release.
        if not fault.index and (result.match or fault.kind not in ("not-orthogonal", "not-biorthogonal")):
            yield f"{fault.filter}: {fault.kind}: found {fault.found}, expected {fault.expected}"


def _convention(convention: Convention) -> str:
    # The last digits of a fitted scale move with the noise in the taps.
    total = Context(prec=4).plus(Decimal(convention.sum)).normalize() if convention.fitted else convention.sum
    words = [convention.role, f"sum {total}", f"shift {convention.shift}"]
    return ", ".join(words + ["reversed"] * convention.reversed + ["negated"] * convention.negated)


def _digest(filters: Sequence[Filter]) -> str:
    taps = sorted(
        (each.name, each.offset, str(each.factor_square), [str(tap.value) for tap in each.taps])
        for each in filters
    )
    return sha256(ascii(taps).encode()).hexdigest()[:16]
