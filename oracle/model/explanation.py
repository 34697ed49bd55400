"""What `explain` says about a printed output."""

from collections.abc import Mapping
from dataclasses import dataclass

from .conformance import TransformConvention


@dataclass(frozen=True)
class Agreement:
    """How well a reading agrees with the output, and what accounts for the rest."""

    digits: int | None  # relative to the largest value; None if every printed digit agrees
    causes: tuple[str, ...] = ()  # among "double", "taps", "signal" and "single"
    reason: str = "every printed digit agrees"


@dataclass(frozen=True)
class Call:
    """Python that takes `np`, `pywt` and `signal`, and leaves the bands in cA and cD, or cA2 and so on."""

    code: str
    reproduces: bool = True  # false for an integer ladder, since PyWavelets does not round


@dataclass(frozen=True)
class Reading:
    """One transform that the output may come from."""

    wavelet: str
    mode: str
    convention: TransformConvention | None  # None for an integer ladder
    scheme: str  # "decimated", "undecimated" or "integer"
    exchanged: bool  # the bands are printed in the opposite order
    description: str
    as_pywavelets: bool
    call: Call | None  # None for a ladder whose filters PyWavelets lacks
    agreement: Agreement | None = None  # None if it does not fit
    ladder: str | None = None
    group: int = 0  # readings of one group give the same numbers for this signal


@dataclass(frozen=True)
class Difference:
    """A printed value that a reading does not give."""

    band: str
    index: int
    found: str
    expected: str


@dataclass(frozen=True)
class Nearest:
    """The reading that accounts for the most digits, where none fits."""

    reading: Reading
    kind: str
    message: str
    count: int  # of the values that differ
    differences: tuple[Difference, ...]  # the first of them


@dataclass(frozen=True, repr=False)
class ExplainedOutput:
    """The readings that fit, the plainest first; or else the nearest."""

    path: str | None
    samples: int
    bands: Mapping[str, int]  # the length of each
    results: tuple[Reading, ...]
    nearest: Nearest | None = None

    @property
    def passed(self) -> bool:
        return bool(self.results)
