"""Undecimated transforms in floats that share no code with wavecert."""

from dataclasses import dataclass

import numpy

from support.whole_library import filters_of


@dataclass
class Stationary:
    """PyWavelets' `swt`, by the algorithm with holes, but for any length."""

    wavelets: tuple = ("db2",)
    modes: tuple = ("periodization",)
    gains: tuple = (1, 1)
    precision: str = "double"

    def bank(self, wavelet):
        return filters_of(wavelet)

    def spacing(self, depth):
        return 2**depth

    def advances(self, size, depth):
        """How many samples early the lowpass and the highpass of a level come out."""
        return [self.spacing(depth) * (size // 2)] * 2

    def circular(self, signal, taps, spacing, advance):
        return sum(tap * numpy.roll(signal, spacing * j - advance) for j, tap in enumerate(taps))

    def swt(self, signal, wavelet, mode, level):
        analysis, details = self.bank(wavelet)[:2], []
        for depth in range(level):
            advances = self.advances(len(analysis[0]), depth)
            signal, detail = (
                self.circular(signal, gain * taps, self.spacing(depth), advance)
                for taps, gain, advance in zip(analysis, self.gains, advances, strict=True)
            )
            details.insert(0, detail)
        return [signal, *details]

    def iswt(self, coeffs, wavelet, mode):
        synthesis, (signal, *details) = self.bank(wavelet)[2:], coeffs
        size = len(synthesis[0])
        for depth, detail in zip(reversed(range(len(details))), details, strict=True):
            spacing, advances = self.spacing(depth), self.advances(size, depth)
            signal = sum(
                self.circular(band, taps / (2 * gain), spacing, spacing * (size - 1) - advance)
                for band, taps, gain, advance in zip(
                    (signal, detail), synthesis, self.gains, advances, strict=True
                )
            )
        return signal


@dataclass
class Modwt(Stationary):
    """Percival and Walden's pyramid algorithm: causal, with the filters reversed and divided by sqrt(2)."""

    gains: tuple = (0.5**0.5, 0.5**0.5)

    def bank(self, wavelet):
        return [taps[::-1] for taps in super().bank(wavelet)]

    def advances(self, size, depth):
        return 0, 0


class CentredModwt(Modwt):
    """Each level is advanced by half its filter's length, rounded down to whole taps."""

    def advances(self, size, depth):
        return [self.spacing(depth) * (size // 2 - 1)] * 2


class SameSizeConvolution(Stationary):
    """Keeps the middle of the convolution with the filter with holes, as numpy's mode "same" does."""

    def advances(self, size, depth):
        return [self.spacing(depth) * (size - 1) // 2] * 2
