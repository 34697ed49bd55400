"""Libraries with every decimated operation, in floats, that share no code with wavecert."""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy
import pywt

from support.transforms import PADDINGS, Plain

FACTS = ("wavelets", "modes", "precision")


def filters_of(wavelet):
    """The four filters of a name, of an object with a `filter_bank`, or of four lists."""
    known = pywt.Wavelet(wavelet) if isinstance(wavelet, str) else wavelet
    return [numpy.array(taps) for taps in getattr(known, "filter_bank", known)]


class Separable:
    """Levels, images, axes and packets, from `split` and `merge` along the last axis of an array."""

    order = "natural"

    def dwt(self, signal, wavelet, mode):
        return self.split(signal, wavelet, mode)

    def idwt(self, approx, detail, wavelet, mode):
        return self.merge(approx, detail, wavelet, mode)

    def split_axes(self, data, wavelet, mode, axes):
        bands = {"": data}
        for axis in axes:
            bands = {
                key + letter: half.swapaxes(axis, -1)
                for key, band in bands.items()
                for letter, half in zip("ad", self.split(band.swapaxes(axis, -1), wavelet, mode), strict=True)
            }
        return bands

    def merge_axes(self, bands, wavelet, mode, axes):
        for axis in reversed(axes):
            turned = {key: band.swapaxes(axis, -1) for key, band in bands.items()}
            bands = {
                key: self.merge(turned[key + "a"], turned[key + "d"], wavelet, mode).swapaxes(axis, -1)
                for key in {key[:-1] for key in bands}
            }
        return bands[""]

    def trimmed(self, approx, shape):
        return approx[tuple(map(slice, shape))]

    def decompose(self, data, wavelet, mode, level, axes):
        details = []
        for _ in range(level):
            details.insert(0, self.split_axes(data, wavelet, mode, axes))
            data = details[0].pop("a" * len(axes))
        return [data, *details]

    def recompose(self, coeffs, wavelet, mode, axes):
        data, *details = coeffs
        for bands in details:
            approx = self.trimmed(data, bands["d" * len(axes)].shape)
            data = self.merge_axes({"a" * len(axes): approx, **bands}, wavelet, mode, axes)
        return data

    def wavedec(self, signal, wavelet, mode, level):
        approx, *details = self.decompose(signal, wavelet, mode, level, [0])
        return [approx, *(bands["d"] for bands in details)]

    def waverec(self, coeffs, wavelet, mode):
        return self.recompose([coeffs[0], *({"d": band} for band in coeffs[1:])], wavelet, mode, [0])

    def wavedec2(self, image, wavelet, mode, level):
        approx, *details = self.decompose(image, wavelet, mode, level, [0, 1])
        return [approx, *((bands["da"], bands["ad"], bands["dd"]) for bands in details)]

    def waverec2(self, coeffs, wavelet, mode):
        details = [dict(zip(("da", "ad", "dd"), bands, strict=True)) for bands in coeffs[1:]]
        return self.recompose([coeffs[0], *details], wavelet, mode, [0, 1])

    def dwt2(self, image, wavelet, mode):
        return Separable.wavedec2(self, image, wavelet, mode, 1)

    def idwt2(self, coeffs, wavelet, mode):
        return Separable.waverec2(self, coeffs, wavelet, mode)

    def wavedecn(self, data, wavelet, mode, level, axes):
        return self.decompose(data, wavelet, mode, level, axes)

    def waverecn(self, coeffs, wavelet, mode, axes):
        return self.recompose(coeffs, wavelet, mode, axes)

    def packets(self, signal, wavelet, mode, level):
        nodes = [signal]
        for _ in range(level):
            # Decimating a highpass band mirrors its spectrum, so every other node's children change places.
            nodes = [
                child
                for place, node in enumerate(nodes)
                for child in self.dwt(node, wavelet, mode)[:: (-1) ** place if self.order != "natural" else 1]
            ]
        return nodes


