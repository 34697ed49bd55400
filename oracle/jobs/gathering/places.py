"""The paths of a call: the options of their configuration, and the files that a search finds there."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ....reference.errors import InputError
from ...base.picking import Names, picked
from ...model.survey import Notice
from ...model.table import Source
from ...readers.repository.configuration import NO_CONFIGURATION, Configuration, Configurations, patterns_in
from ...readers.repository.walking import Walk
from ...readers.sources import each_source

if TYPE_CHECKING:
    from .found_files import Found

Config = str | os.PathLike[str] | bool


class Places:
    def __init__(
        self,
        sources: Sequence[Any],
        config: Config = True,
        discover: bool = False,
        exclude: Names = None,
    ) -> None:
        self.sources = list(each_source(sources))
        self.configurations = Configurations(config)
        paths = [each for each in self.sources if isinstance(each, str)]
        folders = [os.path.abspath(x if os.path.isdir(x) else os.path.dirname(x)) for x in paths]
        # Paths on different drives have nothing in common.
        folders = [each for each in folders if Path(each).anchor == Path(folders[0]).anchor]
        self._top = self._configuration_of_the_run(folders)
        self.options: Mapping[str, Any] = self._top.options
        self.discovers = discover
        self.folders = [each for each in paths if each != "-" and os.path.isdir(each)]
        self.is_survey = any(map(self.is_searched, paths))
        self._named = {os.path.abspath(each) for each in paths}
        self._seen: set[str] = set()
        patterns = patterns_in(os.getcwd(), picked("exclude", exclude or None))
        self._walk = Walk(self.configurations, patterns, [*map(os.path.realpath, self.folders)], self._named)

    def _configuration_of_the_run(self, folders: Sequence[str]) -> Configuration:
        """That of the current folder if all lie under it, so that a hook's does not depend on its files."""
        if not folders:
            return NO_CONFIGURATION
        common = os.path.commonpath(folders)
        here = (
            self.configurations.nearest(os.curdir)
            if Path(common).is_relative_to(Path.cwd())
            else NO_CONFIGURATION
        )
        return self.configurations.nearest(common) if here is NO_CONFIGURATION else here

    @property
    def excluded(self) -> int:
        """How many files and folders have been left out so far."""
        return self._walk.excluded

    def is_searched(self, source: Any) -> bool:
        """Whether it is a folder, or a file that is treated as if it had been found in one."""
        return isinstance(source, str) and source != "-" and (self.discovers or source in self.folders)

    def found_in(self, path: str) -> "Iterator[Found]":
        """The files under a folder, or the one file. A path that comes twice counts once."""
        if not os.path.lexists(path):
            raise InputError(f"cannot read {path[:200]}: no such file or directory")
        if os.path.realpath(path) not in self._seen:
            self._seen.add(os.path.realpath(path))
            yield from (
                self._walk.under(path) if path in self.folders else filter(None, [self._walk.named(path)])
            )

    def covers(self, path: str) -> bool:
        """Whether this file is one of the paths, or lies under one."""
        whole = Path(os.path.abspath(path))
        return any(str(each) in self._named for each in (whole, *whole.parents))

    def idle_settings(self, matched_rules: set[tuple[str, int]]) -> Iterator[Notice]:
        """Those that matched nothing. Only a walk of all that a configuration governs can tell."""
        for path, configuration in self._walk.met.items():
            for line in configuration.exclude.lines:
                if self._walk.is_idle(configuration.exclude, line):
                    yield Notice(Source(path), f"the pattern {line!r} of exclude matches nothing")
            for key in configuration.options if path != self._top.path else ():
                yield Notice(Source(path), f"{key} counts only in a run that starts in its folder")
            for rule in configuration.rules:
                if (path, rule.number) not in matched_rules:
                    yield Notice(Source(path), f"{rule} matches no table")
        for line in self._walk.exclude.lines if self.folders else ():
            if self._walk.is_idle(self._walk.exclude, line):
                yield Notice(Source("--exclude"), f"the pattern {line!r} matches nothing")
