"""One level of an image, and its inverse."""

from collections.abc import Iterator
from typing import Any

from .....reference import transform
from .....reference.transform.step import band_length
from ..expected import DIGITS
from ..inputs import MAX_TAPS_FOR_IMAGES, Arguments, Input, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis, of_synthesis
from ..vector_set import VectorSet
from .dwt import OF_DWT, OF_IDWT

_OF_BANDS = (
    "coeffs is [approx, [horizontal, vertical, diagonal]], each a list of rows. horizontal is the detail "
    "down the columns of the approximation along the rows, and vertical is the other way round."
)
OF_DWT2 = (*OF_DWT, "dwt2: dwt is applied to every row and every column.", _OF_BANDS)
OF_IDWT2 = (*OF_IDWT, "idwt2: idwt is applied to every column and every row.", _OF_BANDS)


def _shapes(taps: int) -> list[tuple[str, str, int, int]]:
    return [
        ("wide", "More columns than rows, which exposes exchanged axes and bands", 2, 4),
        ("tall-odd", "More rows than columns, both odd", 5, 3),
    ] * (taps <= MAX_TAPS_FOR_IMAGES)


def _images(subject: Subject) -> Iterator[Input]:
    for name, reason, rows, columns in _shapes(subject.taps):
        yield Input(name, reason, {"signal": noise((rows, columns))[0]}, pads(subject.mode, rows, columns))


def _bands(subject: Subject) -> Iterator[Input]:
    for name, reason, *sides in _shapes(subject.taps):
        shape = tuple(band_length(size, subject.taps, subject.mode) for size in sides)
        approx, *details = noise(*[shape] * 4)
        yield Input(name, reason, {"coeffs": [approx, details]})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"coeffs": transform.dwt2(given["signal"], subject.wavelet, subject.mode, digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.idwt2(given["coeffs"], subject.wavelet, subject.mode, digits=DIGITS)}


FORWARD = VectorSet("dwt2", OF_DWT2, _images, _forward, lambda subject, _: of_analysis(subject, 2))
INVERSE = VectorSet("idwt2", OF_IDWT2, _bands, _inverse, lambda subject, _: of_synthesis(subject, 2))
