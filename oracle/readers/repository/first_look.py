"""A first look at a file that a walk has found: whether to parse it, and what it shows beside its lists."""

import os
import re
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from ....reference.errors import InputError
from ...model.survey import UnreadFile
from ...model.table import Skipped
from ..binary import is_binary, is_workbook, variables_in
from ..files import LoadedFile
from ..location import Location
from ..text import Text
from .comments import may_have_comments
from .landmarks import places_of_known_taps
from .opening import content_of, why_no_text
from .relevance import QUOTED_TAPS, Context
from .screen import may_hold_a_table, signs_of_tables
from .suffixes import CODE, DOCUMENT, GRID, NUMBERS_OR_PROSE, OTHER, kind_of_file
from .variables import have_a_table, names_in
from .words import names_a_wavelet, speaks_of_wavelets

MOST_DIGITS = 20_000  # A text with more that is no code is a data set. Only known taps are sought in it
LEAST_SHARE_OF_DIGITS = 0.5  # among the characters of a text that is no prose
LEAST_SHARE_OF_SIGNS = 0.01  # of the characters of a table. A plot or the record of a run has less

_COMMENT = re.compile("(?:#|%|//).*")
_OUR_OWN_REPORT = re.compile(r'\W*(?:format": "wavecert-(?!bank")|schema": "[^"]*sarif)')


class PromisingFile(NamedTuple):
    file: LoadedFile
    context: Context


def first_look(path: str, is_claimed: bool) -> PromisingFile | UnreadFile | Skipped | None:
    """The file if it is worth parsing, why it cannot be read, or None if it shows no sign of a table.

    One that `is_claimed` to hold a table needs no sign. If that or source code cannot be read, it is damaged.
    """
    kind = kind_of_file(path)
    if kind == DOCUMENT and not is_claimed:
        return None
    try:
        content = content_of(path, is_claimed)
        if isinstance(content, UnreadFile):
            return content
        file = LoadedFile(path, content)
        context = _of_arrays(file, is_claimed) if is_binary(content) else _of_text(file, kind, is_claimed)
    except InputError as error:
        reason = str(error).removeprefix(f"{path}: ")
        is_damage = is_claimed or kind == CODE
        return Skipped.whole(path, reason) if is_damage else UnreadFile(path, reason)
    return PromisingFile(file, context) if isinstance(context, Context) else context


def _of_arrays(file: LoadedFile, is_claimed: bool) -> Context | None:
    place, name = Location(PurePath(file.path).stem, file.path, None), PurePath(file.path).name
    if is_workbook(file.content, place):
        return Context(names_a_wavelet(name))
    variables = variables_in(file.content, place)
    speaks = any(map(names_a_wavelet, (name, *names_in(variables))))
    return Context(speaks) if is_claimed or have_a_table(variables, speaks) else None


def _of_text(file: LoadedFile, kind: str, is_claimed: bool) -> Context | UnreadFile | None:
    try:
        text = Text.decoded(file.content, file.path)
    except InputError:
        return UnreadFile(file.path, why_no_text(file.path))
    # To clean all source code would take longer than the screen.
    content = text.original.replace("\N{MINUS SIGN}", "-") if kind in (CODE, OTHER) else text.clean
    is_said = is_claimed or may_have_comments(content)
    has_words = names_a_wavelet(os.path.basename(file.path)) or speaks_of_wavelets(content)
    if kind == CODE:
        signs = cache(lambda: list(signs_of_tables(text.clean)))
        return (
            Context(has_words, text, signs, is_code=True)
            if is_said or may_hold_a_table(content, has_words)
            else None
        )
    if kind == GRID and _OUR_OWN_REPORT.match(content):
        return None
    speaks = has_words and _has_only_numbers(content, kind)
    is_a_data_set = not speaks and _digits_in(content) > MOST_DIGITS
    if not (
        is_said
        or (any(places_of_known_taps(content)) if is_a_data_set else may_hold_a_table(content, speaks))
    ):
        return None
    found = list(places_of_known_taps(text.clean) if is_a_data_set else signs_of_tables(text.clean))
    is_sparse = sum(map(len, found)) < LEAST_SHARE_OF_SIGNS * len(content)
    if kind == NUMBERS_OR_PROSE and is_sparse and not is_said and _digits_in(content) > MOST_DIGITS:
        return UnreadFile(file.path, QUOTED_TAPS) if found else None
    is_prose = kind == NUMBERS_OR_PROSE and not speaks and (is_sparse or not _has_only_numbers(content, kind))
    return Context(speaks, text, lambda: found, is_in_another_language=kind == OTHER, is_prose=is_prose)


def _has_only_numbers(content: str, kind: str) -> bool:
    """Whether it is a table of data, perhaps with labels and comments."""
    if kind != NUMBERS_OR_PROSE:
        return kind == GRID
    written = "".join(_COMMENT.sub("", content).split())
    return _digits_in(written) >= LEAST_SHARE_OF_DIGITS * len(written)


def _digits_in(content: str) -> int:
    return len(content) - len(content.encode("ascii", "replace").translate(None, b"0123456789"))
