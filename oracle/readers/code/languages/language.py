"""A language: how its text becomes a program, and the rules by which that runs."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from ...labels import Scope
from ...syntax.dialect import Dialect
from ...syntax.directives import Macros, Preprocessor
from ...syntax.expressions import Parser
from ...syntax.generics import with_generics
from ...syntax.nodes import Assignment, Name, Node, Statement
from ...syntax.statements import Statements, Tokens
from ...syntax.tokens import Token, looks_rounded, walk
from ...syntax.trees import Grammar
from ...text import Text
from ..running.frame import Frame
from ..running.machine import Machine
from ..running.rules import Rules
from ..running.values import NOTHING, Scalar
from ..running.variables import Namespace
from ..source import Program, Source, Unread

MAX_READINGS = 64  # of a file with conditional compilation

# In a language with curly brackets: a long decimal, a list, an element or a numbered constant that is assigned.
MAY_HOLD_A_TABLE = re.compile(
    r"\.[0-9]{3}|\{[^;{}]*,[^;{}]*\}|\[[^\[\];]*[,;]|\[\s*[0-9]+\s*\]\s*=[^=]|[a-zA-Z_]3\w*\s*=[^=]"
    r"|\.(?:push|emplace|[aA]dd|append|of|asList)|Of\(|<<[^;]*,"
)
_ROUNDED = re.compile(r"[0-9]*\.[0-9]{4}")


@dataclass(frozen=True)
class Language:
    name: str
    dialect: Dialect
    rules: Rules
    reader: type[Statements]
    grammar: Grammar | None = None
    directives: str | None = None  # the character before those of its preprocessor
    prepared: Callable[[Source], Source] | None = None  # the code as the lexer gets it

    def programs(self, source: Source, has_tables: Callable[[], bool]) -> Iterator[Program]:
        """Its readings. `has_tables` tells whether those so far have held any table."""
        source = self.prepared(source) if self.prepared else source
        if not self.directives or self.directives not in source.content:
            yield self._program(source, Macros())
            return
        decide = partial(self._truth, source)
        preprocessor = Preprocessor(
            source.content, self.dialect.lexicon, self.directives, decide, MAY_HOLD_A_TABLE
        )
        for count in range(1, MAX_READINGS + 1):
            content, macros = preprocessor.reading(has_tables())
            program = self._program(source, macros, content)
            unread = list(_unread(preprocessor, count == MAX_READINGS))
            yield replace(program, unread=unread)
            if preprocessor.is_done(has_tables()):
                return

    def _parser(self, content: str, macros: Macros, at: int | None = None) -> tuple[Parser, Statements]:
        parser = Parser(content, self.dialect, set(self.rules.types))
        return parser, self.reader(parser, partial(macros.expanded, at=at) if macros.history else None)

    def _program(self, source: Source, macros: Macros, content: str | None = None) -> Program:
        """`content` is the code with its directives blanked."""
        content, lexicon = source.content if content is None else content, self.dialect.lexicon
        has_grammar = self.grammar and self.grammar.is_installed
        tokens = (
            self.grammar.tokens(content, lexicon) if self.grammar and has_grammar else lexicon.tokens(content)
        )
        parser, reader = self._parser(source.content, macros)
        statements = reader.block(tokens)
        numeric = [x for x in macros.all() if any(each.kind == "number" for each in walk(x.body))]
        assignments: list[Statement] = [
            Assignment([Name(name.start, name.end, name.text)], parser.several(reader.prepared(pasted)))
            for name, parameters, body in numeric
            if parameters is None and (pasted := macros.expanded(body, len(content), (name.text,)))
        ]
        telling = {
            x.name.text for x in macros.all() if any(_is_telling(each, macros) for each in walk(x.body))
        }
        return Program(
            source,
            statements,
            parser.numerals,
            partial(self._expression, macros),
            assignments,
            frozenset(telling),
        )

    def _expression(self, macros: Macros, text: str) -> tuple[Source, Node]:
        tokens = macros.expanded(self.dialect.lexicon.tokens(text), 2**62)
        source = Source.of(Text(text))
        return source, self._parser(text, Macros())[0].expression(
            with_generics(tokens) if self.dialect.has_generics else tokens
        )

    def _truth(self, source: Source, tokens: Tokens) -> bool | None:
        """Of the condition of an #if."""
        if not tokens:
            return None
        program = Program(source, (), (), partial(self._expression, Macros()))
        machine = Machine(program, source, self.rules, Frame(Namespace(Scope()), NOTHING))
        value = machine.value(self._parser(source.content, Macros())[0].expression(tokens))
        return bool(value.value) if isinstance(value, Scalar) else None


def _is_telling(token: Token, macros: Macros) -> bool:
    """Whether a macro with this token may bring taps into a function, or change a list there."""
    return (token.kind == "number" and looks_rounded(token.text)) or token.text in (
        "{",
        "[",
        "sqrt",
        *macros.history,
    )


def _unread(preprocessor: Preprocessor, is_last: bool) -> Iterator[Unread]:
    for arm in preprocessor.arms:
        if arm.is_taken or len(_ROUNDED.findall(preprocessor.text_of(arm))) < 2:
            continue
        if arm.is_false:
            yield Unread(arm.directive.start, "its condition is never true, so it is not compiled", False)
        elif is_last:
            yield Unread(
                arm.directive.start,
                f"the conditions of the file are beyond the limit of {MAX_READINGS} readings",
                True,
            )
