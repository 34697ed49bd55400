"""One printed entry: a number, or an expression in square roots. It is parsed, and never run."""

import ast
from dataclasses import dataclass
from typing import Any

from flint import arb, fmpq

from ...reference.algebra.balls import midpoint, precision
from ...reference.errors import InputError
from ..export.surd import Surd
from ..readers.numbers import is_number, number_from, parse_number, shown, with_ascii_minus
from ..tolerance import power_of_ten

MAX_LENGTH = 300
MAX_RADICAND_BITS = 64
MAX_TERMS = 64
JUST_UNDER = 1 - fmpq(1, 10**12)  # so that 0.6 is no rounding of 1/2


@dataclass(frozen=True)
class Entry:
    """A decimal may be off by less than one unit in its last place. All else is meant exactly."""

    text: str
    value: Surd
    tolerance: fmpq
    decimals: int = 0


def parse_entry(given: Any) -> Entry:
    text = with_ascii_minus(given.strip()) if isinstance(given, str) else number_from(given).text
    if is_number(text):
        number = parse_number(text)
        mantissa, _, exponent = number.text.partition("e")
        decimals = len(mantissa.partition(".")[2])
        unit = power_of_ten(int(exponent or 0) - decimals) if decimals else fmpq()
        return Entry(text, rational_surd(number.value), unit * JUST_UNDER, decimals)
    try:
        if len(text) > MAX_LENGTH:
            raise ValueError
        return Entry(text, _value(ast.parse(text, mode="eval").body), fmpq())
    except (SyntaxError, ValueError, ZeroDivisionError, RecursionError, MemoryError):
        raise InputError(
            f"{shown(text)} is no number: write a decimal, p/q, or + - * / and sqrt of integers"
        ) from None


def rational_surd(value: fmpq) -> Surd:
    return Surd.collect([(1, value)])


def times(one: Surd, other: Surd) -> Surd:
    return Surd.collect((m * n, a * b) for m, a in one.terms for n, b in other.terms)


def difference(one: Surd, other: Surd) -> Surd:
    return Surd.collect([*one.terms, *((n, -b) for n, b in other.terms)])


def is_within(value: Surd, tolerance: fmpq) -> bool:
    if (exact := value.rational()) is not None:
        return abs(exact) <= tolerance
    with precision(128 + tolerance.height_bits()):
        return bool(abs(_ball(value)) < tolerance)


def approximation(value: Surd, tolerance: fmpq) -> fmpq:
    """Far more accurate than the tolerance."""
    with precision(128 + tolerance.height_bits()):
        return value.rational() or midpoint(_ball(value))


def _ball(value: Surd) -> arb:
    return sum((arb(n).sqrt() * a for n, a in value.terms), arb(0))


def _value(node: ast.expr) -> Surd:
    match node:
        case ast.Constant(value=int(whole)) if not isinstance(whole, bool):
            return rational_surd(fmpq(whole))
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return times(_value(operand), rational_surd(fmpq(-1 if isinstance(sign, ast.USub) else 1)))
        case ast.Call(ast.Name("sqrt"), [argument], []):
            square = _value(argument).rational()
            if square is not None and square > 0 and square.height_bits() <= MAX_RADICAND_BITS:
                return rational_surd(fmpq(1)).times_root(square)
        case ast.BinOp(left, operator, right):
            one, other = _value(left), _value(right)
            if isinstance(operator, ast.Add):
                return Surd.collect([*one.terms, *other.terms])
            if isinstance(operator, ast.Sub):
                return difference(one, other)
            if isinstance(operator, ast.Div) and len(other.terms) == 1:
                other = Surd.collect((n, 1 / (a * n)) for n, a in other.terms)
            elif not isinstance(operator, ast.Mult):
                raise ValueError
            size = sum(
                n.bit_length() for n in (max(one.radicands, default=1), max(other.radicands, default=1))
            )
            if len(one.terms) * len(other.terms) <= MAX_TERMS and size <= MAX_RADICAND_BITS:
                return times(one, other)
    raise ValueError
