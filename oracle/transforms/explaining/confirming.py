"""Decides whether a candidate fits: each printed value must be a rounding of a number in its enclosure.

The enclosure is first that of exact taps, an exact signal and double precision. It is widened for a cause
only if the errors look like that cause, which spreads them over the values. So a typo hides only if it
is no larger than the errors of the other values.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from math import floor, log, log10

import numpy

from ...model.printed_output import Place
from ..schemes.enclosure import UNIT, Array, Enclosure, peak
from .candidates import Candidate
from .layouts import Mask
from .predictions import SINGLE_UNIT, predicted
from .rounded_signal import is_contradictory, sensitivity
from .wavelets import filters_of, has_short_tables, table_error

Causes = tuple[str, ...]
# What an output may be put down to, from the least to the most.
CAUSES = ((), ("taps",), ("signal",), ("signal", "taps"), ("single",), ("signal", "single"))
# Times the next largest error: where the cause is only suspected, and where it is known.
STANDS_OUT, DWARFS = 16, 64
DOUBLE_DIGITS = 16
IMPROBABLE = 6  # minus the logarithm of a probability
SINGLE_EVIDENCE = 10  # bits
SUSPECTS = 4  # values that are tried as the one typo among the roundings of a signal


@dataclass(frozen=True, eq=False)
class Comparison:
    """A candidate beside the printed values. Arrays hold all bands, one after the other."""

    candidate: Candidate

    @property
    def found(self) -> Array:
        return self.candidate.setting.arrangement.values

    @cached_property
    def printing(self) -> Array:
        """What printing may cost each value, and reading it as a double."""
        units = self.candidate.setting.arrangement.units
        printing: Array = units / 2 * (1 + 8 * UNIT) + 4 * UNIT * abs(self.found)
        return printing

    @cached_property
    def expected(self) -> Array:
        return numpy.concatenate([band.middle for band in self._enclosed(()).values()])

    @cached_property
    def errors(self) -> Array:
        return abs(self.found - self.expected)

    @cached_property
    def _enclosures(self) -> dict[Causes, Mapping[Place, Enclosure]]:
        return {}

    def _enclosed(self, causes: Causes) -> Mapping[Place, Enclosure]:
        if causes not in self._enclosures:
            setting = self.candidate.setting
            signal, is_single = setting.arrangement.signal, "single" in causes
            radius = (SINGLE_UNIT if is_single else 2 * UNIT) * abs(signal.values)
            radius += signal.units / 2 if "signal" in causes else 0
            # |f|_1 is at least 1, so an error of the taps is at most as large relative to it. In single
            # precision a sum costs F roundings, and 4 more are for the taps, the scale and the continuation.
            further = table_error(setting.wavelet) * bool({"taps", "single"} & set(causes))
            further += (setting.length + 4) * SINGLE_UNIT * is_single
            self._enclosures[causes] = predicted(self.candidate, Enclosure(signal.values, radius), further)
        return self._enclosures[causes]

    def tolerances(self, causes: Causes) -> Array:
        """Proved bounds on the errors that printing, double precision and these causes can make."""
        radii = [numpy.broadcast_to(x.radius, x.middle.shape) for x in self._enclosed(causes).values()]
        tolerances: Array = self.printing + numpy.concatenate(radii)
        return tolerances

    def misses(self, causes: Causes) -> Mask:
        """Which values these causes cannot account for."""
        return self.errors > self.tolerances(causes)

    def outlier(self) -> Mask:
        """Which value has an error that dwarfs all others, or alone is not of single precision, if any."""
        if self._odd_among_singles.any():
            return self._odd_among_singles
        mask: Mask = (self.errors == self.errors.max()) & self._has_an_outlier
        return mask

    def could_be_single(self, among: Mask) -> bool:
        """Whether a rounding in single precision could have made these errors."""
        return not (self.misses(("single",)) | self._odd_among_singles)[among].any()

    def stray(self) -> Mask:
        """Which one value keeps all others from coming from one rounded signal, if any."""
        places, causes = numpy.arange(len(self.found)), ("signal",)
        is_rounded = causes in self.possible_causes() and not self.has_a_coarse_signal
        if is_rounded and not self.misses(causes).any() and self._needs_several_signals(causes):
            for suspect in numpy.argsort(-self.errors / self.tolerances(causes))[:SUSPECTS]:
                if not self._needs_several_signals(causes, places != suspect):
                    return numpy.equal(places, int(suspect))
        return places < 0

    @cached_property
    def has_a_coarse_signal(self) -> bool:
        """Whether the signal has fewer digits than its bands, as one that was typed has."""
        arrangement = self.candidate.setting.arrangement
        return bool(numpy.median(arrangement.signal.units) > 2 * peak(arrangement.units))

    def possible_causes(self) -> Iterator[Causes]:
        """Those of CAUSES that apply. A signal of whole numbers is exact."""
        is_exact = self.candidate.setting.arrangement.signal.is_whole
        return (causes for causes in CAUSES if not (is_exact and "signal" in causes))

    @cached_property
    def causes(self) -> Causes | None:
        """The least that accounts for all errors, or None if nothing does."""
        every = list(self.possible_causes())
        if self.outlier().any() or (self.misses(()).any() and self.misses(every[-1]).any()):
            return None
        for causes in every:
            if self.misses(causes).any() or not all(self._is_believable(x, causes) for x in causes):
                continue
            if "signal" not in causes or not self._needs_several_signals(causes):
                return causes
        return None

    @property
    def digits(self) -> int:
        """To how many digits of the largest value all agree."""
        error = peak(self.errors)
        return min(max(floor(log10(self._size / error)), 0), DOUBLE_DIGITS) if error else DOUBLE_DIGITS

    @cached_property
    def is_cut(self) -> bool:
        """Whether the values were cut off: several are nearer to 0, by less than a unit."""
        misses = self.misses(())
        is_near = (self.errors <= self.tolerances(()) + self.printing).all()
        return bool(misses.sum() > 2 and is_near and (abs(self.found) < abs(self.expected))[misses].all())

    @property
    def _size(self) -> float:
        return max(peak(self.found), peak(self.candidate.setting.arrangement.signal.values))

    @property
    def _has_an_outlier(self) -> bool:
        """Proved bounds are wide enough to hide a typo in a late digit, which the other errors betray."""
        levels = numpy.sort(numpy.maximum(self.errors, self.printing + STANDS_OUT * UNIT * self._size))
        return len(levels) > 3 and bool(levels[-1] > DWARFS * levels[-2]) and not self.are_singles

    def _needs_several_signals(self, causes: Causes, among: Mask | slice = slice(None)) -> bool:
        """Whether it is proved that no one signal within the rounding gives all these values."""
        if (matrix := self._sensitivity) is None:
            return False
        # Lesser errors may hide behind the rounding of the signal, without being among the causes.
        signal = self.candidate.setting.arrangement.signal
        may_be_single = "single" in causes or 8 * peak(signal.units) > SINGLE_UNIT * peak(signal.values)
        tolerances = self.tolerances(("single",) if may_be_single else ("taps",))
        return is_contradictory(matrix[among], (self.found - self.expected)[among], tolerances[among])

    @cached_property
    def _sensitivity(self) -> Array | None:
        return sensitivity(self.candidate)

    def _is_believable(self, cause: str, causes: Causes) -> bool:
        """Whether the errors that the other causes leave look like those of this one."""
        setting = self.candidate.setting
        without = self.tolerances(tuple(each for each in causes if each != cause))
        excess = (self.errors - without)[self.errors > without]
        if cause == "signal":
            # A rounding is uniform over its unit, and a filter multiplies its deviation by its own 2-norm.
            filters = filters_of(setting.wavelet).applied(self.candidate.convention)
            weight = min(1.0, *(float(numpy.linalg.norm(taps)) for taps in filters.analysis))
            unit = float(numpy.median(setting.arrangement.signal.units))
            if len(excess) == 1 < len(without) / 2 and self.has_a_coarse_signal:
                return False  # a signal that is coarser than its bands would spoil most of them
            typical = unit / 12**0.5 * weight**setting.arrangement.level
            return self._is_spread(numpy.maximum(without, typical / 10), typical)
        if cause == "taps" and has_short_tables(setting.wavelet):
            # The errors of a table partly cancel, and stay far below their bound.
            return len(excess) > 1 or STANDS_OUT * peak(excess) <= peak(self.tolerances(causes) - without)
        if cause == "single" and self.are_singles:
            return True
        lesser = takewhile(lambda each: each != causes, self.possible_causes())
        if len(excess) < 2 or self.is_cut or any(self.misses(each).sum() == 1 for each in lesser):
            return False
        return self._is_spread(without, float(numpy.median(excess)))

    def _is_spread(self, small: Array, typical: float) -> bool:
        """Whether errors of this typical size would exceed `small` about as often, with none standing out."""
        values, first = numpy.unique(abs(self.found), return_index=True)
        counted = first[(values > small[first]) | (self.errors[first] > small[first])]  # zeros may be exact
        if len(counted) < 2:
            return True
        second, largest = numpy.sort(numpy.maximum(self.errors, small)[counted])[-2:]
        if len(counted) > 3 and largest > STANDS_OUT * second:
            return False
        seen = float((self.errors > small)[counted].mean())
        due = min(float((typical / (typical + 2 * small[counted])).mean()), 0.99)
        if 2 * seen >= due:
            return True
        # Chernoff: so few of n have a probability of at most exp(-n D), where D is the relative entropy.
        entropy = (seen and seen * log(seen / due)) + (1 - seen) * log((1 - seen) / (1 - due))
        return len(counted) * entropy < IMPROBABLE

    @property
    def are_singles(self) -> bool:
        """Whether all values are numbers of single precision, to more digits than chance would give."""
        others, evidence = self._singles
        return not others.any() and evidence > SINGLE_EVIDENCE

    @property
    def _odd_among_singles(self) -> Mask:
        """Which value is no number of single precision, if all the others plainly are."""
        others, evidence = self._singles
        return others & (others.sum() == 1 and evidence > 2 * SINGLE_EVIDENCE)

    @cached_property
    def _singles(self) -> tuple[Mask, float]:
        """Which values are no numbers of single precision, and the bits of evidence that the rest give."""
        if peak(self.found) > 2.0**127:  # near the end of that format
            return numpy.ones(len(self.found), bool), 0.0
        nearest = abs(self.found).astype(numpy.float32)
        is_near = abs(abs(self.found) - nearest) <= self.printing
        # numpy prints the shortest decimal of such a number, which may be shorter than its neighbours.
        is_shortest = nearest.astype(str).astype(float) == abs(self.found)
        spacings = numpy.spacing(nearest).astype(float)
        bits = numpy.log2(numpy.maximum(spacings / (2 * self.printing + 1e-300), 1))
        bits *= is_near & self.misses(())  # an exact value may be such a number in any precision
        _, first = numpy.unique(abs(self.found), return_index=True)
        return ~(is_near | is_shortest), float(bits[first].sum())
