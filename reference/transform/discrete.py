"""The discrete wavelet transform, with PyWavelets' names, modes and order of results.

Results are numpy arrays of balls that enclose the true values. With `normalise=False` the analysis divides
by dilation^d and the synthesis by nothing, so no square root enters and an exact bank gives exact values.
A bank on an interval has no use for a mode. The mode "boundary" is described in `boundary_rows`.
"""

from collections.abc import Sequence
from typing import Any

from .given import Array, Wavelet
from .levels import Transform, split_coefficients


def dwt(
    signal: Any, wavelet: Wavelet, mode: str = "symmetric", *, digits: int = 50, normalise: bool = True
) -> tuple[Array, ...]:
    """The approximation and the detail; for more than two channels, one band for each.

    >>> [list(band) for band in dwt([1, 2, 4], "haar", "zero", normalise=False)]
    [[3/2, 2], [-1/2, 2]]
    """
    coarse, details = Transform(wavelet, mode, digits, normalise, data=signal).wavedec(signal, 1)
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
    coarse, details = split_coefficients(bands)
    return Transform(wavelet, mode, digits, normalise, data=bands).waverec(coarse, [details])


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
    transform = Transform(wavelet, mode, digits, normalise, data=signal)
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
    transform = Transform(wavelet, mode, digits, normalise, data=coeffs)
    coarse, levels = split_coefficients(coeffs)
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
    return Transform(wavelet, mode, digits, normalise, axes=2, data=coeffs).waverec(
        *split_coefficients(coeffs)
    )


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
    return Transform(wavelet, mode, digits, normalise, axes=2, data=image).wavedec(image, level)


waverec2 = idwt2
