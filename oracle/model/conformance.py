"""What `conform` says about an implementation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Any

from .changes import BaselineComparison
from .results import Caution, Release, Result


class TransformVerdict(StrEnum):
    """From the best to the worst."""

    CONFORMS = "conforms"
    UNSUPPORTED = "unsupported"  # the implementation declined this wavelet in this mode
    IMPRECISE = "imprecise"  # the algorithm is right, and the taps have too few right digits
    UNDECIDED = "undecided"
    FAULTY = "faulty"


@dataclass(frozen=True)
class BandConvention:
    """c[k] = sign * sqrt(2)^scale * sum over j of f[j] e[2k + phase - j], for k < (N + padding) // 2.

    f is PyWavelets' analysis filter, and e is the signal of N samples, continued as the mode says.
    """

    phase: int
    padding: int
    sign: int = 1
    scale: int = 0


@dataclass(frozen=True)
class TransformConvention:
    """The one rule that an implementation follows for all signals, for one wavelet and mode."""

    filter_length: int
    reversed: bool  # all four filters
    approx: BandConvention
    detail: BandConvention
    extra_samples: tuple[int, int] = (0, 1)  # that the inverse returns, for even and for odd N
    doubled: bool = False  # a band has N coefficients: one whole period of the mirrored signal

    @property
    def bands(self) -> tuple[BandConvention, BandConvention]:
        return self.approx, self.detail


@dataclass(frozen=True)
class Counterexample:
    """The smallest input on which one operation goes wrong. Its numbers are decimal strings.

    For an inverse, the input is in `request`, and `signal` is the signal that it stands for.
    """

    op: str
    kind: str
    message: str
    signal: list[Any]
    request: Mapping[str, Any]  # as it was sent
    found: Mapping[str, Any] | None  # the reply; None if there was no usable one
    expected: Mapping[str, Any] | None  # None if no filters are known to compute it from
    max_error: Decimal | None = None
    bound: Decimal | None = None  # what rounding may cost at that place
    failed: int = 1  # cases of the fixed suite for this operation; 0 if it was found only later
    failed_sizes: tuple[str, ...] = ()  # of those cases


@dataclass(frozen=True)
class OperationResult:
    """One operation, for one wavelet in one mode. Only inputs that would show a fault count as reached."""

    verdict: TransformVerdict
    reason: str = ""  # unless it conforms
    cases: int = 0  # that were compared
    declined: int = 0  # of the fixed suite
    convention: str | None = None  # if the result's own does not say it
    longest_signal: int = 0  # along one axis that is transformed
    largest_shape: tuple[int, ...] = ()
    deepest_level: int = 0
    most_axes: int = 0  # that were transformed at once
    # Once any case has failed or was declined, some larger ones are tried whoever's turn it is.
    failed_later: tuple[str, ...] = ()  # the sizes of those that failed
    declined_later: int = 0

    @property
    def is_untested(self) -> bool:
        """Whether it neither failed nor was right on anything that would show a fault."""
        return self.verdict in (TransformVerdict.UNSUPPORTED, TransformVerdict.UNDECIDED)


@dataclass(frozen=True)
class TransformResult:
    """One wavelet in one mode."""

    wavelet: str
    mode: str
    verdict: TransformVerdict
    reason: str
    convention: TransformConvention | None = None
    taps: Result | None = None  # what `certify` says of the filters that impulses brought out
    counterexamples: tuple[Counterexample, ...] = ()  # at most one for each operation
    cases: Mapping[str, int] = field(default_factory=dict)  # how many were compared, by operation
    unsupported: Mapping[str, int] = field(default_factory=dict)  # how many of the fixed suite, by reason
    operations: Mapping[str, OperationResult] = field(default_factory=dict)  # each that was to be tested
    found_convention: TransformConvention | None = None  # if it is not the one that was due
    warnings: tuple[Caution, ...] = ()

    @property
    def counterexample(self) -> Counterexample | None:
        return self.counterexamples[0] if self.counterexamples else None

    @property
    def passed(self) -> bool:
        """Whether nothing was found. What is unsupported was not tested."""
        return self.verdict in (TransformVerdict.CONFORMS, TransformVerdict.UNSUPPORTED)

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True, repr=False)
class TransformRun:
    """The results of one call, and what it was asked."""

    results: tuple[TransformResult, ...]
    library: Release | None = None
    precision: str = "double"
    convention: str = "any"  # or "pywt", if it was held to PyWavelets'
    digits: int = 10
    examples: int = 0  # that the search tried for each wavelet and mode
    findings: tuple[str, ...] = ()  # about the run as a whole, such as a child that never described itself
    baseline: BaselineComparison | None = None
    min_length: int = 1
    untested: Mapping[str, str] = field(
        default_factory=dict
    )  # operations on offer that nothing tested, and why
    strict: bool = False  # a warning fails the run

    @property
    def passed(self) -> bool:
        tested = any(result.verdict is TransformVerdict.CONFORMS for result in self.results)
        return tested and all(self.results) and not self.findings and not self.fails_on_warnings

    @property
    def fails_on_warnings(self) -> bool:
        return self.strict and any(result.warnings for result in self.results)
