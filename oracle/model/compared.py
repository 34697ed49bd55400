"""A table beside an exact bank, in plain rationals, which unlike balls can pass between processes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from .placement import Placement
from .table import Number

ABSENT = Number(fmpq(), "")


class Tap(NamedTuple):
    """`distance` is |found - exact|, and the true error is within `radius` of that.

    So is the true tap of `exact`, but for a formula that equals it: that has its own approximation here.
    """

    position: int  # counted from the first number of the list; where it has none, `found` is ABSENT
    found: Number
    exact: fmpq
    radius: fmpq
    distance: fmpq
    tolerance: fmpq

    @property
    def is_absent(self) -> bool:
        return not self.found.text

    @property
    def error(self) -> fmpq:
        """An upper bound."""
        return self.distance + self.radius

    @property
    def is_within(self) -> bool:
        return self.distance + self.radius <= self.tolerance

    @property
    def is_off(self) -> bool:
        return self.distance > self.tolerance and self.distance - self.radius > self.tolerance


@dataclass(frozen=True, eq=False)
class ComparedFilter:
    """A filter or one of its rows, tap by tap beside the exact one.

    Taps that the table lacks are there too.
    """

    name: str
    taps: Sequence[Tap]
    indices: Sequence[tuple[int, ...]]  # of each tap, as the user counts
    placement: Placement


@dataclass(frozen=True)
class ExactMask:
    """A lowpass of a two-channel bank. Its tap `first` + i is taps[i] * sqrt(square), or very nearly so."""

    first: int
    taps: Sequence[fmpq]
    square: fmpq
    is_exact: bool
    zeros: int  # at pi, at least
    is_symmetric: bool
    solves_the_equations: bool  # which the taps of an infinite filter, cut short, do not
