"""C#."""

from dataclasses import replace

from ...syntax.braces import BraceStatements
from ...syntax.nodes import Statement
from ...syntax.statements import Tokens
from ...syntax.tokens import DOUBLE_QUOTED, SINGLE_QUOTED, TRIPLE_QUOTED, Lexicon, is_at
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, EXACT, HALF, INT8, INT64, SINGLE, UINT8, UINT16, UINT32, UINT64, sized
from .java import JAVA, PRIMITIVES
from .language import Language


class _Statements(BraceStatements):
    value_signs = ("=>",)

    def prepared(self, tokens: Tokens) -> Tokens:
        """Without the accessors of a property that has a value, as in `double[] H { get; } = ...`."""
        tokens = super().prepared(tokens)
        return [x for i, x in enumerate(tokens) if not (x.text == "{" and is_at(tokens, i + 1, "="))]

    def is_a_head(self, tokens: Tokens, sign: str) -> bool:
        return sign == "=>" and len(tokens) > 1

    def simple(self, tokens: Tokens) -> list[Statement]:
        while len(tokens) > 1 and tokens[0].is_group("[") and tokens[1].text != "=":  # an attribute
            tokens = tokens[1:]
        return super().simple(tokens)


_UNSIGNED = {"byte": UINT8, "ushort": UINT16, "uint": UINT32, "ulong": UINT64}

CSHARP = Language(
    "C#",
    replace(
        JAVA.dialect,
        lexicon=Lexicon(
            string=rf'{TRIPLE_QUOTED} | @"(?:[^"]|"")*+" | {DOUBLE_QUOTED} | {SINGLE_QUOTED}',
            signs=rf"\?[.?] | {Lexicon.signs}",
        ),
        prefixes=(*JAVA.dialect.prefixes, "ref", "out"),
        members=(".", "?."),
        keys=("=", ":"),
        arrows=("=>",),
    ),
    replace(
        JAVA.rules,
        types=PRIMITIVES
        | _UNSIGNED
        | sized("Int{}", "UInt{}")
        | {"sbyte": INT8, "Single": SINGLE, "Double": DOUBLE, "Half": HALF, "decimal": EXACT},
        integer_suffixes={"u": UINT32, "l": INT64, "ul": UINT64, "lu": UINT64},
        real_suffixes={"f": SINGLE, "d": DOUBLE, "m": EXACT},
        has_octal=False,
        hex_is_a_pattern=False,
        saturates=False,
        rounding="even",
        integer_roundings={},
        widens_signs=True,
        math_modules={"mathf": SINGLE},
    ),
    _Statements,
    Grammar("tree_sitter_c_sharp", ("block", "declaration_list", "switch_body", "accessor_list")),
    directives="#",
)
