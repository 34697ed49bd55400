"""What `certify` says about banks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING

from ...properties import Outcome
from .compared import ComparedFilter, ExactMask
from .proposal import Proposal
from .table import Skipped, Source, Table

if TYPE_CHECKING:
    from .changes import BaselineComparison


class Verdict(StrEnum):
    """From the best to the worst."""

    CERTIFIED = "certified"
    IMPRECISE = "imprecise"
    UNDECIDED = "undecided"
    FAULTY = "faulty"


@dataclass(frozen=True)
class Fault:
    """`index` counts from 0 in the user's list, and is empty for a fault of a whole filter or bank."""

    filter: str
    index: tuple[int, ...]
    found: str
    expected: str
    kind: str
    message: str = field(repr=False)


@dataclass(frozen=True)
class Finding:
    """A claim about the bank that is proved false."""

    claim: str
    claimed: str
    found: str
    message: str


@dataclass(frozen=True)
class Caution:
    """A warning: something that a careful person would look at, though the table may be right."""

    code: str
    message: str


@dataclass(frozen=True)
class Convention:
    """How one filter differs from the one that `build` gives for its role."""

    filter: str
    role: str
    reversed: bool
    negated: bool
    shift: int | tuple[int, ...]
    sum: str  # of the lowpass that this filter is, or is made from
    fitted: bool  # the scale is no power of sqrt 2


@dataclass(frozen=True)
class Match:
    spec: str
    aliases: tuple[str, ...]
    convention: Convention  # of the synthesis lowpass, or of what comes nearest to it
    filters: tuple[Convention, ...]


@dataclass(frozen=True)
class Rounding:
    """How near the taps are, in units of their last place. `format` is exact, decimal or a float's name."""

    format: str
    correctly_rounded: bool
    max_ulp: Decimal


@dataclass(frozen=True)
class Deviation:
    """One tap beside its exact value."""

    filter: str
    index: tuple[int, ...]
    found: str
    expected: str


@dataclass(frozen=True)
class Result:
    """`max_error` is a proved upper bound, in the table's own scale, on the distance to the exact bank."""

    name: str
    source: Source
    verdict: Verdict
    reason: str
    match: Match | None = None
    witness: str | None = None  # why the exact bank is known to exist
    max_error: Decimal | None = None
    correct_digits: int | None = None  # decimal places; None if there is no error, or no exact bank
    tolerance: Decimal | None = None  # the largest that any tap has
    rounding: Rounding | None = None
    worst_tap: Deviation | None = None
    faults: tuple[Fault, ...] = ()
    findings: tuple[Finding, ...] = ()
    unchecked: Mapping[str, tuple[int, ...]] = field(default_factory=dict)  # taps below their tolerance
    properties: Mapping[str, Outcome] = field(default_factory=dict)
    # Outside the catalogue: a proved lower bound on the distance to any valid bank, if there is one above 0.
    min_distance: Decimal | None = None
    warnings: tuple[Caution, ...] = ()
    gain: str | None = None  # of analysis and then synthesis, if the table has both and that is not 1
    unseen: str | None = None  # which side of a two-channel bank the table lacks
    # What reports, repairs and the evidence are made from. These are not part of the public interface.
    table: Table | None = field(default=None, repr=False, compare=False)  # as it was read
    taps: Sequence[ComparedFilter] = field(default=(), repr=False, compare=False)  # if a bank is known
    masks: Sequence[ExactMask] = field(default=(), repr=False, compare=False)  # of a two-channel bank
    proposal: Proposal | None = field(default=None, repr=False, compare=False)  # that the kernel judged

    @property
    def passed(self) -> bool:
        return self.verdict is Verdict.CERTIFIED and not self.findings

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True)
class Release:
    name: str
    version: str


@dataclass(frozen=True, repr=False)
class Run:
    """The results of one call, and what it was asked."""

    results: tuple[Result, ...]
    library: Release | None = None
    digits: int | None = None
    baseline: "BaselineComparison | None" = None
    skipped: tuple[Skipped, ...] = ()
    strict: bool = False  # a warning fails the run

    @property
    def passed(self) -> bool:
        return self.passed_but_for_warnings and not (self.strict and any(x.warnings for x in self.results))

    @property
    def passed_but_for_warnings(self) -> bool:
        return all(self.results) and not any(each.damaged for each in self.skipped)
