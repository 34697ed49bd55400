"""Several levels on an interval: the banks between nested spline spaces."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

from flint import fmpq

from ..errors import InputError
from ..interval_bank import IntervalBank
from ..nullspace import interval_bank
from ..splines import SplineSpace

Breaks = tuple[fmpq, ...]


class Knots:
    """`sizes` counts the functions of each space, from the finest down. A bank is built when it is needed."""

    def __init__(
        self, banks: Mapping[int, Callable[[], IntervalBank]], coarsest: int, is_listed: bool
    ) -> None:
        self._banks, self.is_listed = banks, is_listed
        self.sizes = [*sorted(banks, reverse=True), coarsest]

    @classmethod
    def listed(cls, levels: Sequence[Any]) -> "Knots":
        """From nested spaces, or from the banks between them, in any order."""
        if all(isinstance(each, SplineSpace) for each in levels):
            return cls._of_spaces(sorted(levels, key=len), is_listed=True)
        if not all(isinstance(each, IntervalBank) for each in levels):
            raise InputError("the levels must all be a SplineSpace, or all an IntervalBank")
        if any(each.neighbours is not None for each in levels):
            raise InputError("one edge makes no transform: leave out edge, or give a whole interval")
        banks = sorted(levels, key=lambda bank: bank.scaling.ncols())
        for coarse, fine in pairwise(banks):
            if (coarse.scaling.ncols(), coarse.field) != (fine.scaling.nrows(), fine.field):
                raise InputError(
                    f"the banks do not follow each other: one has {fine.scaling.nrows()} coarse functions, "
                    f"and the next {coarse.scaling.ncols()} fine ones. They must be as many, in one field"
                )
        makers = {bank.scaling.ncols(): partial(lambda each: each, bank) for bank in banks}
        return cls(makers, banks[0].scaling.nrows(), is_listed=True)

    @classmethod
    def thinned(cls, finest: SplineSpace) -> "Knots":
        """Each level drops the first, third, fifth and so on of the inner knots, until none is left."""
        spaces, order = [finest], finest.order
        while inner := (knots := spaces[0].knots)[order:-order]:
            spaces.insert(0, SplineSpace([*knots[:order], *inner[1::2], *knots[-order:]], order))
        return cls._of_spaces(spaces, is_listed=False)

    @classmethod
    def _of_spaces(cls, spaces: Sequence[SplineSpace], is_listed: bool) -> "Knots":
        if len(spaces) < 2:
            raise InputError("there is no coarser space: give two nested spaces, or one with an inner knot")
        for coarse, fine in pairwise(spaces):
            coarse.require_within(fine)
            if len(coarse) == len(fine):
                raise InputError(f"two of the spaces have the same {len(fine)} B-splines: give each once")
        makers = {
            len(fine): partial(_between, tuple(coarse.knots), tuple(fine.knots), fine.order)
            for coarse, fine in pairwise(spaces)
        }
        return cls(makers, len(spaces[0]), is_listed)

    @property
    def depth(self) -> int:
        return len(self._banks)

    def bank(self, size: int) -> IntervalBank:
        """The one with so many fine functions."""
        return self._banks[size]()


@lru_cache(maxsize=32)
def _between(coarse: Breaks, fine: Breaks, order: int) -> IntervalBank:
    return interval_bank(SplineSpace(coarse, order), SplineSpace(fine, order))
