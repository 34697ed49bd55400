"""The transform on an interval, at several levels. Arithmetic runs at the caller's precision."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul

from ..algebra.dense import Matrix, matrix
from ..algebra.fields import Element, Field
from ..errors import InputError
from .algorithm import moved_matrix
from .whole import Interval

Signal = list[Element]


@dataclass(frozen=True)
class Cascade:
    """Analysis multiplies by `gain`, and synthesis by 1 / (2 gain)."""

    interval: Interval
    field: Field
    gain: Element

    def analyse(self, signal: Signal, levels: int) -> list[Signal]:
        coarsest, details = self.interval.cells_for(len(signal), levels), list[Signal]()
        for level in reversed(range(levels)):
            signal, detail = (
                [sum(map(mul, taps, signal[start : start + len(taps)])) * self.gain for start, taps in rows]
                for rows in self.interval.rows(-1, coarsest << level, self.field)
            )
            details.insert(0, detail)
        return [signal, *details]

    def synthesise(self, signal: Signal, details: Sequence[Signal]) -> Signal:
        for detail in details:
            cells = self.interval.cells_for(len(signal) + len(detail))
            if len(detail) != cells:
                raise InputError(f"{len(signal)} coarse coefficients do not go with {len(detail)} details")
            scaling, wavelets = self.interval.rows(0, cells, self.field)
            fine = [self.field.element(0)] * (len(signal) + cells)
            for (start, taps), coefficient in zip(scaling + wavelets, signal + detail, strict=True):
                weight = coefficient / (2 * self.gain)
                for column, tap in enumerate(taps, start):
                    fine[column] += weight * tap
            signal = fine
        return signal

    def conditioned(self, signal: Signal, undo: bool = False) -> Signal:
        """Replaces the samples beside each boundary by the coefficients of the edge functions."""
        for edge in (self.interval.left, self.interval.right):
            side = edge.sides[0]
            weights = require_preconditioner(side.postconditioner if undo else side.preconditioner)
            weights = moved_matrix(self.field, weights)
            near = matrix(self.field, [signal[: edge.count]]) * weights
            signal = [*near.entries(), *signal[edge.count :]][::-1]
        return signal


def require_preconditioner(weights: Matrix) -> Matrix:
    if weights is None:
        raise InputError("the last columns of this T are singular, so it has no preconditioner")
    return weights
