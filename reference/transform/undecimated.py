"""The stationary transform and the MODWT of a periodic signal of any length.

Level j applies the filters with 2^(j-1) - 1 zeros between their taps, and keeps every coefficient. The two
transforms differ in scale, and in where a filter lies.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy
from flint import arb, fmpq

from ..errors import InputError, whole_number
from .given import Array, Wavelet
from .levels import MAX_LEVEL, Transform, finite_filters, require_room, split_coefficients


def swt(
    signal: Any, wavelet: Wavelet, level: int, *, digits: int = 50, normalise: bool = True
) -> list[Array]:
    """[approx, coarsest detail, ..., finest], each as long as the signal: `pywt.swt` with `trim_approx`.

    >>> [list(band) for band in swt([1, 2, 4, 8], "haar", 1, normalise=False)]
    [[3/2, 3, 6, 9/2], [-1/2, -1, -2, 7/2]]
    """
    return _Stationary(wavelet, digits, normalise, signal).forward(signal, level)


def iswt(coeffs: Sequence[Any], wavelet: Wavelet, *, digits: int = 50, normalise: bool = True) -> Array:
    """The mean, at each level, of the inverses of the even and of the odd coefficients. It undoes `swt`."""
    return _Stationary(wavelet, digits, normalise, coeffs).inverse(coeffs)


def modwt(
    signal: Any, wavelet: Wavelet, level: int, *, digits: int = 50, normalise: bool = True
) -> list[Array]:
    """[V_J, W_J, ..., W_1] of Percival and Walden (2000).

    Its filters are divided by sqrt(2) in any case, so `normalise=False` only asks for exact values.

    >>> [list(band) for band in modwt([1, 2, 4], "haar", 1, normalise=False)]
    [[5/2, 3/2, 3], [-3/2, 1/2, 1]]
    """
    return _MaximalOverlap(wavelet, digits, normalise, signal).forward(signal, level)


def imodwt(coeffs: Sequence[Any], wavelet: Wavelet, *, digits: int = 50, normalise: bool = True) -> Array:
    """The signal from Percival and Walden's inverse pyramid, on any bands. It undoes `modwt`."""
    return _MaximalOverlap(wavelet, digits, normalise, coeffs).inverse(coeffs)


# Taps by their delay: the filter gives the sum of tap * x[n - delay * spacing].
_Filter = dict[int, Any]


class _Stationary:
    def __init__(self, wavelet: Wavelet, digits: int, normalise: bool, data: Any) -> None:
        self._transform = Transform(wavelet, "periodization", digits, normalise, data=data)
        self._field, self._normalise = self._transform.step.field, normalise
        filters = finite_filters(self._transform.step, "an undecimated transform")
        with self._field.working():
            self._analysis = [self._analysing(taps) for taps in filters[:2]]
            self._synthesis = [self._synthesising(taps) for taps in filters[2:]]

    def _analysing(self, taps: Sequence[Any]) -> _Filter:
        return dict(enumerate(taps, -len(taps) // 2))

    def _synthesising(self, taps: Sequence[Any]) -> _Filter:
        return dict(enumerate((tap * fmpq(1, 2) for tap in taps), 1 - len(taps) // 2))

    def forward(self, signal: Any, level: int) -> list[Array]:
        bands = [self._transform.read(signal, "the signal").ravel()]
        require_room((whole_number("level", level, 0, MAX_LEVEL) + 1) * len(bands[0]))
        with self._field.working():
            for depth in range(level):
                bands[:1] = [_filtered(bands[0], taps, 2**depth) for taps in self._analysis]
        return bands

    def inverse(self, coeffs: Sequence[Any]) -> Array:
        coarse, given = split_coefficients(coeffs)
        whole_number("the number of detail bands", len(given), 0, MAX_LEVEL)
        signal, *details = (self._transform.read(band, "a band").ravel() for band in (coarse, *given))
        if any(len(band) != len(signal) for band in details):
            lengths = ", ".join(str(len(band)) for band in (signal, *details))
            raise InputError(f"the bands of an undecimated transform must have one length, not {lengths}")
        low, high = self._synthesis
        with self._field.working():
            for depth, detail in zip(reversed(range(len(details))), details, strict=True):
                signal = _filtered(signal, low, 2**depth) + _filtered(detail, high, 2**depth)
        return signal


class _MaximalOverlap(_Stationary):
    """Percival and Walden's filters g and h are dec_lo and dec_hi reversed, and start at the delay 0."""

    def _analysing(self, taps: Sequence[Any]) -> _Filter:
        scale = arb(2).rsqrt() if self._normalise else 1
        return {delay: tap * scale for delay, tap in enumerate(reversed(taps))}

    def _synthesising(self, taps: Sequence[Any]) -> _Filter:
        scale = arb(2).rsqrt() if self._normalise else fmpq(1, 2)
        return {-advance: tap * scale for advance, tap in enumerate(taps)}


def _filtered(signal: Array, taps: _Filter, spacing: int) -> Array:
    terms = (numpy.roll(signal, delay * spacing % len(signal)) * tap for delay, tap in taps.items())
    total: Array = reduce(numpy.add, terms)
    return total
