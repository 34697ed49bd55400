"""The value of one member of an equation, with the spot of each coefficient."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from flint import fmpq

from ....reference.errors import InputError
from ...model.table import MAX_ARRAY_TAPS, MAX_TAPS, LayoutDoubt, Number, Spot
from ..formulas import MATHEMATICS, FormulaReader
from ..literals import parse_literal, shown
from ..syntax.expressions import Parser
from ..syntax.nodes import Binary, Listing, Name, Node, Numeral, Opaque, Unary
from ..syntax.tokens import Gap, Token, enclosed, find, sign, split, walk
from ..terms import Term, negated, unreduced
from ..text import Text
from .markup import MATRIX, SPACE
from .printed_terms import (
    CONSTANT,
    ONE,
    Cell,
    Coefficient,
    Multiplier,
    Powers,
    Printed,
    exact_quotient,
    total,
    worked_out,
)
from .statements import COSINE, OPERATORS, ROW_END, TIMES, WAVE, is_a_variable
from .symbols import Symbol, variable_name

LOST_POWERS = LayoutDoubt(
    "its powers of z have lost their raised place", "z-2 or z2 for a power", "Write the powers as z^-2"
)
UNDER_THE_BAR = LayoutDoubt("in 1/2z, the z may stand under the bar", "(1/2) z", "Write z/2 or 1/(2z)")

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SPELLINGS = {**dict.fromkeys(TIMES, "*"), ".^": "^", "**": "^", "./": "/"}
_COMMAND = re.compile(r"\\?([dtc]?frac|[Ss]qrt)([0-9]*)|√")
_LOST_POWER = re.compile(r"(?<![A-Za-z])z-?[0-9]")
_FIRST_POWER = re.compile(r"z(?!\s*(?:\^|\*\*|[⁻²³⁴-⁹]))")
_NOT_FINITE = "it divides by a polynomial, and so is no finite filter"
_MINUS_ONE = negated(ONE)


class UnknownSymbolsError(InputError):
    def __init__(self, symbols: Sequence[str], has_a_function: bool) -> None:
        super().__init__(f"{shown(symbols[0])} has no value")
        self.symbols, self.has_a_function = symbols, has_a_function


@dataclass
class Evaluation:
    """`defined` gives the value of another name of the text, or None if it has none."""

    text: Text
    plain: str
    variables: Sequence[str]
    defined: Callable[[Symbol], Printed | None]
    multiplier: Multiplier
    doubt: LayoutDoubt | None = None
    has_factors: bool = False  # it multiplies polynomials
    is_stretched: bool = False  # it has a filter at z^2 or a higher power
    _values: dict[str, Printed] = field(default_factory=dict)  # by the text of their stand-in tokens
    _varying: list[int] = field(default_factory=list)  # where those start that are no constants
    _named: list[int] = field(default_factory=list)  # and where the others do
    _unknown: list[Token] = field(default_factory=list)

    def value(self, tokens: Sequence[Token]) -> Printed:
        """Raises InputError, or UnknownSymbolsError if nothing else is seen to be wrong."""
        if not tokens:
            raise InputError("a value is missing")
        written = self.plain[tokens[0].start : tokens[-1].end]
        if self.variables == ["z"] and len(_LOST_POWER.findall(written)) > 1 and not _has_powers(written):
            self.doubt = LOST_POWERS
        prepared = self._prepared(tokens)
        self._require_known()
        if self.doubt is UNDER_THE_BAR and len(_FIRST_POWER.findall(written)) > 1:
            self.doubt = replace(UNDER_THE_BAR, may_pass=False)  # as in z/2 + 1 + 1/2z
        self._varying.sort()
        self._named.sort()
        return self._sum(Parser(self.plain, MATHEMATICS).expression(prepared))

    def _require_known(self) -> None:
        if self._unknown:
            has_a_function = any(x.kind == "sign" or self.plain.startswith("(", x.end) for x in self._unknown)
            raise UnknownSymbolsError([each.text for each in self._unknown], has_a_function)

    # From the tokens of a paper to those of the parser: with every product written out.

    def _prepared(self, tokens: Sequence[Token]) -> list[Token]:
        if (over := find(tokens, "\\over")) is not None:
            above, below = (enclosed(x, "{", tokens[over]) for x in (tokens[:over], tokens[over + 1 :]))
            tokens = [above, sign("/", tokens[over].start), below]
        done: list[Token] = []
        for token in self._operands(self._without_breaks(tokens)):
            if done and done[-1].kind != "sign" and token.kind != "sign":
                if token.kind == "number" and not self._unknown:
                    written = shown(" ".join(self.plain[done[-1].start : token.end].split()))
                    raise InputError(f"a sign is missing in {written}")
                is_under_a_bar = len(done) > 1 and done[-2].text == "/" and done[-1].kind == "number"
                if is_under_a_bar and done[-1].end == token.start:
                    if self.plain.startswith(("√", "sqrt", "\\sqrt"), token.start):  # as in 1/4√2
                        done[-1] = enclosed([done[-1], sign("*", token.start), token], "{", token)
                        continue
                    if self.plain[token.start] == "z" and not self.plain.startswith(
                        ("^", "**", "⁻"), token.end
                    ):
                        self.doubt = self.doubt or UNDER_THE_BAR
                done.append(sign("*", token.start))
            done.append(token)
        return [replace(each, gap=Gap.SPACE) for each in done]

    @staticmethod
    def _without_breaks(tokens: Sequence[Token]) -> list[Token]:
        kept: list[Token] = []
        is_broken = False
        for token in tokens:
            if token.text in ("&", ROW_END, SPACE):
                is_broken |= token.text == ROW_END
                continue
            if (is_broken or token.gap >= Gap.LINE) and kept and kept[-1].text == token.text in OPERATORS:
                kept.pop()
            kept.append(token)
            is_broken = False
        return kept

    def _operands(self, tokens: Sequence[Token]) -> Iterator[Token]:
        pending = list(reversed(tokens))
        while pending:
            token = pending.pop()
            if token.kind == "sign" and (power := token.text.translate(_RAISED)) != token.text:
                yield from (sign("^", token.start), replace(token, kind="number", text=power))
            elif token.text in OPERATORS:
                yield replace(token, text=_SPELLINGS.get(token.text, token.text))
            else:
                yield self._operand(token, pending)

    def _operand(self, token: Token, pending: list[Token]) -> Token:
        """It takes its arguments from the end of `pending`."""
        if token.kind == "number":
            return replace(token, text=_as_a_literal(token.text))
        if token.kind == "group":
            if not token.is_closed:
                raise InputError(f"the bracket {token.text} is never closed")
            if (rows := _rows_of(token)) is None:
                return replace(token, text="{", items=self._prepared(token.items))
            return self._stand_in(token, self._matrix(rows))
        if command := _COMMAND.fullmatch(token.text):
            name = "\\frac" if (command[1] or "").endswith("frac") else "\\sqrt"
            count = 1 + (name == "\\frac") - len(command[2] or "")
            arguments = [self._operand(pending.pop(), pending) for _ in range(count) if pending]
            return enclosed(
                [replace(token, kind="name", text=name + (command[2] or "")), *arguments], "{", token
            )
        if is_a_variable(token) or variable_name(token.text) in self.variables[1:]:
            return self._variable(token, pending)
        if token.text in ("T", "\\top") and self.plain[: token.start].rstrip("{ ").endswith("^"):
            return self._stand_in(token, Printed({}))
        if token.kind == "name" and (named := self._name(token, pending)):
            return named
        if (
            token.kind == "sign"
            and not re.match(r"\\[A-Za-z]|\.\.\.|[…⋯Σ∑∏]|_", token.text)
            and not self._unknown
        ):
            raise InputError(f"{shown(token.text)} has no place in it")
        self._unknown.append(token)
        return replace(token, kind="name")

    def _stand_in(self, token: Token, value: Printed, end: int | None = None) -> Token:
        self._values[name := f"v{len(self._values)}"] = value
        (self._varying if value.number is None else self._named).append(token.start)
        return Token("name", name, token.start, end or token.end)

    def _variable(self, token: Token, pending: list[Token]) -> Token:
        def power(exponent: int, axis: int = 0) -> Printed:
            one = worked_out(ONE, self._spot(token.start, end))
            a, b, c = (exponent * (n == axis) for n in range(3))
            return Printed.constant(one, False).shifted((a, b, c))

        end, name = token.end, variable_name(token.text)
        if wave := re.fullmatch(WAVE, token.text):
            return self._stand_in(token, power(int(wave[1] + (wave[2] or wave[3] or "1")[:9])))
        if cosine := re.fullmatch(COSINE, token.text):
            k = int((cosine[1] or cosine[2] or "1")[:9])
            return self._stand_in(token, total([power(k), power(-k)]).scaled(parse_literal("1/2")))
        if self.doubt is LOST_POWERS and (
            lost := re.match(r"z(-?[0-9]{1,4})", self.plain[token.start :][:6])
        ):
            end = token.start + lost.end()
            while pending and pending[-1].start < end:
                pending.pop()
            return self._stand_in(token, power(int(lost[1])), end)
        if name in self.variables or (name == "z" and len(self.variables) == 1):
            return self._stand_in(
                token, power(1, self.variables.index(name) if name in self.variables else 0)
            )
        self._unknown.append(token)
        return token

    def _name(self, token: Token, pending: list[Token]) -> Token | None:
        after = pending[-1] if pending and pending[-1].is_group("(", "[") else None
        written = self.plain[after.start : after.end] if after else ""
        if after and token.text == "diag":
            cells = split(pending.pop().items, ",")
            rows = [[*[list[Token]()] * i, cell] for i, cell in enumerate(cells)]
            return self._stand_in(token, self._matrix(rows), after.end)
        tap = Symbol.of(token.text + written) if after else None
        if tap and not tap.variables and (value := self.defined(tap)):
            return self._stand_in(token, value, pending.pop().end)
        if after and (function := Symbol.of(token.text + "(z)")) and (value := self.defined(function)):
            ((powers, _), inner), *others = self.value(pending.pop().items).terms.items()
            if others or not powers[0] or abs(inner.number.value) != 1 or any(powers[1:]):
                raise InputError(f"{shown(token.text + written)} is not known: only ±z^n can stand for z")
            self.is_stretched |= abs(powers[0]) > 1
            return self._stand_in(token, value.at(int(inner.number.value), powers[0]), after.end)
        symbol = Symbol.of(token.text)
        return self._stand_in(token, value) if symbol and (value := self.defined(symbol)) else None

    def _matrix(self, rows: Sequence[Sequence[Sequence[Token]]]) -> Printed:
        if len(rows) * max(map(len, rows)) > MAX_ARRAY_TAPS:
            raise InputError(f"its matrix is beyond the limit of {MAX_ARRAY_TAPS} entries")
        terms: dict[tuple[Powers, Cell], Coefficient] = {}
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                prepared = self._prepared(cell)
                if self._unknown or not cell:  # papers leave zeros out
                    continue
                self._varying.sort()
                self._named.sort()
                entry = self._sum(Parser(self.plain, MATHEMATICS).expression(prepared))
                if entry.shape:
                    raise InputError("its matrix has blocks: write it as one matrix")
                terms |= {(powers, (i, j)): x for (powers, _), x in entry.terms.items()}
        return Printed(terms, (len(rows), max(map(len, rows))))

    # From the parser's tree to the coefficients.

    def _is_constant(self, node: Node) -> bool:
        return not _has_one_within(self._varying, node)

    def _spot(self, start: int, end: int) -> Spot:
        spot = self.text.spot(start, end)._replace(is_indexed=True)
        return spot._replace(is_computed=bool(re.search(r"[&$\n]|\\\\", self.text.clean[start:end])))

    def _term(self, node: Node) -> Term:
        def variable(name: str) -> Term | None:
            number = self._values[name].number
            return Term.of(number) if number else None

        return FormulaReader(self.text, _indexed, variable).value(node)

    def _constant(self, node: Node) -> Number:
        """A name has the spot of its value."""
        if isinstance(node, Name) and (number := self._values[node.text].number):
            return number
        written, spot = self.plain[node.start : node.end], self._spot(node.start, node.end)
        written = re.sub(r"\s+", "", written)
        term = self._term(node)
        if _has_one_within(self._named, node):
            number = term.as_number(written, spot._replace(is_computed=True))
            return number if term.product else worked_out(number)
        number = unreduced(term.as_number(written, spot), written)
        return worked_out(replace(number, spot=spot)) if spot.is_computed else replace(number, spot=spot)

    def _sum(self, node: Node) -> Printed:
        if self._is_constant(node):
            return Printed.constant(self._constant(node))
        terms: list[tuple[Node, int | None]] = []  # with the offset of the sign before each
        while isinstance(node, Binary) and node.operator in ("+", "-") and not self._is_constant(node):
            terms.append((node.right, self.plain.rindex(node.operator, node.left.end, node.right.start)))
            node = node.left
        terms.append((node, None))
        return total(self._product(each, at, len(terms) > 1) for each, at in reversed(terms))

    def _factors(self, node: Node) -> list[tuple[Node | None, bool]]:
        """Each, and whether it divides. None is a minus sign."""
        factors: list[tuple[Node | None, bool]] = []
        while not self._is_constant(node):
            if isinstance(node, Binary) and node.operator in ("*", "/"):
                divides = node.operator == "/"
                factors += [(each, own != divides) for each, own in reversed(self._factors(node.right))]
                node = node.left
            elif isinstance(node, Unary) and node.operator in ("+", "-"):
                factors += [(None, False)] * (node.operator == "-")
                node = node.operand
            elif isinstance(node, Listing) and node.problem is None and list(map(len, node.rows)) == [1]:
                node = node.rows[0][0]
            else:
                break
        return [(node, False), *reversed(factors)]

    def _product(self, node: Node, sign_at: int | None, has_neighbours: bool) -> Printed:
        """One term of a sum."""
        factors = self._factors(node)
        constants = [(x, divides) for x, divides in factors if x and self._is_constant(x)]
        is_negated = sign_at is not None and self.plain[sign_at] == "-"
        flips = sum(x is None for x, _ in factors)
        rest = self._multiplied([(x, divides) for x, divides in factors if x and not self._is_constant(x)])
        is_plain = not any(x.is_written or abs(x.number.value) != 1 for x in rest.terms.values())
        if not constants:
            value = -rest if (is_negated + flips) % 2 else rest
            is_a_power = is_plain and len(rest.terms) == 1
            return value.computed(self._spot(sign_at or node.start, node.end)) if is_a_power else value
        if (
            len(constants) == 1
            and not flips
            and constants[0] == factors[0]
            and constants[0][0].start <= node.start
        ):
            number = self._signed(self._constant(constants[0][0]), constants[0][0], sign_at)
        else:
            term = Term.of(_MINUS_ONE if (is_negated + flips) % 2 else ONE)
            for each, divides in constants:
                term *= self._term(each).inverse() if divides else self._term(each)
            written = re.sub(r"\s+", "", "".join(f"{'*/'[d]}({self._source(x)})" for x, d in constants))
            text = "-" * ((is_negated + flips) % 2) + ("1" + written).removeprefix("1*")
            number = worked_out(term.as_number(text, None), self._spot(sign_at or node.start, node.end))
        if is_plain and (has_neighbours or len(rest.terms) == 1) and not rest.shape:
            copies = {k: number if x.number.value > 0 else negated(number) for k, x in rest.terms.items()}
            return Printed({k: Coefficient(x) for k, x in copies.items()})
        return rest.scaled(replace(number, spot=None))

    def _source(self, node: Node) -> str:
        return self.plain[node.start : node.end]

    def _signed(self, number: Number, node: Node, sign_at: int | None) -> Number:
        """With the sign before its term, which is a part of its spot if only spaces stand between them."""
        if sign_at is None:
            return number
        is_minus, spot = self.plain[sign_at] == "-", number.spot
        signed = negated(number) if is_minus else number
        is_adjacent = not self.text.clean[sign_at + 1 : node.start].strip(" ")
        is_own = (
            spot and spot.start == node.start and not spot.is_computed and self.plain[node.start] not in "+-"
        )
        if is_own and is_adjacent and (is_minus or isinstance(node, Numeral)):
            return replace(signed, spot=self._spot(sign_at, node.end)._replace(suffix=""))
        return signed

    def _multiplied(self, factors: Sequence[tuple[Node, bool]]) -> Printed:
        """Bare powers of z only move the coefficients of the other factors."""
        powers, others, divisors = list[Printed](), list[Printed](), list[Printed]()
        for node, divides in factors:
            value = self._factor(node)
            if divides and len(value.terms) > 1:
                divisors.append(value)
            else:
                (powers if _power_in(value) else others).append(self._inverse(value) if divides else value)
        product, *others = others or [powers.pop() if powers else Printed.constant(ONE, False)]
        for each in others:
            self.has_factors = True
            product = self.multiplier.product(product, each)
        for each in divisors:
            if (quotient := exact_quotient(product, each)) is None:
                raise NoPolynomialError(_NOT_FINITE)
            product = quotient
        for each in powers:
            product = product.shifted(_power_in(each) or CONSTANT)
        return product

    def _factor(self, node: Node) -> Printed:
        if isinstance(node, Name):
            return self._values[node.text]
        if isinstance(node, Binary) and node.operator == "**":
            base = self._sum(node.left)
            if not self._is_constant(node.right) and base.shape and not self._sum(node.right).terms:
                return base.transposed()
            exponent = self._term(node.right).exact.rational() if self._is_constant(node.right) else None
            return self._raised(base, exponent)
        if isinstance(node, Binary):
            return self._sum(node)
        if isinstance(node, Opaque):
            raise InputError(node.cause)
        raise NoPolynomialError(f"{shown(' '.join(self._source(node).split()))} is no polynomial")

    def _raised(self, base: Printed, exponent: fmpq | None) -> Printed:
        if exponent is None or exponent.q > 1:
            raise NoPolynomialError("it has a power that is no whole number")
        if abs(exponent) > MAX_TAPS:
            raise InputError(f"a power is beyond the limit of {MAX_TAPS}")
        count = int(exponent.p)
        if powers := _power_in(base):
            a, b, c = (n * (count - 1) for n in powers)
            return base.shifted((a, b, c))
        if not count:
            return Printed.constant(ONE, False)
        self.has_factors |= count > 1
        return self.multiplier.power(self._inverse(base) if count < 0 else base, abs(count))

    def _inverse(self, value: Printed) -> Printed:
        if len(value.terms) != 1 or value.shape:
            raise NoPolynomialError(_NOT_FINITE)
        (((powers, _), coefficient),) = value.terms.items()
        if _power_in(value) is None:
            number = Term.of(coefficient.number).inverse().as_number(f"1/({coefficient.number.text})", None)
            coefficient = Coefficient(worked_out(number, coefficient.number.spot))
        return Printed({((-powers[0], -powers[1], -powers[2]), ()): coefficient})


class NoPolynomialError(InputError):
    """The formula is sound, and is of another kind."""


def _power_in(value: Printed) -> Powers | None:
    """Its powers, if it is a bare power of z."""
    if len(value.terms) != 1 or value.shape:
        return None
    (((powers, _), coefficient),) = value.terms.items()
    return powers if not coefficient.is_written and coefficient.number.value == 1 else None


def _has_one_within(offsets: Sequence[int], node: Node) -> bool:
    return bisect_left(offsets, node.start) < bisect_left(offsets, node.end)


def _has_powers(written: str) -> bool:
    return bool(re.search(r"\^|\*\*|[⁰¹²³⁴-⁹]", written))


def _indexed(term: Term) -> Term:
    """The term of a numeral, whose spot says that its place is given."""
    assert term.product
    number = term.product[0]
    return Term.of(replace(number, spot=number.spot and number.spot._replace(is_indexed=True)))


def _as_a_literal(numeral: str) -> str:
    plain = re.sub(r"\s", "", unicodedata.normalize("NFKC", numeral)).replace("\N{FRACTION SLASH}", "/")
    plain = plain.replace("{,}", ".").replace(",", ".")
    return re.sub(r"(?:[\u00d7·*x]|\\times|\\cdot)10\^?\{?([-+]?[0-9]+)\}?", r"e\1", plain)


def _rows_of(group: Token) -> list[list[list[Token]]] | None:
    """The cells of a matrix, or of a list with commas. None for any other brackets."""
    if group.items and group.items[0].text == MATRIX:
        rows = [split(row, "&") for row in split([x for x in group.items[1:] if x.text != SPACE], ROW_END)]
        rows = [[cell[:-1] if cell and cell[-1].text == "," else cell for cell in row] for row in rows]
    elif find(group.items, ",", ";") is not None:
        rows = [split(row, ",") for row in split(group.items, ";")]
    else:
        return None
    return [row for row in rows if any(walk([token for cell in row for token in cell]))] or [[[]]]
