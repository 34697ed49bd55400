"""The reversible transforms of JPEG 2000 and VC-2, sharing no code with wavecert."""

from dataclasses import dataclass

import numpy

from support.whole_library import Separable

# A step of the analysis is the parity that it changes, its sign, its weights, and the offset and shift that
# round its sum. The weights are centred on the sample that changes; a single one reads that sample's partner.
PREDICT_CUBIC, UPDATE_LINEAR = (1, -1, (-1, 9, 9, -1), 8, 4), (0, 1, (1, 1), 2, 2)
JPEG2000 = (1, -1, (1, 1), 0, 1), UPDATE_LINEAR
HAAR = (1, -1, (1,), 0, 0), (0, 1, (1,), 1, 1)
# The steps, and the bits that a level first adds.
VC2 = {
    "vc2-legall": (((1, -1, (1, 1), 1, 1), UPDATE_LINEAR), 1),
    "vc2-dd97": ((PREDICT_CUBIC, UPDATE_LINEAR), 1),
    "vc2-dd137": ((PREDICT_CUBIC, (0, 1, (-1, 9, 9, -1), 16, 5)), 1),
    "vc2-haar": (HAAR, 0),
    "vc2-haar-shift": (HAAR, 1),
    "vc2-fidelity": (
        (
            (0, 1, (-8, 21, -46, 161, 161, -46, 21, -8), 128, 8),
            (1, -1, (-2, 10, -25, 81, 81, -25, 10, -2), 128, 8),
        ),
        0,
    ),
    "vc2-daubechies": (
        tuple(
            (parity, sign, (weight, weight), 2048, 12)
            for parity, sign, weight in ((1, -1, 6497), (0, -1, 217), (1, 1, 3616), (0, 1, 1817))
        ),
        1,
    ),
}


@dataclass
class Reversible(Separable):
    """JPEG 2000's 5/3. With a `start` of 1, the first sample is a highpass one."""

    wavelets: tuple = ("bior2.2",)
    modes: tuple = ("reflect",)
    start: int = 0
    precision: str = "integer"

    def steps(self, wavelet):
        return JPEG2000

    def inside(self, places, length, mode):
        if mode == "periodization":
            return places % length
        if mode == "constant":
            return numpy.clip(places, places % 2, length - 1 - (length - 1 - places) % 2)
        places = places % (2 * length - 2)
        return numpy.minimum(places, 2 * length - 2 - places)

    def rounded(self, total, offset, shift):
        return (total + offset) >> shift

    def lift(self, data, steps, mode, direction):
        length = data.shape[-1]
        if length % 2 and mode == "periodization":
            raise NotImplementedError("even lengths only")
        for parity, sign, weights, offset, shift in steps[::direction]:
            places = numpy.arange((parity + self.start) % 2, length, 2)
            first = 1 - len(weights) if len(weights) > 1 else 1 - 2 * parity
            total = sum(
                weight * data[..., self.inside(places + first + 2 * j, length, mode)]
                for j, weight in enumerate(weights)
            )
            data[..., places] += direction * sign * self.rounded(total, offset, shift)
        return data

    def split(self, data, wavelet, mode):
        data = data.astype(numpy.int64)
        if data.shape[-1] > 1:
            data = self.lift(data, self.steps(wavelet), mode, 1)
        elif self.start:
            data *= 2
        return data[..., self.start :: 2], data[..., 1 - self.start :: 2]

    def merge(self, approx, detail, wavelet, mode):
        data = numpy.empty((*approx.shape[:-1], approx.shape[-1] + detail.shape[-1]), numpy.int64)
        data[..., self.start :: 2], data[..., 1 - self.start :: 2] = approx, detail
        return self.lift(data, self.steps(wavelet), mode, -1) if data.shape[-1] > 1 else data >> self.start

    def trimmed(self, approx, shape):
        return approx


@dataclass
class Vc2(Reversible):
    """VC-2 takes even lengths only, splits the rows first, and may double the input of each level."""

    wavelets: tuple = ("vc2-legall",)
    modes: tuple = ("constant",)

    def steps(self, wavelet):
        return VC2[wavelet][0]

    def bits(self, wavelet):
        return VC2[wavelet][1]

    def split_axes(self, data, wavelet, mode, axes):
        if any(data.shape[axis] % 2 for axis in axes):
            raise NotImplementedError("even lengths only")
        bands = super().split_axes(data * 2 ** self.bits(wavelet), wavelet, mode, axes[::-1])
        return {key[::-1]: band for key, band in bands.items()}

    def merge_axes(self, bands, wavelet, mode, axes):
        if len({band.shape for band in bands.values()}) > 1:
            raise NotImplementedError("even lengths only")
        data = super().merge_axes({key[::-1]: band for key, band in bands.items()}, wavelet, mode, axes[::-1])
        return (data + self.bits(wavelet)) >> self.bits(wavelet)

    def dwt(self, signal, wavelet, mode):
        return Separable.wavedec(self, signal, wavelet, mode, 1)

    def idwt(self, approx, detail, wavelet, mode):
        return Separable.waverec(self, [approx, detail], wavelet, mode)
