"""The material of the inputs: whole numbers that single precision holds exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, islice
from math import prod
from typing import Any

import numpy

from ....reference.transform.step import band_length

# Images grow with the square of the filter's length.
MAX_TAPS_FOR_IMAGES = 20

Arguments = dict[str, Any]
Shape = tuple[int, ...]


@dataclass(frozen=True)
class Input:
    """`is_customary` marks a case for which libraries have several sound answers."""

    name: str
    reason: str
    arguments: Arguments
    is_customary: bool = False


def _noise() -> Iterator[int]:
    """Whole numbers from -50 to 50 with no pattern: 18 generates the units modulo 101."""
    return (pow(18, n, 101) - 50 for n in count(1))


def noise(*shapes: int | Shape) -> list[Any]:
    """A nested list of each shape, filled in turn from one stream of numbers."""
    stream = _noise()
    full = ((shape,) if isinstance(shape, int) else shape for shape in shapes)
    return [numpy.reshape(list(islice(stream, prod(shape))), shape).tolist() for shape in full]


def pads(mode: str, *sizes: int) -> bool:
    """Periodization has to make an odd length even, and to repeat the last sample is only one way."""
    return mode == "periodization" and any(size % 2 for size in sizes)


def level_shapes(shape: Shape, axes: Sequence[int], levels: int, taps: int, mode: str) -> list[Shape]:
    """The shape of the data, and then of the bands at each level."""
    shapes = [shape]
    for _ in range(levels):
        sides = enumerate(shapes[-1])
        shapes.append(tuple(band_length(size, taps, mode) if n in axes else size for n, size in sides))
    return shapes
