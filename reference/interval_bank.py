"""A bank on an interval, where finite matrices take the place of masks."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from .algebra.dense import Matrix, matrix, sympy_matrix
from .algebra.fields import RATIONALS, Field
from .algebra.members import as_lists, in_one_field, number_of
from .algebra.symbolic import Symbolic, aligned, latex_of, spelled_number
from .bank import Guarantee
from .errors import InputError


@dataclass(frozen=True)
class Polynomials:
    """Row j holds one polynomial of degree j, in the basis of the `fine` and of the `coarse` functions."""

    fine: Matrix
    coarse: Matrix
    interior: range  # the columns of `fine` that belong to plain shifts of the scaling function


@dataclass(frozen=True, repr=False)
class IntervalBank(Symbolic):
    """Each row of `scaling` and of `wavelets` holds a coarse function in the basis of the fine ones.

    The rows have the scale of masks: orthonormal functions give rows of the squared length `dilation`.
    `gram` holds the inner products of the fine functions. Without it they are orthonormal, or biorthogonal to
    those of the `dual` bank.

    One edge of a half-line is such a bank too. Its rows and columns run from the boundary inwards, and
    `neighbours` holds the interior rows that reach into its columns, cut off where those end.

    The matrices may also be given as lists of rows, or as those of numpy, mpmath or sympy.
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
        if not hasattr(self.scaling, "nrows"):
            vars(self).update(_as_matrices(self))
        parts = [each for side in self.sides for each in (side.scaling, side.wavelets, side.neighbours)]
        if len({each.ncols() for each in parts if each is not None and each.nrows()}) > 1:
            raise InputError("all matrices of a bank on an interval need one column for each fine function")

    def __repr__(self) -> str:
        rows = f"{self.scaling.nrows()} scaling and {self.wavelets.nrows()} wavelet rows"
        numbers = "exact" if self.field.exact else "enclosed"
        duals = ", and their duals" * bool(self.dual)
        return f"<IntervalBank: {rows} of {self.scaling.ncols()} columns{duals}, {numbers}>"

    def __str__(self) -> str:
        lines = [repr(self)[1:-1]]
        for is_dual, name, rows in self._named_matrices():
            lines += [f"{'dual ' * is_dual}{name} ="]
            lines += [f"  [{', '.join(map(spelled_number, row))}]" for row in rows.tolist()]
        return "\n".join(lines)

    def _sympy_(self) -> dict[str, Any]:
        """Its matrices by the names of their attributes, and likewise those of its `dual`."""
        matrices = {"scaling": self.scaling, "wavelets": self.wavelets, "gram": self.gram}
        named = {name: None if each is None else sympy_matrix(each) for name, each in matrices.items()}
        return named | {"dilation": self.dilation, "dual": self.dual and self.dual._sympy_()}

    def _latex_source(self) -> str:
        return aligned(
            (is_dual, name, latex_of(sympy_matrix(x))) for is_dual, name, x in self._named_matrices()
        )

    def _named_matrices(self) -> Iterator[tuple[bool, str, Matrix]]:
        for is_dual, side in enumerate(self.sides):
            yield from ((bool(is_dual), "H", side.scaling), (bool(is_dual), "G", side.wavelets))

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


def _as_matrices(bank: IntervalBank) -> dict[str, Any]:
    """The attributes of a bank that was given in another library's matrices."""
    named = {name: getattr(bank, name) for name in ("scaling", "wavelets", "gram", "neighbours")}
    grids = {
        name: [[number_of(x) for x in as_lists(row) or []] for row in as_lists(given) or []]
        for name, given in named.items()
        if given is not None
    }
    field, members = in_one_field([x for grid in grids.values() for row in grid for x in row])
    if not field.real or not all(grid and all(grid) for grid in grids.values()):
        raise InputError("the matrices of a bank on an interval are lists of rows of real numbers")
    in_turn = iter(members)
    matrices = {name: matrix(field, [[next(in_turn) for _ in row] for row in x]) for name, x in grids.items()}
    dual = IntervalBank(**bank.dual) if isinstance(bank.dual, dict) else bank.dual
    return {**matrices, "field": field, "dual": dual}
