"""The separable transform along any axes of an array, nested as in PyWavelets."""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

import numpy

from ..errors import InputError, whole_number
from .given import Array, Wavelet, array_of
from .levels import MAX_LEVEL, Transform, require_room, require_two_channels, split_coefficients

MAX_AXES = 8

Axes = int | Sequence[int] | None


def wavedecn(
    data: Any,
    wavelet: Wavelet,
    mode: str = "symmetric",
    level: int | None = None,
    axes: Axes = None,
    *,
    digits: int = 50,
    normalise: bool = True,
) -> list[Any]:
    """The coarsest approximation, then a dict of details for each level, from coarse to fine.

    A key has "a" or "d" for each of `axes`, in their order. They default to all. The others are a batch.

    >>> wavedecn([[1, 2], [4, 8]], "haar", "zero", 1, (1, 0), normalise=False)[1]["da"].tolist()
    [[-5/4]]
    """
    array = _array(data, "the data")
    batch = _Batch(array, axes)
    transform = batch.transform(wavelet, mode, digits, normalise, array)
    sides = [array.shape[axis] for axis in batch.axes]
    level = transform.step.deepest(sides) if level is None else whole_number("level", level, 0, MAX_LEVEL)
    count = 0
    for _ in range(level):
        sides = list(map(transform.step.band_size, sides))
        count += prod(sides) * len(batch.keys)
    require_room((count + prod(sides)) * prod(batch.shape))
    coarse, *levels = zip(*(transform.wavedec(item, level) for item in batch.items(array)), strict=True)
    details = (zip(batch.keys, map(batch.joined, zip(*each, strict=True)), strict=True) for each in levels)
    return [batch.joined(coarse), *(dict(sorted(each)) for each in details)]


def waverecn(
    coeffs: Sequence[Any],
    wavelet: Wavelet,
    mode: str = "symmetric",
    axes: Axes = None,
    *,
    digits: int = 50,
    normalise: bool = True,
) -> Array:
    """The array that `wavedecn` turns into these coefficients. An odd side comes back one longer."""
    first, levels = split_coefficients(coeffs)
    coarse = _array(first, "the approximation")
    batch = _Batch(coarse, axes)
    transform = batch.transform(wavelet, mode, digits, normalise, coeffs)
    if not all(isinstance(each, Mapping) and set(each) == set(batch.keys) for each in levels):
        raise InputError(f"each level must be a dict with the keys {', '.join(sorted(batch.keys))}")
    details = [[batch.items(_array(each[key], "a detail band")) for key in batch.keys] for each in levels]
    return batch.joined(
        [
            transform.waverec(item, [[band[number] for band in bands] for bands in details])
            for number, item in enumerate(batch.items(coarse))
        ]
    )


def _array(data: Any, what: str) -> Array:
    array = array_of(data, 2)
    if not array.size or not 1 <= array.ndim <= MAX_AXES:
        raise InputError(f"{what} must be a nonempty, full array of numbers, with 1 to {MAX_AXES} axes")
    return array


class _Batch:
    """Takes an array apart into items that have the chosen axes in their order, and puts it together."""

    def __init__(self, array: Array, axes: Axes) -> None:
        self._rank = rank = array.ndim
        given: Any = range(rank) if axes is None else axes if numpy.iterable(axes) else [axes]
        self.axes = [whole_number("an axis", axis, -rank, rank - 1) % rank for axis in given]
        if not self.axes or len(set(self.axes)) < len(self.axes):
            raise InputError(f"axes must name at least one axis, and none twice, not {axes!r}")
        self._last = range(-len(self.axes), 0)
        self.shape = numpy.moveaxis(array, self.axes, self._last).shape[: -len(self.axes)]
        # In the order of `Transform`, where the first axis changes fastest.
        places = range(len(self.axes))
        self.keys = ["".join("ad"[band >> n & 1] for n in places) for band in range(1, 2 ** len(places))]

    def transform(self, wavelet: Wavelet, mode: str, digits: int, normalise: bool, data: Any) -> Transform:
        require_two_channels(Transform(wavelet, mode, digits, normalise).step, "a transform along axes")
        return Transform(wavelet, mode, digits, normalise, len(self.axes), data)

    def items(self, array: Array) -> list[Array]:
        if array.ndim == self._rank:
            moved = numpy.moveaxis(array, self.axes, self._last)
            if moved.shape[: len(self.shape)] == self.shape:
                return [moved[index] for index in numpy.ndindex(self.shape)]
        raise InputError(
            f"every band must have {self._rank} axes and a batch of shape {self.shape}, "
            f"and one has the shape {array.shape}"
        )

    def joined(self, items: Sequence[Array]) -> Array:
        return numpy.moveaxis(numpy.stack(items).reshape(self.shape + items[0].shape), self._last, self.axes)
