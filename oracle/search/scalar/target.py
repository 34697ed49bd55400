"""An exact bank, as the search sees it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from flint import fmpq

from ....reference.algebra.laurent import Point
from ....reference.bank import FilterBank
from ....reference.spec import Spec
from ...kernel.errors import ExactFilter
from ...kernel.kinds.two_channel.lowpass import Lowpass
from ...kernel.kinds.two_channel.masks import bank_and_masks
from ...model.proposal import Box, Exact, Given, Named
from ..shape import Shape


@dataclass(frozen=True, eq=False)
class Mask:
    """A lowpass of sum 2, with its taps as rationals and as floats."""

    exact: ExactFilter

    @classmethod
    def of(cls, lowpass: Lowpass) -> "Mask":
        """The table's own numbers, taken as exact."""
        taps: dict[Point, fmpq] = {(k,): tap for k, tap in enumerate(lowpass.taps, lowpass.first)}
        return cls(ExactFilter(taps, 64, lowpass.square, is_symmetric=lowpass.taps == lowpass.taps[::-1]))

    @property
    def indices(self) -> range:
        return self.exact.span

    def centres(self, square: fmpq) -> list[fmpq]:
        """The taps times sqrt(square), very nearly."""
        return [centre for centre, _ in self.exact.scaled(square).values()]

    @cached_property
    def shape(self) -> Shape:
        return Shape.of(self.centres(fmpq(1)))


def shape_of(lowpass: Lowpass) -> Shape:
    return Shape.of(lowpass.taps, lowpass.tolerances, lowpass.square)


@dataclass(frozen=True, eq=False)
class Target:
    """`masks` holds the synthesis lowpass and then, unless the bank is orthogonal, its dual."""

    witness: Named | Given | Exact | Box
    bank: FilterBank
    masks: Sequence[Mask]
    spec: Spec | None = None

    @classmethod
    def of(cls, witness: Named | Given | Exact | Box, bits: int, spec: Spec | None = None) -> "Target":
        """Raises ProposalError if the kernel refuses the witness."""
        bank, masks = bank_and_masks(witness, bits)
        return cls(witness, bank, list(map(Mask, masks)), spec)

    @staticmethod
    @lru_cache(maxsize=256)
    def named(spec: Spec, bits: int) -> "Target":
        return Target.of(Named(str(spec)), bits, spec)

    @property
    def is_orthogonal(self) -> bool:
        return len(self.masks) == 1

    @property
    def is_truncation(self) -> bool:
        return self.masks[0].exact.is_cut
