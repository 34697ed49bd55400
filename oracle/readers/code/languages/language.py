"""A language: how its text becomes a program, and the rules by which that runs."""

import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from ...labels import Scope
from ...syntax.dialect import Dialect
from ...syntax.directives import Macros, Preprocessor
from ...syntax.expressions import Parser
from ...syntax.generics import with_generics
from ...syntax.nodes import Assignment, Name, Node, Opaque
from ...syntax.statements import Statements, Tokens
from ...syntax.tokens import Token, looks_rounded, walk
from ...syntax.trees import Grammar
from ...text import Text
from ..running.frame import Frame
from ..running.machine import Machine
from ..running.rules import INT64, UINT64, Rules
from ..running.values import NOTHING, Scalar
from ..running.variables import Namespace
from ..source import Program, Source, Unread

MAX_READINGS = 64  # of a file with conditional compilation

_ROUNDED = re.compile(r"\.[0-9]{4}")


@dataclass(frozen=True)
class Language:
    name: str
    dialect: Dialect
    rules: Rules
    reader: type[Statements]
    grammar: Grammar | None = None
    directives: str | None = None  # the character before those of its preprocessor
    macro_prefix: str = ""  # before each use of a macro
    prepared: Callable[[Source], Source] | None = None  # the code as the lexer gets it

    def programs(self, source: Source, has_tables: Callable[[], bool]) -> Iterator[Program]:
        """Its readings. `has_tables` tells whether those so far have held any table."""
        source = self.prepared(source) if self.prepared else source
        if not self.directives or self.directives not in source.content:
            yield self._program(source, Macros(), source.content)
            return
        decide = partial(self._truth, source)
        preprocessor = Preprocessor(
            source.content, self.dialect.lexicon, self.directives, self.macro_prefix, decide
        )
        for count in range(1, MAX_READINGS + 1):
            content, macros = preprocessor.reading(has_tables())
            program = self._program(source, macros, content)
            unread = list(_unread(preprocessor, count == MAX_READINGS))
            yield replace(program, unread=unread)
            if preprocessor.is_done(has_tables()):
                return

    def _parser(self, content: str) -> Parser:
        return Parser(content, self.dialect, set(self.rules.types))

    def _tokens(self, content: str) -> list[Token]:
        if self.grammar and self.grammar.is_installed:
            return self.grammar.tokens(content, self.dialect.lexicon)
        return self.dialect.lexicon.tokens(content)

    def _program(self, source: Source, macros: Macros, content: str) -> Program:
        """`content` is the code with its directives blanked."""
        parser = self._parser(source.content)
        reader = self.reader(parser, macros.expanded if macros.history else None)
        statements = reader.block(self._tokens(content))
        if self.rules.is_code:  # a reader may drop a part of a statement
            parser.numerals += self.dialect.lexicon.decimals(content, parser.numerals)
        numeric = [x for x in macros.all() if any(each.kind == "number" for each in walk(x.body))]
        assignments = [
            Assignment([Name(name.start, name.end, name.text)], parser.several(prepared))
            for name, parameters, body in numeric
            if parameters is None
            and (prepared := reader.prepared(macros.expanded(body, len(content), (name.text,))))
        ]
        telling = (x.name.text for x in macros.all() if any(_is_telling(y, macros) for y in walk(x.body)))
        expression = partial(self._expression, macros)
        return Program(source, statements, parser.numerals, expression, assignments, frozenset(telling))

    def _expression(self, macros: Macros, text: str) -> tuple[Source, Node]:
        """Another text, with the macros that hold at the end of the program."""
        tokens = macros.expanded(self.dialect.lexicon.tokens(text), sys.maxsize)
        tokens = with_generics(tokens) if self.dialect.has_generics else tokens
        return Source.of(Text(text)), self._parser(text).optional(tokens) or Opaque(0, 0, "it is empty")

    def _truth(self, source: Source, tokens: Tokens) -> bool | None:
        """That of the condition of an #if, in which all integers have 64 bits. None if it is not known."""
        suffixes = {name: INT64 if x.is_signed else UINT64 for name, x in self.rules.integer_suffixes.items()}
        rules = replace(self.rules, integer=INT64, integer_suffixes=suffixes)
        program = Program(source, (), (), partial(self._expression, Macros()))
        machine = Machine(program, source, rules, Frame(Namespace(Scope()), NOTHING))
        value = machine.value(self._parser(source.content).expression(tokens)) if tokens else None
        return bool(value.value) if isinstance(value, Scalar) else None


def _is_telling(token: Token, macros: Macros) -> bool:
    """Whether a macro with this token may bring taps into a function, or change a list there."""
    if token.kind == "number":
        return looks_rounded(token.text)
    return token.text in ("{", "[", "sqrt") or token.text in macros.history


def _unread(preprocessor: Preprocessor, is_last: bool) -> Iterator[Unread]:
    """The arms with decimals that no reading will take."""
    too_many = f"the conditions of the file are beyond the limit of {MAX_READINGS} readings"
    for arm in preprocessor.arms:
        if arm.is_taken or len(_ROUNDED.findall(preprocessor.text_of(arm))) < 2:
            continue
        if arm.is_false:
            yield Unread(arm.directive.start, "its condition is never true, so it is not compiled", False)
        elif is_last:
            yield Unread(arm.directive.start, too_many, True)
