"""Multiwavelet and M-band banks in floats, from the literature and from formulas of their own."""

import numpy

S = 2**0.5
# As Strang and Strela print them, with sum H_k H_k^T = I.
GHM_H = numpy.array(
    [
        [[3 / (5 * S), 4 / 5], [-1 / 20, -3 / (10 * S)]],
        [[3 / (5 * S), 0], [9 / 20, 1 / S]],
        [[0, 0], [9 / 20, -3 / (10 * S)]],
        [[0, 0], [-1 / 20, 0]],
    ]
)
GHM_G = numpy.array(
    [
        [[-1 / 20, -3 / (10 * S)], [1 / (10 * S), 3 / 10]],
        [[9 / 20, -1 / S], [-9 / (10 * S), 0]],
        [[9 / 20, -3 / (10 * S)], [9 / (10 * S), -3 / 10]],
        [[-1 / 20, 0], [-1 / (10 * S), 0]],
    ]
)
_R = 7**0.5
# Chui and Lian's pair on [0, 2].
CL_H = numpy.array([[[2, 2], [-_R, -_R]], [[4, 0], [0, 2]], [[2, -2], [_R, -_R]]]) / (4 * S)
CL_G = numpy.array([[[-2, -2], [1, 1]], [[4, 0], [0, 2 * _R]], [[-2, 2], [-1, 1]]]) / (4 * S)
# The three-band lowpass with two sum rules, of sum sqrt(3).
THREE_BAND = (numpy.array([3, 9, 15, 15, 9, 3]) + 57**0.5 * numpy.array([1, 1, 1, -1, -1, -1])) / (
    18 * 3**0.5
)


def printed(taps, decimals):
    return numpy.vectorize(lambda x: f"{x:.{decimals}f}")(taps).tolist()


def rotation(angle):
    return numpy.array([[numpy.cos(angle), -numpy.sin(angle)], [numpy.sin(angle), numpy.cos(angle)]])


def _as_masks(blocks, dilation, size):
    """From polyphase coefficients to an array indexed by mask, tap, row and column."""
    stacked = numpy.array(blocks).reshape(len(blocks), dilation, size, dilation, size)
    return stacked.transpose(1, 0, 3, 2, 4).reshape(dilation, -1, size, size)


def lattice_bank(dilation, size, degree, seed, rank=1):
    """A random orthonormal bank with the first sum rule."""
    random, width = numpy.random.default_rng(seed), dilation * size
    start = random.normal(size=(width, width))
    start[:, 0] = numpy.arange(width) % size == 0
    constant = numpy.linalg.qr(start)[0].T
    blocks = [constant * numpy.sign(constant[0, 0])]
    for _ in range(degree):
        basis = numpy.linalg.qr(random.normal(size=(width, rank)))[0]
        moved = [block @ basis @ basis.T for block in blocks]
        blocks = [a - b + c for a, b, c in zip([*blocks, 0], [*moved, 0], [0, *moved], strict=True)]
    return _as_masks(blocks, dilation, size)


def biorthogonal_bank(dilation, size, degree, seed):
    """Both sides of a lattice bank after one more lifting step."""
    masks = lattice_bank(dilation, size, degree, seed)
    step = numpy.random.default_rng(seed).normal(size=(size, size)) / 3
    synthesis, analysis = masks.copy(), masks.copy()
    synthesis[0] += step @ masks[1]
    analysis[1] -= step.T @ masks[0]
    return synthesis, analysis


def document(masks, dilation, offsets=None, **more):
    size = numpy.shape(masks[0])[-1] if numpy.ndim(masks[0]) == 3 else 1
    filters = {
        f"q{n}" if n else "p": {"offset": [offsets[n] if offsets else 0], "taps": taps}
        for n, taps in enumerate(masks)
    }
    head = {"format": "wavecert-bank", "version": 1, "dilation": dilation, "dimension": 1}
    return head | {"multiplicity": size, "filters": filters} | more
