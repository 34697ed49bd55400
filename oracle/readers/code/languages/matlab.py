"""MATLAB and Octave. Their grammar has no wheel for Intel Macs, and nests powers wrongly."""

from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.keywords import KeywordStatements, Line, Opening
from ...syntax.statements import Tokens
from ...syntax.tokens import Lexicon, find, is_at, numerals
from ..running.rules import DOUBLE, SINGLE, Rules, sized, weak
from .language import Language

_OPENERS: dict[str, Opening] = {
    "if": "if", "switch": "switch", "for": "loop", "parfor": "loop", "while": "loop",
    "function": "function", "classdef": "class",
    **dict.fromkeys(("try", "methods", "properties", "arguments", "enumeration"), "plain"),
}  # fmt: skip
_ENDS = ("end", "endif", "endswitch", "endfor", "endwhile", "endfunction", "end_try_catch")


class _Statements(KeywordStatements):
    separators = (";", ",")
    has_nested_functions = False

    def line(self, tokens: Tokens) -> Line | None:
        word, rest = tokens[0].text, tokens[1:]
        if word in _ENDS:
            return Line("end", (), rest)
        if word in ("else", "otherwise", "try"):
            return Line("plain" if word == "try" else "else", (), rest)
        if word not in (*_OPENERS, "elseif", "case", "catch") or is_at(rest, 0, "=", "."):
            return None
        action = _OPENERS.get(word) or ("case" if word == "case" else "else")
        if word == "function":
            return Line(action, rest[(find(rest, "=") or -1) + 1 :])
        # With no comma after it, a header ends where a name follows a value.
        names = (i for i in range(1, len(rest)) if rest[i].kind == "name" and rest[i - 1].kind != "sign")
        place = next(names, len(rest))
        header = rest[0].items if action == "loop" and place == 1 and rest[0].is_group("(") else rest[:place]
        return Line(action, header or tokens[:1], rest[place:])

    def ends_function_before(self, line: Line) -> bool:
        return line.action == "function" and not self.has_nested_functions

    def declarator(self, tokens: Tokens) -> None:
        return None

    def prepared(self, tokens: Tokens) -> Tokens:
        """Only a file that ends its functions can nest them."""
        actions = [line.action for each in self.lines(tokens) if (line := self.line(each))]
        ends, arms = actions.count("end"), actions.count("else") + actions.count("case")
        self.has_nested_functions = ends >= len(actions) - ends - arms
        return tokens


MATLAB = Language(
    "MATLAB",
    Dialect(
        Lexicon(
            comment=r"^[ \t]*[%\#]\{[ \t]*$.*?(?:^[ \t]*[%\#]\}|\Z) | [%\#][^\n]*",
            continuation=r"\.\.\.[^\n]*\n?",
            number=numerals(r"\.\.|[*/^\\']", "eEdD", separator="_"),
            string=r"""(?<!\\)"(?:[^"\\\n]|\\.|"")*+" | (?<![\w)\]}.'])'(?:[^'\n]|'')*+'""",
            signs=r"\.[*/^\\'] | [=~!<>]= | [-+*/]= | && | \|\|",
        ),
        levels(
            "||", "&&", "|→||", "&→&&", "== ~=→!= != < > <= >=", ":", "+ -",
            "*→matrix* /→matrix/ .*→* ./→/ \\ .\\", UNARY, "^→matrix** .^→**",
        ),
        prefixes=("+", "-", "~", "!"),
        postfixes=("'", ".'"),
        members=(".",),
        keys=("=",),
        function_words=("@",),
        spaces="square",
        lines_end=True,
    ),
    Rules(
        sized("int{}", "uint{}") | {"single": SINGLE, "double": weak(DOUBLE)},
        weak(DOUBLE),
        weak(DOUBLE),
        real_suffixes={"^d": weak(DOUBLE)},
        math=None,
        to_integer="round",
        saturates=True,
        integers_win=True,
        rounding_keeps_integers=True,
        imaginary_units=("i", "j"),
        homonyms=("range",),
        unifies_lists=True,
        first_index=1,
        is_column_major=True,
        indexes_by_call=True,
        splices="always",
        has_only_matrices=True,
        is_vectorised=True,
        shares="never",
        passes_by_reference=False,
        sees_outer=False,
    ),
    _Statements,
)  # fmt: skip
