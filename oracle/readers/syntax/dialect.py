"""The table that says how a language writes its expressions and statements."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .tokens import Lexicon

UNARY = "unary"


class Operator(NamedTuple):
    meaning: str
    power: int
    is_from_the_right: bool


def levels(*lines: str) -> Mapping[str, Operator]:
    """A table of operators, from the loosest binding to the tightest.

    A line has the signs of one level, each with its meaning after an arrow if that is spelled otherwise.
    A line that starts with "right" groups from the right, and the line "unary" places the sign of a number.

    The meanings: + - * / ** << >> & | xor and the comparisons; // and mod, which round down; quot and %,
    which cut; ratio, an exact quotient; matrix*, matrix/ and matrix**, which are *, / and ** for a single
    number only; and the ranges ":" with its end and ".." without. Any other is not evaluated.
    """
    table = {}
    for power, line in enumerate(lines, 1):
        for word in line.removeprefix("right ").split():
            sign, _, meaning = word.partition("→")
            table[sign] = Operator(meaning or sign, power, line.startswith("right "))
    return table


C_OPERATORS = levels(
    "|| ??", "&&", "|", "^→xor", "&", "== != ===→== !==→!=", "< > <= >= instanceof in", "<< >> >>>",
    "+ -", "* / %", "as", UNARY,
)  # fmt: skip


@dataclass(frozen=True)
class Dialect:
    """The defaults are those of the languages with curly brackets."""

    lexicon: Lexicon = field(default_factory=Lexicon)
    operators: Mapping[str, Operator] = field(default_factory=lambda: C_OPERATORS)
    prefixes: tuple[str, ...] = ("+", "-", "!", "~", "&", "*", "++", "--", "...")
    postfixes: tuple[str, ...] = ("++", "--")
    members: tuple[str, ...] = (".", "::", "->")
    keys: tuple[str, ...] = ("=", ":")  # between a key and its value, in a list or a call
    keyed_groups: tuple[str, ...] = ("(", "[", "{", "(/")  # the brackets within which there are keys
    assignments: tuple[str, ...] = ("=",)
    arrows: tuple[str, ...] = ()  # between the parameters of a function and its value
    function_words: tuple[str, ...] = ()
    # Whether spaces part the elements of a list: in square brackets, or in any that have no commas.
    spaces: Literal["never", "square", "without commas"] = "never"
    juxtaposes: bool = False  # 2x is a product
    has_casts: bool = False  # (double) x
    has_generics: bool = False  # name<type>
    has_choices: bool = False  # a ? b : c
    has_leading_sizes: bool = False  # [4]float64{...}
    has_brace_generics: bool = False  # name{type}
    has_blank_indices: bool = False  # m[, 1] is a column, and h[[1]] is h[1]
    has_trailing_functions: bool = False  # h.map { it / 2 }
    step_is_last: bool = False  # first:last:step, and not first:step:last
    repeats_by_semicolon: bool = False  # [x; 4]
    # Statements
    declarers: tuple[str, ...] = ()  # let, const
    types_follow: bool = False  # the type stands after the name
    annotation: str | None = None  # the sign between the two
    declaring_sign: str | None = None  # x := 1 declares x
    has_bare_aliases: bool = False  # type T float64
    lines_end: bool = False  # a line end may end a statement
    only_names_start_lines: bool = False  # any other line goes on with the one before it
    over_indices: str | None = None  # the word by which a loop gets the indices of a list
    has_bare_conditions: bool = False  # if x {
    has_bare_tuples: bool = False  # a, b = 1, 2
    braces_are_blocks: bool = False
