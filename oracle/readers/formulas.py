"""A formula in the notation of mathematics, as a cell of a grid or an entry of a paper has it."""

import re
from collections.abc import Callable
from typing import Generic, Protocol, Self, TypeVar

from ...reference.algebra.radicals import Radical
from ...reference.errors import InputError
from ..model.table import Number
from .literals import parse_literal, shown
from .syntax.dialect import UNARY, Dialect, levels
from .syntax.expressions import Parser
from .syntax.nodes import Binary, Listing, Name, Node, Numeral, Opaque, Unary
from .syntax.tokens import Lexicon, numerals
from .terms import Term, at_spot, unreduced
from .text import Text

MATHEMATICS = Dialect(
    Lexicon(
        comment=r"\\(?:left|right|displaystyle|[,;!])(?![a-z])",
        number=numerals(r"\.|sqrt", "eEdDqQ", tail=r"(?!sqrt)\w"),
        name=r"\\[a-z]+[0-9]* | [^\W\d]\w*+",
        signs=r"\*\* | //",
    ),
    levels("+ -", "* / //→/ ÷→/ \N{MULTIPLICATION SIGN}→* ·→* \\times→* \\cdot→*", UNARY, "right ^→** **"),
    prefixes=("+", "-", "√"),
    postfixes=(),
    members=(),
    keys=(),
    juxtaposes=True,
)


class Arithmetic(Protocol):
    def __neg__(self) -> Self: ...
    def __add__(self, other: Self) -> Self: ...
    def __mul__(self, other: Self) -> Self: ...
    def __pow__(self, exponent: Self) -> Self: ...
    def inverse(self) -> Self: ...
    def sqrt(self) -> Self: ...


T = TypeVar("T", bound=Arithmetic)


def parse_expression(content: str, lift: Callable[[Radical], T], variable: Callable[[str], T | None]) -> T:
    """A formula in the caller's own arithmetic, which must limit its own growth."""
    return parse_terms(content, lambda term: lift(term.exact), variable)


def parse_terms(content: str, lift: Callable[[Term], T], variable: Callable[[str], T | None]) -> T:
    """As `parse_expression`, but each number comes with what its rounding leaves open."""
    return FormulaReader(Text(content), lift, variable).whole()


def read_expression(content: str) -> Number:
    """A tap that is written as a formula.

    >>> read_expression("(1 + sqrt(3))/4").formula.exact * 4 - 1 == Radical(3).sqrt()
    True
    """
    text = Text(content)
    written = " ".join(text.clean.split())
    term = FormulaReader[Term](text, lambda term: term, lambda name: None).whole()
    try:
        return unreduced(term.as_number(written, text.spot(0, len(text.clean))), written)
    except InputError as error:
        raise InputError(f"{shown(written)}: {error}") from None


class FormulaReader(Generic[T]):
    """Works out the parser's tree in any arithmetic."""

    def __init__(self, text: Text, lift: Callable[[Term], T], variable: Callable[[str], T | None]) -> None:
        self.text, self.lift, self.variable = text, lift, variable

    def whole(self) -> T:
        content = self.text.clean
        try:
            if not (tokens := MATHEMATICS.lexicon.tokens(content)):
                raise InputError("it is empty")
            return self.value(Parser(content, MATHEMATICS).expression(tokens))
        except InputError as error:
            is_quoted = re.match("""['"]""", str(error))
            raise InputError(error if is_quoted else f"{shown(' '.join(content.split()))}: {error}") from None

    def value(self, node: Node) -> T:
        chain = []
        while isinstance(node, Binary):  # a long sum leans to the left
            chain.append(node)
            node = node.left
        value = self.operand(node)
        for step in reversed(chain):
            right = self.value(step.right)
            if step.operator in ("+", "-"):
                value += right if step.operator == "+" else -right
            elif step.operator == "**":
                value **= right
            else:
                value *= right.inverse() if step.operator == "/" else right
        return value

    def operand(self, node: Node) -> T:
        match node:
            case Numeral():
                number = at_spot(parse_literal(node.text), self.text.spot(node.start, node.end))
                return self.lift(Term.of(number))
            case Unary():
                value = self.value(node.operand)
                return value.sqrt() if node.operator == "√" else -value if node.operator == "-" else value
            case Listing(rows=[[inner]], opener="{", problem=None):
                return self.value(inner)
            case Name() if (known := self.variable(node.text)) is not None:
                return known
            case Opaque():
                raise InputError(node.cause)
        written = shown(self.text.clean[node.start : node.end])
        raise InputError(
            f"{written} is not a number: write a decimal, a fraction, or a formula with + - * / ^ and sqrt"
        )
