"""Which filter is the lowpass, and the scale, sign and place of each, where no catalogue tells."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from statistics import median_low

from flint import fmpq

from ...reference.algebra.balls import rational
from ..table import Band
from .existence import sum_rule_defect
from .given import Given, correlations, in_phase

IS_LOWPASS = 0.05


def as_lowpass(given: Given) -> tuple[float, Given]:
    """The sign with which it is nearest to the first sum rule, and how near that is."""
    options = (replace(given, sign=sign) for sign in (1, -1))
    pairs = ((sum_rule_defect(each.floats, each.size, each.dilation)[0], each) for each in options)
    return min(pairs, key=lambda pair: pair[0])


def own_square(given: Given) -> fmpq | None:
    """The usual scale that all its rows have; or any, if they have exactly one and nothing is rounded."""
    squares = given.row_squares()
    usual = [given.usual_square(each) for each in squares]
    if usual[0] and all(each == usual[0] for each in usual):
        return usual[0]
    is_exact = all(tap.fraction or tap.value.q == 1 for tap in given.filter.taps)
    return squares[0] if is_exact and all(each == squares[0] for each in squares) else None


def orthonormal_readings(filters: Sequence[Given]) -> list[list[Given]]:
    """Each with the lowpass first. A gross slip hides the scale and the places, so plain ones stay in."""
    own = [square for square in map(own_square, filters) if square]
    likely = own if len(own) == len(filters) else [common_square(filters)] * len(filters)
    plain = [
        [fmpq(filters[0].dilation) ** -n / each.filter.factor_square for each in filters] for n in range(3)
    ]
    readings = []
    for transposed, squares in product(filters[0].layouts, [likely, *(x for x in plain if x != likely)]):
        pairs = zip(filters, squares, strict=True)
        as_placed = _lowpass_in_front(
            [replace(x, transposed=transposed, square=square) for x, square in pairs]
        )
        moved = as_placed[:1]
        for each in as_placed[1:] if squares is likely else ():
            moved.append(in_phase(moved, each))
        readings += [as_placed, moved] if any(each.shift for each in moved) else [as_placed]
    return readings


def has_known_scale(filters: Sequence[Given]) -> bool:
    is_usual = any(each.usual_square(x) for each in filters for x in each.row_squares())
    return is_usual or all(map(own_square, filters))


def _lowpass_in_front(filters: list[Given]) -> list[Given]:
    """By the numbers; failing that by its label, or else it is the first."""
    defects = list(map(as_lowpass, filters))
    first = min(range(len(filters)), key=lambda n: (defects[n][0] > IS_LOWPASS, band_of(filters[n]) != "lo"))
    return [defects[first][1], *filters[:first], *filters[first + 1 :]]


def common_square(filters: Sequence[Given]) -> fmpq:
    """The usual scale that most rows have, or else the one nearest to theirs."""
    squares = [x for each in filters for x in each.row_squares() if x]
    usual = [x for x in map(filters[0].usual_square, squares) if x]
    return median_low(usual) if usual else filters[0].usual_square(median_low(squares), math.inf) or fmpq(1)


def by_sum_rule(given: Given) -> tuple[float, Given]:
    """Like `as_lowpass`, for rows of any length: the scale and the layout are sought too."""
    base = given.usual_square(median_low([x for x in given.row_squares() if x]), math.inf) or fmpq(1)
    options = product(given.layouts, (0, -1, 1, -2, 2))
    readings = (replace(given, transposed=t, square=base * fmpq(given.dilation) ** n) for t, n in options)
    return min(map(as_lowpass, readings), key=lambda pair: pair[0])


def two_sides(filters: Sequence[Given], is_placed: bool) -> tuple[list[Given], list[Given]] | None:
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
    lows = [each for each in fewer if band_of(each) != "hi" and by_sum_rule(each)[0] < IS_LOWPASS]
    if len(lows) != 2:
        return None
    highs = [each for each in fewer if each not in lows]
    synthesis, analysis = [lows[0], *highs[: half - 1]], [lows[1], *highs[half - 1 :]]
    # One lowpass twice is more likely a slip than both sides of a bank.
    is_repeat = half == 1 and are_the_same(biorthogonal_reading(synthesis, analysis))
    return None if is_repeat else (synthesis, analysis)


def band_of(given: Given) -> Band | None:
    """What its label claims. The names p, q1, q2, ... are those of `build`."""
    name = given.filter.name
    return given.filter.band or (
        "lo" if name == "p" else "hi" if re.fullmatch(r"q[1-9][0-9]*", name) else None
    )


def _lowpass_first(side: Sequence[Given]) -> list[Given]:
    lowpass = min(side, key=lambda each: (by_sum_rule(each)[0] > IS_LOWPASS, each.filter.band != "lo"))
    return [lowpass, *(each for each in side if each is not lowpass)]


def biorthogonal_reading(synthesis: Sequence[Given], analysis: Sequence[Given]) -> list[Given]:
    """Both sides, one after the other."""
    defect, lowpass = by_sum_rule(synthesis[0])
    lowpass = lowpass if defect < IS_LOWPASS else replace(synthesis[0], square=common_square(synthesis[:1]))
    layouts = [replace(lowpass, transposed=each) for each in lowpass.layouts]
    lowpass = min(layouts, key=lambda each: _duals([each], analysis[:1])[0])
    dual = duals_of([lowpass], analysis[:1])
    first = [lowpass, *(in_phase(dual, replace(lowpass, filter=each.filter)) for each in synthesis[1:])]
    return [*first, *duals_of(first, analysis)]


def duals_of(synthesis: Sequence[Given], analysis: Sequence[Given]) -> list[Given]:
    """The analysis filters, by correlation or convolution, each at the delay and gain of its channel."""
    return _duals(synthesis, analysis)[1]


def _duals(synthesis: Sequence[Given], analysis: Sequence[Given]) -> tuple[float, list[Given]]:
    options = []
    for transposed, direction in product(synthesis[0].layouts, (1, -1)):
        turned = (replace(each, transposed=transposed, direction=direction) for each in analysis)
        found = [_dual(a, replace(b, square=a.square)) for a, b in zip(synthesis, turned, strict=True)]
        options.append((sum(cost for cost, _ in found), [each for _, each in found]))
    return min(options, key=lambda option: option[0])


def _dual(one: Given, other: Given) -> tuple[float, Given]:
    sums, step = correlations(one, other), one.dilation
    traces: dict[int, float] = {}
    for (i, row, lag), value in sums.items():
        traces[lag] = traces.get(lag, 0.0) + value / one.size * (i == row)

    def cost(delay: int) -> float:
        own = ((key, x / traces[delay]) for key, x in sums.items() if (key[2] - delay) % step == 0)
        return sum(math.sqrt(abs(x - (i == row and lag == delay))) for (i, row, lag), x in own)

    peaks = sorted((lag for lag in traces if traces[lag]), key=lambda lag: -abs(traces[lag]))[:step]
    if not peaks:
        return math.inf, other
    delay = min(peaks, key=cost)
    gain = rational(traces[delay] / step)
    square = other.usual_square(other.square * gain * gain, math.inf) or other.square
    return cost(delay), replace(other, shift=delay, sign=1 if gain > 0 else -1, square=square)


def are_the_same(both: Sequence[Given]) -> bool:
    """Whether the two sides agree on most taps, as those of an orthogonal bank do."""
    agreeing = [
        abs(x - other.floats.get(place, 0)) < 1e-3
        for one, other in zip(both, both[len(both) // 2 :], strict=False)
        for place, x in one.floats.items()
        if x
    ]
    return 4 * sum(agreeing) >= 3 * len(agreeing)
