"""Comments such as `# wavecert: ignore`, and the lists that they stand at."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ....reference.errors import InputError
from ...model.survey import Notice
from ...model.table import Skipped, Source
from ..text import Text
from .settings import KEYS, Settings, unknown_key

FARTHEST = 3  # lines from a comment to its table, across a header or the type of a declaration
LONGEST_LEAD = 400  # characters before a comment that are looked at

_COMMENT = re.compile(r"(?:[#%!;*]|//|--|^[cC] )[ \t]*wavecert:([^\n]*)", re.MULTILINE)
_END = re.compile(r"""\*/|\*\)|-->|=#|\\n|["']|\s(?:[#%(]|//|--?\s)""")  # a reason may follow
_WORD = re.compile(r"[\s,;]*(\w[\w-]*)(?:\s*=\s*((?:(?!,\s*(?:ignore\b|as\s*=|digits\s*=))\S)*))?")
_ONLY_A_MARK = re.compile(r"[\s\"#%!;*/(<=-]*")
_OPENS_A_STRING = re.compile(r"""(?:[=(,]\s*|^\s*)[a-z]{0,2}'[#%!;*/ -]*$""")
_IS_A_STATEMENT = re.compile(r"[=;(]|<-|^\s*$")


@dataclass(frozen=True)
class Comment:
    settings: Settings
    line: int
    is_alone: bool  # on its line
    reach: int  # the last line on which its table may start

    def line_among(self, first_lines: Collection[int]) -> int | None:
        """The line of the list that it speaks of."""
        return next((x for x in range(self.line + self.is_alone, self.reach + 1) if x in first_lines), None)


def comments_in(text: Text, path: str) -> Iterator[Comment | Notice | Skipped]:
    """Each comment; a notice for other words; and as damaged, one whose claim is not understood."""
    if "wavecert:" not in text.clean:
        return
    content, lines = text.clean, text.clean.split("\n")
    for found in _COMMENT.finditer(content):
        spot = text.spot(found.start(), found.start())
        lead = content[found.start() - min(spot.column - 1, LONGEST_LEAD) : found.start()]
        # All code of a notebook stands in strings.
        if not path.endswith(".ipynb") and (lead.count('"') % 2 or _OPENS_A_STRING.search(lead)):
            continue
        source, words = Source(path, spot.line), _END.split(found[1], 1)[0]
        try:
            settings = _settings(words, source)
        except InputError as error:
            message = f"the comment is not understood: {error}"
            yield Skipped("wavecert:", source, message, True) if "=" in words else Notice(source, message)
            continue
        is_alone, reach = bool(_ONLY_A_MARK.fullmatch(lead)), spot.line + 1
        while is_alone and reach < min(spot.line + FARTHEST, len(lines)) and _is_crossed(lines[reach - 1]):
            reach += 1
        yield Comment(settings, spot.line, is_alone, reach)


def _is_crossed(line: str) -> bool:
    return bool(_COMMENT.search(line)) or not _IS_A_STATEMENT.search(line)


def _settings(words: str, source: Source) -> Settings:
    """Words without = that follow a setting are its reason."""
    given: dict[str, str] = {}
    position = 0
    while found := _WORD.match(words, position):
        key, value, position = found[1], (found[2] or "").rstrip(",;"), found.end()
        if given and found[2] is None and key not in KEYS:
            break
        if key not in KEYS:
            raise unknown_key(key, KEYS)
        if given and found[2] is None and key != "ignore":
            break
        if key in given:
            raise InputError(f"{key} stands twice")
        if (key == "ignore") == bool(value):
            raise InputError("write ignore, as=db4 or digits=10")
        given[key] = value
    if not given:
        raise InputError("write ignore, as=db4 or digits=10")
    digits = given.get("digits")
    if digits is not None and not re.fullmatch("[0-9]{1,9}", digits):
        raise InputError(f"digits must be a whole number, not {digits[:40]!r}")
    return Settings(
        source, "ignore" in given or None, given.get("as"), None if digits is None else int(digits)
    )
