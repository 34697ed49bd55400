"""One level of the transform on an interval, where edge functions take the place of a mode."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy
from flint import arb

from ..algebra.dense import Matrix, inverse, matrix, stacked
from ..algebra.fields import RATIONALS, Balls, Element, Field
from ..algebra.linear import solve
from ..errors import InputError
from ..interval import IntervalWavelets
from ..interval.algorithm import moved_matrix
from .given import Array, member
from .knots import Knots

Line = list[Element]

_NO_BASIS = "the rows of this bank are not proved to be a basis, so it has no analysis"


class IntervalStep(ABC):
    """With the interface of `Step`. The two bands may differ in length."""

    dimension = multiplicity = 1
    channels = 2

    def __init__(self, own_field: Field, bits: int, normalise: bool) -> None:
        self.field, self.normalise = Balls(bits) if normalise else own_field, normalise

    def element(self, value: Any) -> Element:
        return member(self.field, value)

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

    def __init__(self, wavelets: IntervalWavelets, field: Field, bits: int, normalise: bool) -> None:
        super().__init__(field, bits, normalise)
        self._wavelets = wavelets

    def deepest(self, shape: Sequence[int]) -> int:
        return max(min(map(self._wavelets.max_level, shape)), 1)  # so that a wrong length is refused

    def _analysed(self, signal: Line) -> list[Line]:
        return self._wavelets.wavedec(signal, precondition=False, normalise=self.normalise)

    def _synthesised(self, coarse: Line, detail: Line) -> Line:
        return self._wavelets.waverec([coarse, detail], precondition=False, normalise=self.normalise)


class MatrixStep(IntervalStep):
    """Banks that each serve one length. Analysis inverts their rows, so it needs no dual."""

    def __init__(self, levels: Knots, field: Field, bits: int, normalise: bool) -> None:
        super().__init__(field, bits, normalise)
        self._levels = levels
        self._matrices: dict[tuple[int, int], Matrix] = {}

    def deepest(self, shape: Sequence[int]) -> int:
        sizes = self._levels.sizes
        return max(sum(size < min(shape) for size in sizes), 1)  # so that a wrong length is refused

    def _rows(self, size: int) -> Matrix:
        bank = self._levels.bank(size)
        return stacked(bank.field, [bank.scaling, bank.wavelets])

    def _matrix(self, size: int, power: int) -> Matrix:
        """The synthesis for the power 1, and the analysis for -1."""
        if (size, power) not in self._matrices:
            bank, rows = self._levels.bank(size), self._rows(size)
            own = rows if power > 0 else self._inverse(bank.field, rows) if rows.nrows() == size else None
            if own is None:
                raise InputError(_NO_BASIS)
            if self.field != bank.field:
                own = moved_matrix(self.field, own)
            self._matrices[size, power] = own * arb(bank.channels).rsqrt() ** power if self.normalise else own
        return self._matrices[size, power]

    def _inverse(self, field: Field, rows: Matrix) -> Matrix | None:
        """Exact rows whose results are to be balls are inverted in balls, if twice the bits are enough."""
        if field.exact and isinstance(self.field, Balls):
            wide = Balls(2 * self.field.bits)
            with wide.working():
                balls = inverse(wide, moved_matrix(wide, rows))
                if balls is not None and all(x.rad() * 2**self.field.bits < 1 for x in balls.entries()):
                    return balls
        with field.working():
            return inverse(field, rows)

    def _analysed(self, signal: Line) -> list[Line]:
        size, sizes = len(signal), self._levels.sizes
        if size not in sizes[:-1]:
            lengths = ", ".join(map(str, sizes[:-1]))
            raise InputError(f"this bank has {self._depth}, for {lengths} samples, and not for {size}")
        coefficients, count = self._coefficients(signal), sizes[sizes.index(size) + 1]
        return [coefficients[:count], coefficients[count:]]

    def _coefficients(self, signal: Line) -> Line:
        """Solving is much faster than a rational inverse, whose entries are long."""
        size = len(signal)
        if self.field != RATIONALS:
            return list((matrix(self.field, [signal]) * self._matrix(size, -1)).entries())
        rows = self._rows(size)
        solution = solve(RATIONALS, rows.transpose().tolist(), signal) if rows.nrows() == size else None
        if solution is None:
            raise InputError(_NO_BASIS)
        return solution

    def _synthesised(self, coarse: Line, detail: Line) -> Line:
        pairs, given = list(pairwise(self._levels.sizes)), (len(coarse), len(detail))
        size = next((fine for fine, count in pairs if count == len(coarse)), None)
        if size is None or self._levels.bank(size).wavelets.nrows() != len(detail):
            due = ", ".join(str((count, fine - count)) for fine, count in pairs)
            raise InputError(f"this bank has {self._depth}, with bands of the lengths {due}, not {given}")
        return list((matrix(self.field, [coarse + detail]) * self._matrix(size, 1)).entries())

    @property
    def _depth(self) -> str:
        return "one level" if self._levels.depth == 1 else f"{self._levels.depth} levels"


def _column(values: Line) -> Array:
    return numpy.fromiter(values, dtype=object).reshape(-1, 1)
