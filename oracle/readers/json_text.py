"""JSON whose numbers stay text, so that none is rounded, and know where they stand."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...reference.errors import InputError
from .literals import shown
from .metadata import CLAIM_KEYS
from .text import MAX_NESTING, Located, Text

_SCALAR = re.compile(r'"(?:[^"\\]|\\.)*+"|[^\s\[\]{},:"]+')
# Comments above an object. Above a bare list they may name it, which the reader of source code sees.
_HEADING = re.compile(r'(?:\s*+(?://|#)[^\n]*+\n)++(?=\s*+\{\s*+")')
# The reader of source code would take the lists of such a text, and miss what it says of them.
_NEEDS_JSON = re.compile(rf'"(?:format|dilation|{"|".join(CLAIM_KEYS[1:])})"\s*:')


class NotJsonError(InputError):
    """The text may be in some other format."""


def parse_json(text: Text, path: str) -> Any:
    """The value of a JSON text. NotJsonError means that another reader may try it."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        seen: dict[str, Any] = {}
        for key, value in pairs:
            if key in seen:
                raise InputError(f"{path}: the key {shown(key)} appears twice: remove or rename one")
            seen[key] = value
        return seen

    heading = _HEADING.match(text.clean)
    start = heading.end() if heading else 0
    body = text.clean[start:]
    if not re.match(r"\s*[\[{]", body):
        raise NotJsonError(f"{path} holds no JSON: give a table as an object")
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=without_repeats
    )
    try:
        return _located(decoder.decode(body), _SCALAR.finditer(text.clean, start), text, 0)
    except RecursionError:
        raise InputError(f"{path}: brackets are nested beyond the limit of {MAX_NESTING}") from None
    except json.JSONDecodeError as error:
        kind = InputError if _NEEDS_JSON.search(body) and not heading else NotJsonError
        raise kind(
            f"{path}:{error.lineno}: not valid JSON: {error.msg.lower()} at column {error.colno}"
        ) from None


def _located(value: Any, scalars: Iterator[re.Match[str]], text: Text, depth: int) -> Any:
    """Keys and plain values come in the order of the text."""
    if depth > MAX_NESTING:
        raise RecursionError
    if isinstance(value, list):
        return [_located(each, scalars, text, depth + 1) for each in value]
    if isinstance(value, dict):
        return {
            next(scalars) and key: _located(each, scalars, text, depth + 1) for key, each in value.items()
        }
    found = next(scalars)
    quotes = found[0].startswith('"')
    return (
        Located.at(value, text.spot(found.start() + quotes, found.end() - quotes))
        if isinstance(value, str)
        else value
    )