@dataclass
class Whole(Separable):
    """PyWavelets' transform by default. The conventions are those of `Plain`."""

    wavelets: tuple = ("db2",)
    modes: tuple = ("symmetric",)
    lag: int = 0
    more: int = 0
    mirrored: bool = False
    gains: tuple = (1, 1)
    order: str = "natural"
    precision: str = "double"

    lead = Plain.lead

    def taps(self, wavelet):
        gains = [*self.gains, *(1 / gain for gain in self.gains)]
        step = -1 if self.mirrored else 1
        return [gain * taps[::step] for gain, taps in zip(gains, filters_of(wavelet), strict=True)]

    def extend(self, data, width, mode):
        batch = [(0, 0)] * (data.ndim - 1)
        if mode == "periodization":
            data = numpy.pad(data, [*batch, (0, data.shape[-1] % 2)], "edge")
        return numpy.pad(data, [*batch, (width, width)], **PADDINGS[mode])

    def weighted_sum(self, taps, arrays):
        return sum(tap * array for tap, array in zip(taps, arrays, strict=True))

    def split(self, data, wavelet, mode):
        lo, hi, *_ = self.taps(wavelet)
        size, width = len(lo), len(lo) + 4
        count = (data.shape[-1] + (1 if mode == "periodization" else size - 1 + self.lag + self.more)) // 2
        samples, last = self.extend(data, width, mode), width - self.lead(size, mode) + size - 1
        windows = [samples[..., last - j :: 2][..., :count] for j in range(size)]
        return [self.weighted_sum(taps, windows) for taps in (lo, hi)]

    def merge(self, approx, detail, wavelet, mode):
        *_, lo, hi = self.taps(wavelet)
        size, count = len(lo), 2 * approx.shape[-1]
        spread = numpy.zeros((2, *approx.shape[:-1], count))
        spread[..., ::2] = approx, detail
        lead, width, wraps = self.lead(size, mode), size + 4, mode == "periodization"
        spread = numpy.pad(spread, [(0, 0)] * approx.ndim + [(width, width)], "wrap" if wraps else "constant")
        length = count if wraps else count - self.more // 2 * 2 - lead
        windows = [band[..., width + lead - j :][..., :length] for band in spread for j in range(size)]
        return self.weighted_sum([*lo, *hi], windows)

    def margin_gradient(self, approx, detail, wavelet, mode, length):
        """The gradient with respect to the continued signal, and the width of its margins."""
        lo, hi, *_ = self.taps(wavelet)
        size, width = len(lo), len(lo) + 4
        gradient = numpy.zeros(length + 2 * width + (length % 2 if mode == "periodization" else 0))
        last = width - self.lead(size, mode) + size - 1
        for j in range(size):
            gradient[last - j :: 2][: len(approx)] += lo[j] * approx + hi[j] * detail
        return gradient, width

    def dwt_adjoint(self, approx, detail, wavelet, mode, length):
        """For the modes that only copy samples. Source 0 stands for a zero."""
        gradient, width = self.margin_gradient(approx, detail, wavelet, mode, length)
        sources = self.extend(numpy.arange(1, length + 1), width, mode)
        return numpy.bincount(sources, gradient, length + 1)[1:]


def to_single(values):
    return numpy.float32(values).astype(float)


def to_half(values):
    return numpy.float16(values).astype(float)


def to_bfloat16(values):
    """Rounded to 8 bits, ties to even."""
    fraction, exponent = numpy.frexp(to_single(values))
    return numpy.ldexp(numpy.round(fraction * 256), exponent - 8)


ROUNDINGS = {"single": to_single, "half": to_half, "bfloat16": to_bfloat16}


@dataclass
class Narrow(Whole):
    """Stores taps, samples and results in a narrow format. Sums are in single precision, as on a GPU."""

    format: str = "half"
    rounds_each_sum: bool = False

    def weighted_sum(self, taps, arrays):
        stored = ROUNDINGS[self.format]
        total, summed = 0, stored if self.rounds_each_sum else to_single
        for tap, array in zip(stored(taps), stored(numpy.array(arrays)), strict=True):
            total = summed(total + summed(tap * array))
        return stored(total)


def offering(library, *ops, **more):
    """A library with only these of its operations, and `more` functions and facts."""
    return SimpleNamespace(**{name: getattr(library, name) for name in (*FACTS, *ops)} | more)


def declining(library, is_declined, *ops):
    """Forward operations that decline where `is_declined(shape, taps, level)`."""

    def guarded(op):
        def operation(data, wavelet, mode, *more):
            shape = [data.shape[axis] for axis in more[1]] if op == "wavedecn" else data.shape
            if is_declined(shape, pywt.Wavelet(wavelet).dec_len, more[0] if more else 1):
                raise NotImplementedError("not for this size")
            return getattr(library, op)(data, wavelet, mode, *more)

        return operation

    return offering(library, **{op: guarded(op) for op in ops})


def too_deep(shape, taps, level):
    return level > pywt.dwt_max_level(min(shape), taps)


def no_power_of_two(shape, taps, level):
    return any(side & (side - 1) or side < 2**level for side in shape)


class NeedsLength(Whole):
    """Its inverses of signals return exactly the length that they are told."""

    needs_length = True

    def idwt(self, approx, detail, wavelet, mode, length):
        return super().idwt(approx, detail, wavelet, mode)[:length]

    def waverec(self, coeffs, wavelet, mode, length):
        return super().waverec(coeffs, wavelet, mode)[:length]
