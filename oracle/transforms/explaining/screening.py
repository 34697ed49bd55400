"""Proposes candidates, in floats. Nothing here decides that one fits.

The loss of a candidate is the sum of log2(error / tolerance) over the values that it misses: the bits of the
output that it leaves unexplained. One wrong value costs little, so the same measure finds the nearest.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, product
from typing import NamedTuple

import numpy

from ...model.printed_output import APPROX, DETAIL, Place, Printed
from ..schemes.enclosure import Array, peak
from .candidates import GAINS, Candidate, Setting, gain_at
from .sums import Indices, all_bands, finest_values
from .wavelets import TABLE_ERROR

SAMPLED = 4  # values from each end of a band, and as many of the largest, on which all phases are tried
# Whatever is within so many bits of the best goes on, and one more for each 4 values: rounding alone
# makes the losses of two right candidates differ.
MARGIN = 4
RUNNERS_UP = 24  # settings that go on besides, in case none fits
MOST_PHASES = 4  # of a band that go on, where the signal is so plain that many fit
MOST_CANDIDATES = 4  # of one setting

_FACTORS = numpy.array([sign * 2 ** (power / 2) for power in (0, -1, 1) for sign in (1, -1)])

_Screened = tuple[float, Setting, dict[int, Array]]
# From the sums, by mode, phase and place, and the printed values: the factors to try, along a new first axis.
_Factors = Callable[[Array, Array], Array]


class Proposal(NamedTuple):
    loss: float
    candidates: list[Candidate]  # of one setting and about that loss, the plainest first

    @property
    def oddness(self) -> float:
        return self.candidates[0].oddness


def proposals(settings: Sequence[Setting]) -> list[Proposal]:
    """Those with about the least loss. Settings that differ only in their mode should be neighbours."""
    screened = _screened(settings, lambda sums, values: _FACTORS[:, None, None, None])
    screened.sort(key=lambda each: each[0])
    count = len(settings[0].arrangement.values)
    limit = screened[0][0] + _margin(min(count, 6 * SAMPLED))
    kept = [each for rank, each in enumerate(screened) if rank < RUNNERS_UP or each[0] <= limit]
    losses, limit = [], numpy.inf
    for _, setting, by_phase in kept:
        pairs, table = _all_levels(setting, by_phase, limit)
        losses.append((setting, pairs, table))
        limit = min(limit, table.min() + _margin(count))
    return [
        _proposal(setting, pairs, table, limit) for setting, pairs, table in losses if table.min() <= limit
    ]


def exact_proposals(settings: Sequence[Setting]) -> list[Proposal]:
    """Those that give the printed values as they stand, with no rounding."""
    sharp = {
        each: replace(each, bands={place: replace(x, units=0 * x.units) for place, x in each.bands.items()})
        for each in {setting.arrangement for setting in settings}
    }
    own = {replace(each, arrangement=sharp[each.arrangement]): each for each in settings}
    return [
        Proposal(0, [Candidate(own[each.setting], each.convention) for each in proposal.candidates])
        for proposal in proposals(list(own))
        if not proposal.loss
    ]


def up_to_scale(settings: Sequence[Setting]) -> Candidate | None:
    """The best on the finest bands if each may have any factor. None if no band is of the first level."""

    def fitted(sums: Array, values: Array) -> Array:
        factors: Array = (sums @ values / ((sums * sums).sum(axis=-1) + 1e-300))[None, ..., None]
        return factors

    screened = _screened(settings, fitted)
    limit = min(loss for loss, *_ in screened) + MARGIN
    candidates = (
        setting.candidate(pair, GAINS[0])
        for loss, setting, by_phase in screened
        if by_phase and loss <= limit
        for pair in _phase_pairs(setting, by_phase)
    )
    return min(candidates, key=lambda each: each.oddness, default=None)


def _tolerances(band: Printed, signal: Printed) -> Array:
    """The errors that cost nothing: those of printing, and those of a library's table."""
    return band.units / 2 + 4 * TABLE_ERROR * peak(signal.values)


def _margin(values: int) -> float:
    return MARGIN + values / 4


def _loss(values: Array, printed: Array, tolerance: Array) -> Array:
    """Along the last axis."""
    total: Array = numpy.log2(numpy.maximum(abs(values - printed), tolerance) / tolerance).sum(axis=-1)
    return total


