"""C, as gcc compiles it for x86-64: long has 64 bits, and long double is the x87's."""

from ...syntax.braces import BraceStatements
from ...syntax.dialect import Dialect
from ...syntax.tokens import DOUBLE_QUOTED, Lexicon
from ...syntax.trees import Grammar
from ..running.rules import (
    DOUBLE,
    EXTENDED,
    HALF,
    INT64,
    QUADRUPLE,
    SINGLE,
    UINT32,
    UINT64,
    Rules,
    integer,
    sized,
)
from .language import Language
from .screen import may_hold_a_c_table

_WIDTHS = {"char": 8, "short": 16, "": 32, "long": 64, "long long": 64}
# Under their words in alphabetical order, as in "int short unsigned".
_INTEGERS = {
    " ".join(sorted(f"{sign} {size} {word}".split())): integer(bits, sign != "unsigned")
    for size, bits in _WIDTHS.items()
    for sign in ("", "signed", "unsigned")
    for word in ("", "int")
    if sign or size or word
}
_FLOATS = {
    "float": SINGLE,
    "double": DOUBLE,
    "double long": EXTENDED,
    "_Float16": HALF,
    "__float128": QUADRUPLE,
}
_RAW = r'(?:u8|[uUL])?R"(?P<fence>\w*)\(.*?(?:\)(?P=fence)"|\Z)'

C = Language(
    "C",
    Dialect(
        Lexicon(
            comment=r"//(?:\\\n|[^\n])* | /\*.*?(?:\*/|\Z)",
            continuation=r"\\[ \t]*\n",
            string=rf"{_RAW} | {DOUBLE_QUOTED} | '(?:[^'\\\n]|\\.){{1,8}}'",
        ),
        prefixes=(*Dialect.prefixes, "sizeof"),
        keys=("=",),
        has_casts=True,
        has_choices=True,
    ),
    Rules(
        _INTEGERS
        | _FLOATS
        | sized("int{}_t", "uint{}_t", "float{}_t")
        | {"q15_t": integer(16), "q31_t": integer(32), "size_t": UINT64},
        integer_suffixes={"u": UINT32, "l": INT64, "ll": INT64}
        | dict.fromkeys(("ul", "lu", "ull", "llu"), UINT64),
        real_suffixes={"f": SINGLE, "l": EXTENDED, "q": QUADRUPLE, "f16": HALF, "f32": SINGLE, "f64": DOUBLE},
        imaginary_units=("I", "_Complex_I"),
        has_octal=True,
        least_bits=32,
        integer_roundings=dict.fromkeys(("lround", "llround", "lroundf", "lrint"), INT64),
        shares="pointers",
        may_hold_a_table=may_hold_a_c_table,
    ),
    BraceStatements,
    # C's own grammar is no faster, and many a header has C++ in it.
    Grammar("tree_sitter_cpp", ("compound_statement", "declaration_list", "field_declaration_list")),
    directives="#",
)
