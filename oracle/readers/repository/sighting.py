"""A first look at a file that a walk has found: whether to read it, and what it shows beside its lists."""

import os
import re
import stat
import string
from functools import cache
from pathlib import PurePath
from typing import NamedTuple

from ....reference.errors import InputError
from ...model.survey import BINARY, UnreadFile
from ...model.table import Skipped, Source
from ..binary import is_binary, is_workbook, variables_in
from ..code.languages import SUFFIXES
from ..files import MAX_BYTES, LoadedFile
from ..location import Location
from ..text import Text
from .landmarks import places_of_known_taps
from .relevance import Context
from .screen import is_a_data_set, may_hold_a_table, signs_of_tables
from .variables import have_a_table, names_in
from .words import names_a_wavelet, speaks_of_wavelets

HEAD_BYTES = 4096
LEAST_SHARE_OF_DIGITS = 0.5  # among the characters of a text that is no prose
MAX_DATA_BYTES = 2**20  # of a binary file. A larger one is a data set
MAX_WORKBOOK_BYTES = 2**18
LEAST_SHARE_OF_SIGNS = 0.01  # of the characters of a file that is a table

_COMMENT = re.compile("(?:#|%|//).*")
_OUR_OWN_REPORT = re.compile(r'"format": "wavecert-(?!bank")|sarif-schema')
_ARRAYS = frozenset([".npy", ".npz", ".mat", ".h5", ".hdf5", ".xlsx"])
_DATA = frozenset([".txt", ".csv", ".tsv", ".dat", ".json", ".tex"])
# Prose, pictures and records of runs may quote a filter, and are none of a program's tables.
_DOCUMENTS = frozenset(
    [
        ".md",
        ".markdown",
        ".rst",
        ".adoc",
        ".org",
        ".rd",
        ".rmd",
        ".qmd",
        ".texi",
        ".html",
        ".htm",
        ".xhtml",
        ".xml",
        ".svg",
        ".ps",
        ".eps",
        ".pdf",
        ".fig",
        ".rtf",
        ".bib",
        ".log",
        ".out",
        ".diff",
        ".patch",
        ".orig",
        ".rej",
        ".bak",
        ".lock",
        ".map",
        ".sarif",
        ".css",
    ]
)


class Sighting(NamedTuple):
    file: LoadedFile
    context: Context


def is_code(path: str) -> bool:
    suffix = os.path.splitext(path)[1].lower()
    return suffix in SUFFIXES or suffix == ".ipynb"


def is_data(path: str) -> bool:
    return os.path.splitext(path)[1].lower() in _ARRAYS | _DATA


def sighted(path: str, is_claimed: bool) -> Sighting | UnreadFile | Skipped | None:
    """None for a file that shows no sign of a table. One that `is_claimed` to hold one needs no sign.

    A file that cannot be read is damaged, and fails the run, if it is source code or claimed.
    """
    suffix = os.path.splitext(path)[1].lower()
    if (suffix in _DOCUMENTS or path.endswith("~")) and not is_claimed:
        return None
    try:
        content = _content(path, suffix in _ARRAYS, is_claimed)
    except (OSError, InputError) as error:
        reason = (
            str(error) if isinstance(error, InputError) else f"it cannot be opened: {error.strerror}".lower()
        )
        if is_claimed or is_code(path):
            return Skipped(PurePath(path).name, Source(path), reason, True)
        return UnreadFile(path, reason)
    if isinstance(content, UnreadFile):
        return content
    file = LoadedFile(path, content)
    try:
        context = _of_arrays(file, is_claimed) if is_binary(content) else _of_text(file, is_claimed)
    except InputError as error:
        reason = str(error).removeprefix(f"{path}: ") if is_binary(content) else _why_no_text(path)
        return (
            Skipped(PurePath(path).name, Source(path), reason, True)
            if is_claimed
            else UnreadFile(path, reason)
        )
    return None if context is None else Sighting(file, context)


def _content(path: str, may_be_arrays: bool, is_claimed: bool) -> bytes | UnreadFile:
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):  # a pipe would never end
        return UnreadFile(path, "it is no regular file")
    with open(path, "rb") as file:
        head = file.read(HEAD_BYTES)
        if is_binary(head) and (may_be_arrays or is_claimed):
            most = MAX_WORKBOOK_BYTES if path.lower().endswith(".xlsx") else MAX_DATA_BYTES
            if status.st_size > most and not is_claimed:
                return UnreadFile(path, "it is too large for a table of arrays: name it to have it read")
        elif is_binary(head) or not _is_text(head):
            return UnreadFile(path, _why_no_text(path))
        if status.st_size > MAX_BYTES:
            raise InputError(
                f"it is larger than the limit of {MAX_BYTES // 2**20} MB: split it, or exclude it"
            )
        return head + file.read(MAX_BYTES)


def _why_no_text(path: str) -> str:
    return "it is not a text file" if is_code(path) else BINARY


def _is_text(head: bytes) -> bool:
    try:
        return b"\0" not in head or bool(Text.decoded(head, ""))
    except InputError:
        return False


def _of_arrays(file: LoadedFile, is_claimed: bool) -> Context | None:
    place, name = Location(PurePath(file.path).stem, file.path, None), PurePath(file.path).name
    if is_workbook(file.content, place):
        return Context(names_a_wavelet(name))
    variables = variables_in(file.content, place)
    speaks = any(map(names_a_wavelet, (name, *names_in(variables))))
    return Context(speaks) if is_claimed or have_a_table(variables, speaks) else None


def _of_text(file: LoadedFile, is_claimed: bool) -> Context | None:
    text = Text.decoded(file.content, file.path)
    content = text.original.replace("\N{MINUS SIGN}", "-")  # to clean all of it takes longer than the screen
    if _OUR_OWN_REPORT.search(content, 0, HEAD_BYTES):
        return None
    is_said = is_claimed or "wavecert:" in content
    has_words = names_a_wavelet(os.path.basename(file.path)) or speaks_of_wavelets(content)
    if not is_code(file.path):
        return _of_data(file.path, text, content, is_said, has_words)
    if is_said or may_hold_a_table(content, has_words):
        return Context(has_words, text, cache(lambda: list(signs_of_tables(text.clean))), is_code=True)
    return None


def _of_data(path: str, text: Text, content: str, is_said: bool, has_words: bool) -> Context | None:
    """A table has little in it but numbers. Prose, a plot or the record of a run may quote taps, too."""
    is_json, is_large = path.lower().endswith(".json"), is_a_data_set(content)

    @cache
    def is_a_table() -> bool:
        if not is_data(path) or path.lower().endswith((".json", ".csv", ".tsv")):
            return is_data(path)
        written = "".join(_COMMENT.sub("", content).split())
        return sum(map(written.count, string.digits)) >= LEAST_SHARE_OF_DIGITS * len(written)

    speaks = has_words and is_a_table()
    if not (
        is_said or (any(places_of_known_taps(content)) if is_large else may_hold_a_table(content, speaks))
    ):
        return None
    signs = list(places_of_known_taps(text.clean) if is_large else signs_of_tables(text.clean))
    is_sparse = not is_json and sum(map(len, signs)) < LEAST_SHARE_OF_SIGNS * len(content)
    if is_sparse and is_large and not is_said:
        return None
    return Context(
        speaks, text, lambda: signs, is_prose=not is_a_table() or (is_sparse and (is_large or not speaks))
    )
