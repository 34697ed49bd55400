"""What R printed, among the code that printed it: from the console, from knitr or from reprex."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ..model.table import Table
from .banks import tables_from
from .bystanders import may_be_a_filter
from .cells import GridRow
from .grid import lists_in, read_grid
from .labels import Labelled
from .lines import rows_of
from .location import Location
from .text import Text

_PREFIX = re.compile(r"^[ \t]*(?:#>|##)(?= |$)", re.MULTILINE)
_PROMPT = re.compile(r"> |>$")
_NUMBER = r"-?[0-9][-+.0-9e]*"
_MARKED = rf" *(?:\[1,?\](?: +{_NUMBER})+|\[,1\](?: +\[,[0-9]+\])*) *$"
# People also write ## before comments, so it takes R's marks or the first row of a data frame.
_KNITTED = re.compile(
    rf"^[ \t]*(?:(?:#>|##) (?:{_MARKED}| *[01]:? +(?:\S+ +)*?-?[0-9]\.[0-9]{{3}}[^,\n]*$)"
    rf"|#> .*\.[0-9]{{3}}|## +[^\W\d][\w. ]*\n[ \t]*##(?: +{_NUMBER}){{2,}} *$)",
    re.MULTILINE,
)
_CONSOLE = re.compile(f"^{_MARKED}", re.MULTILINE)
_VARIABLE = re.compile(r"(?:print\()?([^\W\d][\w.$@]*)(?:, *digits *= *[0-9]+)?\)?")


class Transcript(NamedTuple):
    """Two texts as long as the whole, each with blanks in place of the other."""

    output: Text
    code: Text


def transcript_in(text: Text) -> Transcript | None:
    """None if the text holds no numbers that R printed."""
    lines = text.clean.split("\n")
    if _KNITTED.search(text.clean):
        are_code = [not _PREFIX.match(line) for line in lines]
        lines = _PREFIX.sub(lambda found: " " * len(found[0]), text.clean).split("\n")
    elif _CONSOLE.search(text.clean):
        are_code = []
        for index, line in enumerate(lines):
            is_prompted = bool(_PROMPT.match(line)) or (line.startswith("+ ") and are_code[-1:] == [True])
            are_code.append(is_prompted or bool(re.search(r"<-|=|\w\(", line)))
            lines[index] = " " + line[1:] if is_prompted else line
    else:
        return None
    output, code = (
        Text(
            "\n".join(
                x if is_code == kept else " " * len(x) for x, is_code in zip(lines, are_code, strict=True)
            )
        )
        for kept in (False, True)
    )
    return Transcript(output, code)


def read_output(transcript: Transcript, place: Location) -> list[Table]:
    """The tables in the output. Beside them it may hold sums, lengths and signals."""
    rows = rows_of(transcript.output, place.path)
    if place.nesting:
        return read_grid([rows], place)
    lists = [each for command, own in _answers(rows, transcript.code) for each in _lists(command, own, place)]
    if len(lists) > 1 or re.search(r"\.[0-9]{3}", transcript.code.clean):
        lists = [each for each in lists if may_be_a_filter(each, place)]
    return tables_from(lists, place)


def _answers(rows: list[GridRow], code: Text) -> Iterator[tuple[str, list[GridRow]]]:
    """The rows in groups, each with the line of code above it."""
    latest = [(0, "")]  # by line
    for number, line in enumerate(code.clean.split("\n"), 1):
        command = line.partition("#")[0].strip()
        latest.append((number, command) if command else latest[-1])
    for (_, command), own in groupby(rows, key=lambda row: latest[row.source.line or 0]):
        yield command, list(own)


def _lists(command: str, rows: list[GridRow], place: Location) -> list[Labelled]:
    """A variable labels the list that it prints. A call only names it, since qmf(lo) is no lowpass."""
    lists = lists_in([rows], place)
    if len(lists) != 1 or lists[0].label or not command:
        return lists
    variable = _VARIABLE.fullmatch(command)
    label = variable[1].replace("$", ".") if variable else command[:60]
    return [replace(lists[0], label=label, is_hint=not variable)]
