"""Jupyter notebooks: the code cells, one after the other, in the language of the kernel."""

import json
import re
from collections.abc import Mapping
from typing import Any

from ...text import Located, Text
from ..source import Source
from . import by_extension, language_called
from .language import Language

_CHARACTER = re.compile(r"\\u[0-9a-fA-F]{4}|\\.|.", re.DOTALL)
_TIMER = re.compile(r"^%time(?:it)?(?= )", re.MULTILINE)  # the statement after it is run
_KERNELS = {
    "julia": ".jl",
    "r": ".r",
    "matlab": ".m",
    "octave": ".m",
    "c++": ".cpp",
    "rust": ".rs",
    "javascript": ".js",
}


def code_of(notebook: Mapping[Any, Any], text: Text) -> tuple[Source, Language]:
    """Each character of the code knows its place in the JSON text, so that `fix` can change it there."""
    characters, offsets = [], []
    for cell in notebook["cells"]:
        is_code = isinstance(cell, Mapping) and cell.get("cell_type") == "code"
        lines = cell.get("source") if is_code else []
        end = 0
        for line in lines if isinstance(lines, list) else [lines]:
            if isinstance(line, Located):
                end = line.spot.end
                for found in _CHARACTER.finditer(text.clean, line.spot.start, end):
                    character = json.loads(f'"{found[0]}"') if len(found[0]) > 1 else found[0]
                    is_unfit = character in "\r\0" or "\ud800" <= character <= "\udfff"
                    characters.append(" " if is_unfit else character)
                    offsets.append(found.start())
        characters.append("\n")
        offsets.append(end)
    content = _TIMER.sub(lambda found: "0;".ljust(len(found[0])), "".join(characters))
    language = by_extension(_KERNELS.get(_kernel(notebook), ""), content) or language_called("python.PYTHON")
    return Source(content, text, [*offsets, len(text.clean)]), language


def _kernel(notebook: Mapping[Any, Any]) -> str:
    value: Any = notebook
    for key in ("metadata", "kernelspec", "language"):
        value = value.get(key) if isinstance(value, Mapping) else None
    return str(value).lower().rstrip("0123456789")
