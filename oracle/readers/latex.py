"""LaTeX's tables and aligned equations, as rows of cells."""

import re
from collections.abc import Iterator

from ..model.table import Source
from .cells import GridRow, factor_in, trimmed
from .location import Location
from .numbers import is_numeral
from .text import Located, Text

_ENVIRONMENT = r"(?:tabular[x*]?|longtable|array|align(?:ed|at)?\*?|eqnarray\*?|gather\*?|[pbv]?matrix)"
_BRACES = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_BEGIN = re.compile(rf"\\begin\{{{_ENVIRONMENT}\}}(?:\[\w*\])?(?:[ \t]*{_BRACES})*")
_END = re.compile(rf"\\end\{{{_ENVIRONMENT}\}}")
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,20}\])?|\\(?:tabularnewline|cr)\b")
_COMMENT = re.compile(r"(?<!\\)%.*")
# Rules, padding, and the commands that dress a cell. Each is blanked, so that all else keeps its place.
_DRESS = re.compile(
    rf"(?P<row_end>\\\\)|\\(?:[hv]?phantom|cline|cmidrule(?:\(\w*\))?|label|caption|hspace\*?|rule)(?:{_BRACES})+"
    rf"|\\multi(?:row|column)\s*{_BRACES}\s*(?:{_BRACES}|\*)"
    r"|\\(?:hline|(?:top|mid|bottom)rule|end(?:first)?head|nonumber|notag|q?quad|displaystyle|left|right"
    r"|text\w*|math\w*|num|mbox|emph|bf|tt|it|rm|tiny|small)(?![a-z])|\\[,;!: ()]|[$~]"
)


def latex_grids(text: Text, place: Location) -> list[list[GridRow]]:
    """The cells of each table in a LaTeX text, as plain rows."""
    plain = _COMMENT.sub(_blank, text.clean)
    starts = list(_BEGIN.finditer(plain))
    spans = []
    for start, following in zip(starts, [*starts[1:], None], strict=False):
        limit = following.start() if following else len(plain)
        end = _END.search(plain, start.end(), limit)
        if not (end or following):
            raise place.error(
                "the table is never ended: the text may be cut short", text.line_at(start.start())
            )
        spans.append((start.end(), end.start() if end else limit))
    plain = _DRESS.sub(lambda found: found["row_end"] or _blank(found), plain)
    return [trimmed(list(_rows(plain, *span, text, place.path))) for span in spans or [(0, len(plain))]]


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _pieces(separator: re.Pattern[str], plain: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    for found in separator.finditer(plain, start, end):
        yield start, found.start()
        start = found.end()
    yield start, end


def _rows(plain: str, start: int, end: int, text: Text, path: str) -> Iterator[GridRow]:
    for row in _pieces(_ROW_END, plain, start, end):
        # An equation has its sign between the name and the number, and may have several in a row.
        has_equations = re.search(r"[_(\[]\{?-?[0-9]+[})\]]?[\s&]*=", plain[row[0] : row[1]])
        separator = re.compile(r"[\s&]*=[\s&]*|,?\s*&+|,\s" if has_equations else "&")
        cells = [_cell(plain, *piece, text) for piece in _pieces(separator, plain, *row)]
        if filled := [cell for cell in cells if cell]:
            source = Source(path, filled[0].spot.line)
            factor = factor_in(" ".join(filled), source)
            yield GridRow(source, list(filled if has_equations else cells), False, factor=factor)


def _cell(plain: str, start: int, end: int, text: Text) -> Located:
    while True:
        content = plain[start:end]
        start, end = (
            start + len(content) - len(content.lstrip()),
            end - len(content) + len(content.rstrip(" \t\n,")),
        )
        content = plain[start:end]
        if len(content) > 1000 or not re.fullmatch(_BRACES, content):
            break
        start, end = start + 1, end - 1
    # Digits come in groups, a comma in braces is a decimal one, and -- is a dash.
    tight = re.sub(r"\s+|^\{(?=[-+]\})|(?<=^\{[-+])\}", "", content).replace("{,}", ".").replace("--", "-")
    tight = re.sub(r"\\(?:times|cdot)(?=10\^)", "\N{MULTIPLICATION SIGN}", tight).replace("\\pm", "±")
    tight = re.sub(r"^([+-]?[0-9]),(?=[0-9]{3})", r"\1.", tight)
    if not is_numeral(tight.lstrip("±")):
        tight = " ".join(re.sub(r"[\\{}]", "", content).split())
    return Located.at(tight, text.spot(start, max(start, end)))
