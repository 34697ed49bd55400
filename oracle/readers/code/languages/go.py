"""Go. Its constants are exact until they are stored."""

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Name, Statement, Type
from ...syntax.statements import Tokens
from ...syntax.tokens import DOUBLE_QUOTED, SINGLE_QUOTED, Gap, Lexicon, Token, find
from ...syntax.trees import Grammar
from ..running.rules import EXACT, INT64, UINT8, UINT64, WHOLE, Rules, sized, weak
from .language import Language
from .screen import may_hold_a_table


class _Statements(BraceStatements):
    falls_through = False

    def simple(self, tokens: Tokens) -> list[Statement]:
        if len(tokens) != 2 or tokens[0].text not in ("var", "const") or not tokens[1].is_group("("):
            return super().simple(tokens)
        lines: list[list[Token]] = []  # of a group of declarations
        for token in tokens[1].items:
            if not lines or (token.gap is Gap.LINE and lines[-1][-1].kind != "sign"):
                lines.append([tokens[0]])
            lines[-1].append(token)
        return [statement for line in lines for statement in self.simple(line)]

    def declarator(self, tokens: Tokens) -> tuple[Name, Type] | None:
        if len(tokens) < 2 or tokens[0].text not in ("var", "const") or find(tokens, ",") is not None:
            return None
        name = tokens[1]
        return Name(name.start, name.end, name.text), self.parser.type_of([tokens[0], *tokens[2:]])


GO = Language(
    "Go",
    Dialect(
        Lexicon(string=f"`[^`]*` | {DOUBLE_QUOTED} | {SINGLE_QUOTED}", signs=rf":= | &\^ | {Lexicon.signs}"),
        levels(":→..", "||", "&&", "== != < <= > >=", "+ - | ^→xor", "* / % << >> & &^", UNARY),
        postfixes=("++", "--", "..."),
        members=(".",),
        keys=(":",),
        keyed_groups=("{",),
        assignments=("=", ":="),
        function_words=("func",),
        has_leading_sizes=True,
        declarers=("var", "const"),
        types_follow=True,
        declaring_sign=":=",
        has_bare_aliases=True,
        over_indices="range",
        lines_end=True,
        has_bare_conditions=True,
        has_bare_tuples=True,
    ),
    Rules(
        sized("int{}", "uint{}", "float{}") | {"int": INT64, "uint": UINT64, "byte": UINT8},
        weak(WHOLE),
        weak(EXACT),
        has_octal=True,
        constants_settle=True,
        mod="%",
        may_hold_a_table=may_hold_a_table,
    ),
    _Statements,
    Grammar("tree_sitter_go", ("block",)),
)
