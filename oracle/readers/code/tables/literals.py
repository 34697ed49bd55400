"""Makes a new tap a literal that is right in the language and the type of its list."""

import re

from .....reference.algebra.rounding import BinaryFormat
from .....reference.errors import InputError
from ....model.decimals import power_of_ten
from ..running.rules import NumberType, Rules
from ..running.values import Scalar, Site

_DECIMAL = re.compile(
    r"(?P<mantissa>[+-]?\s*[0-9._]*[0-9.])(?:[edqf](?P<exponent>[+-]?[0-9]+))?(?P<suffix>[a-z]?|_\w+|f32|f64)",
    re.IGNORECASE,
)
_QUOTIENT = re.compile(r"([+-]?[0-9]+)(\s*/\s*[0-9]+)")


def as_literal(
    text: str, kind: NumberType | None, rules: Rules, site: Site | None, has_negatives: bool
) -> str:
    """`text` is spelled like the tap that it replaces. A number that the type cannot hold is an InputError."""
    if site is None or kind is None or not rules.is_code:
        return text
    if kind.is_integer:
        return _as_integer(text, kind, site, has_negatives)
    if (quotient := _QUOTIENT.fullmatch(text)) and rules.divides_integers and rules.integer.is_integer:
        below = quotient[2] + ".0" * rules.infers_types  # Rust does not mix integers and floats
        return _as_real(quotient[1], kind, rules) + below
    scalar = site.value_of(text)
    if not isinstance(scalar, Scalar) or not (found := _DECIMAL.fullmatch(text)) or kind.binary is None:
        return text
    if scalar.type.is_integer:
        return _as_real(text, kind, rules) if rules.keeps_reals_apart else text
    own, number = scalar.type.binary, scalar.number
    if own is None or scalar.type.is_weak or own is kind.binary or number.place is None:
        return text
    if own.bits > kind.binary.bits:
        return _as_real(text, kind, rules) if rules.keeps_reals_apart and not found["suffix"] else text
    is_meant = bool(found["suffix"]) and number.digits <= own.round_trip_digits
    is_lost = 2 * abs(scalar.value - number.value) > power_of_ten(number.place)
    return _as_real(text, kind, rules) if is_lost and not is_meant else text


def _as_integer(text: str, kind: NumberType, site: Site, has_negatives: bool) -> str:
    if re.fullmatch(r"-?0[0-9]+", text):
        text = re.sub(r"^(-?)0+(?=.)", r"\1", text)
    scalar = site.value_of(text)
    value = scalar.number.value if isinstance(scalar, Scalar) else None
    if not isinstance(scalar, Scalar) or value is None or value.q > 1 or not kind.bits:
        return text
    if not kind.is_signed and -kind.limits.stop <= 2 * value < 0:
        return text if has_negatives or not text[1:].isdecimal() else str(value + kind.limits.stop)
    if int(value.p) not in kind.limits and not (scalar.number.pattern_bits and 0 < value < 2**kind.bits):
        raise InputError(f"the right tap, {value}, does not fit {kind}: scale the whole table down")
    return text


def _as_real(text: str, kind: NumberType, rules: Rules) -> str:
    """The decimal as a literal of this type."""
    found = _DECIMAL.fullmatch(text)
    assert found
    mantissa, exponent = found["mantissa"], found["exponent"]
    mantissa += "" if "." in mantissa or exponent else ".0"
    mark = _mark_of(kind.binary, rules)
    if mark.startswith("^"):
        return f"{mantissa}{mark[1]}{exponent or 0}"
    return mantissa + (f"e{exponent}" if exponent else "") + mark


def _mark_of(binary: BinaryFormat | None, rules: Rules) -> str:
    """The suffix or the exponent that gives a literal this format. Nothing if it needs none, or has none."""
    if binary is rules.real.binary or rules.real.is_weak:
        return ""
    marks = sorted(
        (mark for mark, kind in rules.real_suffixes.items() if kind.binary is binary),
        key=lambda x: x[0] != "^",
    )
    return next(iter(marks), "").replace("l", "L")
