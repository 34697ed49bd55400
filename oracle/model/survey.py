"""What a search of folders saw, beside its tables."""

from dataclasses import dataclass

from ..base.figures import counted
from .table import Source

BINARY = "a binary file"


@dataclass(frozen=True)
class Notice:
    """A comment or a setting that has no effect."""

    source: Source
    message: str


@dataclass(frozen=True)
class UnreadFile:
    """A file, folder or link that could not be looked into."""

    path: str
    reason: str


@dataclass(frozen=True)
class Survey:
    files: int  # that were looked into
    files_with_tables: int
    passed_over: int  # lists of numbers that show no sign of being wavelet filters
    excluded: int  # files and folders, by .gitignore or `exclude`. A folder counts once
    not_read: int
    unread: tuple[
        UnreadFile, ...
    ]  # those of `not_read`, but for all except the first few images and the like

    def account(self) -> str:
        """What was searched, and what was left out, in one clause."""
        parts = [f"{counted(self.files, 'file')} searched"]
        parts += [f"{counted(self.passed_over, 'list')} of other numbers passed over"] * bool(
            self.passed_over
        )
        parts += [f"{self.not_read} not read"] * bool(self.not_read)
        parts += [f"{counted(self.excluded, 'path')} excluded"] * bool(self.excluded)
        return ", ".join(parts)
