"""Makes a new tap a literal that is right in the language and the type of its list."""

import re
from dataclasses import dataclass

from .....reference.algebra.rounding import BinaryFormat
from .....reference.errors import InputError
from ..running.rules import NumberType, Rules
from ..running.values import Scalar, Site

_DECIMAL = re.compile(
    r"(?P<mantissa>[+-]?\s*[0-9._]*[0-9.])(?:[edqf](?P<exponent>[+-]?[0-9]+))?(?P<suffix>[a-z]?|_\w+|f32|f64)",
    re.IGNORECASE,
)
_QUOTIENT = re.compile(r"([+-]?[0-9]+)(\s*/\s*[0-9]+)")


@dataclass(frozen=True)
class Literals:
    """Writes the taps of one list. `model` is the site of one that is there."""

    kind: NumberType | None  # that the list is stored in
    rules: Rules
    model: Site | None
    has_negatives: bool

    def alike(self, text: str) -> str:
        """A new tap, from its spelling in any language. One that the type cannot hold is an InputError."""
        if self.model is None or self.kind is None or not self.rules.is_code:
            return text
        if self.kind.is_integer:
            return _as_integer(text, self.kind, self.model, self.has_negatives)
        # In Fortran all elements of a list must be of one kind, be it a narrower one than the array's.
        other = self.model.value_of(self.model.source.written(self.model.node))
        kind = other.type if isinstance(other, Scalar) and other.type.binary else self.kind
        if (
            (quotient := _QUOTIENT.fullmatch(text))
            and self.rules.divides_integers
            and self.rules.integer.is_integer
        ):
            below = quotient[2] + ".0" * self.rules.infers_types  # Rust does not mix integers and floats
            return _as_real(quotient[1], kind, self.rules) + below
        own = self.model.value_of(text)
        is_another_type = isinstance(own, Scalar) and own.type.binary is not kind.binary
        is_due = is_another_type and self.rules.keeps_reals_apart and _DECIMAL.fullmatch(text)
        return _as_real(text, kind, self.rules) if is_due else text

    def widened(self, text: str) -> str | None:
        """A decimal in the type of its array. None for a formula."""
        if self.model is None or self.kind is None or not _DECIMAL.fullmatch(text):
            return None
        own = self.model.value_of(text)
        if (
            isinstance(own, Scalar)
            and own.type.binary
            and self.kind.binary
            and own.type.binary.bits < self.kind.binary.bits
        ):
            return _as_real(text, self.kind, self.rules)
        return text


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
