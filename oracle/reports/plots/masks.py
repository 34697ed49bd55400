"""Masks in floating point. They are drawn, and decide nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy

from ....reference.algebra.dense import Matrix
from ....reference.algebra.fields import Element, Field
from ....reference.algebra.matrix import LaurentMatrix
from .charts import Array

BITS = 64


def as_float(field: Field, value: Element) -> float:
    """An element of the field as a float."""
    return float(field.enclose(value, BITS))


def rows_of(field: Field, matrix: Matrix) -> Array:
    """An exact matrix as an array of floats, in which zeros stay exact."""
    return numpy.array(
        [[0.0 if field.is_zero(x) else as_float(field, x) for x in row] for row in matrix.tolist()]
    )


@dataclass(frozen=True, eq=False)
class FloatMask:
    """`taps` has one axis for each variable, and then the two of a matrix tap."""

    taps: Array
    offset: tuple[int, ...]

    @classmethod
    def of(cls, matrix: LaurentMatrix) -> "FloatMask":
        low, high = matrix.box()
        taps = numpy.zeros((*(numpy.subtract(high, low) + 1), *matrix.shape))
        for row, column in numpy.ndindex(matrix.shape):
            for power, tap in matrix[row, column].terms.items():
                index = (*(k - first for k, first in zip(power, low, strict=True)), row, column)
                taps[index] = as_float(matrix.field, tap)
        return cls(taps, low)

    @classmethod
    def scalar(cls, taps: Sequence[float] | Array, offset: int = 0) -> "FloatMask":
        return cls(numpy.reshape(taps, (-1, 1, 1)).astype(float), (offset,))

    @property
    def dimension(self) -> int:
        return len(self.offset)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.taps.shape[:-2])

    @property
    def multiplicity(self) -> int:
        return int(self.taps.shape[-1])

    @property
    def total(self) -> Array:
        return numpy.asarray(self.taps.sum(axis=tuple(range(self.dimension))))

    @property
    def gain_at_zero(self) -> float:
        """The real part of the largest eigenvalue of the taps' sum."""
        return float(max(numpy.linalg.eigvals(self.total), key=abs).real)

    def __mul__(self, factor: float) -> "FloatMask":
        return replace(self, taps=self.taps * factor)

    def gain(self, steps: int) -> Array:
        """The modulus of a scalar symbol in one variable, at steps + 1 frequencies from 0 to pi."""
        stride = -(-len(self.taps) // (2 * steps))
        return numpy.asarray(abs(numpy.fft.rfft(self.taps[:, 0, 0], 2 * steps * stride)[::stride]))
