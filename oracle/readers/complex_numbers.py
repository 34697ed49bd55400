"""One complex tap, from text, from a Python number, or from a record of its two parts."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from flint import fmpq

from ...reference.errors import InputError
from ..model.forms.complex_taps import ComplexNumber
from ..model.table import Number, Spot
from .literals import parse_literal
from .numbers import number_from, with_ascii_minus
from .text import Located

NOUGHT = parse_literal("0")
PART_KEYS = (("re", "im"), ("real", "imag"), ("real", "imaginary"), ("r", "i"))

_SIZE = r"(?:[0-9]++/[0-9]++|(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+)"
_UNIT = r"(?:im|[ijIJ]|\\mathrm\{[ij]\}|\\imath)(?![^\W\d])"
_TIMES = r"(?: ?\*|\\,)? ?"
# As numpy, R, MATLAB, Julia and papers print them. Old versions of numpy write +- for a minus sign.
COMPLEX_LITERAL = re.compile(
    rf"""(?<![\w.])(?P<open>\(\ *)?
    (?:(?P<real>[+-]?{_SIZE})\ *+\+?(?P<imag>[+-]\ *{_SIZE})(?P<unit>{_TIMES.replace(" ", "[ ]")}{_UNIT})?
      | (?P<before>[+-]?{_SIZE})\ *+(?P<sign>[+-])\ *{_UNIT}{_TIMES.replace(" ", "[ ]")}(?P<after>{_SIZE})
      | (?P<alone>[+-]?{_SIZE})\*?{_UNIT}
    )(?![\w.])(?(open)\ *\))""",
    re.VERBOSE,
)
_HAS_A_UNIT = re.compile(r"(?<![a-zA-Z])(?:im|[ijIJ])(?![a-zA-Z])")
_IS_A_FORMULA = re.compile(r"(?:sqrt|im|[ijIJ]|(?<=[0-9])e|[-+*/^()√· .0-9])++")


def is_complex(item: Any) -> bool:
    """Whether it is written as a complex number. One of Python's counts only if it is not real."""
    if isinstance(item, str):
        if not ("i" in item or "j" in item or "I" in item or "J" in item):
            return False
        text = with_ascii_minus(item.strip())
        return bool(_IS_A_FORMULA.fullmatch(text) and _HAS_A_UNIT.search(text) and re.search("[0-9]", text))
    if isinstance(item, (float, int, Number, list)):
        return False
    if isinstance(item, Mapping):
        return (keys := part_keys(item)) is not None and not isinstance(item[keys[0]], (list, Mapping))
    return isinstance(item, ComplexNumber) or (
        getattr(item, "ndim", 0) == 0 and bool(getattr(item, "imag", 0))
    )


def part_keys(record: Mapping[Any, Any]) -> tuple[Any, Any] | None:
    """The keys of the real and the imaginary part, if it has just those."""
    keys = {str(key).lower(): key for key in record} if len(record) == 2 else {}
    return next(((keys[a], keys[b]) for a, b in PART_KEYS if a in keys and b in keys), None)


def complex_from(item: Any) -> ComplexNumber:
    """A real number has the imaginary part 0. What is no number is an InputError."""
    if isinstance(item, ComplexNumber):
        return item
    if isinstance(item, str):
        return _parsed(item)
    if isinstance(item, Mapping) and (keys := part_keys(item)):
        return ComplexNumber(number_from(item[keys[0]]), number_from(item[keys[1]]))
    if is_complex(item):
        return ComplexNumber(number_from(item.real), number_from(item.imag))
    return ComplexNumber(number_from(item), NOUGHT)


def _parsed(item: str) -> ComplexNumber:
    text, spot = with_ascii_minus(item.strip()), item.spot if isinstance(item, Located) else None
    if found := COMPLEX_LITERAL.fullmatch(text):
        is_verbatim = spot and spot.end - spot.start == len(text)
        if found["unit"] or not found["real"] or has_lost_its_i(found):
            return number_of(found, spot if is_verbatim else None)
    if is_complex(item):
        from .complex_formulas import read_complex_expression  # few tables need it

        return read_complex_expression(text)
    return ComplexNumber(number_from(item), NOUGHT)


def has_lost_its_i(found: re.Match[str]) -> bool:
    """Whether a match of `COMPLEX_LITERAL` is the sum of two long decimals, and no two cells."""
    if (
        not found["real"]
        or found["unit"]
        or not all(re.search(r"\.[0-9]{3}", found[x]) for x in ("real", "imag"))
    ):
        return False
    return found.end("real") == found.start("imag") or found["imag"][1] == " "


def number_of(found: re.Match[str], spot: Spot | None) -> ComplexNumber:
    """From a match of `COMPLEX_LITERAL`, which stands at this spot."""

    def part(group: str, sign: str = "", suffix: str | None = None) -> Number:
        number = parse_literal((sign + found[group].replace(" ", "")).removeprefix("+"))
        if spot is None:
            return number
        start, end = (each - found.start() for each in found.span(group))
        scale = fmpq(-1 if sign == "-" else 1)
        own = Spot(
            spot.line, spot.start + start, spot.start + end, scale, spot.column + start, spot.column + end
        )
        return replace(number, spot=own._replace(suffix=suffix))

    if found["real"]:
        return ComplexNumber(part("real"), part("imag", suffix=""), not found["unit"], found["unit"] or "")
    if found["before"]:
        return ComplexNumber(part("before"), part("after", found["sign"]))
    return ComplexNumber(NOUGHT, part("alone"))


def approximately(items: list[Any]) -> list[complex] | None:
    """Its numbers in floats. None if one is no number, or is too large."""
    with suppress(InputError, OverflowError):
        numbers = [complex(float(x.real.value), float(x.imag.value)) for x in map(complex_from, items)]
        return numbers if all(abs(each) < 1e100 for each in numbers) else None
    return None
