"""Bounds the error of every tap, in exact arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ..model.table import Filter, Number
from ..search.scalar.overlay import Placement
from ..search.scalar.scales import Scale
from ..search.scalar.target import Mask
from .tolerance import COARSEST, Accuracy

ABSENT = Number(fmpq(), "")


class Tap(NamedTuple):
    """`distance` is |found - exact|, and the true error is within `radius` of that.

    So is the true tap of `exact`, but for a formula that equals it: that has its own approximation here.
    """

    position: int  # in the user's list; beyond its ends, `found` is ABSENT
    found: Number
    exact: fmpq
    radius: fmpq
    distance: fmpq
    tolerance: fmpq

    @property
    def error(self) -> fmpq:
        """An upper bound."""
        return self.distance + self.radius

    @property
    def is_within(self) -> bool:
        return self.distance + self.radius <= self.tolerance

    @property
    def is_off(self) -> bool:
        return self.distance - self.radius > self.tolerance


@dataclass(frozen=True, eq=False)
class Measured:
    filter: Filter
    mask: Mask
    placement: Placement
    scale: Scale
    taps: Sequence[Tap]
    largest: fmpq  # exact tap

    @property
    def is_coarse(self) -> bool:
        return max(tap.tolerance for tap in self.taps) > COARSEST * self.largest


def measure(found: Filter, mask: Mask, placement: Placement, scale: Scale, accuracy: Accuracy) -> Measured:
    span = placement.span(mask, len(found.taps))
    numbers = [ABSENT] * -span.start + list(found.taps) + [ABSENT] * (span.stop - len(found.taps))
    exact, radii = [fmpq()] * len(span), [fmpq()] * len(span)
    scaled = mask.scaled(scale.square)
    for k, centre, radius in zip(mask.indices, scaled.centres, scaled.radii, strict=True):
        place = placement.position(k) - span.start
        exact[place], radii[place] = centre if placement.sign_at(k) > 0 else -centre, radius
    for place, number in enumerate(numbers):
        if number.formula:
            k = placement.index(span[place])
            if not scale.is_fitted and mask.has_tap(
                k, number.formula.exact * placement.sign_at(k), scale.square
            ):
                exact[place], radii[place] = number.value, fmpq()
            else:
                radii[place] += number.radius
    distances = [abs(number.value - x) for number, x in zip(numbers, exact, strict=True)]
    # A fitted scale is itself an estimate, so only a perfect fit makes its taps exact numbers.
    is_rational = not any(radii) and not (scale.is_fitted and any(distances))
    tolerances = accuracy.for_filter(found).against(numbers, exact, is_rational, mask.is_definite)
    taps = list(map(Tap, span, numbers, exact, radii, distances, tolerances))
    return Measured(found, mask, placement, scale, taps, max(map(abs, exact)))
