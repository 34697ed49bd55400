"""The filters of a complex table in floats, each turned into a lowpass."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy
from flint import fmpq
from numpy.typing import NDArray

from ...kernel.tolerance import Accuracy
from ...model.forms.complex_taps import floats_of
from ...model.table import Filter
from ..shape import LEAST_SLACK, MOST_SLACK, log2

Taps: TypeAlias = NDArray[numpy.complex128]


def alternated(taps: Taps) -> Taps:
    return taps * (-1) ** (numpy.arange(len(taps)) % 2)


def core_of(taps: Taps) -> slice:
    """From the first tap that is not 0 to the last."""
    places = numpy.flatnonzero(taps)
    return slice(int(places[0]), int(places[-1]) + 1)


@dataclass(frozen=True, eq=False)
class ComplexList:
    number: int  # in the table
    given: Filter
    rooms: list[fmpq]  # the tolerance of each part
    values: Taps  # over its largest part

    @classmethod
    def of(cls, number: int, given: Filter, accuracy: Accuracy) -> "ComplexList":
        rooms = accuracy.for_filter(given).before_matching(given.taps)
        return cls(number, given, rooms, numpy.array(floats_of(given)))

    @cached_property
    def largest(self) -> fmpq:
        return max(abs(tap.value) for tap in self.given.taps)

    @property
    def log_unit(self) -> float:
        """Of the number that the value 1 stands for, with the common factor, to the base 2."""
        return log2(self.largest) + log2(self.given.factor_square) / 2

    @cached_property
    def slack(self) -> float:
        """How far a part of `values` may be from one that it agrees with."""
        return min(max(float(min(max(self.rooms) / self.largest, fmpq(1))), LEAST_SLACK), MOST_SLACK)

    @cached_property
    def is_high(self) -> bool:
        """By its gains. A label decides where those are alike, as they may be after a slip."""
        at_zero, at_pi = abs(self.values.sum()), abs(alternated(self.values).sum())
        if self.given.band and not math.isclose(min(at_zero, at_pi), 0, abs_tol=max(at_zero, at_pi) / 1.9):
            return self.given.band == "hi"
        return bool(at_pi > at_zero)

    @cached_property
    def lowpass(self) -> Taps:
        """Without the zeros at its ends."""
        return (alternated(self.values) if self.is_high else self.values)[core_of(self.values)]

    @cached_property
    def may_be_the_other_band(self) -> bool:
        """Whether a slip may have made a lowpass look like a highpass, or the other way round."""
        return bool(abs(alternated(self.lowpass).sum()) > abs(self.lowpass.sum()) / 100)
