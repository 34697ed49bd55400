"""The maximal overlap transform of Percival and Walden (2000), and its inverse."""

from collections.abc import Iterator
from typing import Any

from flint import fmpq

from .....reference import transform
from ..expected import DIGITS
from ..inputs import Arguments, Input, noise
from ..subjects import Subject
from ..tolerances import ErrorBound, of_analysis, of_synthesis
from ..vector_set import VectorSet
from . import swt

# 1 / sqrt(2), rounded up.
_SCALE = fmpq(7072, 10000)

_OF_FORWARD = (
    "modwt, in the scale and phase of Percival and Walden (2000): for `level` levels, the next approx[n] is "
    "the sum over j of dec_lo[F - 1 - j] / sqrt(2) * approx[n - s j]. The detail takes dec_hi."
)
_OF_INVERSE = (
    "imodwt, in the scale and phase of Percival and Walden (2000): from the last level to the first, the "
    "approx before has at n the sum over j of (rec_lo[j] * approx[n + s j] + rec_hi[j] * detail[n + s j]) "
    "/ sqrt(2)."
)


def _signals(subject: Subject) -> Iterator[Input]:
    yield from swt.signals(subject)
    for name, reason, size, level in (
        ("odd-length", "Any length will do, and none is padded", 2 * subject.taps + 3, 2),
        ("five-samples", "The spread filter is longer than the signal, whose length is prime", 5, 2),
    ):
        yield Input(name, reason, {"signal": noise(size)[0], "level": level})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"coeffs": transform.modwt(given["signal"], subject.wavelet, given["level"], digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.imodwt(given["coeffs"], subject.wavelet, digits=DIGITS)}


def _scaled(bound: ErrorBound) -> ErrorBound:
    """The square root is rounded, and so is the quotient."""
    return ErrorBound(bound.gain * _SCALE, bound.roundings + 2, bound.passes)


FORWARD = VectorSet(
    swt.FORWARD.op,
    (_OF_FORWARD, swt.OF_BANDS),
    _signals,
    _forward,
    lambda subject, given: _scaled(of_analysis(subject, given["level"])),
    swt.UNDECIMATED,
)
INVERSE = VectorSet(
    swt.INVERSE.op,
    (_OF_INVERSE, swt.OF_BANDS),
    lambda subject: swt.bands_like(_signals(subject)),
    _inverse,
    lambda subject, given: _scaled(of_synthesis(subject, len(given["coeffs"]) - 1)),
    swt.UNDECIMATED,
)
