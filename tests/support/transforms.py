"""A plain transform in floats that shares no code with wavecert, in many conventions and with many faults."""

from dataclasses import dataclass

import numpy
import pywt

PADDINGS = {
    "zero": {"mode": "constant"},
    "constant": {"mode": "edge"},
    "symmetric": {"mode": "symmetric"},
    "reflect": {"mode": "reflect"},
    "antireflect": {"mode": "reflect", "reflect_type": "odd"},
    "periodic": {"mode": "wrap"},
    "periodization": {"mode": "wrap"},
}


@dataclass
class Plain:
    """PyWavelets' transform by default. `lag` more samples lead, and `more` more coefficients may follow."""

    wavelets: tuple = ("db2",)
    modes: tuple = ("zero", "symmetric", "reflect", "periodization")
    lag: int = 0
    more: int = 0
    mirrored: bool = False
    gains: tuple = (1, 1)
    precision: str = "double"

    def bank(self, wavelet):
        return [numpy.array(taps) for taps in pywt.Wavelet(wavelet).filter_bank]

    def filters(self, wavelet, mode):
        gains = [*self.gains, *(1 / gain for gain in self.gains)]
        return [
            gain * taps[:: -1 if self.mirrored else 1]
            for gain, taps in zip(gains, self.bank(wavelet), strict=True)
        ]

    def extend(self, signal, width, mode):
        if mode == "periodization" and len(signal) % 2:
            signal = numpy.append(signal, signal[-1])
        return numpy.pad(signal, width, **PADDINGS[mode])

    def lead(self, size, mode):
        return self.lag + (size // 2 - 1 if mode == "periodization" else size - 2)

    def convolve(self, samples, taps):
        return numpy.convolve(samples, taps)

    def dwt(self, signal, wavelet, mode):
        lo, hi, *_ = self.filters(wavelet, mode)
        size, width = len(lo), 2 * len(lo) + 8
        count = (len(signal) + (1 if mode == "periodization" else size - 1 + self.lag + self.more)) // 2
        samples, first = self.extend(signal, width, mode), width - self.lead(size, mode) + size - 1
        return [self.convolve(samples, taps)[first::2][:count] for taps in (lo, hi)]

    def idwt(self, approx, detail, wavelet, mode):
        *_, lo, hi = self.filters(wavelet, mode)
        spread = numpy.zeros((2, 2 * len(approx)), approx.dtype)
        spread[:, ::2] = approx, detail
        full, lead = self.convolve(spread[0], lo) + self.convolve(spread[1], hi), self.lead(len(lo), mode)
        if mode != "periodization":
            return full[lead : 2 * len(approx) - self.more // 2 * 2]
        return numpy.bincount((numpy.arange(len(full)) - lead) % spread.shape[1], full)


class Deep(Plain):
    """With several levels, and images."""

    def wavedec(self, signal, wavelet, mode, level):
        details = []
        for depth in range(level):
            signal, detail = self.dwt(signal, wavelet, self.mode_at(depth, mode))
            details.insert(0, detail)
        return [signal, *details]

    def mode_at(self, depth, mode):
        return mode

    def waverec(self, coeffs, wavelet, mode):
        signal, *details = coeffs
        for detail in details:
            signal = self.idwt(self.trimmed(signal, len(detail)), detail, wavelet, mode)
        return signal

    def trimmed(self, approx, count):
        return approx[:count]

    def dwt2(self, image, wavelet, mode):
        def split(rows):
            return [
                numpy.array(half).T
                for half in zip(*(self.dwt(row, wavelet, mode) for row in rows), strict=True)
            ]

        (a, v), (h, d) = ([band.T for band in split(half)] for half in split(image.T))
        return a, (h, v, d)

    def idwt2(self, coeffs, wavelet, mode):
        def merge(low, high):
            return numpy.array([self.idwt(*rows, wavelet, mode) for rows in zip(low, high, strict=True)]).T

        a, (h, v, d) = coeffs
        return merge(merge(a, v), merge(h, d))


class ByFourier(Deep):
    def convolve(self, samples, taps):
        size = len(samples) + len(taps) - 1
        return numpy.fft.irfft(numpy.fft.rfft(samples, size) * numpy.fft.rfft(taps, size), size)


class InSingle(Deep):
    def convolve(self, samples, taps):
        return numpy.convolve(samples.astype("float32"), taps.astype("float32")).astype(float)


class Jpeg2000:
    """The 5/3 pair by lifting, with gains 1 and 2, and as many coefficients as samples."""

    wavelets, modes = ("bior2.2",), ("reflect",)

    def lift(self, x, parity, weight):
        around = numpy.pad(x, 1, mode="reflect")
        x[parity::2] += weight * (around[:-2] + around[2:])[parity::2]

    def dwt(self, signal, wavelet, mode):
        self.lift(signal, 1, -0.5)
        self.lift(signal, 0, 0.25)
        return signal[::2], signal[1::2]

    def idwt(self, approx, detail, wavelet, mode):
        x = numpy.empty(len(approx) + len(detail))
        x[::2], x[1::2] = approx, detail
        self.lift(x, 0, -0.25)
        self.lift(x, 1, 0.5)
        return x


def altered(base=Deep, **changes):
    """A subclass. Each change takes the right method, and then that method's arguments."""

    def method(name, change):
        return lambda self, *arguments: change(getattr(base, name).__get__(self), *arguments)

    return type("Altered", (base,), {name: method(name, change) for name, change in changes.items()})
