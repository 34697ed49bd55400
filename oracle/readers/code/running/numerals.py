"""A literal, as the compiler of its language reads it."""

import re
from collections.abc import Callable
from dataclasses import replace

from flint import fmpq

from .....reference.errors import InputError
from ....model.table import Number
from ...literals import BASED, parse_literal, shown
from ...syntax.tokens import looks_rounded
from .arithmetic import rounded, wrapped
from .rules import INT64, SINGLE, UINT32, UINT64, NumberType, Rules, integer
from .values import NOTHING, Scalar, Site

_DIGITS = r"[0-9]+(?:[_']+[0-9]+)*"
_DECIMAL = re.compile(
    rf"(?P<mantissa>[+-]?(?=\.?[0-9])(?:{_DIGITS})?(?P<point>\.(?:{_DIGITS})?)?)"
    r"(?:(?P<marker>[edqf])(?P<exponent>[+-]?[0-9]+))?(?P<suffix>\w*)",
    re.IGNORECASE,
)
# In Rust, f32 is a suffix. In Fortran, so is _8.
_SUFFIXED = re.compile(
    r"(?P<mantissa>[-+0-9_]+(?P<point>\.[0-9_]*)?)(?P<marker>)(?P<exponent>)(?P<suffix>f(?:16|32|64|128))"
)
_KIND = re.compile(r"(.*?)_(\w+)")
_BASED = re.compile(r"([+-]?)0([xbo]?)([0-9a-f]+(?:['_]+[0-9a-f]+)*)_?(\w*)", re.IGNORECASE)
_SIZED = re.compile(r"[+-]?([0-9]*)'(s?)")


def scalar_of(
    text: str, site: Site, rules: Rules, kind: Callable[[NumberType, str], NumberType | None]
) -> Scalar:
    """`kind` gives a type of one of Fortran's kinds. What is no number of this language is an InputError."""
    surprise = None
    if rules.reads_any_literal:
        number = parse_literal(text)
        type_ = rules.integer if re.fullmatch("[+-]?[0-9]+", text) or number.pattern_bits else rules.real
    elif "'" in text[:5] and rules.has_roms or '"' in text or "#" in text:  # noqa: RUF021
        number, type_ = _of_hardware(text, rules)
    elif (based := _BASED.fullmatch(text)) and (based[2] or (rules.has_octal and _is_octal(based))):
        number, type_ = _based(based, rules)
        if not based[2] and abs(number.value) > 7:
            surprise = f"{shown(text)} is octal, so the program gets {number.value}"
    elif "p" in text.lower() and "x" in text.lower():
        number, type_ = parse_literal(text), rules.real_suffixes.get(text[-1].lower(), rules.real)
    else:
        number, type_ = _decimal(text, rules, kind)
    number = replace(number, spot=site.source.spot(site.node.start, site.node.end))
    decimals = frozenset([site.node.end]) if looks_rounded(text.lstrip("+-")) else NOTHING
    value = wrapped(number.value, type_) if type_.is_integer else rounded(number.value, type_)
    narrowest = type_.binary if value != number.value else None
    as_single = (
        rounded(number.value, SINGLE) if rules.infers_types and type_.is_weak and type_.binary else None
    )
    return Scalar(value, type_, number, site, narrowest, decimals, surprise, as_single=as_single)


def _is_octal(found: re.Match[str]) -> bool:
    return re.fullmatch("[0-7_']+", found[3]) is not None and found[4].lower() in ("", "u", "l", "ul", "ll")


def _based(found: re.Match[str], rules: Rules) -> tuple[Number, NumberType]:
    sign, base, digits, suffix = found[1], found[2].lower(), re.sub("['_]", "", found[3]), found[4].lower()
    if suffix and suffix not in rules.integer_suffixes:
        raise InputError(f"{shown(found[0])} is not a number of this language")
    is_octal = base in ("", "o") and re.fullmatch("[0-7]{1,400}", digits)
    number = parse_literal(f"{sign}{int(digits, 8)}" if is_octal else f"{sign}0{base}{digits}")
    return number, _fitting(rules.integer_suffixes.get(suffix, rules.integer), number.value, rules, True)


def _fitting(kind: NumberType, value: fmpq, rules: Rules, is_based: bool) -> NumberType:
    """A literal that is too large for its type has the next one."""
    if not kind.bits or abs(int(value.p)) in kind.limits:
        return kind
    if is_based and rules.hex_is_a_pattern:
        return kind if abs(value) < 2**kind.bits else INT64
    wider = [integer(32, kind.is_signed), *[UINT32] * is_based, integer(64, kind.is_signed), UINT64]
    return next(
        (x for x in wider if (x.bits or 0) >= kind.bits and abs(int(value.p)) in x.limits), integer(None)
    )


def _of_hardware(text: str, rules: Rules) -> tuple[Number, NumberType]:
    """16'sd4240, 16#3DD2# and x"3DD2"."""
    size = _SIZED.match(text)
    plain = re.sub(r'^([+-]?)"', r'\1b"', re.sub(r"^([+-]?)'", r"\g<1>32'", re.sub(r"\s", "", text)))
    number = parse_literal(plain)
    if size and BASED.fullmatch(plain) and 0 < int(size[1] or 32) <= 4096:
        bits = int(size[1] or 32)
        # A minus sign before an unsigned word gives the same bits as before a signed one.
        is_signed = bool(size[2]) or text[0] == "-"
        return replace(number, pattern_bits=number.pattern_bits and bits), integer(bits, is_signed)
    return number, rules.integer if "#" in text else integer(number.pattern_bits or None, False)


def _decimal(
    text: str, rules: Rules, kind: Callable[[NumberType, str], NumberType | None]
) -> tuple[Number, NumberType]:
    with_kind = _KIND.fullmatch(text) if rules.constants else None
    plain = with_kind[1] if with_kind else text
    found = ("f32" in rules.real_suffixes and _SUFFIXED.fullmatch(plain)) or _DECIMAL.fullmatch(plain)
    type_ = found and _type_of(found, rules)
    if found and type_ and with_kind:
        type_ = kind(type_, with_kind[2])
    if not found or not type_:
        parse_literal(text)  # has words of its own for most of what is wrong
        raise InputError(f"{shown(text)} is not a number of this language")
    exponent = f"e{found['exponent']}" if found["exponent"] else ""
    number = parse_literal(re.sub("[_']", "", found["mantissa"]) + exponent)
    return number, _fitting(type_, number.value, rules, False)


def _type_of(found: re.Match[str], rules: Rules) -> NumberType | None:
    marker, suffix = (found["marker"] or "e").lower(), found["suffix"].lower().lstrip("_")
    if marker != "e":
        return None if suffix else rules.real_suffixes.get("^" + marker)
    if found["point"] or found["exponent"]:
        return rules.real_suffixes.get(suffix) if suffix else rules.real
    return rules.integer_suffixes.get(suffix) or rules.real_suffixes.get(suffix) if suffix else rules.integer
