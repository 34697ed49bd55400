"""Scaling functions and wavelets, as their means over small cells.

Means refine as values do. Unlike values, they exist where a function jumps, or is only a distribution.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy

from .charts import Array
from .masks import FloatMask

MOST_ROUNDS = 200
SETTLED = 1e-6
# Along each axis, by the number of variables.
LEAST_CELLS = {1: 1000, 2: 100, 3: 24}
LEAST_CELLS_PER_UNIT = 16
MOST_CELLS = 200_000
LARGEST = 1e150


@dataclass(frozen=True, eq=False)
class Means:
    """`values[k]` holds each function's mean over the cell (start + k + [0, 1]^d) / cells."""

    values: Array
    start: Array
    cells: int
    is_limit: bool = True  # else these are the first steps of a cascade that diverges

    def centres(self, axis: int = 0) -> Array:
        return numpy.asarray((self.start[axis] + 0.5 + numpy.arange(self.values.shape[axis])) / self.cells)

    def ends(self, axis: int = 0) -> tuple[float, float]:
        return self.start[axis] / self.cells, (self.start[axis] + self.values.shape[axis]) / self.cells


def functions(side: Sequence[FloatMask], dilation: int, dual_to: FloatMask | None = None) -> list[Means]:
    """The functions of a lowpass and its highpasses, in any common scale; none if they overflow."""
    if not all(_is_drawable(mask, dilation) for mask in side) or min(side[0].shape) < 2:
        return []
    with numpy.errstate(all="ignore"):
        factor = numpy.divide(dilation ** side[0].dimension, side[0].gain_at_zero)
        masks = [mask * factor for mask in side]
        if not all(_is_drawable(mask, dilation) for mask in masks):
            return []
        means = unit_means(masks[0], dilation, dual_to)
        width = max(max(masks[0].shape) - 1, *(max(mask.shape) / 3 for mask in masks)) / (dilation - 1)
        least = max(LEAST_CELLS[masks[0].dimension] / width, LEAST_CELLS_PER_UNIT * (masks[0].dimension == 1))
        while means.cells * dilation * math.sqrt(dilation / 2) < least:  # a large step would overshoot
            means = refined(masks[0], means, dilation)
        found = [refined(mask, means, dilation) for mask in masks]
    return found if all(abs(each.values).max() < LARGEST for each in found) else []


def _is_drawable(mask: FloatMask, dilation: int) -> bool:
    cells = math.prod(size + 2 * dilation for size in mask.shape)
    return mask.dimension in LEAST_CELLS and cells < MOST_CELLS and bool(abs(mask.taps).max() < LARGEST)


def refined(mask: FloatMask, means: Means, dilation: int) -> Means:
    """The means of sum P_k f(dilation x - k), on cells that are smaller by the dilation."""
    axes = tuple(range(mask.dimension))
    spread = numpy.zeros((*((n - 1) * means.cells + 1 for n in mask.shape), *mask.taps.shape[-2:]))
    spread[(slice(None, None, means.cells),) * mask.dimension] = mask.taps
    shape = [spread.shape[axis] + means.values.shape[axis] - 1 for axis in axes]
    left, right = (numpy.fft.rfftn(each, shape, axes) for each in (spread, means.values))
    values = numpy.fft.irfftn(numpy.einsum("...ij,...j->...i", left, right), shape, axes)
    start = means.start + numpy.multiply(mask.offset, means.cells)
    return Means(values, start, means.cells * dilation, means.is_limit)


def unit_means(lowpass: FloatMask, dilation: int, dual_to: FloatMask | None = None) -> Means:
    """Over the cells of the integer grid: the fixed point of refining, and then merging cells again."""
    first = numpy.array(lowpass.offset)
    start = first // (dilation - 1)
    shape = numpy.maximum(-(-(first + lowpass.shape - 1) // (dilation - 1)) - start, 1)
    integral = _integral(lowpass, dilation, dual_to)
    values = numpy.broadcast_to(integral / math.prod(shape), (*shape, len(integral)))
    for _ in range(MOST_ROUNDS):
        finer = refined(lowpass, Means(values, start, 1), dilation)
        before = finer.start - dilation * start
        after = dilation * shape - before - finer.values.shape[:-1]
        padded = numpy.pad(finer.values, [*zip(before, after, strict=True), (0, 0)])
        blocks = padded.reshape(*(n for size in shape for n in (size, dilation)), -1)
        previous, values = values, blocks.mean(axis=tuple(range(1, 2 * len(shape), 2)))
        if abs(values - previous).max() < SETTLED * abs(integral).max():
            return Means(values, start, 1)
    return Means(integral.reshape(*[1] * len(shape), -1), start + shape // 2, 1, is_limit=False)


def _integral(lowpass: FloatMask, dilation: int, dual_to: FloatMask | None) -> Array:
    """Of the scaling functions, which are made orthonormal or dual, or else a partition of unity."""
    channels = dilation**lowpass.dimension
    right, left = (_eigenvector(total, channels) for total in (lowpass.total, lowpass.total.T))
    rows = numpy.moveaxis(lowpass.taps, -2, 0).reshape(len(right), -1)
    if dual_to is not None:
        left = _integral(dual_to, dilation, None)
    elif numpy.allclose(rows @ rows.T / channels, numpy.eye(len(right)), atol=0.05):
        left = left / numpy.linalg.norm(left)
    return numpy.asarray(right / (left @ right))


def _eigenvector(matrix: Array, value: float) -> Array:
    """Its largest modulus is 1, and its first entry that is not 0 is positive."""
    vector = numpy.linalg.svd(matrix - value * numpy.eye(len(matrix)))[2][-1]
    return numpy.asarray(vector / abs(vector).max() * numpy.sign(vector[abs(vector) > SETTLED][0]))
