"""Patterns of paths, as .gitignore writes them."""

import os
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec


@dataclass(frozen=True)
class Patterns:
    """They hold for what lies under `folder`. All paths here are absolute."""

    folder: str
    lines: tuple[str, ...]

    @cached_property
    def _spec(self) -> "GitIgnoreSpec":
        from pathspec import GitIgnoreSpec

        sound = []
        for line in self.lines:
            with suppress(ValueError):  # for git too, a malformed pattern matches nothing
                sound += [line] * len(GitIgnoreSpec.from_lines([line]))
        return GitIgnoreSpec.from_lines(sound)

    def deciding_line(self, path: str, is_folder: bool = False) -> str | None:
        """The pattern that has the last word on this path."""
        prefix = os.path.join(self.folder, "")
        if not self.lines or not path.startswith(prefix):
            return None
        index = self._spec.check_file(path[len(prefix) :] + "/" * is_folder).index
        return None if index is None else str(getattr(self._spec.patterns[index], "pattern", ""))

    def match(self, path: str) -> bool:
        """Whether they take in this file, or a folder above it."""
        return is_excluded([self], path, False)


def is_excluded(outer_to_inner: Sequence[Patterns], path: str, is_folder: bool) -> bool:
    """The innermost patterns that speak of the path decide."""
    lines: Iterable[str | None] = (each.deciding_line(path, is_folder) for each in reversed(outer_to_inner))
    line = next(filter(None, lines), None)
    return line is not None and not line.startswith("!")
