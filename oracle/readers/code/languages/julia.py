"""Julia. Its grammar gives the strings and the comments: it reads [0.1 -0.2] and 2^3^2 wrongly."""

from collections.abc import Iterator
from itertools import pairwise

from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.keywords import KeywordStatements, Line, Opening
from ...syntax.nodes import Statement
from ...syntax.statements import Tokens
from ...syntax.tokens import LONG_QUOTED, TRIPLE_QUOTED, Lexicon, Token, find, numerals
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, EXACT, INT64, SINGLE, Rules, sized
from .language import Language

_OPENERS: dict[str, Opening] = {
    "if": "if", "for": "loop", "while": "loop", "function": "function", "macro": "function", "do": "function",
    **dict.fromkeys(("module", "baremodule", "struct", "abstract", "primitive"), "class"),
    **dict.fromkeys(("begin", "let", "try", "quote"), "plain"),
}  # fmt: skip
_ARMS = ("else", "elseif", "catch", "finally")


class _Statements(KeywordStatements):
    def awaits_more(self, last: Token) -> bool:
        return last.kind == "sign" and last.text not in self.dialect.postfixes

    def lines(self, tokens: Tokens) -> Iterator[Tokens]:
        """A block may open or close within a line."""
        for line in super().lines(tokens):
            places = (i for i in range(1, len(line)) if line[i].text in (*_OPENERS, *_ARMS, "end"))
            starts = [i for i in places if line[i - 1].text not in (":", ".")]
            yield from (line[start:end] for start, end in pairwise([0, *starts, len(line)]))

    def line(self, tokens: Tokens) -> Line | None:
        word, rest = tokens[0].text, tokens[1:]
        if word == "end":
            return Line("end", (), rest)
        if word in ("else", "finally") or _OPENERS.get(word) == "plain":
            return Line(_OPENERS.get(word, "else"), (), rest)
        if word in _ARMS or word in _OPENERS:
            return Line(_OPENERS.get(word, "else"), rest or tokens)
        return None

    def simple(self, tokens: Tokens) -> list[Statement]:
        place = find(tokens, "=")
        if place and 1 < place < len(tokens) - 1 and tokens[0].kind == "name" and tokens[1].is_group("("):
            return [self.function(tokens[0].text, tokens[1].items, tokens[place + 1 :])]
        return super().simple(tokens)


JULIA = Language(
    "Julia",
    Dialect(
        Lexicon(
            comment=r"\#=.*?(?:=\#|\Z) | \#[^\n]* | @[\w.]+",  # a macro is taken to change nothing
            number=numerals(r"\.|[*/^]", "eEf", r"im\b", "_"),
            name=r"[^\W\d]\w*+(?:!(?!=))?",
            string=rf'''{TRIPLE_QUOTED} | {LONG_QUOTED} | (?<![\w)\]}}.'])'(?:[^'\\\n]|\\[^'\n]+)\'''',
            signs=r"\.?[-+*/^÷]= | \.?// | \.[-+*/^÷=] | [=!]==? | [<>]= | << | >> | <: | && | \|[|>] | ::"
            r"| -> | => | \.\.\.",
        ),
        levels(
            "||", "&&", "== != ===→== < > <= >= in isa ≈ <:", "|>", ":", "+ - .+→+ .-→- | ⊻→xor",
            "*→matrix* /→matrix/ ÷→quot % & .*→* ./→/ .÷→quot", "//→ratio .//→ratio", "<< >>", UNARY,
            "right ^→matrix** .^→**", "::→as",
        ),
        prefixes=("+", "-", "!", "√"),
        postfixes=("'", "..."),
        members=(".",),
        keys=("=>", "="),
        assignments=("=", ".="),
        arrows=("->",),
        spaces="square",
        juxtaposes=True,
        has_choices=True,
        has_brace_generics=True,
        declarers=("const", "local"),
        types_follow=True,
        annotation="::",
        lines_end=True,
        has_bare_tuples=True,
    ),
    Rules(
        sized("Int{}", "UInt{}", "Float{}")
        | {"Int": INT64, "float": DOUBLE, "big": EXACT, "BigFloat": EXACT},
        INT64,
        real_suffixes={"^f": SINGLE},
        hex_has_a_width=True,
        divides_integers=False,
        math=None,
        rounding="even",
        rounding_keeps_integers=True,
        imaginary_units=("im",),
        homonyms=("range", "fix"),
        unifies_lists=True,
        slices_copy=True,
        first_index=1,
        is_column_major=True,
        splices="rows",
        is_vectorised=True,
        assigns_locally=True,
    ),
    _Statements,
    Grammar("tree_sitter_julia"),
)  # fmt: skip
