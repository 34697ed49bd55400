"""Verilog and SystemVerilog. Their grammar takes 24 MB."""

from dataclasses import replace

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Name, Statement, Type
from ...syntax.statements import Tokens
from ...syntax.tokens import DOUBLE_QUOTED, SLASH_COMMENTS, Lexicon, Token, enclosed, find, numerals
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
    "longint": INT64,
}


class _Statements(BraceStatements):
    arm_sign = ":"

    def prepared(self, tokens: Tokens) -> Tokens:
        """As C would have them."""
        done: list[Token] = []
        for token in super().prepared(tokens):
            items = token.items
            if done and done[-1].text == "@":  # what a process waits for
                done.pop()
            elif token.kind != "block" or token.text == "{":
                done += [token] * (token.text not in _LEADERS)
            elif token.text.startswith("case") and items:
                done += [
                    replace(token, kind="name", text="switch", items=()),
                    items[0],
                    replace(token, text="{", items=items[1:]),
                ]
            else:
                # The parameters and the ports of a module are declarations too.
                head = find(items, ";") if token.text in ("module", "package", "function", "task") else None
                semicolon = Token("sign", ";", token.start, token.start)
                lists = [
                    x
                    for group in items[: head or 0]
                    if group.is_group("(")
                    for x in (*_declarations(group, semicolon), semicolon)
                ]
                rest = items[2:] if find(items[:1], ":") == 0 else items[head or 0 :]
                done.append(replace(token, text="{", items=[*lists, *rest]))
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

    def simple(self, tokens: Tokens) -> list[Statement]:
        return super().simple(
            [enclosed(x.items, "{", x) if x.kind == "group" and x.text == "{" else x for x in tokens]
        )


def _declarations(group: Token, semicolon: Token) -> list[Token]:
    """Those of a list of ports, where a comma before a keyword ends one."""
    items = group.items
    return [
        semicolon if x.text == "," and after.text in _BITS else x
        for x, after in zip(items, [*items[1:], *items[-1:]], strict=True)
    ]


VERILOG = Language(
    "Verilog",
    Dialect(
        Lexicon(
            comment=rf"{SLASH_COMMENTS} | '(?=\{{) | ^[ \t]*`(?:timescale|include|default_nettype)[^\n]*",
            continuation=r"\\\n",
            number=rf"[0-9]*[ ]?'[sS]?[hHbBdD][ ]?\w+ | {numerals(exponents='eE')}",
            name=r"[`$]?[^\W\d][\w$]*+",
            string=DOUBLE_QUOTED,
            signs=r"<<<? | >>>? | [=!]==? | [<>]= | \*\* | && | \|\| | \+\+ | ::",
            opener=r"[(\[{] | \b(?:begin|case[xz]?|module|package|function|task|generate)\b",
            closer=r"[)\]}] | \bend(?:case|module|package|function|task|generate)?\b",
        ),
        levels(
            ":", "||", "&&", "|", "^→xor", "&", "== != ===→== !==→!=", "< > <= >=", "<< >> <<<→<< >>>→>>", "+ -",
            "* / %", "**", UNARY,
        ),
        prefixes=("+", "-", "!", "~"),
        members=(".", "::"),
        keys=(":",),
        assignments=("=", "<="),
    ),
    Rules(
        _TYPES | {"signed": integer(None), "unsigned": integer(None, False)},
        least_bits=32,
        to_integer="round",
        with_width=with_bits,
        shares="never",
        passes_by_reference=False,
        has_roms=True,
    ),
    _Statements,
    directives="`",
)  # fmt: skip
