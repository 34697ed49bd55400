"""The one tokeniser: any source text or formula, as a tree of brackets without its comments."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from typing import Literal

from ...reference.errors import InputError
from .text import Text

MAX_NESTING = 100

TokenKind = Literal["number", "name", "string", "sign", "group"]

_CLOSERS = {"(": ")", "[": "]", "{": "}", "(/": ")"}
# What clings to a number belongs to it, so that 0.22O144 is one bad number and not two good ones.
_NUMBER = r"""
    [0-9]+\#[0-9a-f_]+\# | [xb]"[0-9a-f_]+" | [0-9]+'s?[hbd]\w+
  | (?: 0x[0-9a-f]*+\.?[0-9a-f]*+p[+-]?[0-9]+
      | (?: [0-9]++ (?:[_'][0-9]++)*+ (?:\.(?!\.|sqrt|pow|recip) [0-9]*+)? | \.[0-9]++ ) (?:[_'][0-9]++)*+
        (?:[edq][+-]?[0-9]+ JULIA)?
    ) (?: (?!sqrt)\w | \.(?=[0-9]) )*+
"""
_TOKEN = r"""
    (?P<blank> [^\S\n]+ | /\*.*?(?:\*/|\Z) | \#=(?!=).{0,99999}?=\# | ^[ \t]*%\{[ \t]*\n.*?(?:%\}|\Z)
      | \"\"\".*?(?:\"\"\"|\Z) | '''.*?(?:'''|\Z)
      | (?: \#(?!\s*define\b) COMMENTS )[^\n]*
      | \\(?:left|right|displaystyle|[,;!])(?![a-z]) )
  | (?P<continued> (?:\.\.\.(?![\w\[,\])])[^\n]* | &[ \t]*(?:![^\n]*)? | \\[ \t]*) (?:\n|\Z) (?:[ \t]*&)? )
  | (?P<newline> \n )
  | (?P<number> NUMBER )
  | (?P<name> [\\#]?[^\W\d]\w*+ (?:(?:\.|::|->|\$)[^\W\d]\w*+)*+ | \#\s*define )
  | (?P<string> "(?:[^"\\\n]|\\.){0,20000}+" | (?<![\w)\]}.'])'(?:[^'\\\n]|\\.){0,20000}+' )
  | (?P<opener> \(/(?![*/]) | [(\[{] )
  | (?P<closer> /?\) | [\]}] )
  | (?P<sign> <<?- | << | := | => | :: | [=!<>~+*/-]= | \*\* | // | \.[*/^'] | \.\.\. | . )
"""
_ROUNDED = re.compile(r"[0-9]*\.(?:[0-9]*[1-9][0-9]{3}|[0-9]{3,}[1-9])|0x.*p", re.IGNORECASE)
_CURLY = re.compile(r"^(?![ \t]*(?:%|--|![^f(])).*\)\s{0,200}\{|^[ \t]*(?:/\*|#include)", re.MULTILINE)
_SCRIPT = re.compile(r"^[ \t]*(?:def \w+\(|import \w|from \S+ import|using \w+ *$|# |\"\"\")", re.MULTILINE)
_FIXED_FORM = re.compile(r"^ {6,}(?:data|parameter|subroutine|double precision|real)\b", re.I | re.M)
_COMMA_DECIMAL = re.compile(r"(?<![0-9])([0-9]),([0-9]++)")
_COMMA_LIST = re.compile(
    r"(?<=[(\[{])\s*+(?:[+-]?(?:[0-9],[0-9]++(?:[eE][+-]?[0-9]+)?|0(?![0-9]))[,;\s]*+)++(?=[)\]}])"
)


class Gap(IntEnum):
    NONE = 0
    SPACE = 1
    CONTINUATION = 2
    LINE = 3


@dataclass(slots=True, eq=False)
class Token:
    """A group's text is its opening bracket."""

    kind: TokenKind
    text: str
    start: int
    end: int
    gap: Gap = Gap.NONE  # to the token before
    items: Sequence["Token"] = field(default=())
    decimals: int = 0  # how many numbers in it look rounded, as taps do
    is_closed: bool = True

    @property
    def word(self) -> str:
        """A name in lower case, without the modules or objects before it."""
        return re.split(r"[.:>$]", self.text)[-1].lower() if self.kind == "name" else ""

    def is_group(self, *openers: str) -> bool:
        return self.kind == "group" and self.text in openers


def tokenise(text: Text) -> list[Token]:
    """Brackets that do not match are tolerated, since only those around a table matter."""
    tokens: list[Token] = []
    stack: list[tuple[Token, list[Token]]] = []
    source = _with_decimal_points(text.clean)
    for kind, start, end, gap in _pieces(source):
        piece = source[start:end]
        if kind == "opener":
            if len(stack) == MAX_NESTING:
                raise InputError(f"brackets are nested beyond the limit of {MAX_NESTING}")
            tokens.append(group := Token("group", piece, start, end, gap))
            stack.append((group, tokens))
            tokens = []
        elif kind == "closer" and any(_CLOSERS[each.text] == piece[-1] for each, _ in stack[-2:]):
            if _CLOSERS[stack[-1][0].text] != piece[-1]:
                tokens = _closed(*stack.pop(), tokens, start, False)
            tokens = _closed(*stack.pop(), tokens, end, True)
        else:
            is_rounded = kind in ("number", "string") and bool(_ROUNDED.match(piece.lstrip("\"'+-")))
            tokens.append(Token(_KINDS[kind], piece, start, end, gap, (), is_rounded))
    while stack:
        tokens = _closed(*stack.pop(), tokens, len(text.clean), False)
    return tokens


_KINDS: dict[str, TokenKind] = {"number": "number", "name": "name", "string": "string", "sign": "sign"}
_KINDS["closer"] = "sign"


def _closed(group: Token, outer: list[Token], items: list[Token], end: int, is_closed: bool) -> list[Token]:
    group.items, group.end, group.is_closed = items, end, is_closed
    group.decimals = sum(item.decimals for item in items)
    return outer


def _pieces(text: str) -> Iterator[tuple[str, int, int, Gap]]:
    gap = Gap.LINE
    for found in _pattern(*_dialect(text)).finditer(_without_fixed_form(text)):
        kind = found.lastgroup or ""
        if kind in _GAPS:
            gap = gap if gap is Gap.CONTINUATION else max(gap, _GAPS[kind])
        else:
            yield kind, found.start(), found.end(), gap
            gap = Gap.NONE


_GAPS = {"blank": Gap.SPACE, "continued": Gap.CONTINUATION, "newline": Gap.LINE}


def _dialect(text: str) -> tuple[bool, bool]:
    """Whether blocks have curly brackets, as in C and R, and whether it is a script in Python or Julia."""
    is_script = _SCRIPT.search(text) and not re.search(
        r"(?m)^[ \t]*(?:%|//|! |-- )|;[ \t]*(?:%|//)|\.\.\.$", text
    )
    is_curly = bool(_CURLY.search(text))
    return is_curly, bool(is_script) and not (is_curly and ";\n" in text)


@cache
def _pattern(is_curly: bool, is_script: bool) -> re.Pattern[str]:
    """What starts a comment in MATLAB, Fortran, VHDL or C is an operator elsewhere."""
    comments = "" if is_script else r"| (?<![0-9])// | //(?![0-9])"
    comments += "" if is_curly or is_script else r"| % | (?<![^\W\d])!(?!=) | (?<!\w)--(?![0-9.])"
    number = _NUMBER.replace("JULIA", "" if is_curly else r"| f[+-][0-9]{1,2}(?![0-9.])")
    pattern = _TOKEN.replace("COMMENTS", comments).replace("NUMBER", number)
    return re.compile(pattern, re.VERBOSE | re.DOTALL | re.IGNORECASE | re.MULTILINE)


def _with_decimal_points(text: str) -> str:
    """Of the same length. Only a text without any decimal point may have decimal commas in its lists."""

    def with_points(found: re.Match[str]) -> str:
        is_rounded = len(re.findall(r",[0-9]{3,}[1-9]", found[0])) > 1
        return _COMMA_DECIMAL.sub(r"\1.\2", found[0]) if is_rounded else found[0]

    return text if re.search(r"\.[0-9]{2}", text) else _COMMA_LIST.sub(with_points, text)


def _without_fixed_form(text: str) -> str:
    """Old Fortran has comments with a C in column 1, and continues a line with a mark in column 6."""
    if not _FIXED_FORM.search(text) or re.search(r"&[ \t]*(?:!.*)?\n", text):
        return text
    text = re.sub(r"(?m)^[cC*](?![\w.]*\s*[=(]).*", lambda comment: " " * len(comment[0]), text)
    return re.sub(r"\n {5}[^\s0]", "\\\\\n     ", text)


def split(tokens: Sequence[Token], *separators: str) -> list[list[Token]]:
    """The runs of tokens between the separators. Empty runs are kept."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def walk(tokens: Sequence[Token]) -> Iterator[Token]:
    """All tokens in the order of the text, with those inside brackets."""
    pending = list(reversed(tokens))
    while pending:
        yield (token := pending.pop())
        pending += reversed(token.items)
