"""Tables with an analysis and a synthesis side, and how the two are laid against each other."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from ....reference.algebra.balls import rational
from ...kernel.kinds.multiband.masks import band_of
from .placed_filter import PlacedFilter, correlations, in_phase
from .roles import IS_LOWPASS, by_sum_rule, common_square


def two_sides(
    filters: Sequence[PlacedFilter], is_placed: bool
) -> tuple[list[PlacedFilter], list[PlacedFilter]] | None:
    """The synthesis and the analysis filters, by their labels, or because two of them are lowpasses."""
    sides = [[each for each in filters if each.filter.side == side] for side in ("rec", "dec")]
    if len(sides[0]) == len(sides[1]) == len(filters) / 2:
        return _lowpass_first(sides[0]), _lowpass_first(sides[1])
    if filters[0].size == 1 and not is_placed:
        return None
    half = len(filters) // 2
    if len(filters) % 2 or (half > 1 and is_placed and half != filters[0].dilation):
        return None
    fewer = list(filters) if is_placed else [replace(each, dilation=max(half, 2)) for each in filters]
    lows = [each for each in fewer if band_of(each.filter) != "hi" and by_sum_rule(each)[0] < IS_LOWPASS]
    if len(lows) < 2:
        return None
    # Some wavelet masks obey a sum rule too, but none is a dual of the lowpass.
    lows[1:] = [min(lows[1:], key=lambda each: _laid_against(lows[0], each)[0])]
    highs = [each for each in fewer if each not in lows]
    synthesis, analysis = [lows[0], *highs[: half - 1]], [lows[1], *highs[half - 1 :]]
    # One lowpass twice is more likely a slip than both sides of a bank.
    is_repeat = half == 1 and are_the_same(biorthogonal_reading(synthesis, analysis))
    return None if is_repeat else (synthesis, analysis)


def _lowpass_first(side: Sequence[PlacedFilter]) -> list[PlacedFilter]:
    lowpass = min(side, key=lambda each: (by_sum_rule(each)[0] > IS_LOWPASS, each.filter.band != "lo"))
    return [lowpass, *(each for each in side if each is not lowpass)]


def biorthogonal_reading(
    synthesis: Sequence[PlacedFilter], analysis: Sequence[PlacedFilter]
) -> list[PlacedFilter]:
    """Both sides, one after the other, with each channel at its best place."""
    lowpass = _laid_against(synthesis[0], analysis[0])[1]
    dual = duals_of([lowpass], analysis[:1])
    first = [lowpass, *(in_phase(dual, replace(lowpass, filter=each.filter)) for each in synthesis[1:])]
    return [*first, *duals_of(first, analysis)]


def _laid_against(given: PlacedFilter, dual: PlacedFilter) -> tuple[float, PlacedFilter]:
    """How ill two lowpasses fit as duals, and the first in the layout in which they fit best."""
    lowpass = _scaled_lowpass(given)
    layouts = (replace(lowpass, transposed=each) for each in lowpass.layouts)
    return min(((_duals([each], [dual])[0], each) for each in layouts), key=lambda pair: pair[0])


def readings_as_placed(
    synthesis: Sequence[PlacedFilter], analysis: Sequence[PlacedFilter]
) -> Iterator[list[PlacedFilter]]:
    """With no filter moved against its side, and one delay and gain for all channels."""
    square, layouts = _scaled_lowpass(synthesis[0]).square, synthesis[0].layouts
    for own, transposed, direction in product(layouts, layouts, (1, -1)):
        first = [replace(each, transposed=own, square=square) for each in synthesis]
        second = [
            replace(each, transposed=transposed, direction=direction, square=square) for each in analysis
        ]
        traces: defaultdict[int, float] = defaultdict(float)
        for one, other in zip(first, second, strict=True):
            for lag, value in _traces(one, other).items():
                traces[lag] += value
        delay = max(traces, key=lambda lag: (round(abs(traces[lag]), 3), -abs(lag)), default=0)
        if traces[delay]:
            yield [*first, *(_with_gain(each, delay, traces[delay] / len(first)) for each in second)]


def _scaled_lowpass(given: PlacedFilter) -> PlacedFilter:
    defect, lowpass = by_sum_rule(given)
    return lowpass if defect < IS_LOWPASS else replace(given, square=common_square([given]))


def _traces(one: PlacedFilter, other: PlacedFilter) -> dict[int, float]:
    """The mean inner product of a row with its dual, by the lag."""
    traces: dict[int, float] = {}
    for (i, row, lag), value in correlations(one, other).items():
        traces[lag] = traces.get(lag, 0.0) + value / one.size * (i == row)
    return traces


def _with_gain(dual: PlacedFilter, delay: int, trace: float) -> PlacedFilter:
    gain = rational(trace / dual.dilation)
    square = dual.nearest_square(dual.square * gain * gain)
    return replace(dual, shift=delay, sign=1 if gain > 0 else -1, square=square)


def duals_of(synthesis: Sequence[PlacedFilter], analysis: Sequence[PlacedFilter]) -> list[PlacedFilter]:
    """The analysis filters, by correlation or convolution, each at the delay and gain of its channel."""
    return _duals(synthesis, analysis)[1]


def _duals(
    synthesis: Sequence[PlacedFilter], analysis: Sequence[PlacedFilter]
) -> tuple[float, list[PlacedFilter]]:
    options = []
    for transposed, direction in product(synthesis[0].layouts, (1, -1)):
        turned = (replace(each, transposed=transposed, direction=direction) for each in analysis)
        found = [_dual(a, replace(b, square=a.square)) for a, b in zip(synthesis, turned, strict=True)]
        options.append((sum(cost for cost, _ in found), [each for _, each in found]))
    return min(options, key=lambda option: option[0])


def _dual(one: PlacedFilter, other: PlacedFilter) -> tuple[float, PlacedFilter]:
    sums, traces, step = correlations(one, other), _traces(one, other), one.dilation

    def cost(delay: int) -> float:
        own = ((key, x / traces[delay]) for key, x in sums.items() if (key[2] - delay) % step == 0)
        return sum(math.sqrt(abs(x - (i == row and lag == delay))) for (i, row, lag), x in own)

    peaks = sorted((lag for lag in traces if traces[lag]), key=lambda lag: -abs(traces[lag]))[:step]
    if not peaks:
        return math.inf, other
    delay = min(peaks, key=cost)
    return cost(delay), _with_gain(other, delay, traces[delay])


def are_the_same(both: Sequence[PlacedFilter], share: float = 0.75) -> bool:
    """Whether the two sides agree on this share of the taps, as those of an orthogonal bank do."""
    agreeing = [
        abs(x - other.floats.get(place, 0)) < 1e-3
        for one, other in zip(both, both[len(both) // 2 :], strict=False)
        for place, x in one.floats.items()
        if x
    ]
    return sum(agreeing) >= share * len(agreeing)
