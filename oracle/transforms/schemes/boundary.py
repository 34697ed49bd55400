"""An orthogonal matrix whose inner rows are the filters, and whose rows at the ends are orthonormalised.

The rows that an end cuts are not unique: any orthonormal basis of what the inner rows leave will do. So
impulses bring out the implementation's own, and the nearest such basis is due. It equals them if they are
one, and else the difference is a counterexample.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy
from numpy.typing import NDArray

from .banks import Pair, support
from .decimated import Decimated
from .enclosure import Array, Enclosure, peak

# Orthonormalising magnifies the rounding of the taps by the condition of the cut rows.
CONDITION = 16
SAME = 1e-4


@dataclass(frozen=True, eq=False)
class EdgeRows:
    cut: list[NDArray[Any]]  # the coefficients of each band that an end cuts
    samples: NDArray[Any]  # all that those may depend on
    rows: list[Array]  # for each band, on those samples


@dataclass(frozen=True, eq=False)
class Boundary(Decimated):
    """`analyse` is the implementation's own first level. It gives None where that has no usable reply."""

    analyse: Callable[[Array], Pair | None] = lambda signal: None
    tolerance: float = 0.0  # of the entries of those rows, beyond their rounding
    _edges: dict[int, EdgeRows] = field(default_factory=dict, init=False)

    @property
    def _extension(self) -> str:
        return "zero"

    @property
    def is_complete(self) -> bool:
        return True

    @property
    def inverse_rule(self) -> None:
        return None

    def takes(self, size: int, depth: int) -> bool:
        return size % 2 == 0

    def split(self, signal: Enclosure, depth: int) -> tuple[Enclosure, Enclosure]:
        edges, bands = self.edge_rows(signal.middle.shape[-1]), []
        for inner, cut, rows in zip(super().split(signal, depth), edges.cut, edges.rows, strict=True):
            middle, radius = inner.middle.copy(), inner.radius + numpy.zeros(inner.middle.shape)
            middle[..., cut] = signal.middle[..., edges.samples] @ rows.T
            radius[..., cut] = self._radius(signal, abs(rows).sum(axis=1))
            bands.append(Enclosure(middle, radius))
        return bands[0], bands[1]

    def merge(self, approx: Enclosure, detail: Enclosure, size: int, depth: int) -> Enclosure:
        edges, bands = self.edge_rows(size), (approx, detail)
        inner = [Enclosure(band.middle.copy(), band.radius) for band in bands]
        for band, cut in zip(inner, edges.cut, strict=True):
            band.middle[..., cut] = 0
        middle, radius = super().merge(inner[0], inner[1], size, depth)
        radii = radius + numpy.zeros(middle.shape)
        for band, cut, rows in zip(bands, edges.cut, edges.rows, strict=True):
            middle[..., edges.samples] += band.middle[..., cut] @ rows
            radii[..., edges.samples] += self._radius(band, abs(rows).sum(axis=0))
        return Enclosure(middle, radii)

    def transposed(self, approx: Enclosure, detail: Enclosure, size: int) -> Enclosure:
        return self.merge(approx, detail, size, 0)

    def _radius(self, values: Enclosure, weights: Array) -> Array:
        """Of sums over the edge rows, whose entries' moduli add up to these weights."""
        largest = max(peak(weights), 1.0) * values.size
        own = self.noise(largest) + self.filters.defect * largest
        return weights * peak(values.radius) + CONDITION * own + self.tolerance * largest

    def edge_rows(self, size: int) -> EdgeRows:
        """Those that are due for signals of this size."""
        if size not in self._edges:
            self._edges[size] = self._nearest_rows(size)
        return self._edges[size]

    def _nearest_rows(self, size: int) -> EdgeRows:
        width = self.length + max(abs(start + self.length // 2) for start in self.starts)
        samples = numpy.union1d(numpy.arange(min(width, size)), numpy.arange(max(size - width, 0), size))
        impulses = 1.0 * (samples[:, None] == numpy.arange(size))
        cut = []
        for start, taps in zip(self.starts, self.filters.analysis, strict=True):
            windows, (first, last) = start + 2 * numpy.arange(size // 2), support(taps)
            cut.append(numpy.flatnonzero((windows + first < 0) | (windows + last >= size)))
        if not (count := sum(map(len, cut))):
            return EdgeRows(cut, samples, [numpy.zeros((0, len(samples)))] * 2)
        plain = super().split(Enclosure(impulses), 0)
        inner = numpy.hstack([numpy.delete(b.middle, rows, 1) for b, rows in zip(plain, cut, strict=True)])
        # What the inner rows leave is spanned by the eigenvectors on which they vanish.
        basis = numpy.linalg.eigh(inner @ inner.T)[1][:, :count]
        found = numpy.zeros((count, len(samples)))
        for column, impulse in zip(found.T, impulses, strict=True):
            if (bands := self.analyse(impulse)) is None or {len(band) for band in bands} != {size // 2}:
                break  # the trial will meet the same fault
            column[:] = numpy.concatenate([band[rows] for band, rows in zip(bands, cut, strict=True)])
        wrapped = Decimated(self.convention, "periodization", self.filters, self.precision)
        if (
            size > 2 * self.length
            and peak(found - _cut_rows(wrapped.split(Enclosure(impulses), 0), cut)) < SAME
        ):
            found = _cut_rows(plain, cut)  # rows that wrap round are orthonormal too, and no boundary rows
        left, _, right = numpy.linalg.svd(found @ basis)  # its nearest orthogonal matrix is left @ right
        return EdgeRows(cut, samples, numpy.split(left @ right @ basis.T, [len(cut[0])]))


def _cut_rows(responses: tuple[Enclosure, Enclosure], cut: list[NDArray[Any]]) -> Array:
    """Those rows of the matrix whose columns are these responses to impulses."""
    return numpy.hstack([band.middle[:, rows] for band, rows in zip(responses, cut, strict=True)]).T
