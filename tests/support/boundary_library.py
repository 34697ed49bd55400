"""Transforms by an orthogonal matrix with orthonormalised boundary rows, sharing no code with wavecert."""

from dataclasses import dataclass

import numpy
import pywt

from support.whole_library import Separable


@dataclass
class GramSchmidt(Separable):
    """The rows of `periodization`, cut at the ends."""

    wavelets: tuple = ("db2",)
    modes: tuple = ("boundary",)
    precision: str = "double"

    def __post_init__(self):
        self.matrices = {}

    def orthonormal(self, rows):
        for _ in range(2):  # once is not enough for rows that are nearly dependent
            for i, row in enumerate(rows):
                for earlier in rows[:i]:
                    row -= (row @ earlier) * earlier
                row /= numpy.linalg.norm(row)
        return rows

    def matrix(self, length, wavelet):
        lo, hi, *_ = pywt.Wavelet(wavelet).filter_bank
        if length % 2 or not 2 * len(lo) <= length <= 600:
            raise NotImplementedError("even lengths from twice the filter's to 600")
        if (length, wavelet) not in self.matrices:
            self.matrices[length, wavelet] = self.built(length, lo, hi)
        return self.matrices[length, wavelet]

    def built(self, length, lo, hi):
        size = len(lo)
        columns = numpy.arange(0, length, 2)[:, None] + size // 2 - numpy.arange(size)
        rows = numpy.zeros((2, length // 2, length + 2 * size))
        rows[:, numpy.arange(length // 2)[:, None], columns + size] = [[lo], [hi]]
        rows = rows[..., size:-size].reshape(length, length)
        is_cut = numpy.tile((columns[:, -1] < 0) | (columns[:, 0] >= length), 2)
        rows[is_cut] = self.orthonormal(rows[is_cut])
        return rows

    def split(self, data, wavelet, mode):
        return numpy.split(data @ self.matrix(data.shape[-1], wavelet).T, 2, axis=-1)

    def merge(self, approx, detail, wavelet, mode):
        both = numpy.concatenate([approx, detail], axis=-1)
        return both @ self.matrix(both.shape[-1], wavelet)


class Householder(GramSchmidt):
    """By QR, which leaves the sign of each cut row to chance."""

    def orthonormal(self, rows):
        return numpy.linalg.qr(rows.T)[0].T
