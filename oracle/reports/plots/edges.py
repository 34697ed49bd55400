"""The functions at the edges of an interval, from their own refinement equation."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy

from ....reference.algebra.matrix import LaurentMatrix
from ....reference.interval.base import base_of
from ....reference.interval.specs import is_orthogonal, wavelets_of
from ....reference.interval.wavelets import EDGES
from ....reference.spec import Spec
from .cascade import Means, functions
from .charts import Array, Chart, Picture, colour
from .intervals import interval_pictures, on_support
from .masks import BITS, FloatMask, rows_of
from .views import MOST_LABELS, PHI, PSI, function_title, x_label

ROUNDS = 60  # each halves the error beside the boundary
MOST_CHARTS = 4  # for one band of one edge
FEWEST_TOGETHER = 4
MOST_CELLS = 8000  # on a whole interval


@dataclass(frozen=True, eq=False)
class HalfLine:
    """Means over the cells of the `interior` function, from the boundary inwards."""

    scaling: Array
    wavelets: Array
    interior: Means


def edge_pictures(spec: Spec) -> Iterator[Picture]:
    """The pictures of the functions at each edge, or on the whole interval, that the spec names."""
    for side in range(1 if is_orthogonal(spec) else 2):
        if spec.get("length"):
            yield from _whole(spec, side)
            continue
        for edge in [spec.get("edge")] if spec.get("edge") else EDGES:
            yield from _edge(half_line(spec, edge, side), edge, is_dual=side == 1)


def half_line(spec: Spec, edge: str, side: int) -> HalfLine:
    """e(x) = H (e(2x), phi(2x - n), phi(2x - n - 1), ...), where n is the number of edge wavelets."""
    bank = wavelets_of(spec, BITS).edge(edge).sides[side]
    base = base_of(spec.get("base"), BITS, is_orthogonal(spec))
    lowpass = (base.mirrored() if edge == "right" else base).sides[side].lowpass
    (interior,) = functions([FloatMask.of(LaurentMatrix([[lowpass]]))], 2)
    scaling, wavelets = (rows_of(bank.field, each) for each in (bank.scaling, bank.wavelets))
    count, columns = scaling.shape
    labels = range(len(wavelets), len(wavelets) + columns - count)
    size = (labels.stop + base.reach) * interior.cells
    basis = numpy.vstack([numpy.zeros((count, size)), _shifts(interior, labels, size)])
    from_interior = scaling @ basis
    for _ in range(ROUNDS):
        basis[:count, : size // 2] = _merged(scaling[:, :count] @ basis[:count] + from_interior, 2)
    return HalfLine(basis[:count, : size // 2], _merged(wavelets @ basis, 2), interior)


def _shifts(means: Means, labels: range, size: int) -> Array:
    rows = numpy.zeros((len(labels), size))
    for row, label in zip(rows, labels, strict=True):
        start = means.start[0] + label * means.cells
        row[start : start + len(means.values)] = means.values[:, 0]
    return rows


def _merged(means: Array, cells: int) -> Array:
    return numpy.asarray(means.reshape(len(means), -1, cells).mean(axis=2))


def _edge(line: HalfLine, edge: str, is_dual: bool) -> Iterator[Picture]:
    x = (numpy.arange(line.scaling.shape[1]) + 0.5) / line.interior.cells * (1 if edge == "left" else -1)
    for band, (letter, rows) in enumerate(((PHI, line.scaling), (PSI, line.wavelets))):
        step = max(-(-len(rows) // MOST_CHARTS), FEWEST_TOGETHER)
        for first in range(0, len(rows), step):
            members = range(first, min(first + step, len(rows)))
            series = [
                on_support(f"{letter}{k}" * (step <= MOST_LABELS), x, rows[k], colour(k - first))
                for k in members
            ]
            numbers = f" {first} to {members[-1]}" * (step > MOST_LABELS)
            title = f"{function_title(band, is_dual, is_plural=True)}{numbers}, {edge} edge"
            yield Chart(title, x_label(line.interior), series)


def _whole(spec: Spec, side: int) -> Iterator[Picture]:
    """The interval is [0, n] for n wavelets, so the fine functions are taken at 2x."""
    bank = wavelets_of(spec, BITS).bank(spec.get("length")).sides[side]
    left, right = (half_line(spec, edge, side) for edge in EDGES)
    cells = left.interior.cells
    size, at_ends = 2 * bank.wavelets.nrows() * cells, (len(left.scaling), len(right.scaling))
    labels = range(len(left.wavelets), len(left.wavelets) + bank.scaling.ncols() - sum(at_ends))
    step = min(2 ** (size // MOST_CELLS).bit_length(), cells // 4)
    near, far = (numpy.pad(each.scaling, [(0, 0), (0, size)])[:, :size] for each in (left, right))
    shifts = (_shifts(left.interior, range(k, k + 1), size) for k in labels)
    basis = numpy.vstack([_merged(each, step) for each in chain([near], shifts, [far[::-1, ::-1]])])
    x = (numpy.arange(size // step) + 0.5) * step / (2 * cells)
    return interval_pictures(bank, x, basis, at_ends, is_dual=side == 1)
