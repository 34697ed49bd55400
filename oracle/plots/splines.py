"""The pictures of spline wavelets on an interval."""

from collections.abc import Iterator

import numpy
from flint import fmpq, fmpq_mat

from ...reference.interval_bank import IntervalBank
from ...reference.splines import SplineSpace
from .charts import MUTED, Array, Chart, Picture, Series, colour

LEAST_POINTS = 1000


def spline_pictures(bank: IntervalBank, order: int) -> Iterator[Picture]:
    """For equal cells on [0, 1]. The functions that feel a boundary are coloured, and drawn again alone."""
    cells = bank.scaling.ncols() - order + 1
    x, basis = _basis(SplineSpace.clamped([fmpq(k, cells) for k in range(cells + 1)], order), cells)
    for noun, matrix in (("Scaling functions", bank.scaling), ("Wavelets", bank.wavelets)):
        rows = _floats(matrix)
        # The first and the last order - 1 fine B-splines have a repeated knot.
        is_left = numpy.asarray(rows[:, : order - 1].any(axis=1))
        is_inner = ~is_left & ~rows[:, rows.shape[1] - order + 1 :].any(axis=1)
        values = rows @ basis
        series = [
            _on_support("", x, each, MUTED if inner and not is_inner.all() else colour(i))
            for i, (each, inner) in enumerate(zip(values, is_inner, strict=True))
        ]
        yield Chart(noun, "x", sorted(series, key=lambda each: each.colour != MUTED))
        if left := [each for each, chosen in zip(series, is_left, strict=True) if chosen]:
            yield Chart(f"{noun} at the left end", "x", left)
        if is_inner.any():
            yield Chart(f"First inner {noun.lower()[:-1]}", "x", [series[int(is_inner.argmax())]])


def _on_support(label: str, x: Array, values: Array, tint: str) -> Series:
    used = numpy.flatnonzero(values)
    part = slice(max(used[0] - 1, 0), used[-1] + 2)
    return Series(label, x[part], values[part], colour=tint)


def _floats(matrix: fmpq_mat) -> Array:
    return numpy.array([[float(x) if x else 0.0 for x in row] for row in matrix.tolist()])


def _basis(space: SplineSpace, cells: int) -> tuple[Array, Array]:
    """Every B-spline, at points that include both ends of each cell."""
    steps = max(LEAST_POINTS // cells, 8)
    points = [[fmpq(cell * steps + j, cells * steps) for j in range(steps + 1)] for cell in range(cells)]
    values = numpy.zeros((len(space), cells, steps + 1))
    for i, spline in enumerate(space.basis):
        for start, piece in zip(spline.breaks, spline.pieces, strict=False):
            cell = int(start * cells)
            values[i, cell] = [float(piece(point)) for point in points[cell]]
    return numpy.array(points, dtype=float).ravel(), values.reshape(len(space), -1)
