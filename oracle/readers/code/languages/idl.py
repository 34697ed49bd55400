"""IDL. A plain decimal is in single precision, and a plain integer has 16 bits. Its grammar fails on 0.33d."""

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
        for token in tokens:
            items = token.items
            if token.text in ("then", "do") and (
                starts := [i for i, x in enumerate(done) if x.text in ("if", "for", "foreach", "while")]
            ):
                done[starts[-1] + 1 :] = [enclosed(done[starts[-1] + 1 :], "(", token)]
            elif token.kind != "block" or token.text == "{":
                done.append(replace(token, text=";") if token.text == "&" else token)
            elif token.text == "begin":
                done.append(replace(token, text="{"))
            elif token.text in ("case", "switch"):
                place = find(items, "of") or 0
                head = [
                    replace(token, kind="name", text="switch", items=()),
                    enclosed(items[:place], "(", token),
                ]
                done += [*head, replace(token, text="{", items=items[place + 1 :], gap=Gap.SPACE)]
            elif items:
                end = next((i for i, each in enumerate(items) if i and each.gap is Gap.LINE), len(items))
                head = [replace(items[0], gap=Gap.LINE), enclosed(items[2:end], "(", token)]
                done += [*head, replace(token, text="{", items=items[end:], gap=Gap.SPACE)]
        return done

    def simple(self, tokens: Tokens) -> list[Statement]:
        if len(tokens) > 2 and tokens[1].text == ",":  # a procedure, or RETURN
            tokens = [tokens[0], enclosed(tokens[2:], "(", tokens[0])]
        return super().simple(tokens)

    def declarator(self, tokens: Tokens) -> None:
        return None


IDL = Language(
    "IDL",
    Dialect(
        Lexicon(
            comment=r";[^\n]*",
            continuation=r"\$[ \t]*(?:;[^\n]*)?\n(?:\s*;[^\n]*\n)*",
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
        lines_end=True,
    ),
    Rules(
        {"float": SINGLE, "double": DOUBLE, "byte": UINT8, "fix": INT16, "uint": UINT16, "long": INT32, "long64": INT64},
        INT16,
        SINGLE,
        {"b": UINT8, "s": INT16, "u": UINT16, "l": INT32, "ul": UINT32, "ll": INT64},
        {"d": DOUBLE, "e": SINGLE, "^d": DOUBLE},
        math=None,
        round_gives_integer=True,
        indexes_by_call=True,
        splices="names",
        is_vectorised=True,
        shares="never",
        sees_outer=False,
    ),
    _Statements,
)  # fmt: skip
