"""Transforms that PyWavelets lacks, written out from their sources without wavecert."""

import numpy
import pywt


def dwt_matrix(size, wavelet, mode, dtype="double"):
    """PyWavelets' dwt of each unit vector, as columns."""
    return numpy.vstack(pywt.dwt(numpy.eye(size, dtype=dtype), wavelet, mode, axis=0))


def modwt_matrices(size, wavelet, level, side=0):
    """Percival and Walden's matrices for V_J, W_J, ..., W_1, from the equivalent filter of each level."""
    bank = pywt.Wavelet(wavelet)
    g, h = ([bank.dec_lo[::-1], bank.dec_hi[::-1]], [bank.rec_lo, bank.rec_hi])[side]
    filters = [numpy.ones(1)]
    for j in range(level):
        spread = (numpy.kron(taps, numpy.eye(2**j)[0]) / 2**0.5 for taps in (g, h))
        filters[:1] = [numpy.convolve(filters[0], taps) for taps in spread]
    eye = numpy.eye(size)
    return [sum(tap * numpy.roll(eye, lag, axis=0) for lag, tap in enumerate(taps)) for taps in filters]


def boundary_matrix(size, wavelet, turned=False):
    """The cut rows by Householder's QR. `turned` takes them from the last, which gives another basis."""
    taps = pywt.Wavelet(wavelet).dec_len
    rows = dwt_matrix(size + 4 * taps, wavelet, "periodization").reshape(2, -1, size + 4 * taps)
    rows = rows[:, taps:-taps, 2 * taps : -2 * taps].reshape(size, size)
    cut = numpy.flatnonzero((rows != 0).sum(axis=1) < taps)[:: -1 if turned else 1]
    if len(cut):
        q, r = numpy.linalg.qr(rows[cut].T)
        rows[cut] = (q * numpy.sign(r.diagonal())).T
    return rows


def boundary_wavedec(signal, wavelet, level, turned=False):
    coeffs = [signal]
    for _ in range(level):
        coeffs[:1] = numpy.split(boundary_matrix(len(coeffs[0]), wavelet, turned) @ coeffs[0], 2)
    return coeffs


def boundary_waverec(coeffs, wavelet, turned=False):
    signal, *details = coeffs
    for detail in details:
        signal = numpy.concatenate([signal, detail]) @ boundary_matrix(2 * len(detail), wavelet, turned)
    return signal


def jpeg2000_split(x):
    """The reversible 5/3 of ITU-T T.800, annex F, on a signal that starts at an even index."""

    def at(n):
        n %= 2 * len(x) - 2
        return x[min(n, 2 * len(x) - 2 - n)]

    def odd(n):
        return at(n) - (at(n - 1) + at(n + 1)) // 2

    even = [x[n] + (odd(n - 1) + odd(n + 1) + 2) // 4 for n in range(0, len(x), 2)]
    return even, [odd(n) for n in range(1, len(x), 2)]


def jpeg2000_image(image):
    """Columns and then rows. The bands are LL, LH, HL and HH."""

    def down(rows):
        return [numpy.array(band).T for band in zip(*map(jpeg2000_split, rows.T.tolist()), strict=True)]

    (ll, hl), (lh, hh) = ([band.T for band in down(half.T)] for half in down(numpy.array(image)))
    return ll, lh, hl, hh


# VC-2's synthesis: the bit shift, and the stages as (type, D, taps, S). Types 1 and 2 add to and subtract
# from the even samples, and 3 and 4 do so for the odd ones.
VC2 = {
    "vc2-dd97": (1, [(2, 0, [1, 1], 2), (3, -1, [-1, 9, 9, -1], 4)]),
    "vc2-legall": (1, [(2, 0, [1, 1], 2), (3, 0, [1, 1], 1)]),
    "vc2-dd137": (1, [(2, -1, [-1, 9, 9, -1], 5), (3, -1, [-1, 9, 9, -1], 4)]),
    "vc2-haar": (0, [(2, 1, [1], 1), (3, 0, [1], 0)]),
    "vc2-haar-shift": (1, [(2, 1, [1], 1), (3, 0, [1], 0)]),
    "vc2-fidelity": (
        0,
        [(3, -3, [-2, 10, -25, 81, 81, -25, 10, -2], 8), (2, -3, [-8, 21, -46, 161, 161, -46, 21, -8], 8)],
    ),
    "vc2-daubechies": (
        1,
        [(2, 0, [1817] * 2, 12), (4, 0, [3616] * 2, 12), (1, 0, [217] * 2, 12), (3, 0, [6497] * 2, 12)],
    ),
}


def _vc2_line(line, stages):
    for kind, delay, taps, shift in stages:
        odd = kind > 2
        for n in range(len(line) // 2):
            places = (2 * (n + i) - (not odd) for i in range(delay, delay + len(taps)))
            samples = (line[max(min(place, len(line) - 1 - odd), 1 - odd)] for place in places)
            total = sum(tap * x for tap, x in zip(taps, samples, strict=True)) + 2**shift // 2
            line[2 * n + odd] += (total >> shift) * (1 if kind % 2 else -1)


def vc2_synthesis(coeffs, name):
    """The decoder: interleave, lift the columns and then the rows, and round the bit shift away."""
    bit_shift, stages = VC2[name]
    data = numpy.array(coeffs[0], dtype=int)
    for level in coeffs[1:]:
        low, data = data, numpy.zeros([2 * size for size in data.shape], dtype=int)
        if data.ndim == 1:
            data[::2], data[1::2] = low, level
        else:
            data[::2, ::2], data[1::2, ::2], data[::2, 1::2], data[1::2, 1::2] = low, *level
        for line in [data] if data.ndim == 1 else [*data.T, *data]:
            _vc2_line(line, stages)
        data = (data + 2**bit_shift // 2) >> bit_shift
    return data
