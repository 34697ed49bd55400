"""Which filter is the lowpass, and the scale, sign and place of each, where no catalogue tells."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from statistics import median_low

from flint import fmpq

from ...kernel.kinds.multiband.masks import band_of
from .existence import sum_rule_defect
from .placed_filter import PlacedFilter, in_phase

IS_LOWPASS = 0.05
MOST_GUESSED_DILATION = 8


def as_lowpass(given: PlacedFilter) -> tuple[float, PlacedFilter]:
    """The sign with which it is nearest to the first sum rule, and how near that is."""
    options = (replace(given, sign=sign) for sign in (1, -1))
    pairs = ((sum_rule_defect(each.floats, each.size, each.dilation)[0], each) for each in options)
    return min(pairs, key=lambda pair: pair[0])


def own_square(given: PlacedFilter) -> fmpq | None:
    """The usual scale that all its rows have; or any, if they have exactly one and nothing is rounded."""
    squares = given.row_squares()
    usual = [given.usual_square(each) for each in squares]
    if usual[0] and all(each == usual[0] for each in usual):
        return usual[0]
    is_exact = all(tap.fraction or tap.value.q == 1 for tap in given.filter.taps)
    return squares[0] if is_exact and all(each == squares[0] for each in squares) else None


def orthonormal_readings(filters: Sequence[PlacedFilter]) -> list[list[PlacedFilter]]:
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


def has_known_scale(filters: Sequence[PlacedFilter]) -> bool:
    is_usual = any(each.usual_square(x) for each in filters for x in each.row_squares())
    return is_usual or all(map(own_square, filters))


def _lowpass_in_front(filters: list[PlacedFilter]) -> list[PlacedFilter]:
    """By the numbers; failing that by its label, or else it is the first."""
    defects = list(map(as_lowpass, filters))
    first = min(
        range(len(filters)), key=lambda n: (defects[n][0] > IS_LOWPASS, band_of(filters[n].filter) != "lo")
    )
    return [defects[first][1], *filters[:first], *filters[first + 1 :]]


def common_square(filters: Sequence[PlacedFilter]) -> fmpq:
    """The usual scale that most rows have, or else the one nearest to theirs."""
    squares = [x for each in filters for x in each.row_squares() if x]
    usual = [x for x in map(filters[0].usual_square, squares) if x]
    return median_low(usual) if usual else filters[0].nearest_square(median_low(squares))


def by_sum_rule(given: PlacedFilter) -> tuple[float, PlacedFilter]:
    """Like `as_lowpass`, for rows of any length: the scale and the layout are sought too."""
    squares = [x for x in given.row_squares() if x]
    bases = (given.nearest_square(x) for x in (median_low(squares), max(squares)))
    scales = dict.fromkeys(base * fmpq(given.dilation) ** n for base in bases for n in (0, -1, 1, -2, 2))
    readings = (replace(given, transposed=t, square=x) for t, x in product(given.layouts, scales))
    return min(map(as_lowpass, readings), key=lambda pair: pair[0])


def at_own_dilation(given: PlacedFilter) -> PlacedFilter:
    """A lone lowpass obeys the first sum rule at its dilation, and rescaled at the divisors of that."""
    dilations = range(min(given.frame.shape[0], MOST_GUESSED_DILATION), given.dilation, -1)
    options = (replace(given, dilation=each) for each in dilations)
    return next((each for each in options if by_sum_rule(each)[0] < IS_LOWPASS / 10), given)
