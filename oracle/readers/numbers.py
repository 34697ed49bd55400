"""One tap, from text or from a Python number."""

import re
from decimal import Decimal
from functools import lru_cache
from numbers import Rational
from typing import Any

from flint import fmpq, fmpz

from ...reference.algebra.balls import rational
from ...reference.algebra.rounding import BINARY_FORMATS, DOUBLE, TEN, BinaryFormat, decimal_text
from ...reference.catalogue import MAX_DIGITS
from ...reference.errors import InputError
from ..table import Number

MAX_EXPONENT = 10_000

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[ed]([+-]?[0-9]+))?", re.IGNORECASE)
_FRACTION = re.compile(r"([+-]?)([0-9]+)/([0-9]+)")
_NOT_FINITE = re.compile(r"[+-]?(s?nan|inf|infinity|∞|n/?a|null|none)|#[a-z/0]+[!?]?", re.IGNORECASE)
# Typesetters' minus signs and dashes.
_MINUS = dict.fromkeys([0x2212, 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0xFE63, 0xFF0D], "-")


def shown(text: object) -> str:
    """A short quotation that is safe on a terminal."""
    whole = str(text)
    return repr(whole if len(whole) <= 40 else whole[:37] + "...")


def with_ascii_minus(text: str) -> str:
    return text.translate(_MINUS)


def is_number(text: str) -> bool:
    """Whether `parse_number` takes this for a number, be it a usable one or not."""
    return any(pattern.fullmatch(text) for pattern in (_DECIMAL, _FRACTION, _NOT_FINITE))


def is_list_in_a_string(value: Any) -> bool:
    words = re.findall(r"[^\s,;\[\]]+", value) if isinstance(value, str) else []
    return sum("." in word for word in words) >= 2 and all(map(is_number, words))


def parse_number(text: str) -> Number:
    """A decimal, with or without an exponent, or a fraction p/q."""
    text = with_ascii_minus(text.strip())
    if len(text) > MAX_DIGITS + 32:
        raise InputError(f"{shown(text)} is too long: the limit is {MAX_DIGITS} digits")
    if found := _DECIMAL.fullmatch(text):
        return _decimal(text, *found.groups(""))
    if found := _FRACTION.fullmatch(text):
        if not fmpz(found[3]):
            raise InputError(f"{shown(text)} divides by zero: correct the fraction")
        value = fmpq(fmpz(found[2]), fmpz(found[3]))
        return Number(-value if found[1] == "-" else value, text, fraction=True)
    if _NOT_FINITE.fullmatch(text):
        raise InputError(f"{shown(text)} is not a finite number: replace it with the tap's value")
    raise InputError(f"{shown(text)} is not a number: write a decimal such as -1.25e-3, or a fraction p/q")


def _decimal(text: str, sign: str, whole: str, decimals: str, exponent: str) -> Number:
    decimals = decimals.rstrip("0")
    figures = (whole + decimals).lstrip("0")
    power = fmpz(exponent.lstrip("+") or 0)
    if abs(power) > MAX_EXPONENT:
        raise InputError(f"the exponent of {shown(text)} is beyond the limit of {MAX_EXPONENT}")
    text = text.lower().replace("d", "e")
    if not figures:
        return Number(fmpq(), text)
    place = int(power) - len(decimals)
    value = fmpz(figures) * TEN**place
    return Number(-value if sign == "-" else value, text, place, len(figures))


def number_from(value: Any) -> Number:
    """A float keeps its exact value, and takes its digits from its shortest decimal."""
    if isinstance(value, (str, Decimal)):
        return parse_number(str(value))
    if isinstance(value, float):
        return _double(float(value))
    kind = getattr(getattr(value, "dtype", None), "kind", None)
    if isinstance(value, bool) or kind not in (None, "i", "u", "f"):
        raise InputError(f"{shown(value)} is not a real number: give real taps")
    if hasattr(value, "__index__"):
        return parse_number(str(fmpz(int(value))))
    if isinstance(value, (Rational, fmpq)):
        return parse_number(f"{fmpz(int(value.numerator))}/{fmpz(int(value.denominator))}")
    if kind == "f":
        return _binary(value, str(value), _numpy_format(value))
    if hasattr(value, "_mpf_"):
        return _multiprecision(value)
    raise InputError(f"{shown(value)} is not a real number: give floats, fractions or decimal strings")


@lru_cache(maxsize=1024)  # the filters of a bank repeat each other's numbers
def _double(value: float) -> Number:
    return _binary(value, repr(value + 0.0), DOUBLE)


def _binary(value: Any, text: str, binary: BinaryFormat) -> Number:
    printed = parse_number(text)
    return Number(rational(value), printed.text, printed.place, printed.digits, binary=binary)


def _numpy_format(value: Any) -> BinaryFormat:
    import numpy

    bits = numpy.finfo(value.dtype).nmant + 1
    return max((each for each in BINARY_FORMATS.values() if each.bits <= bits), key=lambda each: each.bits)


def _multiprecision(value: Any) -> Number:
    """An mpf does not know its precision, so the length of its mantissa stands in for it."""
    _, _, exponent, length = value._mpf_
    if length < 0:
        raise InputError(f"{shown(value)} is not a finite number: replace it with the tap's value")
    if abs(exponent + length) > 3 * MAX_EXPONENT or length > 4 * MAX_DIGITS:
        raise InputError(f"an mpf is beyond the limits of {MAX_DIGITS} digits and exponent {MAX_EXPONENT}")
    bits = max(length, DOUBLE.bits)
    digits = min(bits * 30103 // 100000, MAX_DIGITS)
    return _binary(value, decimal_text(rational(value), digits), BinaryFormat("mpf", bits, -(2**31), digits))
