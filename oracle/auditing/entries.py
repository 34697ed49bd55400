"""One printed entry: a number, or an expression in roots and variables. It is parsed, and never run."""

import ast
import re
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq

from ...reference.algebra.balls import bits_for, midpoint
from ...reference.algebra.radicals import Radical
from ...reference.errors import InputError
from ..readers.literals import is_literal
from ..readers.numbers import number_from, parse_number, shown, with_ascii_minus
from ..tolerance import power_of_ten
from .polynomials import Terms, as_number, collected, constant, negated, times

MAX_LENGTH = 600
MAX_ROOTS = 16
MAX_TERMS = 64
MAX_BITS = 20_000
JUST_UNDER = 1 - fmpq(1, 10**12)  # so that 0.6 is no rounding of 1/2

_VARIABLE = re.compile(r"[a-z][0-9]{0,2}")


@dataclass(frozen=True)
class Entry:
    """A decimal may be off by less than one `unit` in its last place. All else is meant exactly."""

    text: str
    terms: Terms | None  # None if it has the root of a negative number
    unit: fmpq = field(default_factory=fmpq)

    @property
    def number(self) -> Radical | None:
        return None if self.terms is None else as_number(self.terms)

    @property
    def tolerance(self) -> fmpq:
        return self.unit * JUST_UNDER


class _NotReal(Exception):
    pass


def parse_entry(given: Any) -> Entry:
    text = with_ascii_minus(given.strip()) if isinstance(given, str) else number_from(given).text
    if is_literal(text):
        number = parse_number(text)
        mantissa, _, exponent = number.text.partition("e")
        decimals = len(mantissa.partition(".")[2])
        unit = power_of_ten(int(exponent or 0) - decimals) if decimals else fmpq()
        return Entry(text, constant(Radical(number.value)), unit)
    if len(text) > MAX_LENGTH or text.count("sqrt") > MAX_ROOTS:
        raise InputError(
            f"{shown(text)} is beyond the limit of {MAX_LENGTH} characters and {MAX_ROOTS} roots"
        )
    try:
        return Entry(text, _value(ast.parse(text.replace("^", "**"), mode="eval").body))
    except _NotReal:
        return Entry(text, None)
    except (SyntaxError, ValueError, ZeroDivisionError, RecursionError, MemoryError):
        raise InputError(
            f"{shown(text)} is no number: write a decimal, p/q, or + - * /, sqrt and small powers of integers"
        ) from None


def approximation(value: Radical, digits: int = 40) -> fmpq:
    return value.rational() or midpoint(value.enclose(bits_for(digits)))


def _value(node: ast.expr) -> Terms:
    match node:
        case ast.Constant(value=int(whole)) if not isinstance(whole, bool):
            return constant(Radical(whole))
        case ast.Name(name) if _VARIABLE.fullmatch(name):
            return {((name, 1),): Radical(1)}
        case ast.UnaryOp(ast.USub(), operand):
            return negated(_value(operand))
        case ast.UnaryOp(ast.UAdd(), operand):
            return _value(operand)
        case ast.Call(ast.Name("sqrt"), [argument], []) if (
            square := as_number(_value(argument))
        ) is not None:
            if square < 0:
                raise _NotReal
            return constant(square.sqrt())
        case ast.BinOp(left, operator, right):
            return _combined(_value(left), operator, _value(right))
    raise ValueError


def _combined(one: Terms, operator: ast.operator, other: Terms) -> Terms:
    match operator:
        case ast.Add():
            return collected([*one.items(), *other.items()])
        case ast.Sub():
            return collected([*one.items(), *negated(other).items()])
        case ast.Mult():
            return _small(times(one, other))
        case ast.Div():
            return _small(times(one, _inverse(other)))
        case ast.Pow() if (number := as_number(other)) is not None:
            exponent = number.rational()
            if exponent is not None and exponent.q == 1 and abs(exponent) <= MAX_BITS:
                return _power(_inverse(one) if exponent < 0 else one, abs(int(exponent.p)))
    raise ValueError


def _inverse(terms: Terms) -> Terms:
    ((powers, coefficient),) = terms.items()
    return {tuple((name, -power) for name, power in powers): coefficient.inverse()}


def _power(base: Terms, exponent: int) -> Terms:
    if not exponent:
        return constant(Radical(1))
    half = _power(base, exponent // 2)
    square = _small(times(half, half))
    return _small(times(square, base)) if exponent % 2 else square


def _small(terms: Terms) -> Terms:
    coefficients = [each for number in terms.values() for each in number.terms.values()]
    if len(coefficients) > MAX_TERMS or any(each.height_bits() > MAX_BITS for each in coefficients):
        raise ValueError
    return terms
