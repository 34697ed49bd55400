"""JavaScript. Every number is a double, until a typed array stores it."""

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.tokens import DOUBLE_QUOTED, SINGLE_QUOTED, Lexicon
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, SINGLE, Rules, sized
from .language import Language
from .screen import may_hold_a_table

_REGEX = r"(?<=[(=,:])[ ]*+/(?![*/])(?:[^/\\\n\[]|\\.|\[(?:[^\]\\\n]|\\.){0,200}+\]){1,500}+/\w*"

JAVASCRIPT = Language(
    "JavaScript",
    Dialect(
        Lexicon(
            comment=rf"{Lexicon.comment} | {_REGEX}(?=\s*[.,;)\n])",
            name=r"[\#$]?[^\W\d][\w$]*+ | \$[\w$]*+",
            string=rf"(?<!\\)`(?:[^`\\]|\\.)*+` | {DOUBLE_QUOTED} | {SINGLE_QUOTED}",
            signs=rf"\*\*=? | \?\? | \?\.(?![0-9]) | {Lexicon.signs}",
        ),
        levels(
            "|| ??", "&&", "|", "^→xor", "&", "== != ===→== !==→!=",
            "< > <= >= instanceof in as satisfies→as", "<< >> >>>", "+ -", "* / %", "right **", UNARY,
        ),
        prefixes=("+", "-", "!", "~", "++", "--", "...", "typeof", "await", "async"),
        members=(".", "?."),
        keys=(":", "="),
        arrows=("=>",),
        function_words=("function",),
        has_choices=True,
        declarers=("const", "let", "var", "static"),
        types_follow=True,
        annotation=":",
        lines_end=True,
        only_names_start_lines=True,
        over_indices="in",
    ),
    Rules(
        sized("Int{}Array", "Uint{}Array", "Float{}Array")
        | {"fround": SINGLE, "Number": DOUBLE, "parseFloat": DOUBLE},
        DOUBLE,
        has_octal=True,
        only_type=DOUBLE,
        rounding="up",
        may_hold_a_table=may_hold_a_table,
    ),
    BraceStatements,
    Grammar("tree_sitter_javascript", ("statement_block", "class_body", "switch_body")),
)  # fmt: skip
