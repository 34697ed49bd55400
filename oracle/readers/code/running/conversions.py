"""A number in another type, or rounded on purpose."""

from dataclasses import replace

from flint import fmpq

from ....model.decimals import power_of_ten
from ....model.table import Number
from ...literals import parse_literal
from .arithmetic import UndefinedError, is_as_written, require_known, value_in
from .number_types import ROUNDINGS, common_integer, limited, narrower, rounded, wrapped
from .rules import NumberType, Rules
from .values import Scalar


def converted(scalar: Scalar, kind: NumberType, rules: Rules, is_explicit: bool) -> Scalar:
    """The number in another type. Only a conversion that the code does not ask for can surprise."""
    if scalar.type == kind:
        return scalar
    if kind.is_integer:
        return _as_integer(scalar, kind, rules, is_explicit)
    # A cast hands its type down to a literal, but not into a formula.
    is_inferred = scalar.as_single is not None and (not is_explicit or isinstance(scalar.written, Number))
    value = value_in(scalar, kind) if is_inferred else rounded(scalar.value, kind)
    has_rounded = value != scalar.value or (is_inferred and scalar.narrowest is not None)
    narrowest = narrower(scalar.narrowest, kind.binary if has_rounded else None)
    return replace(scalar, value=value, type=kind, narrowest=narrowest, as_single=None)


def _as_integer(scalar: Scalar, kind: NumberType, rules: Rules, is_explicit: bool) -> Scalar:
    whole = ROUNDINGS[rules.to_integer](scalar.value)
    saturates = rules.saturates and (rules.integers_win or not scalar.type.is_integer)
    # Java makes an int of a float, and takes the low bits of that.
    value = wrapped(limited(whole, common_integer(kind, kind, rules), saturates), kind)
    result = replace(scalar, value=value, type=kind, as_single=None)
    if value == scalar.value:
        return result
    if kind.bits and not rules.integers_win:  # it may have just the bits that are meant
        if not kind.is_signed and whole == scalar.value and -kind.limits.stop <= 2 * whole < 0:
            return replace(result, written=scalar.number)
        if scalar.number.pattern_bits and abs(whole) < 2**kind.bits:
            number = parse_literal(str(value))
            return replace(result, written=replace(number, spot=scalar.number.spot, pattern_bits=kind.bits))
    if value == whole and (is_explicit or abs(whole) > 16):
        return replace(made_whole(scalar, whole), type=kind)
    name = scalar.site.quoted if scalar.site else scalar.number.text
    surprise = scalar.surprise or f"{name} does not fit {kind}, so the program gets {value}"
    return replace(result, written=scalar.written or scalar.number, surprise=surprise)


def made_whole(scalar: Scalar, value: fmpq) -> Scalar:
    """The whole number that the code makes of it on purpose. That is written nowhere."""
    require_known(scalar)
    if value == scalar.value and is_as_written(scalar):
        return scalar
    written = parse_literal(str(value))
    return replace(scalar, value=value, written=written, narrowest=None, as_single=None, site=None)


def to_places(scalar: Scalar, places: int, rounding: str, is_exact: bool) -> Scalar:
    """Rounded to so many decimal places: exactly, or by way of a product in its own type."""
    if not places:
        return made_whole(scalar, ROUNDINGS[rounding](scalar.value))
    if abs(places) > 400:
        raise UndefinedError("it is rounded to more than 400 places")
    scaled = scalar.value * power_of_ten(places)
    steps = ROUNDINGS[rounding](scaled if is_exact else rounded(scaled, scalar.type))
    written = parse_literal(f"{steps}e{-places}")
    if isinstance(scalar.written, Number) and written.value == scalar.written.value:
        return scalar
    require_known(scalar)
    value = rounded(written.value, scalar.type)
    return replace(scalar, value=value, written=written, narrowest=None, as_single=None, site=None)
