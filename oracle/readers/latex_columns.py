"""The columns of a LaTeX table that hold the parts of one number, as r@{.}l does."""

import re
from collections.abc import Iterator, Mapping

BRACES = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\})*+\}"  # nested up to four deep
MAX_COLUMNS = 1000

_ITEM = re.compile(rf"(?P<kind>[^\s|{{}}])\s*(?:\[[^\]]*\])?(?P<arguments>(?:\s*{BRACES})*)")
_NEW_TYPE = re.compile(rf"\\newcolumntype\s*\{{?(\S)\}}?(?:\[[0-9]\])?\s*({BRACES})")
_SPACING = re.compile(rf"\\(?:hspace\*?|extracolsep){BRACES}|\\(?:mathrm|text)|\\[,;! ]|[\s${{}}]")
_JOINTS = {".": ".", ",": ".", "": "", "e": "e", "E": "e", "\\times": "\\times", "\\cdot": "\\times"}


def column_types(document: str) -> dict[str, str]:
    """Those that the document defines."""
    return {found[1]: found[2][1:-1] for found in _NEW_TYPE.finditer(document)}


def joints_of(preamble: str, types: Mapping[str, str]) -> dict[int, str]:
    """What the table prints before a column in place of a space, if that may continue a number.

    >>> joints_of("c *{2}{r@{.}l}", {})
    {2: '.', 4: '.'}
    """
    joints, column = {}, 0
    for kind, argument in _items(preamble, types, 3):
        if kind == "@" and (joint := _JOINTS.get(_SPACING.sub("", argument))) is not None and column:
            joints[column] = joint
        column += kind not in "@!<>"
        if column > MAX_COLUMNS:
            break
    return joints


def _items(preamble: str, types: Mapping[str, str], depth: int) -> Iterator[tuple[str, str]]:
    for item in _ITEM.finditer(preamble):
        kind, arguments = item["kind"], [each[1:-1] for each in re.findall(BRACES, item["arguments"])]
        if depth and kind == "*" and len(arguments) == 2 and re.fullmatch("[0-9]{1,3}", arguments[0].strip()):
            for _ in range(int(arguments[0])):
                yield from _items(arguments[1], types, depth - 1)
        elif depth and kind in types:
            yield from _items(types[kind], types, depth - 1)
        else:
            yield kind, arguments[0] if arguments else ""
