"""Several levels of an image, and their inverse."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .....reference import transform
from ..expected import DIGITS
from ..inputs import MAX_TAPS_FOR_IMAGES, Arguments, Input, Shape, level_shapes, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis, of_synthesis
from ..vector_set import VectorSet
from .dwt2 import OF_DWT2, OF_IDWT2

LEVELS = 2
# A second image is worth its room only under short filters.
MAX_TAPS_FOR_ODD_SIDES = 4

_OF_FORWARD = (
    "wavedec2: dwt2 is applied `level` times, each time to the last approx. coeffs is the last approx, and "
    "then the triples of details from the last to the first."
)
_OF_INVERSE = (
    "waverec2: coeffs is an approx, and then triples of details from coarse to fine. idwt2 is applied to "
    "each in turn. An approx that has one row or column more than its details first loses the last."
)


def _pyramids(subject: Subject) -> Iterator[tuple[Input, list[Shape]]]:
    """Each forward case, with the shapes of its bands from coarse to fine."""
    for name, reason, shape, most_taps in (
        ("wide", "The second level splits the approximation, and no detail", (4, 8), MAX_TAPS_FOR_IMAGES),
        ("tall-odd", "A level gives back more rows or columns than it took", (9, 5), MAX_TAPS_FOR_ODD_SIDES),
    ):
        if subject.taps <= most_taps:
            shapes = level_shapes(shape, (0, 1), LEVELS, subject.taps, subject.mode)
            arguments = {"signal": noise(shape)[0], "level": LEVELS}
            yield Input(name, reason, arguments, pads(subject.mode, *shape)), shapes[:0:-1]


def _images(subject: Subject) -> Iterator[Input]:
    return (case for case, _ in _pyramids(subject))


def _bands(subject: Subject) -> Iterator[Input]:
    for case, shapes in _pyramids(subject):
        coeffs = noise(shapes[0], *((3, *shape) for shape in shapes))
        yield replace(case, arguments={"coeffs": coeffs})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    image, level = given["signal"], given["level"]
    return {"coeffs": transform.wavedec2(image, subject.wavelet, subject.mode, level, digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    return {"signal": transform.waverec2(given["coeffs"], subject.wavelet, subject.mode, digits=DIGITS)}


FORWARD = VectorSet(
    "wavedec2",
    (*OF_DWT2, _OF_FORWARD),
    _images,
    _forward,
    lambda subject, _: of_analysis(subject, 2 * LEVELS),
)
INVERSE = VectorSet(
    "waverec2",
    (*OF_IDWT2, _OF_INVERSE),
    _bands,
    _inverse,
    lambda subject, _: of_synthesis(subject, 2 * LEVELS),
)
