"""A bank on an interval, where finite matrices take the place of masks."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass

from .algebra.dense import Matrix
from .algebra.fields import RATIONALS, Field
from .bank import Guarantee
from .errors import InputError


@dataclass(frozen=True)
class Polynomials:
    """Row j holds one polynomial of degree j, in the basis of the `fine` and of the `coarse` functions."""

    fine: Matrix
    coarse: Matrix
    interior: range  # the columns of `fine` that belong to plain shifts of the scaling function


@dataclass(frozen=True)
class IntervalBank:
    """Each row of `scaling` and of `wavelets` holds a coarse function in the basis of the fine ones.

    The rows have the scale of masks: orthonormal functions give rows of the squared length `dilation`.
    `gram` holds the inner products of the fine functions. Without it they are orthonormal, or biorthogonal to
    those of the `dual` bank.

    One edge of a half-line is such a bank too. Its rows and columns run from the boundary inwards, and
    `neighbours` holds the interior rows that reach into its columns, cut off where those end.
    """

    scaling: Matrix
    wavelets: Matrix
    gram: Matrix = None
    dilation: int | None = None  # if every cell is cut into so many
    field: Field = RATIONALS
    dual: IntervalBank | None = None
    neighbours: Matrix = None
    polynomials: Polynomials | None = None
    # Not an argument, so that a changed copy of a bank cannot inherit it.
    witness: Guarantee | None = dataclasses.field(default=None, init=False)

    def __post_init__(self) -> None:
        parts = [each for side in self.sides for each in (side.scaling, side.wavelets, side.neighbours)]
        if len({each.ncols() for each in parts if each is not None and each.nrows()}) > 1:
            raise InputError("all matrices of a bank on an interval need one column for each fine function")

    @property
    def sides(self) -> tuple[IntervalBank, ...]:
        return (self,) if self.dual is None else (self, self.dual)

    @property
    def channels(self) -> int:
        return self.dilation or 2

    def witnessed(self, witness: Guarantee) -> IntervalBank:
        """This bank with facts attached. The caller answers for their proof."""
        bank = dataclasses.replace(self)
        object.__setattr__(bank, "witness", witness)
        return bank
