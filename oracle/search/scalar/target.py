"""The exact bank that a table is compared with."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from flint import arb, fmpq

from ....reference.algebra.balls import midpoint, precision
from ....reference.algebra.fields import RATIONALS
from ....reference.algebra.laurent import Laurent
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for
from ....reference.classical.infinite.families import is_truncation
from ....reference.spec import Spec
from ..shape import Shape

if TYPE_CHECKING:
    from ....reference.algebra.radicals import Radical

SCALES_KEPT = 4


def rational_root(square: fmpq) -> fmpq | None:
    root = fmpq(square.p.isqrt(), square.q.isqrt())
    return root if root * root == square else None


@dataclass(frozen=True)
class Scaled:
    """Exact taps: each is within its radius of its centre."""

    centres: Sequence[fmpq]
    radii: Sequence[fmpq]


@dataclass(frozen=True, eq=False)
class Mask:
    """A lowpass of sum 2 whose tap `first` + i is taps[i] * sqrt(square)."""

    first: int
    taps: Sequence[fmpq | arb]
    bits: int
    symmetric: bool = False
    square: fmpq = field(default_factory=lambda: fmpq(1))
    is_definite: bool = True  # False for one of many valid masks near a table
    is_cut: bool = False  # from an infinite filter
    in_field: Laurent | None = None  # the same taps, if they are known in a number field
    _scaled: dict[fmpq, Scaled] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, lowpass: Laurent, bits: int, symmetric: bool, spec: Spec | None) -> "Mask":
        (first,), (last,) = lowpass.box()
        taps = lowpass.to_list(first, last)
        if lowpass.field == RATIONALS:
            return cls(first, taps, bits, taps == taps[::-1])
        balls = [lowpass.field.enclose(tap, bits) for tap in taps]
        return cls(
            first,
            balls,
            bits,
            symmetric,
            is_definite=spec is not None,
            is_cut=spec is not None and is_truncation(spec),
            in_field=lowpass if lowpass.field.exact else None,
        )

    @property
    def indices(self) -> range:
        return range(self.first, self.first + len(self.taps))

    @cached_property
    def shape(self) -> Shape:
        return Shape.of(self.scaled(fmpq(1)).centres)

    def has_tap(self, k: int, value: "Radical", square: fmpq) -> bool:
        """Whether tap k times sqrt(square) is known exactly, and equals this value."""
        from ....reference.algebra.radicals import Radical

        if k not in self.indices:
            return False
        tap = self.in_field[k,] if self.in_field else self.taps[k - self.first]
        return not isinstance(tap, arb) and Radical(tap) * Radical(square * self.square).sqrt() == value

    def scaled(self, square: fmpq) -> Scaled:
        """The taps times sqrt(square)."""
        if square not in self._scaled:
            if len(self._scaled) >= SCALES_KEPT:
                self._scaled.clear()
            self._scaled[square] = self._times_root(square * self.square)
        return self._scaled[square]

    def _times_root(self, square: fmpq) -> Scaled:
        root = rational_root(square)
        fractions = [tap for tap in self.taps if isinstance(tap, fmpq)]
        if root is not None and len(fractions) == len(self.taps):
            return Scaled([root * tap for tap in fractions], [fmpq()] * len(fractions))
        with precision(self.bits + 8):
            factor = arb(square).sqrt()
            balls = [factor * tap for tap in self.taps]
        return Scaled([midpoint(ball) for ball in balls], [midpoint(ball.rad()) for ball in balls])


@dataclass(frozen=True, eq=False)
class Target:
    """`masks` holds the synthesis lowpass and then, unless the bank is orthogonal, its dual."""

    bank: FilterBank
    masks: Sequence[Mask]
    spec: Spec | None = None

    @classmethod
    def of(cls, bank: FilterBank, bits: int, spec: Spec | None = None) -> "Target":
        symmetric = bank.witness is not None and "symmetry" in bank.witness.holds
        return cls(
            bank, [Mask.of(side[0][0, 0], bits, symmetric, spec) for side in bank.distinct_sides], spec
        )

    @staticmethod
    @lru_cache(maxsize=256)
    def named(spec: Spec, bits: int) -> "Target":
        return Target.of(bank_for(spec, bits), bits, spec)

    @property
    def is_orthogonal(self) -> bool:
        return len(self.masks) == 1

    @property
    def is_truncation(self) -> bool:
        return self.masks[0].is_cut
