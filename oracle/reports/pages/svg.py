"""Lays a picture out for the page's own SVG.

A page has hundreds of charts. As figures of matplotlib they would be many times as large and as slow, so it
only chooses the ticks, thins the curves and colours the surfaces.
"""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from ....reference.algebra.balls import rational
from ....reference.algebra.rounding import decimal_text, without_trailing_zeros
from ..plots.charts import Array, Chart, Picture, Series, Surface

# In half pixels, so that whole numbers are fine enough.
WIDTH, HEIGHT = 700, 420
LEFT, RIGHT, TOP, BOTTOM = 104, 676, 14, 346
MARGIN = 0.05
THINNING = 0.5
MOST_LARGE_MARKS = 48
MINUS = "\N{MINUS SIGN}"
# A class of the style sheet, and a path that ends where it starts. A line of no length shows as a dot.
_MARKS = {
    "dots": ("dots", "h0"),
    "stems": ("dots", "h0"),
    "rings": ("rings", "m-8 0a8 8 0 1 0 0-.1m8 .1"),
    "crosses": ("crosses", "m-6-6l12 12m0-12l-12 12m6-6"),
}


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    first: int  # where `low` is drawn
    last: int

    def place(self, values: Array | float) -> Array:
        share = (numpy.asarray(values) - self.low) / (self.high - self.low)
        return numpy.asarray(self.first + share * (self.last - self.first))

    def at(self, value: float) -> int:
        return round(float(self.place(value)))

    def ticks(self, is_whole: bool = False, is_log: bool = False) -> list[tuple[int, str]]:
        locator = MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole or is_log)
        values = [x for x in locator.tick_values(self.low, self.high) if self.low <= x <= self.high]
        return [(self.at(x), f"1e{round(x)}" if is_log else _short(x)) for x in values]


@dataclass(frozen=True)
class Stroke:
    path: str
    style: str  # classes of the style sheet
    colour: str
    label: str = ""


@dataclass(frozen=True)
class Drawing:
    x: Axis
    y: Axis
    x_label: str
    x_ticks: Sequence[tuple[int, str]]
    y_ticks: Sequence[tuple[int, str]]
    legend: Sequence[Stroke] = ()
    strokes: Sequence[Stroke] = ()
    notes: Sequence[tuple[int, int, str]] = ()
    circle: tuple[int, int, int] | None = None
    image: str | None = None  # a PNG in base 64, which fills the axes
    size: tuple[int, int] = (WIDTH, HEIGHT)


def drawing_of(picture: Picture) -> Drawing:
    return _chart(picture) if isinstance(picture, Chart) else _surface(picture)


def _short(value: float) -> str:
    return without_trailing_zeros(decimal_text(rational(value), 5, plain_from=-3)).replace("-", MINUS)


def _chart(chart: Chart) -> Drawing:
    extra = {"linear": [0], "log": [], "plane": [-1, 1]}[chart.kind]
    x = _axis([*(each.x for each in chart.series), *[extra] * (chart.kind == "plane")], LEFT, RIGHT)
    y = _axis([*(each.y for each in chart.series), extra], BOTTOM, TOP, is_whole=chart.kind == "log")
    circle = None
    if chart.kind == "plane":
        x, y = _to_one_scale(x, y)
        centre = x.at(0), y.at(0)
        circle = (*centre, x.at(1) - centre[0])
    return Drawing(
        x,
        y,
        chart.x_label,
        x.ticks(chart.has_whole_x),
        y.ticks(is_log=chart.kind == "log"),
        [_key(each) for each in chart.series if each.label and len(each.x)],
        [stroke for each in chart.series if len(each.x) for stroke in _strokes(each, x, y)],
        [(x.at(a), y.at(b), text) for a, b, text in chart.notes],
        circle,
    )


def _axis(values: Sequence[Array | Sequence[int]], first: int, last: int, is_whole: bool = False) -> Axis:
    together = numpy.concatenate(values)
    low, high = float(together.min()), float(together.max())
    if is_whole:
        low, high = float(numpy.floor(low)), float(numpy.ceil(high))
    margin = MARGIN * (high - low) or 1
    return Axis(low - margin, high + margin, first, last)


def _to_one_scale(*axes: Axis) -> list[Axis]:
    unit = max((each.high - each.low) / abs(each.last - each.first) for each in axes)
    return [
        replace(each, low=middle - half, high=middle + half)
        for each in axes
        for middle, half in [((each.low + each.high) / 2, unit * abs(each.last - each.first) / 2)]
    ]


def _strokes(series: Series, x: Axis, y: Axis) -> list[Stroke]:
    points = numpy.column_stack([x.place(series.x), y.place(series.y)])
    if series.mark not in _MARKS:
        path = Path(points)
        path.should_simplify, path.simplify_threshold = True, THINNING
        thinned = numpy.asarray(path.cleaned(simplify=True).vertices)[:-1]  # the last one only says stop
        first, *steps = (f"{a / 10:g} {b / 10:g}" for a, b in _steps(10 * thinned))
        return [Stroke(f"M{first}" + f"l{' '.join(steps)}" * bool(steps), series.mark, series.colour)]
    style, shape = _MARKS[series.mark]
    marks = "".join(f"m{a} {b}{shape}" for a, b in _steps(points))
    strokes = [Stroke(marks, style + " small" * (len(points) > MOST_LARGE_MARKS), series.colour)]
    if series.mark == "stems":
        zero = y.at(0)
        stems = "".join(f"M{a} {zero}V{b}" for a, b in points.round().astype(int).tolist() if b != zero)
        strokes.insert(0, Stroke(stems, "stems", series.colour))
    return strokes


def _key(series: Series) -> Stroke:
    style, shape = _MARKS.get(series.mark, (series.mark, "m-18 0h36"))
    return Stroke(f"M20 10{shape}", style, series.colour, series.label)


def _steps(points: Array) -> list[list[int]]:
    steps: list[list[int]] = numpy.diff(points.round().astype(int), axis=0, prepend=0).tolist()
    return steps


def _surface(surface: Surface) -> Drawing:
    from matplotlib.image import imsave

    left, right, bottom, top = surface.extent
    unit = min((RIGHT - LEFT) / (right - left), (BOTTOM - TOP) / (top - bottom))
    x = Axis(left, right, LEFT, LEFT + round(unit * (right - left)))
    y = Axis(bottom, top, BOTTOM, BOTTOM - round(unit * (top - bottom)))
    peak, png = abs(surface.values).max() or 1, io.BytesIO()
    imsave(png, surface.values.T, -peak, peak, "RdBu_r", "png", "lower", 100, metadata={"Software": None})  # type: ignore[dict-item]
    label = f"x (blue is {MINUS}{peak:.3g}, red is {peak:.3g})"
    return Drawing(x, y, label, x.ticks(), y.ticks(), image=base64.b64encode(png.getvalue()).decode())
