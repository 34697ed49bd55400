"""Takes LaTeX's dress off a text. Every character that remains of a number keeps its offset."""

import re
from collections.abc import Callable

from ..latex_columns import BRACES

BREAK = "¶"  # between a formula and prose
SPACE = "¦"  # a wide one, which may part two equations
MATRIX = "§"  # follows the square bracket that stands for the start of a matrix
DUAL = "~"  # before a letter with an accent

_IS_LATEX = re.compile(
    r"\\(?:[\\\[(]|[dt]?frac|sqrt|begin|left|(?:wide)?(?:tilde|hat)|bar|over|q?quad|omega|xi|cdot|times|math"
    r"|text|[pb]?matrix|approx|alpha)|<math|\$\$|(?<!\w)\$[^$\n]{1,200}\$|(?<!\w)\$[^$\n=]{1,80}="
)
_LATEX_COMMENT = re.compile(r"(?:(?<!\\)%|^[ \t]*#).*", re.MULTILINE)
_PLAIN_COMMENT = re.compile(r"(?<!\S)(?:#|%|//).*")
_MATRIX = re.compile(
    rf"(\\begin\{{(?:[pbB]?(?:small)?matrix(?:\*\}}(?:\[\w\])?|\}})|array\}}(?:\[\w\])?\s*{BRACES}))"
    r"((?:[^\\=]|\\(?!begin|end|approx)[^=])*+)(\\end\{[A-Za-z*]+\})"
)
_PLAIN_MATRIX = re.compile(rf"(\\[pb]?matrix\s*\{{)((?:[^{{}}=]|{BRACES})*+)(\}})")
_ROW_END = re.compile(r"\\\\\*?(?:\[[-.0-9 ]+[a-z]{2}\])?|\\(?:cr|tabularnewline)\b")
_IGNORED = re.compile(
    rf"\\(?:[hv]?phantom|label|tag\*?|noalign|cline|rule|vspace\*?)(?:{BRACES})+|\\eqno\s*\(?[0-9.]+\)?"
    r"|\\(?:begin|end)\{(?:split|aligned|gathered|multlined)\}|\\(?:left|right)\.|\\[,;!: ]|~|\{\}"
    r"|\\(?:(?:display|text|script)style|nonumber|notag|hline|(?:top|mid|bottom)rule|allowbreak|small)(?![a-z])"
)
_SIZED = re.compile(r"(?:\\(?:left|right|[Bb]igg?[lr]?)\s*\\?|(?<!\\)\\(?=[{}]))([(\[{)\]}])")
_FONT = r"\\(?:math[a-z]+|bm|boldsymbol|text[a-z]*|num|mbox|operatorname)"
_IN_A_FONT = re.compile(
    rf"{_FONT}\s*\{{(?P<a>[-\w.\\]+)\}}|\{{\\(?:bf|rm|it|cal|sf)\s+(?P<b>[\w\\]+)\}}|{_FONT} (?P<c>\w)"
)
_ACCENT = r"\\(?:(?:wide)?(?:tilde|hat)|bar|overline|check)"
_LETTER = r"(?:\\[a-z]+|[A-Za-z])"
_ACCENTED = re.compile(
    rf"\{{{_ACCENT}\s*(?:\{{(?P<a>{_LETTER})\}}|(?P<b>{_LETTER}))\}}(?=[_^(])"
    rf"|{_ACCENT}\s*(?:\{{\s*(?P<c>{_LETTER}(?:_\w|_\{{[^{{}}]*\}})?)\}}|(?P<d>{_LETTER}))"
)
_WIDE = re.compile(rf"\\q?quad(?![a-z])|\\hspace\*?{BRACES}")
_BOUNDARY = re.compile(
    rf"\\begin\{{(?:tabular|array|alignat|longtable)\*?\}}(?:\[\w\])?\s*{BRACES}|\\(?:begin|end)\{{[A-Za-z*]+\}}"
    rf"|\\(?:(?:short)?intertext|text[a-z]*|mbox|caption)\s*{BRACES}|(?<!\\)\\[\[\]()]|\$|</?math[^<>]{{0,40}}>"
)
_EQUATION_NUMBER = re.compile(
    rf"(?<=[^\s*/+^=(√t-])[ \t{SPACE}]+\([1-9][0-9]{{0,2}}(?:\.[0-9]{{1,2}}){{0,2}}[a-z]?\)"
    rf"(?=[ \t]*(?:$|{BREAK}|\\\\))",
    re.MULTILINE,
)


def is_latex(content: str) -> bool:
    """Source code has formulas in its comments, which do not count."""
    return bool(_IS_LATEX.search(content) and _IS_LATEX.search(_PLAIN_COMMENT.sub("", content)))


def blanked(content: str) -> str:
    """Spaces, but for the line ends."""
    return re.sub(r"[^\n]", " ", content)


def without_comments(content: str) -> str:
    comment = _LATEX_COMMENT if is_latex(content) else _PLAIN_COMMENT
    return comment.sub(_marked(""), content)


def undressed(content: str) -> str:
    r"""The text with the marks above in the place of LaTeX's commands, and without comments.

    >>> undressed(r"$\tilde{H}_0 = \left(1 \right)$")
    '¶       ~H_0 = (     1       )¶'
    """
    plain = without_comments(content)
    if is_latex(content):
        plain = _ROW_END.sub(_marked("\\\\"), plain)
        plain = re.sub(rf"(\\\\)|{_IGNORED.pattern}", lambda found: found[1] or blanked(found[0]), plain)
        plain = _PLAIN_MATRIX.sub(_in_brackets, _MATRIX.sub(_in_brackets, plain))
        plain = _SIZED.sub(_bracket, plain)
        plain = _ACCENTED.sub(_at_its_end(DUAL), _IN_A_FONT.sub(_out_of_its_font, plain))
        plain = _BOUNDARY.sub(_marked(BREAK), _WIDE.sub(_marked(SPACE), plain))
    return _EQUATION_NUMBER.sub(_marked(""), plain)


def _marked(mark: str) -> Callable[[re.Match[str]], str]:
    return lambda found: mark + blanked(found[0][len(mark) :])


def _at_its_end(mark: str) -> Callable[[re.Match[str]], str]:
    """A letter moves up to its subscript."""
    return lambda found: (mark + found[found.lastgroup or 0]).rjust(len(found[0]))


def _out_of_its_font(found: re.Match[str]) -> str:
    start, end = found.span(found.lastgroup or 0)
    if not re.search("[0-9]", content := found.string[start:end]):
        is_a_script = found.string.endswith(("_", "^"), 0, found.start())
        return f"{{{content.rjust(len(found[0]) - 2)}}}" if is_a_script else content.rjust(len(found[0]))
    return content.rjust(end - found.start()).ljust(len(found[0]))


def _in_brackets(found: re.Match[str]) -> str:
    return f"[{MATRIX}{blanked(found[1][2:])}{found[2]}{blanked(found[3][1:])}]"


def _bracket(found: re.Match[str]) -> str:
    """It takes the outer end of its command, so that a span in brackets holds the commands too."""
    size = len(found[0])
    return "(".ljust(size) if found[1] in "([{" else ")".rjust(size)
