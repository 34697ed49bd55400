"""The algorithm of Chyzak et al. (1999), section 4.5, for one orthogonal side or two biorthogonal ones.

All rows keep the scale of masks, so the paper's H is ours over sqrt 2.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..algebra.dense import Matrix, extended, identity, inverse, matrix
from ..algebra.fields import Balls, Element, Field
from ..algebra.laurent import Laurent
from ..algebra.members import member_in
from ..algebra.radicals import enclosure
from ..errors import InputError
from .base import Base, BaseSide, shifts
from .combinations import Combination
from .elimination import echelon, require
from .factorisations import SINGULAR, Factorisation, Factors
from .gram import half_line_gram


@dataclass(frozen=True)
class EdgeSide:
    """The columns are the edge functions, and then the shifts from the first interior label on."""

    scaling: Matrix
    wavelets: Matrix
    lowpass: Laurent
    highpass: Laurent
    # Row j: the edge coefficients of sum l^j phi_l, for each degree that the edge functions hold.
    powers: Matrix
    # Map a row of samples beside the boundary to edge coefficients, and back. None if T reads other samples.
    preconditioner: Matrix
    postconditioner: Matrix
    functions: Matrix  # A T: the edge functions in the truncated shifts


@dataclass(frozen=True)
class Edge:
    field: Field
    interior: int  # the first label of a plain shift, and the number of edge wavelets
    gram: Matrix  # Lambda, in the field of the base
    sides: tuple[EdgeSide, ...]

    @property
    def count(self) -> int:
        """K, the number of edge scaling functions."""
        return int(self.sides[0].scaling.nrows())

    @property
    def stop(self) -> int:
        """The first fine label that no edge row reaches."""
        return self.interior + int(self.sides[0].scaling.ncols()) - self.count

    def neighbours(self, side: EdgeSide) -> Matrix:
        return _neighbours(self.field, (side.lowpass, side.highpass), self.count, self.interior, self.stop)


def left_edge(
    base: Base, interior: int, rows: Sequence[Any], factorise: Factorisation, target: Field
) -> Edge:
    """`rows` holds T for each side. The result lies in the field `target`."""
    field, stop = base.field, 2 * interior - 1 + base.reach
    combinations = [Combination.of(side, interior, t) for side, t in zip(base.sides, rows, strict=True)]
    forward = [matrix(field, each.forward.tolist()) for each in combinations]
    if forward[0].nrows() != forward[-1].nrows():
        raise InputError("T and its dual must have equally many rows, or (47) is not square")
    scaling = [each.refinement(side, stop) for each, side in zip(combinations, base.sides, strict=True)]
    gram = half_line_gram(base, interior)
    edge_gram = forward[0] * gram * forward[-1].transpose()
    wavelets = _staggered_wavelets(base, interior, stop, scaling, edge_gram)
    wavelet_gram = wavelets[0] * extended(field, edge_gram, stop - interior) * wavelets[-1].transpose()
    low = factorise(field, target, edge_gram)
    high = factorise(field, target, wavelet_gram * (field.element(1) / 2))
    change = _Change(field if low.squares else target, target, low)
    sides = [
        change.side(number, side, combinations[number], scaling[number], wavelets[number], high)
        for number, side in enumerate(base.sides)
    ]
    if not field.exact and combinations[0].ends_with_a_shift:
        sides = [_with_plain_last_wavelet(sides[0], target, interior)]
    return Edge(target, interior, gram, tuple(sides))


def moved(target: Field, value: Element) -> Element:
    """A real number as a member of `target`, or enclosed."""
    return enclosure(value, target.bits) if isinstance(target, Balls) else member_in(target, value)


def moved_matrix(target: Field, rows: Matrix) -> Matrix:
    return matrix(target, [[moved(target, x) for x in row] for row in rows.tolist()])


def _neighbours(field: Field, masks: Sequence[Laurent], count: int, interior: int, stop: int) -> Matrix:
    """All scaling rows, then all wavelet rows. None of them has a tap among the edge functions."""
    rows = [
        [0] * count + row
        for mask in masks
        for row in shifts(mask, range(interior, stop), range(interior, stop)).tolist()
    ]
    return matrix(field, rows, count + stop - interior)


def _staggered_wavelets(
    base: Base, interior: int, stop: int, scaling: Sequence[Matrix], gram: Matrix
) -> list[Matrix]:
    """Steps 6 and 7: bases of what the edge scaling functions and all interior functions leave over."""
    field, count = base.field, gram.nrows()
    undone = require(field, inverse(field, gram), InputError(SINGULAR))
    fine, fine_undone = (extended(field, each, stop - interior) for each in (gram, undone))
    inner = [_neighbours(field, (side.lowpass, side.highpass), count, interior, stop) for side in base.sides]
    taken = fine * scaling[-1].transpose() * undone * scaling[0] + inner[-1].transpose() * inner[0]
    projector = identity(field, fine.nrows()) * 2 - taken
    # In the orthogonal case k + 1 wavelets end by the label N + 2k (Cohen, Daubechies and Vial 1993,
    # Proposition 4.3). So where these columns hold pivots, all that lies beyond them is zero.
    ends = None if field.exact else range(count, count + 2 * interior, 2)
    spans = [projector, (fine_undone * projector * fine).transpose()][: len(base.sides)]
    found = [list(echelon(field, span, ends).values()) for span in spans]
    return [matrix(field, rows, fine.nrows()) for rows in found]


def _with_plain_last_wavelet(side: EdgeSide, field: Field, interior: int) -> EdgeSide:
    """If the last edge function is a plain shift, so is the last wavelet. Balls would blur its zeros."""
    (first,), (last,) = side.highpass.box()
    taps = (side.highpass * (1 if side.highpass[(last,)] > 0 else -1)).to_list(first, last)
    plain = [0] * (side.wavelets.ncols() - len(taps)) + taps
    return replace(side, wavelets=matrix(field, [*side.wavelets.tolist()[: interior - 1], plain]))


@dataclass(frozen=True)
class _Change:
    """Steps 5 and 10: to (bi)orthonormal functions. All but the square roots is computed in `field`."""

    field: Field
    target: Field
    low: Factors

    def side(
        self,
        number: int,
        side: BaseSide,
        chosen: Combination,
        scaling: Matrix,
        wavelets: Matrix,
        high: Factors,
    ) -> EdgeSide:
        transform, undone, squares = self.low.transforms[number], self.low.inverses[number], self.low.squares
        count = transform.nrows()
        columns = extended(self.field, undone, scaling.ncols() - count)
        before = after = None
        if chosen.ends[0] == len(chosen.labels) - count:
            last = matrix(self.field, [row[-count:] for row in chosen.forward.tolist()])
            before = self._rooted(
                matrix(self.field, chosen.backward.tolist()[-count:]) * undone, None, squares
            )
            after = self._rooted(transform * last, squares, None)
        scaling, wavelets = (matrix(self.field, each.tolist()) * columns for each in (scaling, wavelets))
        return EdgeSide(
            self._rooted(transform * scaling, squares, squares),
            self._rooted(high.transforms[number] * wavelets, high.squares, squares),
            self._mask(side.lowpass),
            self._mask(side.highpass),
            self._rooted(matrix(self.field, chosen.powers(side.order), count) * undone, None, squares),
            before,
            after,
            self._rooted(transform * matrix(self.field, chosen.forward.tolist()), squares, None),
        )

    def _mask(self, mask: Laurent) -> Laurent:
        return Laurent(self.target, 1, {k: moved(self.target, x) for k, x in mask.terms.items()})

    def _rooted(self, rows: Matrix, over: list[Element] | None, times: list[Element] | None) -> Matrix:
        """Entry [i, j] times sqrt(times[j] / over[i]). All closed forms share the same few roots."""
        left = [moved(self.target, x).sqrt() * moved(self.target, 1 / x) for x in over or ()]
        right = [moved(self.target, x).sqrt() for x in times or ()]
        left, right = left or [1] * rows.nrows(), right + [1] * (rows.ncols() - len(right))
        scaled = [
            [moved(self.target, x) * a * b for x, b in zip(row, right, strict=True)]
            for row, a in zip(rows.tolist(), left, strict=True)
        ]
        return matrix(self.target, scaled, rows.ncols())
