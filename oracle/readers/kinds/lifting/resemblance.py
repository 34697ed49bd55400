"""Whether a number is meant as a constant that it may not equal."""

from collections.abc import Iterable, Mapping

from ....model.forms.lifting import GAIN_ROOTS, Gain
from ....model.table import Number

NEAR = 1e-3
FEWEST_DIGITS = 6  # with fewer, one number in a hundred is one slip away from some gain
FEWEST_EXPECTED_DIGITS = 3
LONG = 5  # digits. Shorter numbers, such as 1.625, are too often near a constant by chance
COMPARED_DIGITS = 8  # published constants may be off beyond these
# Code that once worked in fixed point keeps gains such as 13318/8192.
OLD_FRACTION_BITS = range(10, 17)


def customary_gains(gain: float, powers: Iterable[int]) -> dict[Gain, float]:
    """For a lowpass with this sum: those that give filters the gains 1, sqrt 2 or 2, and their inverses."""
    return {Gain(p, n): gain**p * 2 ** (n / 2) for p in powers for n in sorted(GAIN_ROOTS, key=abs)}


def is_one_slip_from(number: Number, exact: float, fewest: int = FEWEST_DIGITS) -> bool:
    """Whether one digit changed, lost, added or exchanged, or a moved point, makes its first digits so."""
    if number.digits < fewest:
        return False
    count = min(number.digits, COMPARED_DIGITS)
    own = f"{abs(float(number.value)):.14e}".replace(".", "")[:count]
    for length in (count, count - 1, count + 1):
        for text in (f"{exact:.14e}", f"{exact:.{length - 1}e}"):
            right = text.replace(".", "")[:length]
            same = next((n for n, (a, b) in enumerate(zip(own, right, strict=False)) if a != b), count)
            a, b = own[same:], right[same:]
            if a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:]):
                return True
    return False


def gain_claimed_by(
    number: Number, gains: Mapping[Gain, float], scale: float, is_a_gain: bool
) -> Gain | None:
    """Any gain is valid. Only nearness to a customary one, in value or in digits, makes it a claim.

    It takes less if the number `is_a_gain` by its name or place.
    """
    size, fewest = (
        abs(float(number.value)) / scale,
        FEWEST_EXPECTED_DIGITS + 1 if is_a_gain else FEWEST_DIGITS,
    )
    unit = 0 if number.place is None else 10.0 ** max(min(number.place, 99), -99) / scale
    role = min(gains, key=lambda each: abs(gains[each] - size))
    gap = abs(gains[role] - size)
    reach = 10 * NEAR * size if is_a_gain else NEAR * size if number.digits >= LONG else unit / 2
    if gap <= max(reach, 1e-15) and (unit <= NEAR or gap < 1e-15):
        steps = [2.0**-bits for bits in OLD_FRACTION_BITS if 8 * unit <= 2.0**-bits]
        is_old = any(abs(round(gains[role] / x) * x - size) <= unit / 2 for x in steps)
        return None if is_old and gap > unit else role
    return next((x for x, gain in gains.items() if is_one_slip_from(number, gain * scale, fewest)), None)
