"""The decimations, directions and places under which lists come nearest to a tight frame or a dual pair."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import inf, lcm, prod
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..forms.frames import FrameForm

Floats: TypeAlias = NDArray[np.float64]

NEAR = 0.05  # a misfit below which lists are meant as such a frame
MOST_DECIMATION = 8  # unless it is stated
MOST_SHIFTS = 1024  # choices of the phases of all channels
CLEARLY = 20  # times by which moving or turning a list must lower the misfit
ROUNDING = 1e-13


class Pairing(NamedTuple):
    """How the analysis filters lie against their synthesis filters."""

    direction: int
    lags: tuple[int, ...]  # where each starts, in that direction, if its partner starts at 0
    is_as_given: bool


@dataclass(frozen=True)
class Reading:
    """Number j of list i is the frame's tap starts[i] + directions[i] j."""

    decimations: tuple[int, ...]
    directions: tuple[int, ...]
    starts: tuple[int, ...]
    gain: float
    misfit: float  # the norm of the defects, as a share of the gain
    is_as_given: bool  # no list had to be moved or turned against the others

    @property
    def redundancy(self) -> float:
        return sum(1 / step for step in self.decimations)


@dataclass(frozen=True, eq=False)
class Lists:
    """The filters of a table, with their common factors."""

    taps: Sequence[Floats]
    offsets: Sequence[int]
    form: FrameForm
    reach: int  # no lag is larger, even with a tap more

    @classmethod
    def of(cls, rows: Sequence[Sequence[float]], offsets: Sequence[int], form: FrameForm) -> "Lists":
        return cls([np.array(row, dtype=float) for row in rows], offsets, form, 2 * max(map(len, rows)) + 4)

    @property
    def count(self) -> int:
        """Of the channels."""
        return len(self.taps) // (1 + self.form.has_two_sides)

    @cached_property
    def constants(self) -> list[float]:
        """How much of a constant signal each channel returns."""
        sums = [abs(float(each.sum())) for each in self.taps]
        return [g * h for g, h in zip(sums[: self.count], sums[-self.count :], strict=True)]

    @property
    def lowpass(self) -> int:
        return self.constants.index(max(self.constants))

    def having(self, number: int, taps: Floats) -> "Lists":
        return replace(self, taps=[taps if n == number else each for n, each in enumerate(self.taps)])

    def patterns(self) -> list[tuple[int, ...]]:
        """The decimations that it may have, from the fewest coefficients to the most."""
        if self.form.decimations:
            return [self.form.decimations]
        count = self.count
        even = [(step,) * count for step in range(min(count - 1, MOST_DECIMATION), 1, -1)]
        denser = [(2, 2, 1), (2, 1, 2), (1, 2, 2)] if count == 3 else []
        return [*even, *denser, (1,) * count]

    def response(self, channel: int, pairing: Pairing, phase: int = 0, step: int = 1) -> Floats:
        """That of a channel through one phase of its synthesis list, by the lag from -reach on."""
        g, h = self.taps[channel], self.taps[channel - self.count][:: pairing.direction]
        part = g if step == 1 else g * (np.arange(len(g)) % step == phase)
        found, first = np.zeros(2 * self.reach + 1), self.reach + pairing.lags[channel] - len(g) + 1
        found[first : first + len(g) + len(h) - 1] = np.correlate(h, part, "full")
        return found

    def pairings(self) -> list[Pairing]:
        """As the offsets say, but for a common delay; or by the centres or the peaks of each channel."""
        count = self.count
        if not self.form.has_two_sides:
            return [Pairing(1, (0,) * count, True)]
        found: dict[tuple[int, tuple[int, ...]], Pairing] = {}
        for direction in (1, -1):
            pairs = [(g, h[::direction]) for g, h in zip(self.taps[:count], self.taps[count:], strict=True)]
            ends = zip(self.offsets[count:], pairs, self.offsets, strict=False)
            lags = [(at if direction > 0 else 1 - at - len(h)) - own for at, (_, h), own in ends]
            lags = [lag - lags[0] for lag in lags]
            options = []
            if max(map(abs, lags)) <= self.reach // 2:
                total = sum(self.response(n, Pairing(direction, tuple(lags), True)) for n in range(count))
                options.append([lag - int(np.argmax(np.abs(total))) + self.reach for lag in lags])
            given = options[:]
            options.append([(_twice_centre(g) - _twice_centre(h)) // 2 for g, h in pairs])
            options.append(
                [len(g) - 1 - int(np.argmax(np.abs(np.correlate(h, g, "full")))) for g, h in pairs]
            )
            for each in options:
                if max(map(abs, each)) <= self.reach // 2:
                    found.setdefault((direction, tuple(each)), Pairing(direction, tuple(each), each in given))
        return list(found.values())


def _twice_centre(taps: Floats) -> int:
    used = np.flatnonzero(taps)
    return int(used[0] + used[-1]) if len(used) else 0


def readings_of(lists: Lists) -> list[Reading]:
    """The best for each of its patterns. That as given is preferred while it is nearly as good."""
    pairings = lists.pairings()
    found = ([x for pairing in pairings for x in _phased(lists, each, pairing)] for each in lists.patterns())
    return [min(each, key=_handicap) for each in found if each]


def _handicap(reading: Reading) -> float:
    return max(reading.misfit, ROUNDING) * (1 if reading.is_as_given else CLEARLY)


def _phased(lists: Lists, decimations: tuple[int, ...], pairing: Pairing) -> Iterator[Reading]:
    """With the phases that the offsets give, and with the best ones."""
    period, count = lcm(*decimations), lists.count
    given = tuple(offset % step for offset, step in zip(lists.offsets, decimations, strict=False))
    options = [given]
    if prod(decimations[1:]) <= MOST_SHIFTS:
        options += product(given[:1], *map(range, decimations[1:]))
    moves, operators = np.array(options), np.zeros((len(options), period, 2 * lists.reach + 1))
    for n, step in enumerate(decimations):
        parts = np.array([lists.response(n, pairing, phase, step) for phase in range(step)])
        operators += parts[(np.arange(period) - moves[:, n : n + 1]) % step]
    gains = operators[:, :, lists.reach].mean(axis=1)
    operators[:, :, lists.reach] -= gains[:, None]
    defects = np.sqrt((operators**2).sum(axis=(1, 2)))
    for best in {0, int(np.argmin(defects))}:
        starts = [at + move - own for at, move, own in zip(lists.offsets, options[best], given, strict=False)]
        duals = [
            start + lag + (len(h) - 1) * (pairing.direction < 0)
            for start, lag, h in zip(starts, pairing.lags, lists.taps[count:], strict=False)
        ]
        directions, gain = (1,) * count + (pairing.direction,) * len(duals), float(gains[best])
        misfit = float(defects[best]) / abs(gain) if gain else inf
        yield Reading(
            decimations, directions, (*starts, *duals), gain, misfit, pairing.is_as_given and not best
        )


def with_one_turned(lists: Lists) -> Iterator[Reading]:
    """The readings that are near if one list is reversed."""
    for n, taps in enumerate(lists.taps):
        used = taps[np.flatnonzero(taps)]
        if np.array_equal(np.abs(used), np.abs(used[::-1])):
            continue
        for each in readings_of(lists.having(n, taps[::-1])):
            if each.misfit < NEAR:
                directions, starts = list(each.directions), list(each.starts)
                starts[n] += directions[n] * (len(taps) - 1)
                directions[n] *= -1
                yield replace(each, directions=tuple(directions), starts=tuple(starts), is_as_given=False)
