"""A polynomial or a matrix of a text, under its name."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.table import LayoutDoubt, Number
from ..matrices import MAX_MULTIPLICITY
from .printed_terms import CONSTANT, ZERO, Printed
from .symbols import Symbol


@dataclass(frozen=True, eq=False)
class Named:
    symbol: Symbol
    printed: Printed
    line: int
    doubt: LayoutDoubt | None

    @property
    def variables(self) -> int:
        return max((n + 1 for (powers, _) in self.printed.terms for n in range(3) if powers[n]), default=0)

    def rows(self, power: int = 0) -> list[list[Number]]:
        """The matrix before this power of z."""
        terms, (height, width) = self.printed.terms, self.printed.shape
        keys = [[((power, *CONSTANT[1:]), (i, j)) for j in range(width)] for i in range(height)]
        return [[terms[key].number if key in terms else ZERO for key in row] for row in keys]

    @property
    def is_square(self) -> bool:
        shape = self.printed.shape
        return bool(shape) and 2 <= shape[0] == shape[1] <= MAX_MULTIPLICITY


def direction_of(named: Sequence[Named]) -> int:
    """Engineers count the taps by the powers of 1/z, and mathematicians by those of z."""
    return -1 if sum(sum(powers) for each in named for powers, _ in each.printed.terms) < 0 else 1
