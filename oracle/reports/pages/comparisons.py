"""Charts of numbers beside what they should be."""

import math
from collections.abc import Iterable, Mapping

import numpy
from flint import fmpq

from ....reference.algebra.rounding import floor_log
from ...model.decimals import power_of_ten
from ..plots.charts import MUTED, WRONG, Chart, Mark, Series, colour

WIDEST_EXPONENT = 100

Points = Mapping[int, fmpq]


def exponent_for(values: Iterable[fmpq]) -> int:
    """The power of ten to divide by, so that floats can hold these. It is 0 for any usual numbers."""
    exponent = floor_log(max(map(abs, values), default=fmpq()) or fmpq(1), 10)
    return exponent if abs(exponent) > WIDEST_EXPONENT else 0


def values_chart(title: str, x_label: str, found: Points, wrong: Mapping[int, fmpq | None]) -> Chart:
    """`wrong` holds the right value at each place where `found` lacks it, if that value is a number."""
    right = {place: value for place, value in wrong.items() if value is not None}
    exponent = exponent_for([*found.values(), *right.values()])
    unit = power_of_ten(exponent)

    def series(label: str, points: Points, mark: Mark, tint: str) -> Series:
        return _series(label, {k: float(x / unit) for k, x in points.items()}, mark, tint)

    return Chart(
        title + f", over 1e{exponent}" * bool(exponent),
        x_label,
        [
            series("", {k: x for k, x in found.items() if k not in wrong}, "stems", colour(0)),
            series("wrong", {k: x for k, x in found.items() if k in wrong}, "stems", WRONG),
            series("exact", right, "rings", colour(2)),
        ],
    )


def errors_chart(title: str, x_label: str, within: Points, beyond: Points, tolerances: Points) -> Chart:
    """A chart of errors beside their tolerances, on a logarithmic scale."""

    def series(label: str, points: Points, mark: Mark, tint: str) -> Series:
        logarithms = {k: math.log10(int(x.p)) - math.log10(int(x.q)) for k, x in points.items() if x}
        return _series(label, logarithms, mark, tint)

    return Chart(
        title,
        x_label,
        [
            series("tolerance", tolerances, "dashes", MUTED),
            series("", within, "dots", colour(0)),
            series("beyond it" if any(tolerances.values()) else "", beyond, "dots", WRONG),
        ],
        "log",
    )


def _series(label: str, points: Mapping[int, float], mark: Mark, tint: str) -> Series:
    return Series(label, numpy.array(list(points), int), numpy.array(list(points.values())), mark, tint)
