"""Two edges and the interior between them: the rows of one level on a finite interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

from flint import fmpq

from ..algebra.dense import Matrix, matrix
from ..algebra.fields import Element, Field
from ..algebra.laurent import Laurent
from ..errors import InputError
from ..interval_bank import IntervalBank, Polynomials
from .algorithm import Edge, EdgeSide, moved

SparseRow = tuple[int, Sequence[Element]]  # the first column, and the taps from there on


@dataclass(frozen=True)
class Interval:
    """On [0, cells], the label k is the label cells - parity - k of the right edge."""

    left: Edge
    right: Edge
    parity: int

    def length(self, cells: int) -> int:
        """The number of scaling functions."""
        return self.left.count + self.right.count + len(self._shifts(cells))

    @property
    def shortest(self) -> int:
        """The least length for one level."""
        return self.length(2 * self._fewest_cells)

    @property
    def _fewest_cells(self) -> int:
        """The rows of one edge must not reach the functions of the other."""
        left, right = self.left, self.right
        reach = max(left.stop + right.interior, right.stop + left.interior) + self.parity - 1
        return max(left.interior + right.interior, -(-reach // 2))

    def most_levels(self, length: int) -> int:
        least = self._fewest_cells
        cells = length - self.length(least) + least
        return sum(cells % 2**j == 0 and cells >= least << j for j in range(1, cells.bit_length()))

    def cells_for(self, length: int, levels: int = 1) -> int:
        """The coarsest number of cells, after so many levels from `length` fine functions."""
        least, step = self._fewest_cells, 2**levels
        surplus, what = self.length(least) - least, f"{levels} level" + "s" * (levels != 1)
        cells, rest = divmod(length - surplus, step)
        if cells < least:
            raise InputError(
                f"an interval of {length} samples is too short for this filter: at {what} its two edges "
                f"need at least {least * step + surplus}"
            )
        if rest:
            raise InputError(
                f"an interval of {length} samples cannot be halved for {what}: "
                f"the nearest lengths are {length - rest} and {length - rest + step}"
            )
        return int(cells)

    def rows(self, side: int, cells: int, field: Field) -> tuple[list[SparseRow], list[SparseRow]]:
        """The scaling and the wavelet rows, from left to right."""
        left, right, length = self.left.sides[side], self.right.sides[side], self.length(2 * cells)

        def band(near: Matrix, mask: Laurent, labels: range, far: Matrix) -> list[SparseRow]:
            (first,), (last,) = mask.box()
            taps = [moved(field, x) for x in mask.to_list(first, last)]
            return [
                *((0, [moved(field, x) for x in row]) for row in near.tolist()),
                *((self.left.count + 2 * k + first - self.left.interior, taps) for k in labels),
                *((length - len(row), [moved(field, x) for x in row[::-1]]) for row in far.tolist()[::-1]),
            ]

        details = range(self.left.interior, cells - self.right.interior)
        return (
            band(left.scaling, left.lowpass, self._shifts(cells), right.scaling),
            band(left.wavelets, left.highpass, details, right.wavelets),
        )

    def bank(self, length: int) -> IntervalBank:
        cells, field = self.cells_for(length), self.left.field

        def side(number: int, dual: IntervalBank | None) -> IntervalBank:
            scaling, wavelets = (
                matrix(field, [[0] * start + list(taps) for start, taps in rows], length)
                for rows in self.rows(number, cells, field)
            )
            order = min(edge.sides[number].powers.nrows() for edge in (self.left, self.right))
            interior = self._shifts(2 * cells)
            fine, coarse = _monomials(self.left, number, order, interior)
            polynomials = Polynomials(
                self._coefficients(number, fine, 2 * cells),
                self._coefficients(number, coarse, cells),
                range(self.left.count, self.left.count + len(interior)),
            )
            return IntervalBank(scaling, wavelets, None, 2, field, dual, None, polynomials)

        return side(0, side(1, None) if len(self.left.sides) > 1 else None)

    def _shifts(self, cells: int) -> range:
        return range(self.left.interior, cells - self.parity - self.right.interior + 1)

    def _coefficients(self, side: int, polynomials: Matrix, cells: int) -> Matrix:
        field = self.left.field
        mirrored = polynomials * _affine(field, polynomials.nrows(), -1, cells - self.parity)
        near = _on_half_line(field, self.left.sides[side], polynomials, self._shifts(cells))
        far = _on_half_line(field, self.right.sides[side], mirrored, range(0))
        return matrix(
            field, [a + b[::-1] for a, b in zip(near.tolist(), far.tolist(), strict=True)], self.length(cells)
        )


def half_line_bank(edge: Edge) -> IntervalBank:
    """The bank on the half line that starts at this edge, cut off in the interior."""

    def side(number: int, dual: IntervalBank | None) -> IntervalBank:
        own, interior = edge.sides[number], range(edge.interior, edge.stop)
        fine, coarse = _monomials(edge, number, own.powers.nrows(), interior)
        polynomials = Polynomials(
            _on_half_line(edge.field, own, fine, interior),
            _on_half_line(edge.field, own, coarse, range(0)),
            range(edge.count, edge.count + len(interior)),
        )
        return IntervalBank(
            own.scaling, own.wavelets, None, 2, edge.field, dual, edge.neighbours(own), polynomials
        )

    return side(0, side(1, None) if len(edge.sides) > 1 else None)


def _monomials(edge: Edge, side: int, order: int, interior: range) -> tuple[Matrix, Matrix]:
    """The powers of a variable that runs from 0 to 1 over the interior, as polynomials in the fine label.

    And the polynomials in the coarse label that the lowpass of the other side makes of them.
    """
    field = edge.field
    fine = _affine(field, order, fmpq(1, len(interior)), fmpq(-interior.start, len(interior)))
    averaged = matrix(field, [[]] * order, order)
    for (k,), tap in edge.sides[-1 - side].lowpass.terms.items():
        averaged += _affine(field, order, 2, k) * (tap / 2)
    return fine, fine * averaged


def _affine(field: Field, order: int, slope: Element, shift: Element) -> Matrix:
    """Row j holds the coefficients of (slope x + shift)^j."""
    rows = [[comb(j, i) * slope**i * shift ** (j - i) for i in range(j + 1)] for j in range(order)]
    return matrix(field, rows, order)


def _on_half_line(field: Field, side: EdgeSide, polynomials: Matrix, labels: range) -> Matrix:
    powers = side.powers.tolist()[: polynomials.nrows()]
    rows = [row + [k**j for k in labels] for j, row in enumerate(powers)]
    return polynomials * matrix(field, rows, side.powers.ncols() + len(labels))
