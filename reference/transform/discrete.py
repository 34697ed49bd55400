"""The discrete wavelet transform, with PyWavelets' names, modes and order of results.

Results are numpy arrays of balls that enclose the true values. With `normalise=False` the analysis divides
by dilation^d and the synthesis by nothing, so no square root enters and an exact bank gives exact values.
A bank on an interval has no use for a mode.
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy

from ..bank import FilterBank
from ..catalogue import construction_of, parse_spec
from ..errors import InputError, whole_number
from ..interval import IntervalWavelets
from ..interval.families import INTERVAL
from ..interval.specs import wavelets_of
from ..interval_bank import IntervalBank
from ..spec import Composite
from .bounded import EdgeStep, IntervalStep, MatrixStep
from .modes import require_mode
from .step import Array, BankStep, with_analysis, working_bits

MAX_LEVEL = 64

Wavelet = str | FilterBank | IntervalBank | IntervalWavelets


def _step(wavelet: Wavelet, mode: str, digits: int, normalise: bool) -> BankStep | IntervalStep:
    require_mode(mode)
    bits = working_bits(digits)
    if isinstance(wavelet, str):
        spec = parse_spec(wavelet)
        takes_any_length = spec.family is INTERVAL and not (spec.get("edge") or spec.get("length"))
        built = wavelets_of(spec, bits) if takes_any_length else construction_of(spec, bits)
        if isinstance(built, Composite):
            raise InputError(f"{spec} is no single bank: transform with one of its banks")
        wavelet = built
    if isinstance(wavelet, IntervalWavelets):
        return EdgeStep(wavelet, bits, normalise)
    if isinstance(wavelet, IntervalBank):
        return MatrixStep(wavelet, bits, normalise)
    return BankStep(with_analysis(wavelet, bits), mode, bits, normalise)


class _Transform:
    """A bank applied along `copies` groups of axes in turn: once, or twice for a separable image."""

    def __init__(self, wavelet: Wavelet, mode: str, digits: int, normalise: bool, axes: int = 0) -> None:
        self.step = _step(wavelet, mode, digits, normalise)
        self.axes = axes or self.step.dimension
        if self.axes < self.step.dimension:
            raise InputError(f"a bank in {self.step.dimension} variables cannot transform an image")
        self.copies = self.axes // self.step.dimension

    def wavedec(self, data: Any, level: int | None) -> list[Any]:
        coarse, details = self._read(data, "the signal"), list[tuple[Array, ...]]()
        level = self.step.deepest(coarse.shape[: self.axes]) if level is None else level
        for _ in range(whole_number("level", level, 0, MAX_LEVEL)):
            bands = [coarse]
            for copy in range(self.copies):
                parts = [self._along(copy, [band], lambda x: self.step.forward(x[0])) for band in bands]
                bands = [band for group in zip(*parts, strict=True) for band in group]
            coarse = bands[0]
            details.insert(0, tuple(map(self._written, bands[1:])))
        return [self._written(coarse), *details]

    def waverec(self, coarse: Any, details: Sequence[Sequence[Any]]) -> Array:
        data, m = self._read(coarse, "the approximation"), self.step.channels
        for number, level in enumerate(details):
            given = level if numpy.iterable(level) else [level]
            bands = [self._read(band, "a detail band") for band in given]
            if len(bands) != m**self.copies - 1:
                raise InputError(f"a level has {m**self.copies - 1} detail bands, not {len(bands)}")
            bands = self.step.aligned(data, bands, is_coarsest=not number)
            for copy in reversed(range(self.copies)):
                groups = (bands[first :: m**copy] for first in range(m**copy))
                bands = [self._along(copy, group, lambda x: [self.step.inverse(x)])[0] for group in groups]
            data = bands[0]
        return self._written(data)

    def _along(
        self, copy: int, arrays: Sequence[Array], apply: Callable[[list[Array]], list[Array]]
    ) -> list[Array]:
        if self.copies == 1:
            return apply(list(arrays))
        own = (copy, 2 + copy)  # an axis of the image, and its axis of components
        moved = [numpy.moveaxis(array, own, (2, 3)) for array in arrays]
        others = moved[0].shape[:2]
        if any(array.shape[:2] != others for array in moved):
            raise InputError("the bands of a level do not fit together: their sides differ in length")
        lines = [apply([array[index] for array in moved]) for index in product(*map(range, others))]
        return [
            numpy.moveaxis(numpy.array(band, dtype=object).reshape(*others, *band[0].shape), (2, 3), own)
            for band in zip(*lines, strict=True)
        ]

    def _read(self, data: Any, what: str) -> Array:
        r, array = self.step.multiplicity, numpy.array(data, dtype=object)
        components = (r,) * self.copies
        if r == 1:
            array = array.reshape(array.shape + components)
        if array.ndim != self.axes + self.copies or array.shape[self.axes :] != components or not array.size:
            samples = "numbers" if r == 1 else f"samples of shape {components}"
            raise InputError(f"{what} must be a nonempty, full {self.axes}-dimensional array of {samples}")
        return numpy.fromiter(map(self.step.element, array.flat), dtype=object).reshape(array.shape)

    def _written(self, array: Array) -> Array:
        return array.reshape(array.shape[: self.axes]) if self.step.multiplicity == 1 else array


def dwt(
    signal: Any, wavelet: Wavelet, mode: str = "symmetric", *, digits: int = 50, normalise: bool = True
) -> tuple[Array, ...]:
    """The approximation and the detail; for more than two channels, one band for each.

    >>> [list(band) for band in dwt([1, 2, 4], "haar", "zero", normalise=False)]
    [[3/2, 2], [-1/2, 2]]
    """
    coarse, details = _Transform(wavelet, mode, digits, normalise).wavedec(signal, 1)
    return (coarse, *details)


def idwt(
    bands: Sequence[Any],
    wavelet: Wavelet,
    mode: str = "symmetric",
    *,
    digits: int = 50,
    normalise: bool = True,
) -> Array:
    """Undo `dwt`. A signal of odd length comes back with one more sample."""
    coarse, details = _split(bands)
    return _Transform(wavelet, mode, digits, normalise).waverec(coarse, [details])


def wavedec(
    signal: Any,
    wavelet: Wavelet,
    mode: str = "symmetric",
    level: int | None = None,
    *,
    digits: int = 50,
    normalise: bool = True,
) -> list[Any]:
    """The coarsest approximation, then the details from coarse to fine.

    With more than two channels, the details of a level are a tuple of bands.
    """
    transform = _Transform(wavelet, mode, digits, normalise)
    coarse, *levels = transform.wavedec(signal, level)
    return [coarse, *(bands[0] if transform.step.channels == 2 else bands for bands in levels)]


def waverec(
    coeffs: Sequence[Any],
    wavelet: Wavelet,
    mode: str = "symmetric",
    *,
    digits: int = 50,
    normalise: bool = True,
) -> Array:
    """Undo `wavedec`."""
    transform = _Transform(wavelet, mode, digits, normalise)
    coarse, levels = _split(coeffs)
    return transform.waverec(coarse, [[each] if transform.step.channels == 2 else each for each in levels])


def dwt2(
    image: Any, wavelet: Wavelet, mode: str = "symmetric", *, digits: int = 50, normalise: bool = True
) -> tuple[Array, tuple[Array, ...]]:
    """(approximation, (horizontal, vertical, diagonal)). The horizontal band is highpass along axis 0."""
    coarse, details = wavedec2(image, wavelet, mode, 1, digits=digits, normalise=normalise)
    return coarse, details


def idwt2(
    coeffs: Sequence[Any],
    wavelet: Wavelet,
    mode: str = "symmetric",
    *,
    digits: int = 50,
    normalise: bool = True,
) -> Array:
    """Undo `dwt2`, or `wavedec2` at any number of levels."""
    return _Transform(wavelet, mode, digits, normalise, axes=2).waverec(*_split(coeffs))


def wavedec2(
    image: Any,
    wavelet: Wavelet,
    mode: str = "symmetric",
    level: int | None = None,
    *,
    digits: int = 50,
    normalise: bool = True,
) -> list[Any]:
    """The coarsest approximation, then a tuple of details for each level, from coarse to fine."""
    return _Transform(wavelet, mode, digits, normalise, axes=2).wavedec(image, level)


waverec2 = idwt2


def _split(coeffs: Sequence[Any]) -> tuple[Any, list[Any]]:
    try:
        coarse, *details = coeffs
    except (TypeError, ValueError):
        raise InputError("give the coefficients as a sequence: the approximation, then the details") from None
    return coarse, details
