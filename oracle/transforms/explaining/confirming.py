"""Decides whether a candidate fits: each printed value must be a rounding of a number in its enclosure.

The enclosure is first that of exact taps, an exact signal and double precision. It is widened for a cause
only if the errors look like that cause, which spreads them over the values. So a typo hides in none.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from math import floor, log, log10
from typing import NamedTuple

import numpy

from ...model.explanation import Agreement
from ...model.printed_output import Place
from ..schemes.enclosure import UNIT, Array, Enclosure, peak
from .candidates import Candidate
from .layouts import Mask
from .predictions import SINGLE_UNIT, predicted
from .wavelets import filters_of, has_short_tables, table_error

# What an output may be put down to, from the least to the most.
CAUSES = ((), ("taps",), ("signal",), ("signal", "taps"), ("single",), ("signal", "single"))
# Times the next largest error: where the cause is only suspected, and where it is known.
STANDS_OUT, DWARFS = 16, 64
DOUBLE_DIGITS = 16
IMPROBABLE = 6  # minus the logarithm of a probability
SINGLE_EVIDENCE = 10  # bits


class Fit(NamedTuple):
    causes: tuple[str, ...]
    agreement: Agreement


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
    def _enclosures(self) -> dict[tuple[str, ...], Mapping[Place, Enclosure]]:
        return {}

    def _enclosed(self, causes: tuple[str, ...]) -> Mapping[Place, Enclosure]:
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

    def tolerances(self, causes: tuple[str, ...]) -> Array:
        """Proved bounds on the errors that printing, double precision and these causes can make."""
        radii = [numpy.broadcast_to(x.radius, x.middle.shape) for x in self._enclosed(causes).values()]
        tolerances: Array = self.printing + numpy.concatenate(radii)
        return tolerances

    def misses(self, causes: tuple[str, ...]) -> Mask:
        """Which values these causes cannot account for."""
        return self.errors > self.tolerances(causes)

    def outlier(self) -> Mask:
        """Which value has an error that dwarfs all others, if any."""
        mask: Mask = (self.errors == self.errors.max()) & self._has_an_outlier
        return mask

    def possible_causes(self) -> Iterator[tuple[str, ...]]:
        """Those of CAUSES that apply. A signal of whole numbers is exact."""
        is_exact = self.candidate.setting.arrangement.signal.is_whole
        return (causes for causes in CAUSES if not (is_exact and "signal" in causes))

    @cached_property
    def fit(self) -> Fit | None:
        """The least that accounts for all errors, or None if nothing does."""
        every = list(self.possible_causes())
        if self._has_an_outlier or (self.misses(()).any() and self.misses(every[-1]).any()):
            return None
        for causes in every:
            if not self.misses(causes).any() and all(self._is_believable(x, causes) for x in causes):
                return Fit(causes, self._agreement(causes))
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
        return len(levels) > 3 and bool(levels[-1] > DWARFS * levels[-2]) and not self._are_singles

    def _is_believable(self, cause: str, causes: tuple[str, ...]) -> bool:
        """Whether the errors that the other causes leave look like those of this one."""
        setting = self.candidate.setting
        without = self.tolerances(tuple(each for each in causes if each != cause))
        excess = (self.errors - without)[self.errors > without]
        if cause == "signal":
            # A rounding is uniform over its unit, and a filter multiplies its deviation by its own 2-norm.
            filters = filters_of(setting.wavelet).applied(self.candidate.convention)
            weight = min(1.0, *(float(numpy.linalg.norm(taps)) for taps in filters.analysis))
            unit = float(numpy.median(setting.arrangement.signal.units))
            if len(excess) == 1 < len(without) / 2 and unit > 2 * peak(setting.arrangement.units):
                return False  # a signal that is coarser than its bands would spoil most of them
            typical = unit / 12**0.5 * weight**setting.arrangement.level
            return self._is_spread(numpy.maximum(without, typical / 10), typical)
        if cause == "taps" and has_short_tables(setting.wavelet):
            # The errors of a table partly cancel, and stay far below their bound.
            return len(excess) > 1 or STANDS_OUT * peak(excess) <= peak(self.tolerances(causes) - without)
        if cause == "single" and self._are_singles:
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

    @cached_property
    def _are_singles(self) -> bool:
        """Whether all values are numbers of single precision, to more digits than chance would give."""
        values, first = numpy.unique(abs(self.found), return_index=True)
        if peak(values) > 2.0**127:  # near the end of that format
            return False
        nearest, printing = values.astype(numpy.float32), self.printing[first]
        bits = numpy.log2(numpy.maximum(numpy.spacing(nearest).astype(float) / (2 * printing + 1e-300), 1))
        evidence = bits[self.misses(())[first]].sum()  # an exact value may be such a number in any precision
        return bool((abs(values - nearest) <= printing).all() and evidence > SINGLE_EVIDENCE)

    def _agreement(self, causes: tuple[str, ...]) -> Agreement:
        # Where the print is finer than a double's rounding, its last digits are not tested.
        is_coarse = self.tolerances(()) < 2 * self.printing
        if not causes and (is_coarse | (self.errors <= self.printing)).all():
            return Agreement(None)
        reasons = {
            "double": "double precision holds no more",
            "taps": "the program's table of taps is right to about so many",
            "signal": "the signal is itself rounded",
            "single": "the program computes in single precision"
            if self._are_singles
            else "the program rounds its taps or its sums about as single precision does",
        }
        causes = causes or ("double",)
        why = ", and ".join(reasons[cause] for cause in causes)
        return Agreement(self.digits, causes, f"it agrees to {self.digits} digits, since {why}")
