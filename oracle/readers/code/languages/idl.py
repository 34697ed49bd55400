"""IDL. A plain decimal is a single, and a plain integer has 16 bits. Its grammar fails on 0.33d."""

from dataclasses import replace

from ...syntax.braces import BraceStatements
from ...syntax.dialect import UNARY, Dialect, levels
from ...syntax.nodes import Statement
from ...syntax.statements import Tokens
from ...syntax.tokens import Gap, Lexicon, Token, enclosed, find, numerals
from ..running.rules import DOUBLE, INT16, INT32, INT64, SINGLE, UINT8, UINT16, UINT32, Rules
from .language import Language


class _Statements(BraceStatements):
    arm_sign = ":"

    def prepared(self, tokens: Tokens) -> Tokens:
        """As C would have them."""
        done: list[Token] = []
        opener = None  # the place of the last word that a header follows
        for token in tokens:
            if token.text in ("then", "do") and opener is not None:
                done[opener + 1 :], opener = [enclosed(done[opener + 1 :], "(", token)], None
            elif token.kind == "block" and token.text != "{":
                done += _in_braces(token)
            else:
                opener = len(done) if token.text in ("if", "for", "foreach", "while") else opener
                done.append(replace(token, text=";") if token.text == "&" else token)
        return done

    def simple(self, tokens: Tokens) -> list[Statement]:
        if len(tokens) > 2 and tokens[1].text == ",":  # a procedure, or RETURN
            tokens = [tokens[0], enclosed(tokens[2:], "(", tokens[0])]
        return super().simple(tokens)

    def declarator(self, tokens: Tokens) -> None:
        return None


def _in_braces(block: Token) -> list[Token]:
    """The header and the body of a block that a word opens."""
    items, head, first = block.items, [], 0
    if block.text in ("case", "switch"):
        place = find(items, "of") or 0
        head = [replace(block, kind="name", text="switch", items=()), enclosed(items[:place], "(", block)]
        first = place + 1
    elif block.text != "begin" and items:  # a routine has its name and its parameters on one line
        first = next((i for i, each in enumerate(items) if i and each.gap is Gap.LINE), len(items))
        head = [replace(items[0], gap=Gap.LINE), enclosed(items[2:first], "(", block)]
    return [*head, replace(block, text="{", items=items[first:], gap=Gap.SPACE if head else block.gap)]


IDL = Language(
    "IDL",
    Dialect(
        Lexicon(
            comment=r";[^\n]*",
            continuation=r"\$[ \t]*(?:;[^\n]*)?\n(?:\s*+;[^\n]*\n)*",
            number=numerals(exponents="ed"),
            name=r"!?[^\W\d][\w$]*+",
            string=r""""[^"\n]*" | '[^'\n]*'""",
            signs=r"[-+*/]= | && | \|\| | -> | ::",
            opener=r"[(\[{] | \b(?:begin|case|switch|pro|function)\b",
            closer=r"[)\]}] | \bend(?:if|else|for|foreach|while|rep|case|switch)?\b",
            is_case_blind=True,
        ),
        levels(
            ":", "|| && and→&& or→||", "eq→== ne→!= lt→< gt→> le→<= ge→>=", "+ - <→least >→most", UNARY,
            "* / mod→% #", "^→**",
        ),
        prefixes=("+", "-", "~", "not", "*", "/"),
        postfixes=(),
        members=(".", "->"),
        step_is_last=True,
        has_choices=True,
        lines_end=True,
    ),
    Rules(
        {"float": SINGLE, "double": DOUBLE}
        | {"byte": UINT8, "fix": INT16, "uint": UINT16, "long": INT32, "long64": INT64},
        INT16,
        SINGLE,
        {"b": UINT8, "s": INT16, "u": UINT16, "l": INT32, "ul": UINT32, "ll": INT64},
        {"d": DOUBLE, "e": SINGLE, "^d": DOUBLE},
        math=None,
        integer_roundings=dict.fromkeys(("round", "floor", "ceil"), INT32) | {"fix": INT16},
        homonyms=(),
        unifies_lists=True,
        indexes_by_call=True,
        splices="names",
        is_vectorised=True,
        shares="never",
        sees_outer=False,
    ),
    _Statements,
)  # fmt: skip
