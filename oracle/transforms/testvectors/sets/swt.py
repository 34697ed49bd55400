"""The stationary transform, and its inverse."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from .....reference import transform
from ..expected import DIGITS
from ..inputs import Arguments, Input, noise
from ..subjects import Scheme, Subject
from ..tolerances import ErrorBound, of_analysis, of_synthesis
from ..vector_set import VectorSet

UNDECIMATED = Scheme({"periodization": "every index is taken modulo the length N"})

OF_BANDS = (
    "coeffs is the last approx, and then the details from the last level to the first. Each has the N "
    "samples of the signal, which is the approx of level 0. Level l = 1, 2, ... has the spacing s = "
    "2^(l-1)."
)
_OF_FORWARD = (
    "swt: for `level` levels, the next approx[n] is the sum over j of dec_lo[j] * approx[n + s (F/2 - j)]. "
    "The detail takes dec_hi."
)
_OF_INVERSE = (
    "iswt: from the last level to the first, the approx before has at n half the sum over j of rec_lo[j] * "
    "approx[m] + rec_hi[j] * detail[m], with m = n + s (F/2 - 1 - j). That is the mean over shifts."
)


def signals(subject: Subject) -> Iterator[Input]:
    """The forward cases, with lengths that 2^level divides."""
    size = 4 * subject.taps
    for name, reason, signal, level in (
        ("one-level", "Shows the phase, the scale and the sign", [1] + [0] * (2 * subject.taps - 1), 1),
        ("two-samples", "The shortest signal, round which a long filter wraps many times", noise(2)[0], 1),
        ("two-levels", "The second level spreads its taps, and has a phase of its own", noise(size)[0], 2),
        ("three-levels", "The spacing doubles, and does not grow by one", noise(24)[0], 3),
    ):
        yield Input(name, reason, {"signal": signal, "level": level})


def bands_like(cases: Iterable[Input]) -> Iterator[Input]:
    """For each forward case, arbitrary bands of its shape."""
    for case in cases:
        shape = case.arguments["level"] + 1, len(case.arguments["signal"])
        reason = f"{case.reason}. The bands are those of no signal, so every shift counts"
        yield Input(case.name, reason, {"coeffs": noise(shape)[0]})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"coeffs": transform.swt(given["signal"], subject.wavelet, given["level"], digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.iswt(given["coeffs"], subject.wavelet, digits=DIGITS)}


def _inverse_bound(subject: Subject, given: Arguments) -> ErrorBound:
    bound = of_synthesis(subject, len(given["coeffs"]) - 1)
    return replace(bound, gain=bound.gain / 2)


FORWARD = VectorSet(
    "swt",
    (_OF_FORWARD, OF_BANDS),
    signals,
    _forward,
    lambda subject, given: of_analysis(subject, given["level"]),
    UNDECIMATED,
)
INVERSE = VectorSet(
    "iswt",
    (_OF_INVERSE, OF_BANDS),
    lambda subject: bands_like(signals(subject)),
    _inverse,
    _inverse_bound,
    UNDECIMATED,
)
