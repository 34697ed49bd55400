"""Lays impulse responses over the filters that are due."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy

from ..schemes.banks import Pair, distance
from ..schemes.enclosure import Array, peak
from ..schemes.linear import Linear
from .probing import Taps

RESEMBLES = 0.2  # the relative distance up to which a response is taken for a damaged copy of a filter
STRAY = 1e-4  # beyond the ends of a filter, a response above this is no noise, but a longer filter
BANDS = ("lowpass", "highpass")


@dataclass(frozen=True)
class ResponseFit:
    start: int
    gain: float
    distance: float  # relative to the response


def window(taps: Taps, places: Sequence[int]) -> Array:
    """The taps at these places, with 0 where there is none."""
    return numpy.array([taps.get(place, 0.0) for place in places])


def overlay(response: Taps, taps: Array) -> ResponseFit:
    """The shift and factor that bring a filter nearest to a response."""
    if not response:
        return ResponseFit(0, 0.0, 1.0)
    first, largest = min(response) - len(taps) + 1, max(map(abs, response.values()))
    found = window(response, range(first, max(response) + len(taps))) / largest
    scores = numpy.correlate(found, taps) / (taps @ taps)
    best, size = int(abs(scores).argmax()), numpy.linalg.norm(found)
    found[best : best + len(taps)] -= scores[best] * taps
    return ResponseFit(first + best, float(scores[best]) * largest, float(numpy.linalg.norm(found) / size))


def resemble(responses: Sequence[Taps], filters: Pair) -> bool:
    """Whether two responses are more or less these filters, in any place, size and direction."""
    pairs = list(zip(responses, filters, strict=True))
    return any(all(overlay(x, taps[::step]).distance <= RESEMBLES for x, taps in pairs) for step in (1, -1))


def adopted(responses: Sequence[Taps], scheme: Linear, due: Pair) -> Pair | None:
    """The taps that came out where the scheme has its own, if they are more or less those that are due."""
    if not responses:
        return None
    spans = [range(start, start + scheme.length) for start in scheme.starts]
    pairs = list(zip(responses, spans, strict=True))
    stray = max(STRAY, scheme.precision.relative(scheme.length) / 4)
    if any(abs(tap) > stray for taps, span in pairs for place, tap in taps.items() if place not in span):
        return None
    lo, hi = (window(taps, span) for taps, span in pairs)
    return (lo, hi) if distance((lo, hi), due) < RESEMBLES * min(map(peak, due)) else None


def misplacements(responses: Sequence[Taps], scheme: Linear, due: Pair) -> Iterator[str]:
    """In words, where a filter has the right shape in the wrong place or size."""
    for name, response, start, taps in zip(BANDS, responses, scheme.starts, due, strict=False):
        fit = overlay(response, taps)
        if fit.distance < 1e-5 and fit.start != start:
            yield f"its {name} is shifted by {fit.start - start}"
        if fit.distance < 1e-5 and abs(fit.gain - 1) > max(1e-12, 100 * fit.distance):
            yield f"its {name} is {fit.gain:.13g} times what it should be"
