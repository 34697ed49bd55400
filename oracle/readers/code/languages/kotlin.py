"""Kotlin."""

from dataclasses import replace
from itertools import pairwise

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Definition
from ...syntax.statements import Tokens
from ...syntax.tokens import Gap, Lexicon, find, numerals
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, INT32, SINGLE
from .java import JAVA, PRIMITIVES
from .language import Language


class _Statements(BraceStatements):
    arm_sign = "->"
    value_signs = ("=",)

    def prepared(self, tokens: Tokens) -> Tokens:
        """A sign at the start of a line starts a statement, whatever the grammar says."""
        for before, token in pairwise(tokens):
            if token.text in ("+", "-") and "\n" in self.parser.content[before.end : token.start]:
                token.gap = Gap.LINE
        return super().prepared(tokens)

    def is_a_head(self, tokens: Tokens, sign: str) -> bool:
        return find(tokens, "fun") is not None

    def literal_function(self, parameters: Tokens, body: Tokens) -> Definition:
        """A lambda has its parameters inside its braces."""
        items = body[0].items if len(body) == 1 else ()
        if (arrow := find(items[:8], "->")) and items[arrow + 1 :]:
            return self.function(None, items[:arrow], [replace(body[0], items=items[arrow + 1 :])])
        return self.function(None, parameters, body)


_SIGNS = rf"\?[.:] | !! | \.\.<? | {Lexicon.signs}"
_FORMS = ("{}", "{}Array", "to{}", "to{}Array")

KOTLIN = Language(
    "Kotlin",
    Dialect(
        replace(JAVA.dialect.lexicon, number=numerals("[^0-9]"), signs=_SIGNS),
        levels(
            "||", "&&", "== != ===→== !==→!=", "< > <= >=", "in is", "?:→||",
            "shl→<< shr→>> and→& or→| xor until→.. downTo→: step", "..→: ..<→..", "+ -", "* / %", "as",
            UNARY,
        ),
        prefixes=("+", "-", "!", "++", "--"),
        postfixes=("++", "--", "!!"),
        members=(".", "?.", "::"),
        keys=("=", "to"),
        function_words=("fun",),
        has_generics=True,
        has_trailing_functions=True,
        declarers=("val", "var"),
        types_follow=True,
        annotation=":",
        lines_end=True,
    ),
    replace(
        JAVA.rules,
        types={form.format(name.title()): kind for name, kind in PRIMITIVES.items() for form in _FORMS},
        real_suffixes={"f": SINGLE},
        has_octal=False,
        hex_is_a_pattern=False,
        math=None,
        math_modules={"math": DOUBLE},
        rounding="even",
        integer_roundings={"roundtoint": INT32},
    ),
    _Statements,
    Grammar("tree_sitter_kotlin", ("block", "class_body", "enum_class_body")),
)  # fmt: skip
