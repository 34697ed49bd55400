"""Numbers as the screen takes them: as they look, whatever a language makes of them."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from ...model.table import Number
from ..code.tables.decimals import numbers_in
from ..code.tables.evidence import is_beyond_chance
from ..kinds.offering import kind_readers
from ..literals import signed
from .quick_test import LONGEST, may_be_a_filter
from .relevance import bears_out_a_name
from .words import follows_a_name_for_taps

LONGEST_NAMED = 24  # a list that needs its name is short
UNSIGNED = 2**16

_DIGITS = "[0-9]++(?:['_][0-9]{2,}+)*+"
NUMERAL = (
    r"(?:0[xX][0-9a-fA-F]{1,16}+(?:['_][0-9a-fA-F]{2,4}+){0,3}+"
    rf"|(?:{_DIGITS}\.?+(?:{_DIGITS})?+|\.{_DIGITS})(?:[eEdD][-+]?[0-9]++)?+)"
)
NEGATIVE_BITS = "[eEfF][0-9a-fA-F]{3}"  # every filter has a small negative tap

# A minus sign or nothing, a numeral, and a denominator or nothing.
Item: TypeAlias = tuple[str, str, str]


def show_a_filter(items: Sequence[Item]) -> bool:
    """Whether these numbers are a filter of any kind beyond chance, whatever they are called."""
    if not 2 < len(items) <= LONGEST:
        return False
    values = _floats(items)
    if may_be_a_filter(values) and is_beyond_chance(_numbers(items)):
        return True
    return min(values) < 0 < max(values) and any(x.is_shown_by(values) for x in kind_readers().values())


def bear_out_their_name(items: Sequence[Item], text: str, start: int) -> bool:
    """Whether they are a short filter, and a name for taps stands before their start in the text."""
    if len(items) > LONGEST_NAMED or not (len(items) > 3 or any("." in numeral for _, numeral, _ in items)):
        return False
    return follows_a_name_for_taps(text, start) and bears_out_a_name(_numbers(items))


def _floats(items: Sequence[Item]) -> list[float]:
    try:
        values = [float(sign + x) / float(below) if below else float(sign + x) for sign, x, below in items]
    except (ValueError, ZeroDivisionError):  # hex, groups of digits, or Fortran's exponent
        if not all(x[:2] == "0x" and x.isalnum() and not sign for sign, x, _ in items):
            return [float(each.value) if abs(each.value) < 10**99 else 0.0 for each in _numbers(items)]
        values = [int(x, 16) for _, x, _ in items]
        width = 1 << int(max(values)).bit_length()
        is_full = width >= UNSIGNED
        return [float(x - width * (is_full and 2 * x >= width)) for x in values]
    return [x - UNSIGNED * (2 * x >= UNSIGNED) for x in values] if _are_unsigned(values) else values


def _are_unsigned(values: Sequence[float]) -> bool:
    """Whether they may be in two's complement, and written without a sign."""
    return 0.9 * UNSIGNED < max(values) < UNSIGNED and min(values) >= 0


def _numbers(items: Sequence[Item]) -> Sequence[Number]:
    def whole(numeral: str) -> str:
        return re.sub(r"(?:\.0*)?(?:[dD]0)?$", "", numeral)

    texts = (f"{sign}{whole(x)}/{whole(below)}" if below else sign + x for sign, x, below in items)
    numbers = numbers_in(re.sub("['_]", "", each) for each in texts)
    if numbers and all(x.value.q == 1 and not x.pattern_bits and abs(x.value) < UNSIGNED for x in numbers):
        values = [int(each.value.p) for each in numbers]
        if _are_unsigned(values):
            return numbers_in(str(x - UNSIGNED * (2 * x >= UNSIGNED)) for x in values)
    return signed(numbers)
