"""The values of the equations of one text, which may refer to each other."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

from ....reference.errors import InputError
from ...model.table import LayoutDoubt
from ..chains import may_be_equal, room_of
from ..literals import shown
from ..syntax.tokens import Token, too_deep, walk
from ..text import Text
from .coefficients import NoPolynomialError, TreeReader
from .evaluation import Evaluation, UnknownSymbolsError
from .printed_terms import ZERO, Multiplier, Printed
from .statements import Statement
from .symbols import Symbol

MAX_REFERENCES = 8  # from one equation to the next, in a row

_NEXT_NAME = re.compile(r"\)(?:\^[0-9]+)?/[0-9]+ *~?[hgfHGF](?:_?[0-9])?\(z\)\Z")
_Key = tuple[str, bool]  # a name, and whether it is a function's


@dataclass
class Value:
    """What an equation gives its name, and the names that it sets equal to that."""

    statement: Statement
    printed: Printed
    aliases: list[tuple[Symbol, Printed]] = field(default_factory=list)
    uses: list[Statement] = field(default_factory=list)
    doubt: LayoutDoubt | None = None
    has_factors: bool = False  # it multiplies polynomials
    is_stretched: bool = False  # it has a filter at z^2 or a higher power

    @property
    def named(self) -> list[tuple[Symbol, Printed]]:
        return [(self.statement.symbol, self.printed), *self.aliases]


class Definitions:
    def __init__(self, text: Text, plain: str, statements: Sequence[Statement]) -> None:
        self.text, self.plain = text, plain
        self._by_key: dict[_Key, list[Statement]] = {}
        for each in statements:
            self._by_key.setdefault(_key(each.symbol), []).append(each)
        self._known: dict[Statement, Value | InputError] = {}
        self._open: list[Statement] = []
        self._multiplier = Multiplier()

    def value_of(self, statement: Statement) -> Value | InputError:
        """Its value, or why it has none."""
        if statement not in self._known:
            self._open.append(statement)
            try:
                self._known[statement] = self._evaluated(statement)
            except InputError as error:
                self._known[statement] = error
            except RecursionError:
                self._known[statement] = too_deep()
            self._open.pop()
        return self._known[statement]

    def _definition(self, symbol: Symbol, user: Statement) -> Statement | None:
        """Of several, the last before its use; or the next, if the text defines its names after their use."""
        candidates = self._by_key.get(_key(symbol), [])
        if not candidates:
            return None
        place = bisect_left(candidates, user.start, key=lambda each: each.start)
        comes_first = candidates[0].start < self._by_key[_key(user.symbol)][0].start
        found = candidates[min(max(place - comes_first, 0), len(candidates) - 1)]
        return None if found in self._open or len(self._open) > MAX_REFERENCES else found

    def _evaluated(self, statement: Statement) -> Value:
        value, values, unread = Value(statement, Printed({})), list[Printed](), list[InputError]()
        aliases: list[tuple[Symbol, bool]] = []
        if statement.problem:
            raise InputError(statement.problem)
        for member in statement.members:
            if len(statement.members) > 1 and (alias := self._alias(member, statement.symbol)):
                aliases.append(alias)
                continue
            try:
                values.append(self._member(member, value))
            except (UnknownSymbolsError, NoPolynomialError) as error:
                if sum("." in each.text for each in walk(member) if each.kind == "number") > 1:
                    raise
                if member is not statement.members[-1] and self._ends_in_a_name(member):
                    raise InputError(
                        "it runs into the next equation: put that on a line of its own"
                    ) from None
                unread.append(error)
        if not values:
            raise unread[-1] if unread else UnknownSymbolsError([aliases[0][0].key], False)
        value.printed = _most_exact(values)
        if statement.factor and (factor := self._member(statement.factor, value).number):
            value.printed = value.printed.divided(factor)
        value.aliases = [
            (name, -value.printed if is_negated else value.printed) for name, is_negated in aliases
        ]
        return value

    def _ends_in_a_name(self, member: Sequence[Token]) -> bool:
        """As in (1 + z)/2 G(z) = ..., where the end of a line is lost."""
        return bool(member) and bool(_NEXT_NAME.search(self.plain, member[0].start, member[-1].end))

    def _alias(self, member: Sequence[Token], own: Symbol) -> tuple[Symbol, bool] | None:
        """Another tap, as in q_0 = -q_4 = 1, and whether it has the other sign."""
        written = self.plain[member[0].start : member[-1].end] if member else ""
        symbol = Symbol.of(written.removeprefix("-")) if len(written) < 80 else None
        is_a_tap = symbol and symbol.letter == own.letter and symbol.indexed()[1] and not symbol.variables
        return (symbol, written.startswith("-")) if symbol and is_a_tap else None

    def _member(self, tokens: Sequence[Token], value: Value) -> Printed:
        uses = []

        def defined(symbol: Symbol) -> Printed | None:
            definition = self._definition(symbol, value.statement)
            if definition is None or isinstance(found := self.value_of(definition), InputError):
                return None
            uses.extend([definition, *found.uses])
            value.doubt = value.doubt or found.doubt
            return found.printed

        variables = value.statement.symbol.variables
        evaluation = Evaluation(TreeReader(self.text, self.plain, self._multiplier), variables, defined)
        printed = evaluation.value(tokens)
        value.uses += uses
        value.doubt = value.doubt or evaluation.doubt
        value.has_factors |= evaluation.tree.has_factors
        value.is_stretched |= evaluation.is_stretched
        return printed


def _key(symbol: Symbol) -> _Key:
    return symbol.key, bool(symbol.variables)


def _most_exact(members: Sequence[Printed]) -> Printed:
    """All must agree. `fix` may change none of several, or they would no longer."""
    for one, other in combinations(members, 2):
        for key in one.terms.keys() | other.terms.keys():
            a, b = (each.terms[key].number if key in each.terms else ZERO for each in (one, other))
            if not may_be_equal(a, b):
                term = f" before z^{key[0][0]}" * any(key[0])
                raise InputError(
                    f"one side has {shown(a.text)}{term}, where the other has {shown(b.text)}: correct one"
                )
    if len(members) == 1:
        return members[0]
    return min(reversed(members), key=lambda x: max(room_of(y.number) for y in x.terms.values())).computed()
