"""Draws pictures with matplotlib, whatever the user's own settings for it are."""

import io
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from .charts import MUTED, Chart, Picture, Series, Surface

WIDTH, HEIGHT = 3.9, 2.9  # of one picture, in inches
MOST_LARGE_MARKS = 60
_STYLE = {
    "axes.edgecolor": MUTED,
    "axes.formatter.limits": (-3, 4),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.framealpha": 0.85,
    "legend.edgecolor": "none",
    "lines.linewidth": 1.3,
    "savefig.dpi": 130,
    "svg.hashsalt": "wavecert",  # else the ids in a file are random
}
# Without a date, the same picture gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "png": {}, "pdf": {"CreationDate": None}}
_MARKS: dict[str, dict[str, Any]] = {
    "line": {},
    "dashes": {"linestyle": "--"},
    "stems": {"linestyle": "", "marker": "o"},
    "dots": {"linestyle": "", "marker": "o"},
    "rings": {"linestyle": "", "marker": "o", "fillstyle": "none"},
    "crosses": {"linestyle": "", "marker": "x"},
}


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.style.context(["default", _STYLE]):
        yield


def figure_of(title: str, pictures: Sequence[Picture]) -> Figure:
    count = len(pictures)
    columns = 2 if count in (2, 4) else min(count, 3) if count <= 12 else math.ceil(math.sqrt(count))
    rows = -(-count // columns)
    width, height = WIDTH * columns, HEIGHT * rows + 0.45
    with _styled():
        figure = Figure((width, height))
        figure.suptitle(title, x=0.15 / width, y=1 - 0.12 / height, ha="left", size=13, weight="bold")
        for number, picture in enumerate(pictures):
            # Fixed margins, since matplotlib's own layout takes longer than all the rest.
            row, column = divmod(number, columns)
            left, bottom = column * WIDTH + 0.65, (rows - 1 - row) * HEIGHT + 0.5
            axes = figure.add_axes(
                (left / width, bottom / height, (WIDTH - 0.9) / width, (HEIGHT - 0.9) / height)
            )
            axes.set_title(picture.title, pad=13)
            if isinstance(picture, Chart):
                _chart(axes, picture)
            else:
                _surface(axes, picture)
    return figure


def saved(figure: Figure, format: str) -> bytes:
    content = io.BytesIO()
    with _styled():
        figure.savefig(content, format=format, metadata=_METADATA[format])
    return content.getvalue()


def _chart(axes: Axes, chart: Chart) -> None:
    axes.set_xlabel(chart.x_label)
    if chart.kind == "log":
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.yaxis.set_major_formatter("1e{x:.0f}")
    else:
        axes.axhline(0, color="#d1d5db", linewidth=0.8, zorder=0)
    if chart.kind == "plane":
        axes.add_patch(Circle((0, 0), 1, fill=False, color="#9ca3af", linewidth=0.8))
        axes.set_aspect("equal", adjustable="datalim")
    elif chart.has_whole_x:
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True))
    for series in chart.series:
        _series(axes, series)
    for x, y, text in chart.notes:
        axes.annotate(text, (x, y), xytext=(4, 4), textcoords="offset points")
    if any(series.label for series in chart.series):
        axes.legend()


def _series(axes: Axes, series: Series) -> None:
    size = 4.5 if len(series.x) <= MOST_LARGE_MARKS else 2.5
    if series.mark == "stems":
        axes.vlines(series.x, 0, series.y, color=series.colour, linewidth=0.8)
    axes.plot(
        series.x, series.y, color=series.colour, label=series.label, markersize=size, **_MARKS[series.mark]
    )


def _surface(axes: Axes, surface: Surface) -> None:
    peak = abs(surface.values).max()
    image = axes.imshow(
        surface.values.T, "RdBu_r", vmin=-peak, vmax=peak, origin="lower", extent=surface.extent
    )
    # An even number of levels leaves out 0, where rounding noise would scribble.
    levels = [peak * (2 * k - 9) / 10.1 for k in range(10)]
    axes.contour(surface.values.T, levels, colors="k", linewidths=0.3, origin="lower", extent=surface.extent)
    axes.set(xlabel="x", ylabel="y")
    axes.figure.colorbar(image, axes.inset_axes((1.04, 0, 0.04, 1)))
