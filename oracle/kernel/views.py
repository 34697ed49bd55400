"""A table as `FilterBank`s that the checks can take."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb, fmpq

from ...reference import two_channel
from ...reference.algebra.balls import precision, widened
from ...reference.algebra.fields import RATIONALS, Balls
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.rounding import TWO
from ...reference.bank import FilterBank
from ..search.scalar.arrangement import FROM_DUAL, Arrangement
from ..search.scalar.lowpasses import Lowpass
from ..search.scalar.target import Target, rational_root
from .errors import Measured


@dataclass(frozen=True)
class Views:
    """`masks` holds the table's own numbers in the exact bank's scale and place, with their tolerances.

    Its keys are (0 for the synthesis lowpass or 1 for its dual, whether a highpass gave the numbers).
    """

    masks: dict[tuple[int, bool], Lowpass]
    is_two_sided: bool
    bits: int
    exact: FilterBank | None = None

    @classmethod
    def of(
        cls, filters: Sequence[Measured], target: Target, arrangement: Arrangement, bits: int, widen: bool
    ) -> "Views":
        """`widen` raises each tolerance to the filter's real error."""
        masks = {}
        for each, role in zip(filters, arrangement.roles, strict=True):
            which = FROM_DUAL[role] if target.is_orthogonal else each.placement.base
            masks[which, each.placement.modulated] = _pulled_back(each, widen)
        given = {which for which, _ in masks}
        if target.is_orthogonal or len(given) == 2:
            return cls(masks, True, bits, target.bank)
        return cls(masks, False, bits, two_channel.lowpass_alone(target.bank, given.pop()))

    @classmethod
    def of_lowpasses(cls, lowpasses: Sequence[Lowpass], bits: int) -> "Views":
        return cls(
            {(which, False): each.with_margins() for which, each in enumerate(lowpasses)},
            len(lowpasses) == 2,
            bits,
        )

    @cached_property
    def as_printed(self) -> FilterBank:
        return self._bank(blurred=False)

    @cached_property
    def within_tolerance(self) -> FilterBank:
        """Every bank that the table may stand for."""
        return self._bank(blurred=True)

    def _bank(self, blurred: bool) -> FilterBank:
        distinct: list[Lowpass] = []
        distinct += (each for each in self.masks.values() if each not in distinct)
        roots = [None if blurred and any(x.tolerances) else rational_root(x.square) for x in distinct]
        laurents = [
            Laurent.from_list(RATIONALS, [root * tap for tap in each.taps], each.first)
            if root and all(roots)
            else each.balls(self.bits, each.tolerances if blurred else None)
            for each, root in zip(distinct, roots, strict=True)
        ]

        def mask(which: int, from_highpass: bool) -> Laurent:
            keys = [
                (side, high) for side in (which, 1 - which) for high in (from_highpass, not from_highpass)
            ]
            return laurents[distinct.index(next(self.masks[key] for key in keys if key in self.masks))]

        if not self.is_two_sided:
            return FilterBank(two_channel.complete(mask(0, False)).synthesis[:1])
        last = two_channel.length(self.exact) - 1 if self.exact else 1
        synthesis = two_channel.side_of(mask(0, False), mask(1, True), last)
        if len(distinct) == 1:
            return FilterBank(synthesis, synthesis)
        return FilterBank(synthesis, two_channel.side_of(mask(1, False), mask(0, True), last))


def _pulled_back(measured: Measured, widen: bool) -> Lowpass:
    placement = measured.placement
    taps = measured.taps[:: placement.direction]
    first = placement.index(taps[0].position)
    values = [
        tap.found.value if placement.sign_at(k) > 0 else -tap.found.value for k, tap in enumerate(taps, first)
    ]
    least = max(tap.error for tap in taps) if widen else fmpq()
    return Lowpass(values, [max(tap.tolerance, least) for tap in taps], first, 1 / measured.scale.square)


def as_given(filters: Sequence[Measured], arrangement: Arrangement, bits: int) -> list[FilterBank]:
    """Four filters just as they stand: by convolution and by correlation, with either sign of the gain."""
    analysis, synthesis = arrangement.channels()[0]
    gain = TWO ** round(filters[analysis].placement.log_scale + filters[synthesis].placement.log_scale)
    with precision(bits):
        given = {
            role: Laurent.from_list(
                Balls(bits),
                [
                    widened(arb(tap.found.value), tap.tolerance) * arb(each.filter.factor_square).sqrt()
                    for tap in each.taps
                ],
                each.filter.offset + each.taps[0].position,
            )
            for role, each in zip(arrangement.roles, filters, strict=True)
        }
    return [
        two_channel.from_named_filters(
            {
                role: mask * (sign / gain) if role.startswith("rec") else mask.reflected() if turned else mask
                for role, mask in given.items()
            },
            2,
        )
        for turned in (False, True)
        for sign in (1, -1)
    ]
