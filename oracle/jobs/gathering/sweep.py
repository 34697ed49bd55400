"""One pass over all sources of a call, which keeps nothing of a file without a table."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from typing import Any

from ....reference.catalogue import usual_spec
from ....reference.errors import InputError
from ...base.terminal import with_progress
from ...base.workers import in_parallel
from ...model.survey import BINARY, Survey, UnreadFile
from ...model.table import Skipped
from ...readers import read_object
from ...readers.files import LoadedFile
from ...readers.sources import loaded, name_of_argument
from ...search.scalar.grouping import banks_in
from .contents import Contents, Flags, OpenedFile, contents_of, with_settings
from .places import Places

FILES_A_BATCH = 32
MOST_BINARY_FILES = 20  # that are named. Memory must not grow with the pictures of a repository


@dataclass
class Sweep:
    places: Places
    flags: Flags
    jobs: int = 1
    progress: bool = False
    work: Callable[[OpenedFile], Contents] = contents_of  # on each file, perhaps in another process
    keeps_all: bool = False  # the lists that are passed over in files without a table
    _files: int = 0
    _files_with_tables: int = 0
    _passed_over: int = 0
    _not_read: int = 0
    _binary: int = 0
    _unread: list[UnreadFile] = field(default_factory=list)

    def contents(self) -> Iterator[Contents]:
        """Those of each source, and of each file that a search finds with a table or a comment in it."""
        sources = self.places.sources
        for kind, alike in groupby(enumerate(sources), lambda numbered: self._kind(numbered[1])):
            if kind == "searched":
                yield from self._of_a_search([path for _, path in alike])
            elif kind == "file":
                files = (self.opened(each) for _, each in alike)
                for contents in in_parallel(self.work, files, self.jobs, _crashed):
                    self._count(contents)
                    yield contents
            else:
                yield from (self._of_an_object(each, name_of_argument(i, len(sources))) for i, each in alike)

    def opened(self, source: str | LoadedFile) -> OpenedFile:
        """A file that is named, with the configuration that governs it."""
        file = loaded(source)
        return OpenedFile(file, self.places.configurations.of_file(file.path), self.flags)

    @property
    def survey(self) -> Survey:
        """What has been seen so far."""
        counts = self._files, self._files_with_tables, self._passed_over, self.places.excluded, self._not_read
        return Survey(*counts, tuple(self._unread))

    def _kind(self, source: Any) -> str:
        if self.places.is_searched(source):
            return "searched"
        return "file" if isinstance(source, (str, LoadedFile)) else "object"

    def _of_a_search(self, paths: Iterable[str]) -> Iterator[Contents]:
        from .found_files import broken, found_contents

        files = (found for path in paths for found in self.places.found_in(path))
        work = partial(found_contents, self.work, self.flags)
        done = in_parallel(work, files, self.jobs, broken, FILES_A_BATCH)
        for contents in with_progress(done, "Searching") if self.progress else done:
            self._count(contents)
            if contents and (contents.has_tables or (self.keeps_all and contents.skipped)):
                yield contents
            elif contents and (contents.notices or contents.rules):
                yield Contents(notices=contents.notices, rules=contents.rules)

    def _of_an_object(self, value: Any, name: str) -> Contents:
        spec, digits, layout, _ = self.flags
        skipped: list[Skipped] = []
        claimed = None if spec is None else usual_spec(spec)
        tables = read_object(value, name, layout=layout, spec=claimed, skipped=skipped)
        return Contents([with_settings(bank, spec, digits) for x in tables for bank in banks_in(x)], skipped)

    def _count(self, contents: Contents | None) -> None:
        if contents and contents.unread:
            is_binary = contents.unread[0].reason == BINARY
            self._not_read, self._binary = self._not_read + 1, self._binary + is_binary
            self._unread += [] if is_binary and self._binary > MOST_BINARY_FILES else contents.unread[:1]
        else:
            self._files += 1
        if contents:
            self._files_with_tables += contents.has_tables
            self._passed_over += sum(not each.damaged for each in contents.skipped)


def _crashed(opened: OpenedFile) -> Contents:
    raise InputError(f"{opened.file.path}: the process that read it has ended: it may have run out of memory")
