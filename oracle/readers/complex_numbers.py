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
from .complex_like import is_complex, part_keys
from .literals import parse_literal
from .numbers import number_from, with_ascii_minus
from .text import Located

NOUGHT = parse_literal("0")

_SIZE = r"(?:[0-9]++/[0-9]++|(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?+)"
_UNIT = r"(?:im|[ijIJ]|\\mathrm\{[ij]\}|\\imath)(?![^\W\d])"
_TIMES = r"(?: ?\*|\\,)? ?"
# As numpy, R, MATLAB, Julia and papers print them. Old numpy, and printf, write + - for a minus sign.
COMPLEX_LITERAL = re.compile(
    rf"""(?<![\w.])(?P<open>\(\ *)?
    (?:(?P<real>[+-]?{_SIZE})\ *+(?:\+\ *(?=[+-]))?
        (?P<imag>[+-]\ *{_SIZE})(?P<unit>{_TIMES.replace(" ", "[ ]")}{_UNIT})?
      | (?P<before>[+-]?{_SIZE})\ *+(?P<sign>[+-])\ *{_UNIT}{_TIMES.replace(" ", "[ ]")}(?P<after>{_SIZE})
      | (?P<alone>[+-]?{_SIZE})\*?{_UNIT}
    )(?![\w.])(?(open)\ *\))""",
    re.VERBOSE,
)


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
    between = found.string[found.end("real") : found.start("imag")]
    return not between.isspace() or found["imag"][1] == " "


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
