"""What a result keeps of the comparison: plain rationals, which unlike balls can pass between processes."""

from collections.abc import Sequence

from flint import fmpq

from ...reference.algebra.balls import midpoint
from ..kernel.errors import Measured
from ..model.results import ComparedFilter, ExactMask
from ..search.scalar.target import Target


def two_channel_filters(filters: Sequence[Measured], roles: Sequence[str]) -> list[ComparedFilter]:
    return [
        ComparedFilter(
            each.filter.name,
            each.taps,
            [(tap.position,) for tap in each.taps],
            role,
            each.placement,
            each.scale.square,
        )
        for each, role in zip(filters, roles, strict=True)
    ]


def exact_masks(target: Target) -> list[ExactMask]:
    witness = target.bank.witness
    zeros = witness.orders.get("approximation_order", (0, 0)) if witness else (0, 0)
    return [
        ExactMask(
            mask.first,
            [tap if isinstance(tap, fmpq) else midpoint(tap) for tap in mask.taps],
            mask.square,
            all(isinstance(tap, fmpq) for tap in mask.taps),
            count,
            mask.symmetric,
            witness is None or "biorthogonality" in witness.holds,
        )
        for mask, count in zip(target.masks, zeros, strict=False)
    ]
