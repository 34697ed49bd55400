"""The ordinary transform: continue the signal, filter it, and keep every second value."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy

from ....reference.transform.modes import shortest_signal
from .banks import norm, support
from .continuation import Continuation, continuation
from .convention_text import described
from .enclosure import Array, Enclosure, Radius, correlated, peak
from .linear import Linear
from .scheme import Scheme

MIRRORS = ("symmetric", "reflect", "antisymmetric", "antireflect")
ROUGHLY = 0.001


@dataclass(frozen=True, eq=False)
class Decimated(Linear):
    slack: float = 0.0  # a further error of each band, relative to the largest sample
    infers: bool = True  # or else its inverse takes the coefficients that are left out for 0

    @property
    def description(self) -> str:
        return described(self.convention, self.mode)

    @property
    def wraps(self) -> bool:
        """Whether each band is one period of all its coefficients."""
        return self.mode == "periodization" or self.convention.doubled

    @property
    def is_one_level(self) -> bool:
        return self.convention.doubled  # the signal may be doubled once, or at each level

    def takes(self, size: int, depth: int) -> bool:
        return size >= shortest_signal(self.mode)

    def counts(self, size: int) -> tuple[int, int]:
        if self.convention.doubled:
            return size, size
        approx, detail = self.convention.bands
        return max((size + approx.padding) // 2, 0), max((size + detail.padding) // 2, 0)

    def restored(self, size: int) -> int:
        return size + self.convention.extra_samples[size % 2]

    def _continuation(self, size: int, mode: str) -> tuple[Continuation, int]:
        """To all places that a window meets, and the first of those."""
        (low, high), (lows, highs), length = self.starts, self.counts(size), self.length
        first, stop = min(0, low, high), max(size, low + 2 * lows + length - 2, high + 2 * highs + length - 2)
        return continuation(mode, size, first, stop), first

    def split(self, signal: Enclosure, depth: int) -> tuple[Enclosure, Enclosure]:
        size = signal.middle.shape[-1]
        rule, first = self._continuation(size, self._extension)
        samples, radius = rule.of(signal.middle), rule.of_radius(signal.radius)
        largest, bands = peak(samples) + peak(radius), []
        for taps, weight, start, count in zip(
            self.filters.analysis, self.filters.analysis_norms, self.starts, self.counts(size), strict=True
        ):
            middle = correlated(samples, taps, start - first, count, 2)
            noise = self.noise(weight * largest, rule.gain) + self.slack * largest
            if isinstance(radius, float):
                bands.append(Enclosure(middle, weight * radius + noise))
            else:
                carried = correlated(radius, abs(taps), start - first, count, 2)
                bands.append(Enclosure(middle, numpy.full(middle.shape, noise) + carried))
        return bands[0], bands[1]

    @property
    def _extension(self) -> str:
        return self.mode

    def merge(self, approx: Enclosure, detail: Enclosure, size: int, depth: int) -> Enclosure:
        count, length = self.restored(size), self.length
        total, radius, largest = numpy.zeros((*approx.middle.shape[:-1], count)), 0.0, 0.0
        for band, start, (taps, weight, share) in zip(
            (approx, detail), self.starts, self._duals, strict=True
        ):
            if band.middle.shape[-1]:
                spread = _spreading(band.middle.shape[-1], 1 - length - start, count - start, self.wraps)
                total += correlated(spread.of(band.middle), taps, 0, count)
                radius += share * peak(band.radius)
                largest += (share if self.precision.is_short else weight) * band.size
        return Enclosure(total, radius + self.noise(largest))

    @cached_property
    def inverse_rule(self) -> Hashable | None:
        if not self.is_complete:
            return None
        return (
            self.convention,
            self.wraps,
            self.precision,
            numpy.concatenate(self.filters.synthesis).tobytes(),
        )

    @cached_property
    def _duals(self) -> list[tuple[Array, float, float]]:
        """Each synthesis filter reversed, its norm, and that of its larger phase."""
        return [(taps[::-1].copy(), norm(taps), _larger_phase(taps)) for taps in self.filters.synthesis]

    def transposed(self, approx: Enclosure, detail: Enclosure, size: int) -> Enclosure:
        rule, first = self._continuation(size, self._extension)
        places = len(rule.terms[0][0])
        total, largest = numpy.zeros(places), 0.0
        for band, start, taps in zip((approx, detail), self.starts, self.filters.analysis, strict=True):
            if count := len(band.middle):
                spread = _spreading(count, first + 1 - self.length - start, first + places - start, False)
                total += correlated(spread.of(band.middle), taps[::-1], 0, places)
                largest += (_larger_phase(taps) if self.precision.is_short else 2 * norm(taps)) * band.size
        # Each place that is folded into a sample brings its own error. Twice the norm covers the additions.
        radius: Radius = rule.folded(numpy.full(places, self.noise(largest)), in_moduli=True)
        return Enclosure(rule.folded(total), radius)

    @cached_property
    def for_round_trips(self) -> Scheme | None:
        if self.is_complete or not self.infers:
            return None
        # An inverse that infers coefficients by extrapolation magnifies their errors by up to 2F.
        drift = 2 * self.length if self.mode == "antireflect" else 1
        rounding = self.precision.relative(self.length) * max(self.filters.analysis_norms)
        return replace(self, slack=drift * (2 * self.filters.defect + rounding))

    @cached_property
    def shortfalls(self) -> list[tuple[int, int]]:
        """For each band, by how much its first coefficient comes too late, and its padding is too small.

        The synthesis needs every coefficient that it adds to the signal. In mode zero, those whose analysis
        does not meet the signal are known to be 0.
        """
        found = []
        for number, (band, start) in enumerate(zip(self.convention.bands, self.starts, strict=True)):
            first, last = support(self.filters.synthesis[number])
            if self.mode == "zero":
                low, high = support(self.filters.analysis[number])
                first, last = max(first, low), min(last, high)
            # Coefficient k reaches from 2k + start + first to 2k + start + last.
            found.append((max(start + last - 1, 0), max(1 - start - first - band.padding, 0)))
        return found

    @property
    def is_complete(self) -> bool:
        """Whether the inverse is the plain synthesis, with no coefficient left to infer."""
        return self.wraps or not any(map(any, self.shortfalls))

    @property
    def may_be_critical(self) -> bool:
        """As in JPEG 2000: no more coefficients than samples, and the others follow by symmetry or period."""
        first, last = support(self.filters.analysis[0])
        lowpass = self.filters.analysis[0][first : last + 1]
        # Roughly: whether the inverse does restore the signal is tested afterwards.
        repeats = self.mode == "periodic" or (
            self.mode in MIRRORS and peak(lowpass - lowpass[::-1]) < ROUGHLY
        )
        return repeats and sorted(band.padding for band in self.convention.bands) in ([0, 1], [1, 1])


def _larger_phase(taps: Array) -> float:
    """The larger norm of the even taps and of the odd ones: all that one sample of a synthesis meets."""
    return max(norm(taps[::2]), norm(taps[1::2]))


@lru_cache(maxsize=256)
def _spreading(count: int, first: int, stop: int, wraps: bool) -> Continuation:
    """Puts coefficient k of a band at the place 2k, and zeros between."""
    halves, is_odd = numpy.divmod(numpy.arange(first, stop), 2)
    places = halves % count
    return Continuation(count, ((places, (1.0 - is_odd) * (wraps or places == halves)),))
