"""The pictures of a bank on a whole interval, and the B-splines that such a bank may be made of."""

from collections.abc import Iterator

import numpy
from flint import fmpq

from ....reference.catalogue import construction_of
from ....reference.interval_bank import IntervalBank
from ....reference.spec import Spec
from ....reference.splines import SplineSpace
from .charts import MUTED, Array, Chart, Picture, Series, colour
from .masks import BITS, rows_of
from .views import function_title

LEAST_POINTS = 1000


def spline_pictures(spec: Spec) -> Iterator[Picture]:
    """For equal cells on [0, 1], where order - 1 B-splines at each end have a repeated knot."""
    bank, order = construction_of(spec, BITS), spec.get("order")
    assert isinstance(bank, IntervalBank)
    cells = bank.scaling.ncols() - order + 1
    space = SplineSpace.clamped([fmpq(k, cells) for k in range(cells + 1)], order)
    steps = max(LEAST_POINTS // cells, 8)
    # Both ends of each cell are among the points, so that a jump is upright.
    points = [[fmpq(cell * steps + j, cells * steps) for j in range(steps + 1)] for cell in range(cells)]
    values = numpy.zeros((len(space), cells, steps + 1))
    for i, spline in enumerate(space.basis):
        for start, piece in zip(spline.breaks, spline.pieces, strict=False):
            cell = int(start * cells)
            values[i, cell] = [float(piece(point)) for point in points[cell]]
    x = numpy.array(points, dtype=float).ravel()
    return interval_pictures(bank, x, values.reshape(len(space), -1), (order - 1, order - 1))


def interval_pictures(
    bank: IntervalBank, x: Array, basis: Array, at_ends: tuple[int, int], is_dual: bool = False
) -> Iterator[Picture]:
    """`basis` holds the fine functions at x, of which so many `at_ends` are no plain shifts.

    The coarse functions that feel a boundary are coloured, and drawn again alone.
    """
    for band, matrix in enumerate((bank.scaling, bank.wavelets)):
        rows, title = rows_of(bank.field, matrix), function_title(band, is_dual, is_plural=True)
        ends = {"left": rows[:, : at_ends[0]], "right": rows[:, len(basis) - at_ends[1] :]}
        near = {end: numpy.flatnonzero(columns.any(axis=1)).tolist() for end, columns in ends.items()}
        inner = [i for i in range(len(rows)) if i not in near["left"] + near["right"]]
        series = [
            on_support("", x, values, MUTED if i in inner and any(at_ends) else colour(i))
            for i, values in enumerate(rows @ basis)
        ]
        yield Chart(title, "x", sorted(series, key=lambda each: each.colour != MUTED))
        for end, members in near.items():
            if members:
                yield Chart(f"{title}, {end} edge", "x", [series[i] for i in members])


def row_pictures(bank: IntervalBank) -> Iterator[Picture]:
    """A bank does not know its fine functions, so this draws the coefficients of each coarse one."""
    for is_dual, side in enumerate(bank.sides):
        for band, matrix in enumerate((side.scaling, side.wavelets)):
            rows, x = rows_of(bank.field, matrix), numpy.arange(matrix.ncols(), dtype=float)
            series = [on_support("", x, row, colour(i)) for i, row in enumerate(rows) if row.any()]
            yield Chart(
                f"{function_title(band, bool(is_dual), is_plural=True)}: rows", "fine function", series
            )


def on_support(label: str, x: Array, values: Array, tint: str) -> Series:
    used = numpy.flatnonzero(values)
    part = slice(max(used[0] - 1, 0), used[-1] + 2)
    return Series(label, x[part], values[part], colour=tint)
