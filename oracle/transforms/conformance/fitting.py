"""Lays impulse responses over the filters that are due."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy
from flint import arb

from .exact_transform import Line, Pair, TransformModel, largest
from .probing import Taps

RESEMBLES = 0.2  # the relative distance up to which a response is taken for a damaged copy of a filter
STRAY = 1e-4  # beyond the ends of a filter, a response above this is no noise, but a longer filter
BANDS = ("lowpass", "highpass")


@dataclass(frozen=True)
class ResponseFit:
    start: int
    gain: float
    distance: float  # relative to the response


def window(taps: Taps, places: Sequence[int]) -> list[float]:
    """The taps at these places, with 0 where there is none."""
    return [taps.get(place, 0.0) for place in places]


def overlay(response: Taps, taps: Line) -> ResponseFit:
    """The shift and factor that bring a filter nearest to a response."""
    if not response:
        return ResponseFit(0, 0.0, 1.0)
    first, peak = min(response) - len(taps) + 1, max(map(abs, response.values()))
    found = numpy.array(window(response, range(first, max(response) + len(taps)))) / peak
    shape = numpy.array([float(tap) for tap in taps])
    scores = numpy.correlate(found, shape) / (shape @ shape)
    best, size = int(abs(scores).argmax()), numpy.linalg.norm(found)
    found[best : best + len(taps)] -= scores[best] * shape
    return ResponseFit(first + best, float(scores[best]) * peak, float(numpy.linalg.norm(found) / size))


def distance(one: Pair, other: Pair) -> arb:
    """An upper bound on the largest difference between the taps of two pairs of filters."""
    return largest([a - b for pair in zip(one, other, strict=True) for a, b in zip(*pair, strict=True)])


def adopted(responses: Sequence[Taps], model: TransformModel, due: Pair) -> Pair | None:
    """The taps that came out where the model has its own, if they are more or less those that are due."""
    if not responses:
        return None
    spans = [range(start, start + model.filters.length) for start in model.starts]
    pairs = list(zip(responses, spans, strict=True))
    if any(abs(tap) > STRAY for taps, span in pairs for place, tap in taps.items() if place not in span):
        return None
    lo, hi = (list(map(arb, window(taps, span))) for taps, span in pairs)
    return (lo, hi) if distance((lo, hi), due) < RESEMBLES * min(map(largest, due)) else None


def misplacements(responses: Sequence[Taps], model: TransformModel, due: Pair) -> Iterator[str]:
    """In words, where a filter has the right shape in the wrong place or size."""
    for name, response, start, taps in zip(BANDS, responses, model.starts, due, strict=False):
        fit = overlay(response, taps)
        if fit.distance < 1e-5 and fit.start != start:
            yield f"its {name} is shifted by {fit.start - start}"
        if fit.distance < 1e-5 and abs(fit.gain - 1) > max(1e-12, 100 * fit.distance):
            yield f"its {name} is {fit.gain:.13g} times what it should be"
