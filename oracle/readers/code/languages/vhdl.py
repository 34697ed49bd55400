"""VHDL. Its grammar takes no declaration outside a design unit, and so none that is pasted."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.keywords import KeywordStatements, Line
from ...syntax.nodes import Arm, Assignment, Branch, Name, Statement, Type, TypeAlias
from ...syntax.statements import Tokens
from ...syntax.tokens import Lexicon, Token, find, is_at, numerals, split
from ..running.rules import DOUBLE, INT32, NumberType, Rules, integer
from .language import Language

_UNITS = ("entity", "architecture", "package", "component", "process", "block", "configuration")
_ROUTINES = ("function", "procedure", "pure", "impure")
_WORDS = {"signed": integer(None), "unsigned": integer(None, False), "std_logic_vector": integer(None, False)}


class _Statements(KeywordStatements):
    def lines(self, tokens: Tokens) -> Iterator[Tokens]:
        """A header ends with a word, and not with a semicolon."""
        for statement in super().lines(tokens):
            line: list[Token] = []
            for token in statement:
                if len(line) == 1 and token.text == ":":  # a label
                    line = []
                    continue
                if token.kind == "name" and _is_a_whole_header(line):
                    yield line
                    line = []
                line.append(token)
                if _ends_a_header(line[0].text, token.text):
                    yield line
                    line = []
            if line:
                yield line

    def line(self, tokens: Tokens) -> Line | None:
        word, last, header = tokens[0].text, tokens[-1].text, tokens[1:-1]
        if word in ("end", "else"):
            return Line("end" if word == "end" else "else")
        if word in ("if", "elsif"):
            return Line("if" if word == "if" else "else", header or tokens)
        if word in ("case", "when"):
            return Line("switch" if word == "case" else "case", header)
        if last in ("loop", "generate"):
            return Line("loop", header)
        if word in _ROUTINES and last == "is":
            return Line("function", header[word in ("pure", "impure") :])
        is_an_instance = word in ("entity", "component") and find(tokens, "map") is not None
        return Line("plain") if (word in _UNITS and not is_an_instance) or last == "record" else None

    def simple(self, tokens: Tokens) -> list[Statement]:
        if len(tokens) > 3 and tokens[-2].text == "'" and tokens[-1].is_group("("):  # as in taps'(...)
            tokens = [*tokens[:-3], tokens[-1]]
        word = tokens[0].text
        if word in ("type", "subtype") and len(tokens) > 3:
            return [TypeAlias(tokens[1].text, self._type(tokens[3:]))]
        if word == "generic" and len(tokens) > 1:
            return list(self.parameters(tokens[1].items))
        if word == "with" and (place := find(tokens, "select")) and (sign := find(tokens, "<=")):
            return [self._selection(tokens[1:place], tokens[place + 1 : sign] or tokens, tokens[sign + 1 :])]
        return super().simple(tokens)

    def _selection(self, subject: Tokens, target: Tokens, choices: Tokens) -> Branch:
        """with subject select target <= value when label, ..."""
        tested, assigned, arms = self.parser.optional(subject), self.parser.expression(target), []
        for parts in (split(each, "when") for each in split(choices, ",")):
            assignment = Assignment([assigned], self.parser.optional(parts[0]))
            arms.append(Arm(self.equality(tested, parts[-1]), [assignment]))
        return Branch(arms)

    def sign_in(self, tokens: Tokens) -> int | None:
        return find(tokens, ":=", "<=")

    def parameters(self, tokens: Tokens) -> list[Assignment]:
        parts = (self.simple(each) for each in split(tokens, ";") if each)
        return [each for part in parts for each in part if isinstance(each, Assignment)]

    def declarator(self, tokens: Tokens) -> tuple[Name, Type] | None:
        if not (place := find(tokens, ":")):
            return None
        name = tokens[place - 1]
        return Name(name.start, name.end, name.text), self._type(tokens[place + 1 :])

    def _type(self, tokens: Tokens) -> Type:
        """A range after `signed` counts bits, and after any other word elements."""
        sizes, width = [], None
        for before, group in itertools.pairwise(tokens):
            ranges = list(map(self.parser.optional, split(group.items, ","))) if group.is_group("(") else []
            if before.text in _WORDS and ranges:
                width = ranges[0]
            elif before.text not in ("sfixed", "ufixed"):
                sizes += ranges
        return Type([each.text for each in tokens if each.kind == "name"], sizes, width)


def _is_a_whole_header(line: Tokens) -> bool:
    """Whether it is that of a process or a component, which no word need end."""
    return is_at(line, 0, "process") or (len(line) > 1 and line[0].text == "component")


def _ends_a_header(first: str, word: str) -> bool:
    """Whether this word ends a line that starts with that one."""
    if word == "is":
        return first in (*_UNITS, *_ROUTINES, "case", "is")
    opens_a_block = word in ("then", "begin", "loop", "generate", "record") and first != "end"
    return opens_a_block or (first, word) in (("when", "=>"), ("else", "else"))


def with_bits(kind: NumberType, bits: int) -> NumberType | None:
    """An integer type with this width. None for any other."""
    return replace(kind, bits=bits) if kind.is_integer and 0 < bits <= 4096 else None


_BITS = r"""(?<![\w])[xob]"[0-9a-f_]+" | "[01]+" """

VHDL = Language(
    "VHDL",
    Dialect(
        Lexicon(
            comment=r"--[^\n]* | /\*.*?(?:\*/|\Z)",
            number=rf"{_BITS} | [0-9]++\#[0-9a-f_]+\# | {numerals(separator='_')}",
            string=r"""(?!"[01]+")"[^"\n]*" | (?<![\w)])'.'""",
            signs=r":= | [<>/]= | => | <> | \*\*",
            is_case_blind=True,
        ),
        levels(
            "to→: downto→:",
            "and→&& or→||",
            "=→== /=→!= < > <= >=",
            "+ - &→join",
            UNARY,
            "* / mod rem→%",
            "**",
        ),
        prefixes=("+", "-", "not"),
        postfixes=(),
        members=(".", "'"),
        keys=("=>",),
        assignments=(":=", "<="),
    ),
    Rules(
        {"real": DOUBLE, "real_vector": DOUBLE, **_WORDS}
        | dict.fromkeys(("integer", "integer_vector", "natural"), INT32),
        has_bit_vectors=True,
        keeps_reals_apart=True,
        to_integer="round",
        with_width=with_bits,
        indexes_by_call=True,
        shares="never",
        passes_by_reference=False,
        has_roms=True,
    ),
    _Statements,
)
