"""Frames by routes that share no code with wavecert, and the frame equations as plain sums."""

from itertools import pairwise
from math import comb, lcm

import mpmath
import numpy

# Selesnick (2006), "A higher density discrete wavelet transform", with the decimations 2, 2, 1.
HIGHER_DENSITY = numpy.array([[1, 2, 1], [1, 0, -1], [2**0.5, -(2**0.5), 0]]) / 8**0.5


def ron_shen(order):
    """The rows, at mpmath's precision, from the binomial sums of the Krawtchouk polynomials."""
    return [
        [
            mpmath.sqrt(comb(order, j))
            * sum((-1) ** n * comb(j, n) * comb(order - j, k - n) for n in range(min(j, k) + 1))
            / 2**order
            for k in range(order + 1)
        ]
        for j in range(order + 1)
    ]


def double_density_lowpass(zeros, moments):
    """With the sum sqrt 2, at mpmath's precision, from the roots in y."""
    series = [comb(zeros + n - 1, n) for n in reversed(range(moments))]
    taps = numpy.array([mpmath.mpf(comb(zeros, k)) for k in range(zeros + 1)])
    for y in mpmath.polyroots(series, maxsteps=500, extraprec=400) if moments > 1 else ():
        inside = min(((1 - 2 * y) + sign * mpmath.sqrt((1 - 2 * y) ** 2 - 1) for sign in (1, -1)), key=abs)
        taps = numpy.convolve(taps, [1, -inside])
    return [mpmath.re(x * mpmath.sqrt(2) / sum(taps)) for x in taps]


def lattice_frame(channels, decimation, degree, seed):
    """The rows of a tight frame with the gain 1, whose first is a lowpass and whose others sum to 0."""
    chance = numpy.random.default_rng(seed)
    start = numpy.linalg.qr(numpy.c_[numpy.ones(decimation), chance.normal(size=(decimation,) * 2)])[0].T
    mixture = numpy.eye(channels)
    mixture[1:, 1:] = numpy.linalg.qr(chance.normal(size=(channels - 1,) * 2))[0]
    blocks = [mixture[:, :decimation] @ start * numpy.sign(start[0, 0])]
    for _ in range(degree):
        unit = chance.normal(size=channels)
        moved = [numpy.outer(unit, unit) @ each / (unit @ unit) for each in blocks]
        blocks = [a - b + c for a, b, c in zip([*blocks, 0], [*moved, 0], [0, *moved], strict=True)]
    return numpy.hstack(blocks)


def dual_frames(channels, degree, seed):
    """The synthesis and the analysis rows, decimated by 2: a tight frame, with its highpasses mixed."""
    rows, mixture = lattice_frame(channels, 2, degree, seed), numpy.eye(channels)
    mixture[1:, 1:] += numpy.random.default_rng(seed).uniform(-0.3, 0.3, size=(channels - 1,) * 2)
    return mixture @ rows, numpy.linalg.inv(mixture).T @ rows


def analysis_matrix(rows, decimations, size):
    """All shifts of all filters, on a circle of so many samples."""
    padded = [numpy.pad(numpy.array(row, float), (0, size - len(row))) for row in rows]
    pairs = zip(padded, decimations, strict=True)
    return numpy.array([numpy.roll(row, n) for row, step in pairs for n in range(0, size, step)])


def defect(synthesis, analysis, decimations):
    """How far analysis and then synthesis are from a multiple of the identity, as a share of that."""
    size = 2 * lcm(*decimations) * max(map(len, [*synthesis, *analysis]))
    sides = [analysis_matrix(rows, decimations, size) for rows in (synthesis, analysis)]
    whole = numpy.einsum("ki,kj", *sides)
    return abs(whole / whole[0, 0] - numpy.eye(size)).max()


def printed(rows, places):
    return [
        [f"{float(x) + 0.0:.{places}f}" if abs(x) >= 10**-places / 2 else "0" for x in row] for row in rows
    ]


def completed(lowpass):
    """A tight frame with this lowpass, at mpmath's precision. Its polyphase norm must be below 1."""
    low = numpy.array([*lowpass, *[0] * (len(lowpass) % 2)])
    rest = -numpy.convolve(low, low[::-1])[1::2]
    rest[len(rest) // 2] += 1
    third = numpy.array([mpmath.mpf(1)])
    for root in mpmath.polyroots(list(rest), maxsteps=2000, extraprec=800):
        third = numpy.convolve(third, [1, -root]) if abs(root) < 1 else third
    third = numpy.array(list(map(mpmath.re, third)))
    blocks = list(numpy.array([low[::2], low[1::2], third * mpmath.sqrt(max(rest) / (third @ third))]).T)
    # The column is a product of factors of degree 1 and a unit vector, which a reflection completes.
    projections = []
    while len(blocks) > 1:
        projections.append(last := numpy.outer(blocks[-1], blocks[-1]) / (blocks[-1] @ blocks[-1]))
        blocks = [x + last @ (y - x) for x, y in pairwise(blocks)]
    mirror = blocks[0] - [1, 0, 0]
    blocks = [numpy.eye(3) - 2 * numpy.outer(mirror, mirror) / (mirror @ mirror)]
    for each in reversed(projections):
        moved = [each @ x for x in blocks]
        blocks = [a - b + c for a, b, c in zip([*blocks, 0], [*moved, 0], [0, *moved], strict=True)]
    return numpy.vstack([each[:2] for each in blocks]).T
