"""The transform along chosen axes of an array, and its inverse."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from .....reference import transform
from ..expected import DIGITS
from ..inputs import MAX_TAPS_FOR_IMAGES, Arguments, Input, Shape, level_shapes, noise, pads
from ..subjects import Subject
from ..tolerances import of_analysis, of_synthesis
from ..vector_set import VectorSet
from .dwt import OF_DWT, OF_IDWT

_OF_BANDS = (
    "Arrays are nested lists, and axis 0 is the outermost. The axes that `axes` does not list are a batch. "
    "coeffs is an approx, and then an object of details for each level, from coarse to fine. A key has a "
    "letter for each of `axes`, in the order of `axes`: a for the approx along it, and d for the detail."
)
_OF_FORWARD = "wavedecn: dwt is applied along each of `axes`, and that `level` times, to the last approx."
_OF_INVERSE = (
    "waverecn: for each level in turn, idwt is applied along each of `axes`. An approx that is one longer "
    "than its details along an axis first loses its last slice there."
)

# Name, reason, shape, axes, levels, and the longest filter that leaves the case small.
_CASES = (
    ("columns", "The first axis alone, with a batch after it", (12, 2), [0], 2, MAX_TAPS_FOR_IMAGES),
    (
        "axes-out-of-order",
        "Keys follow `axes`, and a batch lies between them",
        (2, 2, 4),
        [2, 0],
        1,
        MAX_TAPS_FOR_IMAGES,
    ),
    ("volume", "Three axes in rotated order, with sides that all differ", (2, 4, 6), [1, 2, 0], 1, 4),
    ("odd-volume", "Two levels of three axes, each trimmed by itself", (3, 4, 5), [0, 1, 2], 2, 2),
)


def _pyramids(subject: Subject) -> Iterator[tuple[Input, list[Shape]]]:
    """Each forward case, with the shapes of its bands from coarse to fine."""
    for name, reason, shape, axes, levels, most_taps in _CASES:
        if subject.taps <= most_taps:
            arguments = {"signal": noise(shape)[0], "level": levels, "axes": list(axes)}
            shapes = level_shapes(shape, axes, levels, subject.taps, subject.mode)
            yield Input(name, reason, arguments, pads(subject.mode, *shape)), shapes[:0:-1]


def _arrays(subject: Subject) -> Iterator[Input]:
    return (case for case, _ in _pyramids(subject))


def _bands(subject: Subject) -> Iterator[Input]:
    for case, shapes in _pyramids(subject):
        axes = case.arguments["axes"]
        keys = list(map("".join, product("ad", repeat=len(axes))))[1:]
        approx, *levels = noise(shapes[0], *((len(keys), *shape) for shape in shapes))
        coeffs = [approx, *(dict(zip(keys, bands, strict=True)) for bands in levels)]
        yield replace(case, arguments={"coeffs": coeffs, "axes": axes})


def _forward(subject: Subject, given: Arguments) -> dict[str, Any]:
    how = subject.wavelet, subject.mode, given["level"], given["axes"]
    return {"coeffs": transform.wavedecn(given["signal"], *how, digits=DIGITS)}


def _inverse(subject: Subject, given: Arguments) -> dict[str, Any]:
    how = subject.wavelet, subject.mode, given["axes"]
    return {"signal": transform.waverecn(given["coeffs"], *how, digits=DIGITS)}


FORWARD = VectorSet(
    "wavedecn",
    (*OF_DWT, _OF_FORWARD, _OF_BANDS),
    _arrays,
    _forward,
    lambda subject, given: of_analysis(subject, given["level"] * len(given["axes"])),
)
INVERSE = VectorSet(
    "waverecn",
    (*OF_IDWT, _OF_INVERSE, _OF_BANDS),
    _bands,
    _inverse,
    lambda subject, given: of_synthesis(subject, (len(given["coeffs"]) - 1) * len(given["axes"])),
)
