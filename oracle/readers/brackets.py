"""Lists in brackets, as Python, numpy and MATLAB print them, each with or without a `name =` before it."""

import re

from ...reference.errors import InputError
from ..table import Source
from .cells import Row, without_comments
from .labels import Labelled
from .numbers import is_number, shown

_WRAPPER = re.compile(r"\b(?:np|numpy)\.float(?:32|64)\(([^()\n]*)\)")
_NOISE = re.compile(
    r"\b(?:(?:np|numpy)\.)?array(?=\()|\b(?:single|double)(?=\(\[)|\bdtype=[\w.]+|\.\.\.(?=[ \t]*\n)"
)
_TOKEN = re.compile(r"""[\[\](){};=:]|[^\s\[\](){};=:,'"]+""")
_OPENING = re.compile(r"""(?:^|[=:])[ \t]*(?:[\[({]\s*)+['"]?(?:[+-]?\.?[0-9]|\]|nan|inf)""", re.M | re.I)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}


def _plain(text: str) -> str:
    return _NOISE.sub("", _WRAPPER.sub(r"\1", without_comments(text)))


def has_brackets(text: str) -> bool:
    plain = _plain(text)
    return bool(_OPENING.search(plain) or re.match(r"\s*[\[{]", plain))


def read_brackets(text: str, path: str) -> list[Labelled]:
    lists: list[Labelled] = []
    expected: list[str] = []  # the closing brackets
    label: str | None = None
    cells: list[tuple[Row, str]] = []
    semicolons = 0
    for number, line in enumerate(_plain(text).split("\n"), 1):
        row, tokens = Row(Source(path, number), [], False), _TOKEN.findall(line)
        if not expected and not lists and not re.search(r"[\[{=]|[0-9]\.[0-9]{3}|\([+-]?[0-9]+,", line):
            continue  # a title
        for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
            if token in _CLOSERS and not cells:
                expected.append(_CLOSERS[token])
            elif token in expected[-1:]:
                expected.pop()
                if cells:
                    taps = [place.number(cell) for place, cell in cells]
                    lists.append(Labelled(label, taps, cells[0][0].source.line))
                    label, cells, semicolons = None, [], 0
            elif expected and is_number(token):
                cells.append((row, token))
            elif following in ("=", ":") and not cells and re.fullmatch(r"[^\W\d][\w.-]*", token):
                label = token
            elif token == ";" and cells:
                # MATLAB ends a row so. A column of taps is a list; a matrix is not.
                semicolons += 1
                if semicolons < len(cells):
                    raise _not_plain(row, token)
            elif token not in ("=", ":", ";") or cells:
                raise _not_plain(row, token)
    if expected:
        raise InputError(f"{path}: the text ends before the closing {expected[-1]}: it may be cut short")
    return lists


def _not_plain(row: Row, token: str) -> InputError:
    return InputError(
        f"{row.source}: {shown(token)} is not part of a plain list of numbers: "
        "source code and expressions are not read, so give just the numbers, or CSV or JSON"
    )
