"""Whether the numbers of a list show that it is a wavelet filter. Floats only propose: no verdict rests on this.

Source code is full of other lists, so the shape of a lowpass is not enough. It takes orthogonality, or the
sizes of the taps of a known filter. Those survive wrong signs, swaps and reversal.
"""

import math
from collections.abc import Sequence
from functools import cache
from itertools import product

from .....reference.algebra.radicals import enclosure
from .....reference.algebra.rounding import floor_log
from .....reference.catalogue import FAMILIES, bank_for, customary_specs
from ....model.band_count import bands_of_lowpass
from ....model.bands import leakage
from ....model.decimals import power_of_ten
from ....model.table import Number
from ...likeness import MAX_DUAL_RESIDUAL, MAX_LEAKAGE, Profile

LEAK_FREE = 1e-3
AGREEING = 2e-4  # as a share of the largest tap
LARGEST_SIZES = 8
LEAST_ODDS = 10**5  # against agreeing by chance
LONGEST_KNOWN = 102
LONGEST_MENDED = 64


def core_of(taps: Sequence[Number]) -> Sequence[Number]:
    """Without the zeros at its ends."""
    places = [i for i, tap in enumerate(taps) if tap.value]
    return taps[places[0] : places[-1] + 1] if places else ()


def is_long(tap: Number) -> bool:
    """Whether it has the digits of a rounded number."""
    return (
        tap.formula is not None
        or (tap.fraction and tap.value.q >= 64)
        or (tap.digits >= 3 and (tap.value.q > 8 or abs(tap.value) >= 64))
    )


def is_a_filter(taps: Sequence[Number]) -> bool:
    core = core_of(taps)
    if len(core) < 2:
        return False
    largest = max(abs(tap.value) for tap in core)
    values = [float(tap.value / largest) for tap in core]
    has_digits = sum(map(is_long, core)) >= min(3, len(core))
    if (
        has_digits
        and len(core) > 2
        and (_is_orthogonal(core, values) or bands_of_lowpass([x.value for x in core]))
    ):
        return True
    if len(core) > LONGEST_KNOWN or abs(floor_log(largest, 10)) > 30:
        return False
    if len(core) > 8 and (min(values) >= 0 or max(values) <= 0 or sum(x * x for x in values) > 5):
        return False  # a longer filter has both signs, and a few taps have most of its energy
    units = [
        float(power_of_ten(tap.place) / largest) if tap.place is not None and tap.place > -30 else 0.0
        for tap in core
    ]
    room = max(AGREEING, min(units)) if has_digits else 1e-9
    lengths = [len(core), len(core) + 1, len(core) - 1]
    lengths += (
        [2 * len(core) - 1, 2 * len(core)] if len(core) > 2 and 1 in (abs(values[0]), abs(values[-1])) else []
    )
    masks = (mask for length in lengths for mask in _known_masks(length))
    return any(_resembles(values, float(largest), mask, room, has_digits) for mask in masks) or (
        has_digits and _has_one_slip(values, room)
    )


def _is_orthogonal(core: Sequence[Number], values: Sequence[float]) -> bool:
    """To its even shifts, and not merely because one or two taps outweigh the rest."""
    is_spread = min(values) < 0 < max(values) and sorted(map(abs, values))[-3] > 0.1
    return (
        is_spread
        and leakage([x.value for x in core]) < MAX_LEAKAGE
        and Profile.of(core).residual < MAX_DUAL_RESIDUAL
    )


def _has_one_slip(values: Sequence[float], room: float) -> bool:
    """Whether one other tap, or two in each other's place, would make it orthogonal to many digits."""
    if not 4 <= len(values) <= LONGEST_MENDED or room > AGREEING or sorted(map(abs, values))[-3] < 0.01:
        return False
    for place, sign in product(range(len(values)), (1, -1)):
        rest = sum(x * sign**k for k, x in enumerate(values) if k != place)
        mended = [*values[:place], -rest * sign**place, *values[place + 1 :]]
        swapped = [*values[:place], *values[place : place + 2][::-1], *values[place + 2 :]]
        if any(
            _defect(each) < 1e-6 and sorted(map(abs, each))[-3] > 0.05 * max(map(abs, each))
            for each in (mended, swapped)[: 1 + (sign > 0 and len(values) > 4)]
        ):
            return True
    return False


def _defect(values: Sequence[float]) -> float:
    energy = sum(x * x for x in values)
    for lag in range(2, len(values), 2):
        if (share := abs(sum(x * y for x, y in zip(values, values[lag:], strict=False))) / energy) > 1e-6:
            return share
    return 0.0


def _resembles(
    values: Sequence[float], largest: float, mask: Sequence[float], room: float, has_digits: bool
) -> bool:
    """`values` are in units of the `largest`, and the mask has the sum sqrt 2."""
    sizes, known = [abs(each) for each in values], [abs(each) for each in mask]
    distinct = sorted({round(each, 12) for each in known if each > 1e-9}, reverse=True)[:LARGEST_SIZES]
    for scale in {x / y for x in sorted(set(sizes), reverse=True)[:3] for y in distinct[:3] if x}:
        tolerance = room * min(scale * distinct[0], 1) if room <= AGREEING else room
        found = [
            each
            for each in distinct
            if any(abs(size - scale * each) <= tolerance < size / 3 for size in sizes)
        ]
        is_unlikely = len(found) > 3 or (
            has_digits and (tolerance / (scale * distinct[0])) ** (1 - len(found)) > LEAST_ODDS
        )
        if len(found) >= max(3, 0.6 * len(distinct)) and is_unlikely:
            return True
        if len(sizes) == len(known):
            wrong = min(
                sum(abs(x - scale * y) > tolerance for x, y in zip(sizes, each, strict=True))
                for each in (known, known[::-1])
            )
            power = 2 * math.log2(scale * largest)
            is_customary = (
                has_digits
                and abs(power - round(power)) < 3 * room
                and (round(power) == 0 or (round(power) % 2 == 0 and round(power) >= 14))
            )
            if _is_a_short_copy(values, wrong, len(found), is_customary):
                return True
    return False


def _is_a_short_copy(values: Sequence[float], wrong: int, sizes: int, is_customary: bool) -> bool:
    """Of Haar's filter or a short spline's, which have too few sizes to tell by. `wrong` counts the other taps."""
    if len(values) == 2:
        return not wrong and is_customary
    if wrong:
        return wrong == 1 and ((is_customary and sizes > 1) or (len(values) > 4 and sizes > 2))
    return is_customary or len(values) > 3 or abs(values[0] + values[2]) == abs(values[1])


@cache
def _known_masks(length: int) -> list[list[float]]:
    """The lowpasses of this length among the banks in common use, with the sum sqrt 2."""
    customary, masks = set(customary_specs()), []
    specs = (
        family.spec(**values)
        for family in FAMILIES.values()
        if family.is_classical
        for values in family.of_length(length)
    )
    for spec in filter(customary.__contains__, specs):
        for side in bank_for(spec, 64).distinct_sides:
            (first,), (last,) = side[0][0, 0].box()
            taps = [float(enclosure(each, 64)) / math.sqrt(2) for each in side[0][0, 0].to_list(first, last)]
            masks += [taps] if len(taps) == length and taps not in masks else []
    return masks
