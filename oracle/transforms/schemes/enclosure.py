"""Arrays that are known to within a radius."""

from typing import Any, NamedTuple, TypeAlias

import numpy
from numpy.typing import NDArray

Array: TypeAlias = NDArray[numpy.float64]
Radius: TypeAlias = float | Array

UNIT = 2.0**-53  # of the arithmetic in which the middles are computed
ANY = float(numpy.finfo(float).max)  # the radius of a value that need only be finite


class Enclosure(NamedTuple):
    """Every result that is right up to its rounding lies within `radius` of `middle`, the exact one too."""

    middle: Array
    radius: Radius = 0.0  # one for all values, or one for each

    @property
    def size(self) -> float:
        """An upper bound on the largest modulus."""
        return peak(self.middle) + peak(self.radius)

    @property
    def tightest(self) -> float:
        """The least radius."""
        return self.radius if isinstance(self.radius, float) else float(self.radius.min())

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.middle, self.radius)

    def part(self, index: Any) -> "Enclosure":
        """The values that numpy picks by this index."""
        radius = self.radius
        return Enclosure(self.middle[index], radius if isinstance(radius, float) else radius[index])

    def swapped(self, axis: int) -> "Enclosure":
        """With this axis and the last exchanged."""
        if axis == self.middle.ndim - 1:
            return self
        radius = self.radius if isinstance(self.radius, float) else self.radius.swapaxes(axis, -1)
        return Enclosure(self.middle.swapaxes(axis, -1), radius)

    def holds(self, values: Array) -> bool:
        """Whether values of the same shape all lie inside. NaN does not."""
        return int(numpy.count_nonzero(abs(values - self.middle) <= self.radius)) == values.size


def peak(values: Radius) -> float:
    """The largest modulus, or 0 if there are no values."""
    if isinstance(values, float):
        return abs(values)
    moduli = abs(values)
    return moduli.item(moduli.argmax()) if moduli.size else 0.0  # on short arrays, max takes twice as long


def correlated(rows: Array, taps: Array, first: int, count: int, step: int = 1) -> Array:
    """Value k of each row is the sum of taps[j] rows[first + step k + j], for k < count."""
    if not count or not rows.size:
        return numpy.zeros((*rows.shape[:-1], count))
    if rows.ndim == 1:
        return numpy.correlate(rows, taps)[first : first + step * count : step]
    rows = numpy.ascontiguousarray(rows)
    shape, width = (*rows.shape[:-1], count, len(taps)), rows.itemsize
    windows = numpy.ndarray(shape, float, rows, first * width, (*rows.strides[:-1], step * width, width))
    sums: Array = numpy.einsum("...j,j->...", windows, taps)
    return sums
