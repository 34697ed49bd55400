"""Names the slip of the pen that turns an exact tap into the one found."""

from collections.abc import Iterator

from flint import fmpq

from ...reference.algebra.rounding import floor_log, to_multiple
from ..model.compared import Tap
from ..model.decimals import power_of_ten
from ..model.table import Number
from .spelling import UNEXPLAINED, misspelling


def slip_in(tap: Tap, slack: fmpq) -> str:
    """`slack` is how far the tap may be from the exact value once the slip is undone."""
    found, exact = tap.found.value, tap.exact
    if tap.is_absent:
        return "missing"
    if not exact:
        return "extra"
    if not found:
        return UNEXPLAINED
    if abs(found + exact) <= slack:
        return "sign"
    if (found < 0) != (exact < 0):
        return UNEXPLAINED
    if power := floor_log(3 * exact / found, 10):
        factor = power_of_ten(power)
        if abs(found * factor - exact) <= min(slack * max(factor, fmpq(1)), abs(exact) / 10):
            return "power-of-ten"
    if tap.found.formula:
        return UNEXPLAINED
    over = printed_denominator(tap.found)
    if not tap.radius and not slack and (exact * over).q == 1 and "." not in tap.found.text:
        return misspelling(tap.found.text.partition("/")[0], str(exact * over))
    if tap.found.fraction:
        return UNEXPLAINED if tap.radius else misspelling(tap.found.text, str(exact))
    printed = to_multiple(abs(found), power_of_ten(tap.found.place or 0))  # a float is not quite its digits
    repairs = _repairs(printed, floor_log(tap.distance, 10))
    kinds = [kind for kind, repaired, loss in repairs if abs(repaired - abs(exact)) <= loss * slack]
    # 0.012003 for 0.0120003 is both. That it is shorter than its neighbours decides.
    is_short = power_of_ten(tap.found.place or 0) > tap.tolerance > 0
    if is_short and kinds[:1] == ["transposed-digits"] and "dropped-digit" in kinds:
        return "dropped-digit"
    return kinds[0] if kinds else UNEXPLAINED


def printed_denominator(number: Number) -> int:
    """Of a fraction as it is written, which need not be in lowest terms."""
    below = number.text.partition("/")[2]
    return int(below[:4000]) if below.isdecimal() and not number.formula else 1


def _repairs(value: fmpq, place: int) -> Iterator[tuple[str, fmpq, int]]:
    """Each way to undo one slip near a decimal place, and by what factor it coarsens the last digit."""
    units = [power_of_ten(each) for each in (place + 1, place, place + 2)]

    def digit(unit: fmpq) -> int:
        return int((value / unit).floor() % 10)

    def head(unit: fmpq) -> fmpq:
        """The digits down to this one."""
        return (value / unit).floor() * unit

    for unit in units:
        yield from (("wrong-digit", value + (other - digit(unit)) * unit, 1) for other in range(10))
    for unit in units:
        yield "transposed-digits", value + (digit(unit / 10) - digit(unit)) * unit * fmpq(9, 10), 1
    for unit in units:
        is_repeat = digit(unit) in (digit(10 * unit), digit(unit / 10))
        yield "doubled-digit" if is_repeat else "extra-digit", head(10 * unit) + 10 * (value - head(unit)), 10
    for unit in units:
        tail = (value - head(10 * unit)) / 10
        yield from (("dropped-digit", head(10 * unit) + other * unit + tail, 1) for other in range(10))
