"""The matrix T, which combines the truncated scaling functions into edge functions, and condition (41)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb
from typing import Any

from flint import arb

from ..algebra.dense import Matrix, columns_of, identity, inverse, matrix
from ..algebra.fields import RATIONALS, Element, Field
from ..algebra.laurent import Laurent
from ..algebra.members import member_in
from ..errors import InputError
from .base import Base, BaseSide, shifts
from .elimination import echelon


@dataclass(frozen=True)
class Combination:
    """T and a right inverse, in an exact field. The columns are the `labels`, up to the interior."""

    field: Field
    labels: range
    forward: Matrix
    backward: Matrix
    ends: Sequence[int]  # the columns that `backward` reads

    @classmethod
    def of(cls, side: BaseSide, interior: int, rows: Any) -> "Combination":
        field = side.lowpass.field if side.lowpass.field.exact else RATIONALS
        labels = range(1 - side.last, interior)
        forward = _read(field, rows)
        if forward.ncols() != len(labels):
            raise InputError(
                f"T has {forward.ncols()} columns, and needs {len(labels)}: "
                f"one for each label from {labels.start} to {interior - 1}"
            )
        ends = list(echelon(field, forward))
        if len(ends) < forward.nrows():
            raise InputError(
                f"T has the rank {len(ends)}, and needs {forward.nrows()}: its rows must be independent"
            )
        selection = columns_of(field, identity(field, len(labels)), ends)
        return cls(field, labels, forward, selection * inverse(field, forward * selection), ends)

    def refinement(self, side: BaseSide, stop: int) -> Matrix:
        """(40): T H T^+, for the fine labels below `stop`. Refuses a T that breaks (41)."""
        field, labels = side.lowpass.field, self.labels
        near, defects = self._refined(side.lowpass)
        if False in map(field.is_zero, defects):
            raise InputError(
                "T breaks condition (41), null(T) within null(T H): its functions are no combinations of "
                "their own finer copies"
            )
        if not field.exact:
            # All this is linear in h. So what vanishes on a space around the balls vanishes for the filter.
            generic = [self._refined(mask) for mask in side.surrounding_space()]
            if any(x for _, each in generic for x in each):
                raise InputError("condition (41) cannot be proved for this T in balls: give the base exactly")
            near = [
                [x if any(each[i][j] for each, _ in generic) else 0 for j, x in enumerate(row)]
                for i, row in enumerate(near)
            ]
        far = matrix(field, self.forward.tolist()) * shifts(side.lowpass, labels, range(labels.stop, stop))
        return matrix(field, [a + b for a, b in zip(near, far.tolist(), strict=True)])

    def powers(self, order: int) -> list[list[Element]]:
        """The x with x T = (l^j), for j = 0, 1, ... below `order`, as long as there is one."""
        rows = []
        for degree in range(order):
            values = matrix(self.field, [[label**degree for label in self.labels]])
            found = values * self.backward
            if not all(self.field.certain_zeros((found * self.forward - values).entries())):
                break
            rows.append(found.entries())
        return rows

    @property
    def ends_with_a_shift(self) -> bool:
        """Whether the last row and the last column of T are those of an identity."""
        *others, (*last, corner) = self.forward.tolist()
        return all(self.field.certain_zeros([corner - 1, *last, *(row[-1] for row in others)]))

    def _refined(self, mask: Laurent) -> tuple[list[list[Element]], list[Element]]:
        """T H T^+ on the columns of the edge, and the entries of T H - T H T^+ T."""
        forward, backward = (matrix(mask.field, each.tolist()) for each in (self.forward, self.backward))
        refined = forward * shifts(mask, self.labels, self.labels)
        return (refined * backward).tolist(), (refined - refined * backward * forward).entries()


def meyer(base: Base) -> tuple[int, list[Any]]:
    """The first interior label, and T for each side: all truncated functions."""
    (side,) = base.sides
    return side.last, [identity(RATIONALS, 2 * side.last - 1).tolist()]


def cdv(base: Base) -> tuple[int, list[Any]]:
    """One function for each polynomial that the filter reproduces."""
    (side,) = base.sides
    return side.last, [_polynomial_rows(side, side.last, side.order)]


def biorthogonal(base: Base) -> tuple[int, list[Any]]:
    """Each side has its polynomials. That with fewer adds interior functions, since (47) must be square."""
    count = max(side.order for side in base.sides)
    needs = (max(-side.first, side.order + 1 - side.last) + count - side.order for side in base.sides)
    interior = max(base.reach - 1, *needs)
    return interior, [_polynomial_rows(side, interior, count) for side in base.sides]


def interior_of(base: Base, rows: Any) -> int:
    """The first interior label that the primal T of a pair implies."""
    side = base.sides[0]
    interior = 1 - side.last + _read(base.field, rows).ncols()
    if interior < max(base.reach - 1, 1):
        raise InputError(f"T needs at least {max(base.reach - 1, 1) + side.last - 1} columns for this pair")
    return int(interior)


def staggered(rows: Any) -> list[list[Element]]:
    """Lemma 3: S T for a regular S, such that each row ends further right than the one before.

    >>> staggered([[1, 1, 1], [2, 1, 1]])
    [[1, 0, 0], [0, 1, 1]]
    """
    return list(echelon(RATIONALS, _read(RATIONALS, rows)).values())


def _polynomial_rows(side: BaseSide, interior: int, count: int) -> list[list[int]]:
    labels, last = range(1 - side.last, interior), interior - 1 - (count - side.order)
    polynomials = [
        [comb(last - n, j) if n <= last else 0 for n in labels] for j in reversed(range(side.order))
    ]
    return polynomials + [[int(n == k) for n in labels] for k in range(last + 1, interior)]


def _read(field: Field, rows: Any) -> Matrix:
    try:
        lists = [list(row) for row in (rows.tolist() if hasattr(rows, "tolist") else rows)]
    except TypeError:
        lists = []
    if len(set(map(len, lists))) != 1:
        raise InputError("T must be a list of rows, all of one length")
    if any(isinstance(x, arb) and not x.is_exact() for row in lists for x in row):
        raise InputError("T must hold exact numbers, not balls")
    try:
        return matrix(field, [[member_in(field, x) for x in row] for row in lists])
    except InputError as error:
        raise InputError(f"T must hold exact numbers: {error}") from None
