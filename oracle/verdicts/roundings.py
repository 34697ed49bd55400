"""Recognises taps that went through a coarser format before they were printed."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Context, Decimal

from flint import fmpq

from ...reference.algebra.rounding import DOUBLE, SINGLE, floor_log
from ..kernel.errors import Measured
from ..kernel.tolerance import COARSEST
from ..model.compared import Tap
from ..model.decimals import power_of_ten
from ..model.table import Number

SINGLE_DIGITS = 9  # enough to tell any two singles apart
NOISE_UNITS = 2
SHORT_DIGITS = 13
MOST_PLACES = 200  # well within the range of doubles


def earlier_rounding(filters: Sequence[Measured]) -> str | None:
    """What explains the error of every tap, if anything does."""
    taps = [tap for each in filters for tap in each.taps]
    finest = COARSEST * min(each.largest for each in filters)
    if all(map(_is_single, taps)):
        return "the taps have been rounded to single precision"
    denominator = max(int(tap.found.value.q) for tap in taps)
    step = fmpq(1, denominator)
    is_on_grid = all(denominator % int(tap.found.value.q) == 0 and tap.error < step for tap in taps)
    if is_on_grid and denominator.bit_count() == 1 and step <= finest:
        return f"the taps have been rounded to multiples of 2^{1 - denominator.bit_length()}"
    if all(_has_a_noisy_tail(tap, finest) for tap in taps if tap.is_off):
        return "the exact taps are short decimals, and the last digits here are noise"
    return None


def _is_single(tap: Tap) -> bool:
    """Printed to any number of digits, or with the fewest that read back as the same single."""
    single = SINGLE.nearest(tap.exact)
    is_shortest = 0 < tap.found.digits <= SINGLE_DIGITS and SINGLE.nearest(tap.found.value) == single
    return is_shortest or abs(tap.found.value - single) <= tap.tolerance


def before_doubles(filters: Sequence[Measured]) -> tuple[int, list[Measured]] | None:
    """If 0.27302100000000001 stands for 0.273021: how many digits the taps had, and them held to those."""
    written = [tap.found for each in filters for tap in each.taps if tap.found.value]
    if not all(map(_is_a_printed_double, written)):
        return None
    shortest = [Decimal(repr(float(each.text))).normalize(Context()) for each in written]
    digits = max(len(each.as_tuple().digits) for each in shortest)
    if digits > SHORT_DIGITS or digits >= max(each.digits for each in written):
        return None
    place = min(int(each.as_tuple().exponent) for each in shortest)

    def held(tap: Tap) -> Tap:
        own = floor_log(tap.found.value, 10) + 1 - digits if tap.found.value else place
        return tap._replace(tolerance=max(tap.tolerance, power_of_ten(max(place, own))))

    shorter = [replace(each, taps=list(map(held, each.taps))) for each in filters]
    return None if any(each.is_coarse for each in shorter) else (digits, shorter)


def _is_a_printed_double(number: Number) -> bool:
    if number.place is None or abs(number.place) > MOST_PLACES:
        return False
    return 2 * abs(number.value - DOUBLE.nearest(number.value)) <= power_of_ten(number.place)


def _has_a_noisy_tail(tap: Tap, finest: fmpq) -> bool:
    """As 0.24999999 has for 1/4."""
    if tap.found.place is None or tap.radius:
        return False
    unit = power_of_ten(tap.found.place)
    return tap.distance <= NOISE_UNITS * unit <= finest and (tap.exact / (1000 * unit)).q == 1
