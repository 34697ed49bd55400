"""The arithmetic that an implementation works in, and what its rounding may cost.

A sum of F products is off by at most F u |f|_1 max|e| to first order, in any order of summation, where u is
half an ulp of 1 (Higham 2002, section 3.1). The taps are known only through such a sum, the continuation of
the signal may round too, the sum may go through an FFT or a ladder, and the result is printed. So a step may
cost 8 (F + 8) u |f|_1 max|e|.

In 16 bits, that would be most of the result. There the count of roundings is 4 + 2 sqrt(F), which is how
their errors add up on irregular inputs (Higham and Mary 2019).
"""

from dataclasses import dataclass
from math import ceil, sqrt

import numpy

from ....reference.algebra.rounding import DOUBLE, HALF, SINGLE, BinaryFormat
from .enclosure import Array

BFLOAT16 = BinaryFormat("bfloat16", 8, -126, 4)
SHORT_BITS = 16
INTEGER_SCALE = 255  # of the samples between -1 and 1, for an integer transform


@dataclass(frozen=True)
class Precision:
    name: str
    binary: BinaryFormat | None  # None for integers
    digits: int  # the decimal places that taps must have right, unless the caller says
    largest: float  # of the samples that are sent
    doubt: float = 0.0  # a further relative error, where the taps are not known exactly

    @property
    def is_short(self) -> bool:
        return self.binary is not None and self.binary.bits < SHORT_BITS

    def relative(self, length: int) -> float:
        """The relative error that a convolution with a filter of this length may have."""
        return self._roundings(length) * 2.0**-self.binary.bits + self.doubt if self.binary else 0.0

    def absolute(self, length: int) -> float:
        """What underflow may cost it besides."""
        return self._roundings(length) * 2.0**self.binary.min_exponent if self.binary else 0.0

    def _roundings(self, length: int) -> int:
        return 4 + 2 * ceil(sqrt(length)) if self.is_short else 8 * (length + 8)

    def stored(self, values: Array) -> Array:
        """The nearest numbers of this format. For integers, fractions are first scaled to a byte."""
        if self.binary is DOUBLE:
            return values
        if self.binary is None:
            return numpy.rint(numpy.where(abs(values) < 1, values * INTEGER_SCALE, values)) + 0.0
        shift = self.binary.bits - numpy.maximum(numpy.frexp(values)[1], self.binary.min_exponent + 1)
        rounded: Array = numpy.ldexp(numpy.rint(numpy.ldexp(values, shift)), -shift) + 0.0
        return rounded


PRECISIONS = {
    each.name: each
    for each in (
        Precision("double", DOUBLE, 10, 2.0**64),
        Precision("single", SINGLE, 5, 2.0**64),
        Precision("half", HALF, 3, 2.0**6),
        Precision("bfloat16", BFLOAT16, 2, 2.0**64),
        Precision("integer", None, 10, 2.0**20),
    )
}
