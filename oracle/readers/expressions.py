"""The one expression parser: + - * /, powers and square roots, as source code and LaTeX write them.

Nothing is ever run. The grammar, from the loosest binding to the tightest:
    whole = sum [<< sum];  sum = product {(+ | -) product};  product = signed {[* | /] signed}
    signed = {+ | -} power;  power = atom {.method(...)} [^ signed]
    atom = number | constant | (whole) | function(...) | sqrt atom
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Generic, Protocol, Self, TypeVar

from flint import fmpq

from ...reference.algebra.radicals import Radical
from ...reference.errors import InputError
from ..model.table import Number
from .literals import BASED, is_literal, parse_literal, shown
from .terms import Term, negated
from .text import Text
from .tokens import MAX_NESTING, Token, split, tokenise

MAX_TOKENS = 2000
MAX_QUOTED = 30_000

Constants = Callable[[str], Number | None]

TIMES = ("*", ".*", "\N{MULTIPLICATION SIGN}", "·", "\\times", "\\cdot")
OVER = ("/", "./", "//", "÷")
_POWER = ("^", ".^", "**")
OPERATORS = frozenset((*TIMES, *OVER, *_POWER, "+", "-"))
_SQRT = re.compile(r"\\?[dq]?sqrt[flq]?|sqrt_?f?(?:32|64)")
_ROOT_CONSTANT = re.compile(r"(?:m_|math_)?(?:(sqrt_?2)|sqrt1_2|frac_1_sqrt_2)[lf]?")
# These change the type of a number, and not its value.
TYPE = re.compile(
    r"(?:big)?(?:float|double|decimal|real|int|uint)(?:[0-9]+(?:_t)?)?|[fiu](?:8|16|32|64|128)|long|short|signed"
    r"|single|dble|big|mpf|mpfr|rational|fraction|const|type|dtype|scalar|t|s|\w+_t|integer|std_logic_vector"
)
_CONVERSION = re.compile(
    r"(?:to|conv)_\w+|static_cast|from|from_f64|q[0-9]+|f2q[0-9]*|fixe?d?|\w+_(?:constant|c)|\\num"
    r"|l{0,2}round[fl]?|nint|resize"
)
_KEEPS_ITS_VALUE = ("unwrap", "expect", "into")


class NotArithmeticError(InputError):
    """The text is no formula in known numbers, as opposed to one that is beyond a limit."""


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
    text = Text(content)
    tokens = _all_tokens(text)
    try:
        return _Parser(tokens, text, lambda name: None, lambda term: lift(term.exact), variable).whole()
    except NotArithmeticError as error:
        raise _not_arithmetic(content, str(error)) from None


def read_expression(content: str, constants: Constants = lambda name: None) -> Number:
    """A tap that is written as a formula.

    >>> read_expression("(1 + sqrt(3))/4").formula.exact * 4 - 1 == Radical(3).sqrt()
    True
    """
    text = Text(content)
    return evaluate(_all_tokens(text), text, constants)


def _all_tokens(text: Text) -> list[Token]:
    tokens = tokenise(text)
    if not tokens or text.clean[tokens[-1].end :].strip():  # a comment would hide the rest
        raise _not_arithmetic(text.clean)
    return tokens


def evaluate(tokens: Sequence[Token], text: Text, constants: Constants) -> Number:
    first, last = tokens[0], tokens[-1]
    if last.kind == "number" and (first is last or (len(tokens) == 2 and first.text in ("+", "-"))):
        return _literal(None if first is last else first, last, text)
    if (name := name_in(tokens)) and (known := constants(name)):
        return negated(known) if first.text == "-" else known  # it is written where the name is defined
    written = " ".join(text.clean[first.start : min(last.end, first.start + MAX_QUOTED)].split())
    if len(tokens) <= 4 and is_literal(joined := written.replace(" ", "")) and "/" in joined:
        return replace(parse_literal(joined), spot=text.spot(first.start, last.end))
    try:
        parser = _Parser[Term](tokens, text, constants, lambda term: term)
        return _unreduced(parser.whole().as_number(written, text.spot(first.start, last.end)), written)
    except NotArithmeticError as error:
        raise _not_arithmetic(written, str(error)) from None
    except InputError as error:
        raise InputError(f"{shown(written)}: {error}") from None


def name_in(tokens: Sequence[Token]) -> str | None:
    """If they are a name or one element of it, with or without a minus sign."""
    name, *rest = tokens[tokens[0].text == "-" and len(tokens) > 1 :][:3]
    if name.kind != "name" or len(rest) > 1:
        return None
    return _element(name, rest[0]) if rest else name.text


def _element(name: Token, index: Token) -> str | None:
    if not index.is_group("(", "[") or index.gap:
        return None
    return f"{name.text}[{''.join(each.text for each in index.items[:3])}]"


def _unreduced(number: Number, written: str) -> Number:
    """A quotient such as 15826/32768.0 keeps the denominator that it is written with."""
    top = re.match(r"([+-]?) ?([0-9]{1,30})(?:\.0*)?[fld]? ?/", written, re.IGNORECASE)
    if not (top and number.fraction and number.value) or (below := int(top[2]) / abs(number.value)).q > 1:
        return number
    return replace(number, text=f"{'-' * (number.value < 0)}{top[2]}/{below}") if below > 1 else number


def _not_arithmetic(written: str, cause: str = "") -> NotArithmeticError:
    advice = "write a decimal, a fraction, or a formula with + - * / ^ and sqrt"
    return NotArithmeticError(f"{shown(written)} is not a number: {cause or advice}")


def _literal(sign: Token | None, token: Token, text: Text) -> Number:
    number = parse_literal((sign.text if sign else "") + token.text)
    return replace(number, spot=text.spot((sign or token).start, token.end))


@dataclass
class _Parser(Generic[T]):
    tokens: Sequence[Token]
    text: Text
    constants: Constants
    lift: Callable[[Term], T]
    variable: Callable[[str], T | None] = lambda name: None
    count: list[int] = field(default_factory=lambda: [0])  # of symbols, shared with the parsers of its parts
    depth: int = 0
    position: int = 0

    def of(self, number: Number) -> T:
        return self.lift(Term.of(number))

    def exactly(self, value: Radical) -> T:
        return self.lift(Term(value, fmpq()))

    def whole(self) -> T:
        term = self.sum()
        if self.take("<<"):
            term *= self.exactly(Radical(2)) ** self.sum()
        if self.peek():
            raise NotArithmeticError
        return term

    def sum(self) -> T:
        term = self.product()
        while sign := self.take("+", "-"):
            term = term + self.product() if sign.text == "+" else term + -self.product()
        return term

    def product(self) -> T:
        term = self.signed()
        while operator := self.take(*TIMES, *OVER):
            term *= self.signed() if operator.text in TIMES else self.signed().inverse()
        return term

    def signed(self) -> T:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise InputError(f"a formula is nested beyond the limit of {MAX_NESTING}")
        sign, token, after = self.take("+", "-"), self.peek(), self.peek(1)
        if sign and token and token.kind == "number" and not (after and after.text in (*_POWER, ".")):
            self.position += 1
            term = self.of(_literal(sign, token, self.text))
        elif sign:
            term = -self.signed() if sign.text == "-" else self.signed()
        else:
            term = self.power()
        if self.take("as") and not TYPE.fullmatch(self.next().word):  # Rust's cast
            raise NotArithmeticError
        # 4√2 is one factor, also under a fraction bar.
        while (token := self.peek()) and (is_root(token) or (token.is_group("(") and not token.gap)):
            term *= self.power()
        self.depth -= 1
        return term

    def power(self) -> T:
        term = self.atom()
        while self.take("."):
            term = self.method(term, self.next().word, self.next())
        return term ** self.signed() if self.take(*_POWER) else term

    def method(self, term: T, name: str, arguments: Token) -> T:
        if name in ("powf", "powi", "pow"):
            return term ** self.inner(arguments)
        if not arguments.is_group("(") or name not in ("sqrt", "recip", *_KEEPS_ITS_VALUE):
            raise NotArithmeticError
        return term.sqrt() if name == "sqrt" else term.inverse() if name == "recip" else term

    def atom(self) -> T:
        token, after = self.next(), self.peek()
        if token.kind == "number" or (token.kind == "string" and BASED.fullmatch(token.text)):
            return self.of(_literal(None, token, self.text))
        if token.kind == "string" and is_literal(token.text[1:-1].strip()):
            inner = Token("number", token.text[1:-1].strip(), token.start + 1, token.end - 1)
            return self.of(_literal(None, inner, self.text))
        if token.kind == "group":
            is_cast = after and token.items and all(TYPE.fullmatch(each.word) for each in token.items)
            return self.signed() if is_cast and not self.constants(token.items[0].text) else self.inner(token)
        if (known := self.constant(token)) is not None:
            return known
        if is_root(token):
            if token.text[-1].isdigit() and token.text[0] == "\\":
                return self.exactly(Radical(int(token.text[-1])).sqrt())
            operand = self.next()
            return self.part(operand.items if operand.is_closed and operand.items else [operand]).sqrt()
        if token.kind != "name":
            raise NotArithmeticError
        return self.named(token)

    def constant(self, token: Token) -> T | None:
        if token.kind != "name":
            return None
        after = self.peek()
        if after and (element := _element(token, after)):
            number = self.constants(element)
            self.position += number is not None
        else:
            number = self.constants(token.text)
        return None if number is None else self.of(number)

    def named(self, token: Token) -> T:
        if (variable := self.variable(token.text)) is not None:
            return variable
        if found := _ROOT_CONSTANT.fullmatch(token.word):
            return self.exactly(Radical(2 if found[1] else fmpq(1, 2)).sqrt())
        if found := re.fullmatch(r"\\[dt]?frac([0-9])([1-9])", token.text):
            return self.exactly(Radical(fmpq(int(found[1]), int(found[2]))))
        if re.fullmatch(r"\\[dt]?frac", token.text):
            return self.inner(self.next()) * self.inner(self.next()).inverse()
        if token.word == "static_cast":
            while self.next().text != ">":
                pass
        elif token.word == "big" and (after := self.peek()) and after.kind == "string":
            return self.atom()
        if (call := self.peek()) and call.is_group("(", "{") and call.is_closed:
            self.position += 1
            return self.called(token.word, split(call.items, ","))
        if is_literal(token.text):
            parse_literal(token.text)  # refuses NaN in its own words
        raise NotArithmeticError(f"{shown(token.text)} is not known here")

    def called(self, function: str, arguments: list[list[Token]]) -> T:
        if len(arguments) == 2 and re.fullmatch("pow[fl]?|power", function):
            return self.part(arguments[0]) ** self.part(arguments[1])
        if len(arguments) == 2 and function in ("fraction", "rational"):
            return self.part(arguments[0]) * self.part(arguments[1]).inverse()
        if TYPE.fullmatch(function) or _CONVERSION.fullmatch(function):
            # The other arguments give a width or a type.
            return self.part(arguments[-1 if function.endswith("_constant") else 0])
        raise NotArithmeticError(f"the function {shown(function)} is not evaluated")

    def inner(self, group: Token) -> T:
        if not (group.is_group("(", "{") and group.is_closed):
            raise NotArithmeticError
        return self.part(group.items)

    def part(self, tokens: Sequence[Token]) -> T:
        return replace(self, tokens=tokens, position=0).whole()

    def peek(self, ahead: int = 0) -> Token | None:
        place = self.position + ahead
        return self.tokens[place] if place < len(self.tokens) else None

    def next(self) -> Token:
        if (token := self.peek()) is None:
            raise NotArithmeticError
        self.position += 1
        self.count[0] += 1
        if self.count[0] > MAX_TOKENS:
            raise InputError(f"a formula is beyond the limit of {MAX_TOKENS} symbols")
        return token

    def take(self, *texts: str) -> Token | None:
        return self.next() if (token := self.peek()) and token.text in texts else None


def is_root(token: Token) -> bool:
    return token.text == "√" or bool(_SQRT.fullmatch(token.word) or re.fullmatch(r"\\sqrt[0-9]", token.text))
