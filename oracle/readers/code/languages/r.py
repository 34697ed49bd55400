"""R. No grammar for it comes as a wheel of its own."""

from dataclasses import replace

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Statement
from ...syntax.statements import Tokens
from ...syntax.tokens import LONG_QUOTED, Lexicon, find, walk
from ..running.rules import DOUBLE, EXTENDED, INT32, Rules
from .language import Language


class _Statements(BraceStatements):
    def prepared(self, tokens: Tokens) -> Tokens:
        for token in walk(tokens):
            if token.text[0] == "%" and token.text not in self.dialect.operators:
                token.text = "%*%"  # any other operator that is not evaluated
        return tokens

    def simple(self, tokens: Tokens) -> list[Statement]:
        if len(tokens) > 2 and tokens[0].kind == "string" and tokens[1].text in self.dialect.assignments:
            tokens = [replace(tokens[0], kind="name", text=tokens[0].text[1:-1] or "?"), *tokens[1:]]
        if (arrow := find(tokens, "->")) and arrow == len(tokens) - 2:
            tokens = [tokens[-1], replace(tokens[arrow], text="<-"), *tokens[:arrow]]
        return super().simple(tokens)

    def declarator(self, tokens: Tokens) -> None:
        return None


_RAW = r'[rR]"(?P<fence>-*)[(\[{].*?(?:[)\]}](?P=fence)"|\Z)'

R = Language(
    "R",
    Dialect(
        Lexicon(
            comment=r"\#[^\n]*",
            name=r"(?:[^\W\d]|\.)[\w.]*+",
            string=rf'''{_RAW} | {LONG_QUOTED} | (?<!\\)'(?:[^'\\]|\\.)*+' | `[^`]*`''',
            signs=r"<<?- | -> | [=!<>]= | && | \|[|>] | :::? | \*\* | %[^%\n]*%",
        ),
        levels(
            "~", "|| |→||", "&& &→&&", "== != < > <= >=", "+ -", "* /", "%%→mod %/%→// %in%→in %*% |>", ":",
            UNARY, "right ^→** **",
        ),
        prefixes=("+", "-", "!", "~"),
        postfixes=(),
        members=("$", "@", "::", ":::"),
        keys=("=", "<-"),
        assignments=("<-", "=", "<<-"),
        function_words=("function", "\\"),
        has_blank_indices=True,
        lines_end=True,
        braces_are_blocks=True,
    ),
    Rules(
        {"as.integer": INT32, "as.double": DOUBLE},
        DOUBLE,
        integer_suffixes={"l": INT32},
        reads_through=EXTENDED,  # as it does on x86-64
        divides_integers=False,
        constants={"T": 1, "F": 0},
        rounding="even",
        rounds_exactly=True,
        homonyms=("seq", "range", "cat", "fix"),
        lists_nest=True,
        negative_index="leaves out",
        ranges_descend=True,
        first_index=1,
        is_column_major=True,
        is_vectorised=True,
        shares="never",
        passes_by_reference=False,
        assigns_locally=True,
    ),
    _Statements,
)  # fmt: skip
