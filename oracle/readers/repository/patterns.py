"""Patterns of paths, as .gitignore writes them."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

# pathspec lets a pattern for a folder match all below it, where git asks of each folder and file by itself.
# So one more name, which no file can have, ends each pattern and each path.
_END = "/\0"


@dataclass(frozen=True)
class Patterns:
    """They hold for what lies under `folder`. All paths here are absolute."""

    folder: str
    lines: tuple[str, ...]

    def deciding_line(self, path: str, is_folder: bool) -> str | None:
        """The last pattern that matches this very file or folder."""
        prefix = os.path.join(self.folder, "")
        if not self.lines or not path.startswith(prefix):
            return None
        lines, spec = self._specs[is_folder]
        index = spec.check_file(path[len(prefix) :] + _END).index
        return None if index is None else lines[index]

    def match(self, path: str, is_folder: bool = False) -> bool:
        """Whether they take it in, or a folder above it."""
        above = (is_excluded([self], str(each), True) for each in Path(path).parents)
        return is_excluded([self], path, is_folder) or any(above)

    @cached_property
    def _specs(self) -> "list[tuple[list[str], GitIgnoreSpec]]":
        """Those for files and those for folders, each with its lines."""
        from pathspec import GitIgnoreSpec

        sound = []
        for line in self.lines:
            with suppress(ValueError):  # for git too, a malformed pattern matches nothing
                sound += [line] * len(GitIgnoreSpec.from_lines([_with_an_end(line)]))
        both = [each for each in sound if not each.rstrip().endswith("/")], sound
        return [(lines, GitIgnoreSpec.from_lines(map(_with_an_end, lines))) for lines in both]


def is_excluded(outer_to_inner: Sequence[Patterns], path: str, is_folder: bool) -> bool:
    """The innermost patterns that speak of the path decide."""
    lines = (each.deciding_line(path, is_folder) for each in reversed(outer_to_inner))
    line = next(filter(None, lines), None)
    return line is not None and not line.startswith("!")


def _with_an_end(line: str) -> str:
    body = re.sub(r"(?<!\\) +$", "", line.removeprefix("!")).removesuffix("/")
    if not body:
        raise ValueError(line)
    whole = body if "/" in body else f"**/{body}"
    return "!" * line.startswith("!") + whole + "/*" * whole.endswith("/**") + _END
