"""Java."""

from ...syntax.braces import BraceStatements
from ...syntax.dialect import Dialect
from ...syntax.tokens import DOUBLE_QUOTED, SINGLE_QUOTED, TRIPLE_QUOTED, Lexicon
from ...syntax.trees import Grammar
from ..running.rules import DOUBLE, EXACT, INT8, INT16, INT32, INT64, SINGLE, Rules
from .language import Language
from .screen import may_hold_a_table

PRIMITIVES = {"byte": INT8, "short": INT16, "int": INT32, "long": INT64, "float": SINGLE, "double": DOUBLE}

JAVA = Language(
    "Java",
    Dialect(
        Lexicon(string=rf"{TRIPLE_QUOTED} | {DOUBLE_QUOTED} | {SINGLE_QUOTED}"),
        prefixes=("+", "-", "!", "~", "++", "--"),
        members=(".", "::"),
        keys=("=",),
        arrows=("->",),
        has_casts=True,
        has_generics=True,
        has_choices=True,
    ),
    Rules(
        PRIMITIVES
        | {name.title(): kind for name, kind in PRIMITIVES.items()}
        | {"Integer": INT32, "BigDecimal": EXACT},
        integer_suffixes={"l": INT64},
        real_suffixes={"f": SINGLE, "d": DOUBLE},
        has_octal=True,
        keeps_reals_apart=True,
        hex_is_a_pattern=True,
        least_bits=32,
        saturates=True,
        rounding="up",
        integer_roundings={"round": INT64},
        may_hold_a_table=may_hold_a_table,
    ),
    BraceStatements,
    Grammar(
        "tree_sitter_java",
        ("block", "class_body", "constructor_body", "enum_body", "interface_body", "switch_block"),
    ),
)
