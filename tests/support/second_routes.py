"""Hilbert pairs, interpolating masks and quincunx pairs, in mpmath and numpy alone."""

import mpmath
import numpy


def _times(one, other):
    return [
        mpmath.fsum(x * other[n - k] for k, x in enumerate(one) if 0 <= n - k < len(other))
        for n in range(len(one) + len(other) - 1)
    ]


def hilbert_pair(zeros, degree, roots=""):
    """Both lowpasses, with the sum sqrt 2. The allpass is Thiran's, and R solves all halfband equations."""
    half = mpmath.mpf(1) / 2
    allpass = [
        (-1) ** n * mpmath.binomial(degree, n) * mpmath.rf(half - degree, n) / mpmath.rf(half + 1, n)
        for n in range(degree + 1)
    ]
    spline, size = [mpmath.binomial(zeros, n) for n in range(zeros + 1)], 2 * (zeros + degree) - 1
    square = _times(_times(spline, spline), _times(allpass, allpass[::-1]))
    rows = [
        [square[n - k] if 0 <= n - k < len(square) else 0 for k in range(size)] for n in range(1, 2 * size, 2)
    ]
    rest = mpmath.lu_solve(mpmath.matrix(rows), mpmath.matrix([int(n == size // 2) for n in range(size)]))
    found = mpmath.polyroots(list(rest), maxsteps=500, extraprec=400) if size > 1 else []
    inside = sorted(
        (x for x in found if abs(x) < 1 and mpmath.im(x) >= 0), key=lambda x: (mpmath.arg(x), -abs(x))
    )
    common = spline
    for root, letter in zip(inside, roots or "i" * len(inside), strict=True):
        factor = [1, -2 * root.real, abs(root) ** 2] if mpmath.im(root) else [1, -root]
        common = _times(common, factor[:: 1 if letter == "i" else -1])
    trees = _times(common, allpass), _times(common, allpass[::-1])
    return [[x * mpmath.sqrt(2) / mpmath.fsum(taps) for x in taps] for taps in trees]


def delay_defect(one, other, delay=0.5):
    """On a fine grid."""
    w = numpy.linspace(0, numpy.pi, 20_001)
    h, g = (numpy.polyval(numpy.array(x, float)[::-1], numpy.exp(-1j * w)) for x in (one, other))
    return min(abs(g - numpy.exp(1j * w * x) * h).max() for x in (delay, -delay))


def halfband(points):
    """The mask 2 (1 - y)^N P_N(y) of Daubechies (1988), for y = sin^2(w/2) and N = points/2."""
    order, total = points // 2, [0] * (2 * points - 1)
    for k in range(order):
        term = [2 * mpmath.binomial(order - 1 + k, k)]
        for factor in [[0.25, 0.5, 0.25]] * order + [[-0.25, 0.5, -0.25]] * k:
            term = _times(term, factor)
        for n, x in enumerate(term, order - 1 - k):
            total[n] += x
    return total


def response(mask, first, second):
    """Of a square mask about its middle, which is symmetric."""
    middle = len(mask) // 2
    return mpmath.fsum(
        x * mpmath.cos((i - middle) * first + (j - middle) * second)
        for i, row in enumerate(mask)
        for j, x in enumerate(row)
    )
