"""From a path to text, and on to the reader of its format."""

import codecs
import json
import re
import sys
from pathlib import PurePath
from typing import Any

from ...reference.errors import InputError
from ...reference.spec import Spec
from ..table import Table
from .arrays import read_array_text, read_arrays
from .brackets import has_brackets, read_brackets
from .grid import read_grid
from .labels import tables_from
from .numbers import shown, with_ascii_minus
from .objects import read_object
from .place import Place

MAX_BYTES = 16 * 2**20

_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)  # of Markdown
_INVISIBLE = {0xFEFF: None, 0x200B: None, 0x1A: None, 0xA0: " ", 0x2009: " ", 0x202F: " "}


def read_file(path: str, layout: str | None = None, spec: Spec | None = None) -> list[Table]:
    """The tables in a file, or for "-" on standard input. The content decides the format."""
    place, name = ("<stdin>", "stdin") if path == "-" else (path, PurePath(path).stem)
    text = _FENCE.sub("", _decoded(_content(path), place))
    if not text.strip():
        raise InputError(f"{place} is empty: give a list of taps, CSV or JSON")
    document = _json(text, place, required=path.lower().endswith(".json"))
    if document is not None:
        return read_object(document, name, place, layout, spec)
    text = with_ascii_minus(text)
    inside = Place(name, place, layout)
    nesting = spec.family.nesting(spec) if spec and not spec.family.is_classical else None
    is_bracketed = has_brackets(text)
    if nesting and not is_bracketed and (tables := read_array_text(text, inside, *nesting)):
        return tables
    lists = read_brackets(text, place) if is_bracketed else read_grid(text, place, layout)
    if not lists:
        raise InputError(f"{place} holds no numbers: give a list of taps, CSV or JSON")
    if nesting is None:
        return tables_from(lists, name, place)
    named: dict[str, list[str]] = {}
    for number, each in enumerate(lists):
        label = each.label or (name if len(lists) == 1 else f"{name}[{number}]")
        if label in named:
            raise InputError(f"{place}:{each.line}: the name {shown(label)} appears twice: rename one list")
        named[label] = [tap.text for tap in each.taps]
    return read_arrays(named if nesting[0] == 1 else list(named.values()), inside, *nesting)


def read_json(path: str) -> Any:
    place = "<stdin>" if path == "-" else path
    document = _json(_FENCE.sub("", _decoded(_content(path), place)), place, required=True)
    if document is None:
        raise InputError(f"{place} holds no JSON: give a table as an object")
    return document


def _content(path: str) -> bytes:
    try:
        if path == "-":
            content = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"cannot read {path[:200]}: {cause.lower()}: give the path of a table") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES // 2**20} MB: split it")
    return content


def _decoded(content: bytes, place: str) -> str:
    encodings = ["utf-8", "cp1252"]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-le" if content[0] else "utf-16-be"]
    for encoding in encodings:
        try:
            text = content.decode(encoding)
        except UnicodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r+\n?", "\n", text.translate(_INVISIBLE))
    raise InputError(f"{place} is not a text file: save the table as plain text, CSV or JSON")


def _json(text: str, place: str, required: bool) -> Any:
    """Numbers stay text, so that none is rounded. None if this is some other format."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        seen: dict[str, Any] = {}
        for key, value in pairs:
            if key in seen:
                raise InputError(f"{place}: the key {shown(key)} appears twice: remove or rename one")
            seen[key] = value
        return seen

    if not re.match(r"\s*[\[{]", text):
        return None
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=without_repeats
    )
    try:
        return decoder.decode(text)
    except RecursionError:
        raise InputError(f"{place} is nested too deeply to be a table: give plain lists of taps") from None
    except json.JSONDecodeError as error:
        # A Python list or dictionary is no JSON, but the reader of brackets knows it.
        if '"' in text and (required or re.match(r'[\s\[]*\{\s*"', text)):
            raise InputError(
                f"{place}:{error.lineno}: not valid JSON: {error.msg.lower()} at column {error.colno}"
            ) from None
    return None
