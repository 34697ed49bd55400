"""The filters of a two-channel table as `FilterBank`s that the checks can take."""

from collections.abc import Mapping, Sequence
from functools import partial

from flint import arb, fmpq

from .....reference import two_channel
from .....reference.algebra.balls import precision, widened
from .....reference.algebra.fields import RATIONALS, Balls
from .....reference.algebra.laurent import Laurent
from .....reference.bank import FilterBank
from ...errors import Measured
from ...outcomes import Views
from ...scales import nearest_power, rational_root, root_bounds
from .arrangement import FROM_DUAL
from .lowpass import Lowpass

# By the mask, 0 for the synthesis lowpass and 1 for its dual, and by whether a highpass gave the numbers.
Masks = Mapping[tuple[int, bool], Lowpass]


def views_beside(bank: FilterBank, filters: Sequence[Measured], bits: int, is_widened: bool) -> Views:
    """In the exact bank's scale and place. `is_widened` raises each tolerance to the filter's real error."""
    is_orthogonal = len(bank.distinct_sides) == 1
    masks = {
        (FROM_DUAL[x.role] if is_orthogonal else x.mask, x.alternating): pulled_back(each, is_widened)
        for each in filters
        for x in [each.placement]
    }
    given = {which for which, _ in masks}
    if is_orthogonal or len(given) == 2:
        return Views(partial(_bank, masks, two_channel.length(bank) - 1, bits), bank)
    return Views(partial(_bank, masks, None, bits), two_channel.lowpass_alone(bank, given.pop()))


def views_of(lowpasses: Sequence[Lowpass], bits: int) -> Views:
    """Of a table that has no exact bank."""
    masks = {(which, False): each.with_margins() for which, each in enumerate(lowpasses)}
    return Views(partial(_bank, masks, 1 if len(masks) == 2 else None, bits))


def pulled_back(measured: Measured, is_widened: bool = False) -> Lowpass:
    """The filter with its placement undone."""
    placement = measured.placement
    taps, first = measured.taps[:: placement.direction], min(measured.coordinates)[0]
    values = [
        x.found.value if placement.sign_at(k) > 0 else -x.found.value for k, x in enumerate(taps, first)
    ]
    least = max(tap.error for tap in taps) if is_widened else fmpq()
    return Lowpass(values, [max(tap.tolerance, least) for tap in taps], first, 1 / placement.square)


def _bank(masks: Masks, last: int | None, bits: int, is_blurred: bool) -> FilterBank:
    """`last` is the index about which a highpass is mirrored. Without it there is only a lowpass."""
    distinct: list[Lowpass] = []
    distinct += (each for each in masks.values() if each not in distinct)
    roots = [None if is_blurred and any(x.tolerances) else rational_root(x.square) for x in distinct]
    laurents = [
        Laurent.from_list(RATIONALS, [root * tap for tap in each.taps], each.first)
        if root and all(roots)
        else each.balls(bits, each.tolerances if is_blurred else None)
        for each, root in zip(distinct, roots, strict=True)
    ]

    def mask(which: int, from_highpass: bool) -> Laurent:
        keys = [(side, high) for side in (which, 1 - which) for high in (from_highpass, not from_highpass)]
        return laurents[distinct.index(next(masks[key] for key in keys if key in masks))]

    if last is None:
        return FilterBank(two_channel.complete(mask(0, False)).synthesis[:1])
    synthesis = two_channel.side_of(mask(0, False), mask(1, True), last)
    if len(distinct) == 1:
        return FilterBank(synthesis, synthesis)
    return FilterBank(synthesis, two_channel.side_of(mask(1, False), mask(0, True), last))


def as_given(filters: Sequence[Measured], bits: int, is_convolved: bool) -> list[FilterBank]:
    """Four filters just as they stand: by convolution and by correlation, with either sign of the gain."""
    by_role = {each.placement.role: each for each in filters}
    square = by_role["dec_lo"].whole_square * by_role["rec_lo"].whole_square
    gain = fmpq(1, 2) if is_convolved else nearest_power(root_bounds(square)[1])
    with precision(bits):
        given = {
            role: Laurent.from_list(
                Balls(bits),
                [widened(x.found.value, x.tolerance) * arb(source.factor_square).sqrt() for x in each.taps],
                source.offset + each.taps[0].position,
            )
            for role, each in by_role.items()
            for source in [each.strip.filter]
        }
    return [
        two_channel.from_named_filters(
            {
                role: mask * (sign / gain) if role.startswith("rec") else mask.reflected() if turned else mask
                for role, mask in given.items()
            },
            2,
        )
        for turned, sign in (
            [(False, 1)] if is_convolved else [(False, 1), (False, -1), (True, 1), (True, -1)]
        )
    ]
