"""One level of the transform on an interval, where edge functions take the place of a mode."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy
from flint import arb

from ..algebra.dense import Matrix, inverse, matrix, stacked
from ..algebra.fields import Balls, Element, Field
from ..errors import InputError
from ..interval import IntervalWavelets
from ..interval.algorithm import moved
from ..interval_bank import IntervalBank
from .step import Array

Line = list[Element]


class IntervalStep(ABC):
    """With the interface of `Step`. The two bands may differ in length."""

    dimension = multiplicity = 1
    channels = 2

    def __init__(self, own_field: Field, bits: int, normalise: bool) -> None:
        self.field, self.normalise = Balls(bits) if normalise else own_field, normalise

    def element(self, value: Any) -> Element:
        return self.field.element(value)

    def band_size(self, size: int) -> int:
        """The mean length of the two bands, rounded up."""
        return (size + 1) // 2

    def forward(self, data: Array) -> list[Array]:
        with self.field.working():
            return list(map(_column, self._analysed(list(data.flat))))

    def inverse(self, bands: Sequence[Array]) -> Array:
        with self.field.working():
            return _column(self._synthesised(*(list(band.flat) for band in bands)))

    def aligned(self, coarse: Array, details: Sequence[Array], is_coarsest: bool) -> list[Array]:
        """Nothing is trimmed, and `inverse` refuses lengths that do not go together."""
        return [coarse, *details]

    @abstractmethod
    def deepest(self, shape: Sequence[int]) -> int: ...

    @abstractmethod
    def _analysed(self, signal: Line) -> list[Line]: ...

    @abstractmethod
    def _synthesised(self, coarse: Line, detail: Line) -> Line: ...


class EdgeStep(IntervalStep):
    """Two edges, with as many interior rows between them as the signal needs."""

    def __init__(self, wavelets: IntervalWavelets, bits: int, normalise: bool) -> None:
        super().__init__(wavelets.edge().field, bits, normalise)
        self._wavelets = wavelets

    def deepest(self, shape: Sequence[int]) -> int:
        return max(min(map(self._wavelets.max_level, shape)), 1)  # so that a wrong length is refused

    def _analysed(self, signal: Line) -> list[Line]:
        return self._wavelets.wavedec(signal, precondition=False, normalise=self.normalise)

    def _synthesised(self, coarse: Line, detail: Line) -> Line:
        return self._wavelets.waverec([coarse, detail], precondition=False, normalise=self.normalise)


class MatrixStep(IntervalStep):
    """A bank for one length. Analysis inverts its rows, so it needs no dual."""

    def __init__(self, bank: IntervalBank, bits: int, normalise: bool) -> None:
        if bank.neighbours is not None:
            raise InputError("one edge makes no transform: leave out edge, or give a whole interval")
        super().__init__(bank.field, bits, normalise)
        self._bank, self._rows = bank, stacked(bank.field, [bank.scaling, bank.wavelets])

    def deepest(self, shape: Sequence[int]) -> int:
        return 1

    @cached_property
    def _synthesis(self) -> Matrix:
        return self._scaled(self._rows, -1)

    @cached_property
    def _analysis(self) -> Matrix:
        field, rows = self._bank.field, self._rows
        with field.working():
            undone = inverse(field, rows) if rows.nrows() == rows.ncols() else None
        if undone is None:
            raise InputError("the rows of this bank are not proved to be a basis, so it has no analysis")
        return self._scaled(undone, 1)

    def _scaled(self, rows: Matrix, power: int) -> Matrix:
        if not self.normalise:
            return rows
        balls = matrix(self.field, [[moved(self.field, x) for x in row] for row in rows.tolist()])
        return balls * arb(self._bank.channels).sqrt() ** power

    def _analysed(self, signal: Line) -> list[Line]:
        count, size = self._bank.scaling.nrows(), self._bank.scaling.ncols()
        if len(signal) != size:
            raise InputError(f"this bank has one level, for {size} samples, and not for {len(signal)}")
        coefficients = (matrix(self.field, [signal]) * self._analysis).entries()
        return [coefficients[:count], coefficients[count:]]

    def _synthesised(self, coarse: Line, detail: Line) -> Line:
        due, given = (self._bank.scaling.nrows(), self._bank.wavelets.nrows()), (len(coarse), len(detail))
        if given != due:
            raise InputError(f"this bank has one level, with bands of the lengths {due}, not {given}")
        return list((matrix(self.field, [coarse + detail]) * self._synthesis).entries())


def _column(values: Line) -> Array:
    return numpy.fromiter(values, dtype=object).reshape(-1, 1)
