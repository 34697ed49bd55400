"""Rust. A literal without a suffix has the type of the place where it ends up."""

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.tokens import LONG_QUOTED, SLASH_COMMENTS, Lexicon, numerals
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, INT64, UINT64, WHOLE, Rules, sized, weak
from .language import Language
from .screen import may_hold_a_table


class _Statements(BraceStatements):
    arm_sign = "=>"
    commas_end_arms = True


_CHARACTER = r"'(?:[^'\\\n]|\\[^'\n]{1,10}|\\')'"
_TYPES = sized("i{}", "u{}", "f{}") | {"isize": INT64, "usize": UINT64}

RUST = Language(
    "Rust",
    Dialect(
        Lexicon(
            comment=rf"{SLASH_COMMENTS} | \#!?\[(?:[^\[\]]|\[[^\[\]]*+\])*+\]",
            number=numerals("[.A-Za-z_]"),
            string=rf"""b?r(?P<fence>\#*)".*?(?:"(?P=fence)|\Z) | {LONG_QUOTED} | {_CHARACTER}""",
            signs=rf"&mut\b | \.\.=? | {Lexicon.signs}",
        ),
        levels(
            ".. ..=→:", "||", "&&", "== != < > <= >=", "|", "^→xor", "&", "<< >>", "+ -", "* / %", "as", UNARY
        ),
        prefixes=("-", "!", "&", "&mut", "*", "move"),
        postfixes=("?",),
        members=(".", "::"),
        keys=(":",),
        function_words=("|", "||"),
        has_generics=True,
        repeats_by_semicolon=True,
        declarers=("let", "const", "static"),
        types_follow=True,
        annotation=":",
        has_bare_conditions=True,
    ),
    Rules(
        _TYPES,
        weak(WHOLE),
        weak(DOUBLE),
        {name: kind for name, kind in _TYPES.items() if kind.is_integer},
        {name: kind for name, kind in _TYPES.items() if kind.binary},
        math=None,
        infers_types=True,
        keeps_reals_apart=True,
        saturates=True,
        pow_keeps_integers=True,
        unifies_lists=True,
        shares="never",
        may_hold_a_table=may_hold_a_table,
    ),
    _Statements,
    Grammar("tree_sitter_rust", ("block", "declaration_list", "match_block", "field_declaration_list")),
)
