"""Several levels of a signal, and their inverse."""

from collections.abc import Iterator
from typing import Any

from .....reference import transform
from ..expected import DIGITS
from ..inputs import Arguments, Input, level_shapes, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis, of_synthesis
from ..vector_set import VectorSet
from .dwt import OF_DWT, OF_IDWT

OF_LEVELS = (
    "wavedec: dwt is applied `level` times, each time to the last approx. coeffs is the last approx, and "
    "then the details from the last to the first."
)
_OF_INVERSE = (
    "waverec: coeffs is an approx, and then details from coarse to fine. idwt is applied to each in "
    "turn. An approx that is one longer than its detail first loses its last sample."
)


def _pyramids(taps: int, mode: str) -> Iterator[tuple[str, str, list[int]]]:
    """The length of the signal, and then of the bands at each level."""
    for name, reason, size, levels in (
        ("two-levels", "The second level takes the first approximation as its signal", 4 * taps, 2),
        ("odd-levels", "Odd lengths, where a level gives back one sample more than it took", 2 * taps + 5, 2),
        ("three-levels", "Deeper than the signal is long, so every coefficient meets an end", 8, 3),
    ):
        yield name, reason, [length for (length,) in level_shapes((size,), [0], levels, taps, mode)]


def _signals(subject: Subject) -> Iterator[Input]:
    taps, mode = subject.taps, subject.mode
    for name, reason, sizes in _pyramids(taps, mode):
        arguments = {"signal": noise(sizes[0])[0], "level": len(sizes) - 1}
        yield Input(name, reason, arguments, pads(mode, *sizes[:-1]))


def _bands(subject: Subject) -> Iterator[Input]:
    taps, mode = subject.taps, subject.mode
    for name, reason, sizes in _pyramids(taps, mode):
        yield Input(name, reason, {"coeffs": noise(sizes[-1], *sizes[:0:-1])}, pads(mode, *sizes[:-1]))


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    signal, level = given["signal"], given["level"]
    return {"coeffs": transform.wavedec(signal, subject.wavelet, subject.mode, level, digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.waverec(given["coeffs"], subject.wavelet, subject.mode, digits=DIGITS)}


FORWARD = VectorSet(
    "wavedec",
    (*OF_DWT, OF_LEVELS),
    _signals,
    _forward,
    lambda subject, given: of_analysis(subject, given["level"]),
)
INVERSE = VectorSet(
    "waverec",
    (*OF_IDWT, _OF_INVERSE),
    _bands,
    _inverse,
    lambda subject, given: of_synthesis(subject, len(given["coeffs"]) - 1),
)
