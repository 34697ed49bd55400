"""Verilog and SystemVerilog. Their grammar takes 24 MB."""

from dataclasses import replace

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Name, Type
from ...syntax.statements import Tokens
from ...syntax.tokens import DOUBLE_QUOTED, SLASH_COMMENTS, Lexicon, Token, find, is_at, numerals, sign
from ..running.rules import DOUBLE, INT8, INT16, INT32, INT64, SINGLE, Rules, integer
from .language import Language
from .vhdl import with_bits

_LEADERS = ("assign", "initial", "always", "always_comb", "always_ff", "always_latch", "unique", "priority")
_BITS = ("reg", "wire", "logic", "bit", "parameter", "localparam", "input", "output")
_TYPES = {
    "real": DOUBLE,
    "shortreal": SINGLE,
    "byte": INT8,
    "shortint": INT16,
    "int": INT32,
    "integer": INT32,
    "$itor": DOUBLE,
    "longint": INT64,
}


class _Statements(BraceStatements):
    arm_sign = ":"

    def prepared(self, tokens: Tokens) -> Tokens:
        """As C would have them."""
        done: list[Token] = []
        for token in super().prepared(tokens):
            if is_at(done, -1, "@"):  # what a process waits for
                done.pop()
            elif token.kind == "block" and token.text != "{":
                done += _in_braces(token)
            elif token.text not in _LEADERS:
                done.append(token)
        return done

    def sign_in(self, tokens: Tokens) -> int | None:
        return find(tokens, "=", "<=")

    def declarator(self, tokens: Tokens) -> tuple[Name, Type] | None:
        """The range before the name counts bits, and those after it elements."""
        names = [i for i, each in enumerate(tokens) if each.kind == "name"]
        if len(names) < 2 or any(each.kind not in ("name", "group") or each.text == "(" for each in tokens):
            return None
        name, words = tokens[names[-1]], [tokens[i].text for i in names[:-1]]
        widths = [self.parser.optional(each.items) for each in tokens[: names[-1]] if each.is_group("[")]
        if widths and not _TYPES.keys() & words:
            words = ["signed" if "signed" in words else "unsigned"]
        elif "signed" in words:
            words.remove("signed")
        sizes = [self.parser.optional(each.items) for each in tokens[names[-1] + 1 :]]
        return Name(name.start, name.end, name.text), Type(words, sizes, widths[-1] if widths else None)


def _in_braces(block: Token) -> list[Token]:
    """A block that a word opens. The parameters and the ports of a module are declarations within it."""
    items = block.items
    if block.text.startswith("case") and items:
        switch = replace(block, kind="name", text="switch", items=())
        return [switch, items[0], replace(block, text="{", items=items[1:])]
    end = find(items, ";") or 0 if block.text in ("module", "package", "function", "task") else 0
    ports = [each for group in items[:end] if group.is_group("(") for each in _declarations(group)]
    body = items[2:] if is_at(items, 0, ":") else items[end:]
    return [replace(block, text="{", items=[*ports, *body])]


def _declarations(group: Token) -> list[Token]:
    """Those of a list of ports, where a comma before a keyword ends one."""
    items, semicolon = group.items, sign(";", group.end)
    ends = {i for i, each in enumerate(items) if each.text == "," and is_at(items, i + 1, *_BITS)}
    return [*(semicolon if i in ends else each for i, each in enumerate(items)), semicolon]


VERILOG = Language(
    "Verilog",
    Dialect(
        Lexicon(
            comment=rf"{SLASH_COMMENTS} | '(?=\{{) | ^[ \t]*`(?:timescale|include|default_nettype)[^\n]*",
            continuation=r"\\\n",
            number=rf"[0-9]*+[ ]?'[sS]?[hHbBdDoO][ ]?\w+ | {numerals()}",
            name=r"[`$]?[^\W\d][\w$]*+",
            string=DOUBLE_QUOTED,
            signs=r"<<<? | >>>? | [=!]==? | [<>]= | \*\* | && | \|\| | \+\+ | ::",
            opener=r"[(\[{] | \b(?:begin|case[xz]?|module|package|function|task|generate)\b",
            closer=r"[)\]}] | \bend(?:case|module|package|function|task|generate)?\b",
        ),
        levels(
            ":", "||", "&&", "|", "^→xor", "&", "== != ===→== !==→!=", "< > <= >=",
            "<< >>→>>> <<<→<< >>>→>>", "+ -", "* / %", "**", UNARY,
        ),
        prefixes=("+", "-", "!", "~"),
        members=(".", "::"),
        keys=(":",),
        keyed_groups=("{",),
        assignments=("=", "<="),
        has_choices=True,
    ),
    Rules(
        _TYPES | {"signed": integer(None), "unsigned": integer(None, False)},
        has_bit_vectors=True,
        least_bits=32,
        to_integer="round",
        with_width=with_bits,
        integer_roundings={"$rtoi": INT32},
        shares="never",
        passes_by_reference=False,
        has_roms=True,
    ),
    _Statements,
    directives="`",
    macro_prefix="`",
)  # fmt: skip
