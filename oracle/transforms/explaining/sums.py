"""The bands of a setting at many phases at once, in floats and without sign and scale."""

from collections.abc import Sequence

import numpy
from numpy.typing import NDArray

from ...model.printed_output import APPROX, DETAIL, Place
from ..schemes.continuation import continuation
from ..schemes.enclosure import Array, Enclosure, correlated
from .candidates import GAINS, Setting, shift_at
from .predictions import predicted
from .wavelets import filters_of

Indices = NDArray[numpy.intp]


def finest_values(group: Sequence[Setting], band: int, picks: Indices) -> Array:
    """These values of a band of level 1, by setting, phase and pick. The settings differ only in mode."""
    first = group[0]
    signal, phases = _signal_of(first), numpy.array(first.phases)
    places = phases[:, None] + (1 if first.layout.undecimated else 2) * picks
    start, stop = phases[0] + 1 - first.length, places.max() + 1
    rows = numpy.array([continuation(_rule_of(x), len(signal), start, stop).of(signal) for x in group])
    return correlated(rows, _taps(first, band), 0, stop - phases[0])[:, places - phases[0]]


def all_bands(setting: Setting, pairs: Sequence[tuple[int, int]]) -> dict[Place, Array]:
    """With a row for each pair of phases. They are infinite if the mode is not defined on some level."""
    return (_undecimated if setting.layout.undecimated else _decimated)(setting, pairs)


def _decimated(setting: Setting, pairs: Sequence[tuple[int, int]]) -> dict[Place, Array]:
    arrangement, phases = setting.arrangement, numpy.array(pairs)
    lows, which = numpy.unique(phases[:, APPROX], return_inverse=True)
    rows, bands = numpy.tile(_signal_of(setting), (len(lows), 1)), {}
    for level in range(1, arrangement.level + 1):
        counts = [
            setting.layout.length_at(len(arrangement.signal), Place(level, band)) for band in (APPROX, DETAIL)
        ]
        if not min(counts) or (rows.shape[1] < 2 and setting.mode.endswith("reflect")):
            return {
                place: numpy.full((len(pairs), len(x)), numpy.inf) for place, x in arrangement.bands.items()
            }
        first, stop = int(phases.min()), int(phases.max()) + 2 * max(counts)
        samples = continuation(_rule_of(setting), rows.shape[1], first + 1 - setting.length, stop).of(rows)
        if Place(level, DETAIL) in arrangement.bands:
            sums = correlated(samples, _taps(setting, DETAIL), 0, stop - first)
            places = phases[:, DETAIL, None] - first + 2 * numpy.arange(counts[DETAIL])
            bands[Place(level, DETAIL)] = sums[which[:, None], places]
        sums = correlated(samples, _taps(setting, APPROX), 0, stop - first)
        rows = numpy.take_along_axis(sums, lows[:, None] - first + 2 * numpy.arange(counts[APPROX]), 1)
        bands[Place(level, APPROX)] = rows[which]
    return bands


def _undecimated(setting: Setting, pairs: Sequence[tuple[int, int]]) -> dict[Place, Array]:
    """Here a phase only rotates a band."""
    bands = predicted(setting.candidate((0, 0), GAINS[0]), Enclosure(setting.arrangement.signal.values))
    return {
        place: numpy.array([numpy.roll(band.middle, -shift_at(place, pair)) for pair in pairs])
        for place, band in bands.items()
    }


def _signal_of(setting: Setting) -> Array:
    signal = setting.arrangement.signal.values
    return numpy.concatenate([signal, signal[::-1]]) if setting.layout.doubled else signal


def _rule_of(setting: Setting) -> str:
    return "periodic" if setting.layout.undecimated else "periodization" if setting.wraps else setting.mode


def _taps(setting: Setting, band: int) -> Array:
    return filters_of(setting.wavelet).analysis[band][:: -1 if setting.reversed else 1]
