"""The nine modes as linear maps on arrays, so that they carry radii and can be transposed."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy
from numpy.typing import NDArray

from .enclosure import Array, Radius, peak

Term = tuple[NDArray[Any], NDArray[Any] | None]  # a sample for each place, and its weight unless that is 1


@dataclass(frozen=True, eq=False)
class Continuation:
    """Each place of the continued signal is a sum of weighted samples, one from each term."""

    size: int
    terms: tuple[Term, ...]

    @cached_property
    def gain(self) -> float:
        """The largest sum of the moduli of the weights of one place."""
        return 1.0 if len(self.terms) == 1 else peak(self._sum(numpy.ones(self.size), True))

    def of(self, rows: Array) -> Array:
        """The continued rows."""
        return self._sum(rows)

    def of_radius(self, radius: Radius) -> Radius:
        """The radii of the continued rows. One for all stays so, unless the mode extrapolates."""
        if not isinstance(radius, float):
            return self._sum(radius, True)
        return (
            radius if len(self.terms) == 1 or not radius else self._sum(numpy.full(self.size, radius), True)
        )

    def folded(self, continued: Array, in_moduli: bool = False) -> Array:
        """The transpose of `of`, on one row: each place is added to the samples that it came from."""
        total = numpy.zeros(self.size)
        for places, weights in self.terms:
            factors = 1 if weights is None else abs(weights) if in_moduli else weights
            total += numpy.bincount(places, continued * factors, self.size)
        return total

    def _sum(self, rows: Array, in_moduli: bool = False) -> Array:
        total = None
        for places, weights in self.terms:
            part = rows.take(places, -1)
            if weights is not None:
                part *= abs(weights) if in_moduli else weights
            total = part if total is None else total + part
        assert total is not None
        return total


@lru_cache(maxsize=256)
def continuation(mode: str, size: int, first: int, stop: int) -> Continuation:
    """Of a signal of this size to the places from `first` to `stop` - 1."""
    return Continuation(size, _terms(mode, size, numpy.arange(first, stop)))


def _terms(mode: str, size: int, places: NDArray[Any]) -> tuple[Term, ...]:
    last = size - 1
    if mode in ("periodic", "periodization"):
        return ((numpy.minimum(places % (size + size % 2 * (mode == "periodization")), last), None),)
    if mode in ("symmetric", "antisymmetric"):
        phase = places % (2 * size)
        signs = None if mode == "symmetric" else numpy.where(phase < size, 1.0, -1.0)
        return ((numpy.minimum(phase, 2 * size - 1 - phase), signs),)
    if mode in ("reflect", "antireflect"):
        turns, phase = numpy.divmod(places, 2 * last)
        mirrored, is_mirrored, zeros = numpy.minimum(phase, 2 * last - phase), phase > last, 0 * places
        if mode == "reflect":
            return ((mirrored, None),)
        # Two point reflections make a translation. The last sample of a period is kept as it is.
        drift = 2.0 * turns
        return (mirrored, 1 - 2.0 * is_mirrored), (zeros + last, drift + 2 * is_mirrored), (zeros, -drift)
    nearest = numpy.minimum(numpy.maximum(places, 0), last)
    if mode == "zero":
        return ((nearest, 1.0 * (nearest == places)),)
    if mode == "constant" or not last:
        return ((nearest, None),)
    distance = abs(places - nearest)
    return (nearest, 1.0 + distance), (numpy.where(places < 0, 1, last - 1), -1.0 * distance)