def _screened(settings: Sequence[Setting], factors: _Factors) -> list[_Screened]:
    groups = groupby(settings, lambda x: (x.arrangement, x.wavelet, x.reversed, x.wraps and x.layout))
    return [each for _, group in groups for each in _first_level(list(group), factors)]


def _first_level(group: Sequence[Setting], factors: _Factors) -> Iterator[_Screened]:
    """For each setting its least loss on samples of the finest bands, and that of each band at each phase."""
    arrangement, by_band = group[0].arrangement, {}
    for place, band in arrangement.bands.items():
        if place.level == 1:
            picks = _telling(band.values)
            sums = finest_values(group, place.band, picks)
            tolerance = _tolerances(band, arrangement.signal)[picks]
            scaled = factors(sums, band.values[picks]) * sums
            by_band[place.band] = _loss(scaled, band.values[picks], tolerance).min(axis=0)
    for row, setting in enumerate(group):
        own = {band: losses[row] for band, losses in by_band.items()}
        yield sum(float(losses.min()) for losses in own.values()), setting, own


def _telling(values: Array) -> Indices:
    order = numpy.arange(len(values))
    inner = order[SAMPLED:-SAMPLED]
    largest = inner[numpy.argsort(-abs(values[inner]), kind="stable")[:SAMPLED]]
    return numpy.unique(numpy.concatenate([order[:SAMPLED], largest, order[-SAMPLED:]]))


def _all_levels(
    setting: Setting, by_phase: Mapping[int, Array], limit: float
) -> tuple[list[tuple[int, int]], Array]:
    """Pairs of phases that are worth trying, and the loss of each with each of GAINS, up to the limit."""
    arrangement, pairs = setting.arrangement, _phase_pairs(setting, by_phase)
    bands = all_bands(setting, pairs)
    table = numpy.zeros((len(pairs), len(GAINS)))
    for place, band in arrangement.bands.items():
        factors, columns = _factors_at(place)
        tolerance = _tolerances(band, arrangement.signal)
        table += _loss(bands[place][:, None] * factors[:, None], band.values, tolerance)[:, columns]
        if table.min() > limit:
            break
    return pairs, table


@cache
def _factors_at(place: Place) -> tuple[Array, Indices]:
    """The different factors that a band can have, and which of them goes with each of GAINS."""
    every = [sign * 2 ** (power / 2) for sign, power in (gain_at(place, gains) for gains in GAINS)]
    return numpy.unique(every, return_inverse=True)


def _phase_pairs(setting: Setting, by_phase: Mapping[int, Array]) -> list[tuple[int, int]]:
    customary = setting.customary_phases
    good = {band: _good_phases(setting, losses) for band, losses in by_phase.items()}
    if DETAIL not in good:
        return [(phase, phase) for phase in good.get(APPROX, customary)[: 2 * MOST_PHASES]]
    highs = good[DETAIL][:MOST_PHASES]
    if APPROX in good:
        lows = good[APPROX][:MOST_PHASES]
    elif (
        setting.arrangement.level > 1
    ):  # the padding of a biorthogonal pair moves one filter against the other
        lows = [*customary, *(highs[0] + step for step in (-2, -1, 1, 2))]
    else:
        lows = []
    alike = [(phase, phase) for phase in (*lows, *highs) if phase in good[DETAIL]]
    return list(dict.fromkeys([*alike, *product(lows, highs)]))


def _good_phases(setting: Setting, losses: Array) -> list[int]:
    """Those with about the least loss, the customary ones first."""
    good = [setting.phases[i] for i in numpy.flatnonzero(losses <= losses.min() + _margin(3 * SAMPLED))]
    customary = setting.customary_phases
    return [x for x in customary if x in good] + sorted(
        set(good) - set(customary), key=lambda x: (abs(x - customary[0]), x)
    )


def _proposal(setting: Setting, pairs: Sequence[tuple[int, int]], table: Array, limit: float) -> Proposal:
    near = numpy.argwhere(table <= limit)
    near = near[numpy.argsort(table[table <= limit].round(), kind="stable")[: 2 * len(GAINS)]]
    scored = [
        (float(table[row, column]), setting.candidate(pairs[row], GAINS[column])) for row, column in near
    ]
    scored.sort(key=lambda each: each[0] + each[1].oddness)
    return Proposal(scored[0][0], [candidate for _, candidate in scored[:MOST_CANDIDATES]])
