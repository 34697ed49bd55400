"""Finds the completion that given wavelets stand for. All completions are U Q, for one Q and a paraunitary U.

Floats only choose which taps to trust. The U that is returned is exactly paraunitary, whatever they chose.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import arb, arb_mat, ctx, fmpq

from ..algebra.balls import precision
from ..algebra.coefficients import lifted
from ..algebra.equations import matrix_of, orthonormality
from ..algebra.fields import Balls
from ..algebra.krawczyk import column, identity
from ..algebra.lattice import Lattice
from ..algebra.matrix import LaurentMatrix
from ..algebra.quadratic import Quadratics

# The power and the column of a tap in one row.
Cell = tuple[int, int]
# A row of Q, moved by so many steps of the dilation.
Part = tuple[int, int]

TRIALS = 400
OUTLIER = 4  # tolerances


@dataclass(frozen=True)
class Sample:
    """One wavelet as given, in the scale of Q. Taps that it lacks are 0, within `rest`."""

    values: Mapping[Cell, fmpq]
    tolerances: Mapping[Cell, fmpq]
    rest: fmpq


@dataclass(frozen=True, eq=False)
class RowFit:
    """A sample as a combination of some parts."""

    sample: Sample
    basis: LaurentMatrix  # Q, in balls
    dilation: int
    parts: Sequence[Part]
    is_robust: bool = True

    @cached_property
    def vectors(self) -> list[dict[Cell, arb]]:
        return [
            {
                (k + self.dilation * step, j): x
                for j, entry in enumerate(self.basis.rows[row])
                for (k,), x in entry.terms.items()
            }
            for step, row in self.parts
        ]

    @cached_property
    def cells(self) -> list[Cell]:
        return sorted({*self.sample.values, *(cell for vector in self.vectors for cell in vector)})

    def tolerance(self, cell: Cell) -> fmpq:
        return self.sample.tolerances.get(cell, self.sample.rest)

    @cached_property
    def estimate(self) -> tuple[list[float], Collection[Cell], float]:
        """The coefficients, the cells that do not fit them, and a cost that grows slowly with each misfit."""
        import numpy

        design = numpy.array([[float(vector.get(cell, 0)) for vector in self.vectors] for cell in self.cells])
        values = numpy.array([float(self.sample.values.get(cell, 0)) for cell in self.cells])
        rooms = numpy.array([max(float(self.tolerance(cell)), 1e-13) for cell in self.cells])
        design, values = design / rooms[:, None], values / rooms
        kept = _subsets(*design.shape) if self.is_robust else numpy.ones((1, len(values)), dtype=bool)
        for _ in range(3):
            solutions = (numpy.linalg.pinv(design * kept[:, :, None]) @ (values * kept)[:, :, None])[:, :, 0]
            misfits = numpy.abs(solutions @ design.T - values)
            costs = numpy.log1p(misfits * misfits).sum(axis=1)
            best = int(costs.argmin())
            limit = max(OUTLIER, 10 * numpy.median(misfits[best])) if self.is_robust else numpy.inf
            kept = (misfits[best] <= limit)[None, :]
        misfit = {cell for cell, is_kept in zip(self.cells, kept[0], strict=True) if not is_kept}
        return solutions[best].tolist(), misfit, float(costs[best])

    def least_squares(self, floor: arb) -> tuple[arb_mat, arb_mat]:
        """On the cells that fit: the coefficients and their covariance. No tolerance is below `floor`."""
        # The others keep a slight weight, in case they alone determine a coefficient.
        rooms = [
            arb(1) if cell in self.estimate[1] else floor.max(arb(self.tolerance(cell)))
            for cell in self.cells
        ]
        pairs = list(zip(self.cells, rooms, strict=True))
        design = arb_mat(
            [[vector.get(cell, 0) / room for vector in self.vectors] for cell, room in pairs]
        ).mid()
        values = column([self.sample.values.get(cell, 0) / room for cell, room in pairs])
        normal = (design.transpose() * design).mid()
        covariance = normal.solve(identity(len(self.parts)), algorithm="approx").mid()
        return (covariance * design.transpose() * values).mid(), covariance


def nearest_factor(fits: Sequence[RowFit], bits: int) -> Lattice | None:
    """An exact U with U U* = I, each coefficient as near to its fit as that is certain."""
    places = [(i, step, row) for i, fit in enumerate(fits) for step, row in fit.parts]
    system = Quadratics(orthonormality({place: number for number, place in enumerate(places)}))
    for working in (4 * bits, 12 * bits):
        with precision(working):
            start: list[arb] = []
            covariance = arb_mat(len(places), len(places))
            for fit in fits:
                fitted, block = fit.least_squares(arb(2) ** -(bits - 16))
                for a, row in enumerate(block.tolist(), len(start)):
                    for b, value in enumerate(row, len(start)):
                        covariance[a, b] = value
                start += fitted.entries()
            least = min(covariance[i, i] for i in range(len(places)))
            point = system.projected(column(start), covariance * (1 / least), arb(2) ** (32 - ctx.prec))
            if point is None:
                return None
            values = dict(zip(places, point.entries(), strict=True))
            guess = matrix_of(Balls(working), values, (len(fits), fits[0].basis.shape[0]))
            if factor := Lattice.of(guess, bits):
                return factor
    return None


def combined(factor: LaurentMatrix, basis: LaurentMatrix, dilation: int) -> LaurentMatrix:
    """The masks U(z^dilation) Q(z)."""
    same = lifted(basis, factor.field) if isinstance(factor.field, Balls) else basis
    return factor.map(lambda entry: entry.upsampled(dilation)) @ same


def _subsets(count: int, unknowns: int) -> Any:
    """Rows that mark: all cells, all but one, and seeded random choices of various sizes."""
    import numpy

    draws = numpy.random.default_rng(0).random((TRIALS, count)).argsort(axis=1)
    sizes = numpy.linspace(unknowns, max(unknowns, 2 * count // 3), TRIALS)[:, None]
    return numpy.vstack([numpy.ones((1, count), dtype=bool), ~numpy.eye(count, dtype=bool), draws < sizes])
