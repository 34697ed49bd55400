"""The stationary transform and MODWT: nothing is dropped, and the filters are spread out at each level."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy

from ...model.conformance import BandConvention, TransformConvention
from .banks import norm
from .convention_text import described, standard
from .enclosure import Array, Enclosure, correlated, peak
from .linear import Linear


@dataclass(frozen=True, eq=False)
class Undecimated(Linear):
    """c[n] = sum over j of f[j] x[(n + p - 2^depth j) mod N], where p is `phase(band, depth)`.

    The inverse is the mean over both ways of keeping every second coefficient. The filters are as they are
    applied, and the convention's paddings count for nothing.
    """

    # The phase doubles from level to level. A library that centres its filters moves it besides: at the
    # second level by `lag`, and later by twice as much each time, or by that and `lag` again.
    lag: int = 0
    lag_repeats: bool = False
    takes_any_length: bool = False  # or else only those that 2^level divides
    finest_first: bool = False  # the bands come as in Percival and Walden (2000): finest detail to approx

    @property
    def description(self) -> str:
        lengths = "any length" if self.takes_any_length else "lengths that 2^level divides"
        return f"undecimated, on {lengths}; " + ("; ".join(self._differences()) or "as PyWavelets' swt")

    def _differences(self) -> Iterator[str]:
        approx, detail = (replace(band, padding=1) for band in self.convention.bands)
        plain = TransformConvention(self.length, self.convention.reversed, approx, detail)
        if plain == modwt_convention(self.length):
            yield "as Percival and Walden's MODWT"
        elif plain != standard(self.length, "periodization"):
            yield described(plain, "periodization") + ", as MODWT is" * (approx.scale == detail.scale == -1)
        if self.lag:
            growth = "2^(j-1) - 1" if self.lag_repeats else "2^(j-2)"
            yield f"from level j = 2 on, the phase is moved by {self.lag} times {growth}"
        if self.finest_first:
            yield "the bands come from the finest detail to the approximation"

    def phase(self, band: BandConvention, depth: int) -> int:
        """The place, relative to a coefficient, of the sample that tap 0 of PyWavelets' filter meets."""
        return (band.phase << depth) + self.lag * ((1 << depth) - 1 if self.lag_repeats else 1 << depth >> 1)

    def takes(self, size: int, depth: int) -> bool:
        return self.takes_any_length or size % (2 << depth) == 0

    def may_refuse(self, size: int, level: int) -> bool:
        return size % (1 << level) != 0

    def counts(self, size: int) -> tuple[int, int]:
        return size, size

    def split(self, signal: Enclosure, depth: int) -> tuple[Enclosure, Enclosure]:
        radius, largest = peak(signal.radius), signal.size
        approx, detail = (
            Enclosure(
                _circular(signal.middle, taps, self.phase(band, depth) - (self.length - 1 << depth), depth),
                weight * radius + self.noise(weight * largest),
            )
            for band, taps, weight in zip(
                self.convention.bands, self.filters.analysis, self.filters.analysis_norms, strict=True
            )
        )
        return approx, detail

    def merge(self, approx: Enclosure, detail: Enclosure, size: int, depth: int) -> Enclosure:
        return self._spread((approx, detail), [taps / 2 for taps in self.filters.synthesis], depth)

    def transposed(self, approx: Enclosure, detail: Enclosure, size: int) -> Enclosure:
        return self._spread((approx, detail), list(self.filters.analysis), 0)

    def _spread(self, bands: tuple[Enclosure, Enclosure], filters: list[Array], depth: int) -> Enclosure:
        total, radius, largest = numpy.zeros(bands[0].middle.shape), 0.0, 0.0
        for band, rule, taps in zip(bands, self.convention.bands, filters, strict=True):
            total += _circular(band.middle, taps[::-1], -self.phase(rule, depth), depth)
            weight = norm(taps)
            radius, largest = radius + weight * peak(band.radius), largest + weight * band.size
        return Enclosure(total, radius + self.noise(largest))


def modwt_convention(length: int) -> TransformConvention:
    """Percival and Walden's: causal, with PyWavelets' synthesis filters over sqrt 2."""
    band = BandConvention(0, 1, 1, -1)
    return TransformConvention(length, True, band, band)


def _circular(rows: Array, taps: Array, start: int, depth: int) -> Array:
    """Value n of each row is the sum of taps[j] rows[(n + start + 2^depth j) mod N]."""
    size = rows.shape[-1]
    step = (1 << depth) % size or size
    count = -(-size // step)
    places = numpy.arange(step)[:, None] + step * numpy.arange(count + len(taps) - 1) + start % size
    sums = correlated(rows.take(places % size, -1), taps, 0, count)
    return sums.swapaxes(-1, -2).reshape(*rows.shape[:-1], -1)[..., :size]
