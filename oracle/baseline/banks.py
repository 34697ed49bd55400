"""What a baseline remembers of a bank."""

import os
from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from hashlib import sha256
from pathlib import Path

from flint import fmpq

from ..base.figures import figure
from ..model.results import Convention, Result, Verdict
from ..model.table import Filter
from .identity import Fingerprint
from .records import TAPS_OF, BaselineRecord

_RESIDUALS = ("not-orthogonal", "not-biorthogonal", "not-tight", "not-dual")


def unreadable(name: str, source: str, reason: str) -> BaselineRecord:
    """The record of a table that is meant as taps and cannot be read."""
    return BaselineRecord(name, source, "unreadable", findings=[reason])


def place_of(name: str, index: Sequence[int]) -> str:
    """A tap's key among the errors, such as h[2]."""
    return f"{name}[{', '.join(map(str, index))}]"


def source_of(path: str, baseline: str) -> str:
    """The path as seen from the baseline, without the line, so that it is the same in every checkout."""
    if not os.path.lexists(path):
        return path
    try:
        return Path(os.path.relpath(path, os.path.dirname(os.path.abspath(baseline)))).as_posix()
    except ValueError:  # on another drive
        return Path(path).as_posix()


def record_of(result: Result, source: str, strict: bool = False) -> BaselineRecord:
    """What a baseline stores of this result, and compares with a stored record.

    Warnings count if `strict`.
    """
    match = result.match
    # Outside the catalogue the exact bank is one of a continuum, so errors against it cannot be compared.
    measured = result.taps if match else ()
    errors = {
        place_of(each.name, index): figure(tap.error)
        for each in measured
        for tap, index in zip(each.taps, each.indices, strict=True)
        if not tap.is_within
    }
    filters = result.table.filters if result.table else ()
    limits = {"max_error": result.max_error if match else None, "tolerance": result.tolerance}
    pinned = {"match": match.spec} | {x.filter: _convention(x) for x in match.filters} if match else {}
    taps = {x.name: fingerprint_of([tap.value for tap in x.taps], x.factor_square, result) for x in filters}
    return BaselineRecord(
        result.name,
        source,
        result.verdict.value,
        parts=[each.name for each in filters],
        pinned=pinned | pinned_taps(result, taps),
        findings=[
            *_findings(result),
            *digest_findings(result),
            *(f"warning: {x.code}" for x in result.warnings if strict),
        ],
        errors=errors,
        limits={key: figure(value) for key, value in limits.items() if value is not None},
        names=(match.spec, *match.aliases) if match else (),
        taps=taps,
    )


def fingerprint_of(taps: Sequence[fmpq], factor_square: fmpq, result: Result) -> Fingerprint:
    """The fingerprint of one filter of this result. An imprecise table is not as good as its digits."""
    is_noisy = result.verdict is Verdict.IMPRECISE
    return Fingerprint.of(taps, factor_square, None if is_noisy else result.tolerance)


def pinned_taps(result: Result, taps: Mapping[str, Fingerprint]) -> dict[str, str]:
    """The fingerprints to store: all, unless a sure match says what each filter is."""
    is_named = result.match is not None and result.verdict in (Verdict.CERTIFIED, Verdict.IMPRECISE)
    return {} if is_named else {TAPS_OF + name: str(each) for name, each in taps.items()}


def digest_findings(result: Result) -> list[str]:
    """A finding with the digest of the taps that are not compared one by one, unless they are certified."""
    measured = {each.name for each in result.taps if result.match}
    others = [each for each in (result.table.filters if result.table else ()) if each.name not in measured]
    is_needed = others and result.verdict is not Verdict.CERTIFIED
    return [f"uncertified taps with the digest {_digest(others)}"] if is_needed else []


def _findings(result: Result) -> Iterator[str]:
    """Without the messages, which a later release may word differently."""
    for finding in result.findings:
        yield f"false claim: {finding.claim} is said to be {finding.claimed}, and is {finding.found}"
    for fault in result.faults:
        # The digest stands for these, and unlike their diagnosis it is the same in every release.
        if not fault.index and (result.match or fault.kind not in _RESIDUALS):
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
