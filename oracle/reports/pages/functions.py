"""The scaling functions and wavelets that a table's own taps give."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy
from flint import arb

from ....reference.two_channel import SIBLING
from ...model.compared import ComparedFilter, ExactMask
from ...model.decimals import power_of_ten
from ...model.results import Result
from ...model.table import Filter, Geometry
from ..plots.cascade import Means, functions
from ..plots.charts import Chart, Picture, colour
from ..plots.masks import FloatMask
from ..plots.views import (
    PHI,
    PSI,
    curves,
    function_chart,
    function_pictures,
    function_title,
    spectrum_chart,
    x_label,
)
from .comparisons import exponent_for

# A smaller error, in a mask of sum 2, does not show in a picture.
VISIBLE = 1e-3
DWARFING = 10
MOST_WAVELETS = 8
FARTHEST = 1000  # a filter with a larger offset is drawn from 0, or its axis could not be read
# The roles that hold each side's lowpass and highpass.
_SIDES = ("rec_lo", "rec_hi"), ("dec_lo", "dec_hi")


def two_channel_functions(result: Result) -> Iterator[Picture]:
    """In the order and place of the exact bank, which also stands in for filters that the table lacks."""
    exact = [_exact_lowpass(each) for each in result.masks]
    given = {each.placement.role: _lowpass_in(each) for each in result.taps}
    last = max(mask.offset[0] + len(mask.taps) - 1 for mask in exact) | 1
    is_orthogonal = len(exact) == 1
    for is_dual, roles in enumerate(_SIDES):
        pair = [exact[-is_dual], exact[is_dual - 1]]
        ours = [_standing_for(role, given, is_orthogonal) or x for role, x in zip(roles, pair, strict=True)]
        is_visible = any(map(_differ, ours, pair))
        if is_dual and is_orthogonal and not (is_visible and any(role in given for role in roles)):
            return
        right = functions([pair[0], _highpass(pair[1], last)], 2) if is_visible else []
        for band, means in enumerate(functions([ours[0], _highpass(ours[1], last)], 2)):
            chart = function_chart(function_title(band, bool(is_dual)), "", means)
            yield from _beside(chart, right[band]) if right else [chart]


def _beside(chart: Chart, exact: Means) -> list[Chart]:
    """In one chart, unless the exact function would look flat there."""
    given = replace(chart.series[0], label="as given")
    right = replace(curves(exact, "")[0], label="exact", mark="dashes", colour=colour(2))
    if abs(given.y).max() > DWARFING * abs(right.y).max():
        return [replace(chart, series=[given]), Chart(chart.title, x_label(exact), [right])]
    return [replace(chart, series=[given, right])]


def _exact_lowpass(mask: ExactMask) -> FloatMask:
    root = arb(mask.square).sqrt()
    return FloatMask.scalar([float(root * tap) for tap in mask.taps], mask.first)


def _lowpass_in(compared: ComparedFilter) -> FloatMask:
    """The filter with its conventions undone, and with alternate signs changed if it is a highpass."""
    place, root = compared.placement, arb(compared.placement.square).sqrt()
    taps = {
        k: place.sign_at(k) * float(tap.found.value / root)
        for tap in compared.taps
        for k in place.coordinate((tap.position,))
    }
    used = [k for k, tap in taps.items() if tap] or [0]
    return FloatMask.scalar([taps.get(k, 0) for k in range(min(used), max(used) + 1)], min(used))


def _standing_for(role: str, given: Mapping[str, FloatMask], is_orthogonal: bool) -> FloatMask | None:
    candidates = [role, SIBLING[role], *(given if is_orthogonal else ())]
    return next((given[each] for each in candidates if each in given), None)


def _highpass(other: FloatMask, last: int) -> FloatMask:
    """g_n = (-1)^n h_(last-n), where h is the lowpass of the other side."""
    first = last - (other.offset[0] + len(other.taps) - 1)
    return FloatMask.scalar(other.taps[::-1, 0, 0] * (-1.0) ** (first + numpy.arange(len(other.taps))), first)


def _differ(one: FloatMask, other: FloatMask) -> bool:
    ours, theirs = (dict(enumerate(each.taps.ravel(), each.offset[0])) for each in (one, other))
    return any(abs(ours.get(k, 0) - theirs.get(k, 0)) > VISIBLE for k in {*ours, *theirs})


def functions_as_given(filters: Sequence[Filter], geometry: Geometry) -> Iterator[Picture]:
    """Each filter that passes constants is taken for a lowpass. A side's only one also has wavelets."""
    masks = [(each, mask) for each in filters if (mask := _mask(each, geometry))]
    lows = [(each, mask) for each, mask in masks if each.band != "hi" and _is_lowpass(mask)]
    if geometry.multiplicity > 1:  # where a highpass too may have a large sum
        lows = list({each.side: (each, mask) for each, mask in reversed(lows)}.values())[::-1]
    for low, lowpass in lows[:2]:
        own = [(each, mask) for each, mask in masks if each.side == low.side and each is not low]
        if any(each is other for each, _ in own for other, _ in lows):
            own = []
        side = {low.name: lowpass} | {each.name: mask for each, mask in own[:MOST_WAVELETS]}
        found = dict(zip(side, functions(list(side.values()), geometry.dilation), strict=False))
        for number, (name, means) in enumerate(found.items()):
            title = function_title(number, is_plural=geometry.multiplicity > 1)
            yield from function_pictures(f"{title} of {name}", PSI if number else PHI, means)
        if found and geometry.dimension == 1 and geometry.multiplicity > 1:
            yield spectrum_chart(found, geometry.dilation)


def _mask(given: Filter, geometry: Geometry) -> FloatMask | None:
    offset, shape = (
        (given.frame.offset, given.frame.shape) if given.frame else ((given.offset,), (len(given.taps),))
    )
    size = geometry.multiplicity
    if shape[geometry.dimension :] != ((size, size) if size > 1 else ()) or len(offset) != geometry.dimension:
        return None
    unit = power_of_ten(exponent_for(tap.value for tap in given.taps))
    taps = numpy.array([float(tap.value / unit) for tap in given.taps])
    offset = tuple(k if abs(k) < FARTHEST else 0 for k in offset)
    return FloatMask(taps.reshape(*shape[: geometry.dimension], size, size), offset)


def _is_lowpass(mask: FloatMask) -> bool:
    return bool(abs(mask.gain_at_zero) > numpy.linalg.norm(mask.taps) / (2 * mask.multiplicity))
