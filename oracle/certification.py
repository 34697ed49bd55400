"""`certify`: from files, objects or a library to a certificate."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..reference.catalogue import parse_spec, require_digits
from ..reference.errors import InputError
from .adapters import read_library
from .choices import choose
from .examine.search import banks_in, examine
from .readers import LAYOUTS, read_file, read_object
from .readers.numbers import shown
from .reports import document, text
from .results import Result, Verdict
from .table import Table
from .terminal import with_progress

_REPORTS: dict[str, Callable[[Sequence[Result], str | None], str]] = {
    "text": text.as_text,
    "json": document.as_json,
}
REPORT_FORMATS = tuple(_REPORTS)


@dataclass(frozen=True, repr=False)
class Certificate:
    """One result for each bank. It is true only if all are certified and no claim is false."""

    results: tuple[Result, ...]
    library: str | None = None  # with its version

    @property
    def passed(self) -> bool:
        return all(result.passed for result in self.results)

    @property
    def verdict(self) -> Verdict:
        """The worst among the results."""
        return max((result.verdict for result in self.results), key=list(Verdict).index)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Certificate {self.render().splitlines()[0]}>"

    def to_dict(self) -> dict[str, Any]:
        """The `wavecert-certificate` document."""
        return document.as_document(self.results, self.library)

    def render(self, format: str = "text") -> str:
        """The report as "text" or "json", ending in a newline."""
        return choose("format", format, _REPORTS)(self.results, self.library)


def certify(
    *sources: Any,
    library: str | None = None,
    spec: str | None = None,
    digits: int | None = None,
    table: str | Sequence[str] | None = None,
    layout: str | None = None,
    sobolev: bool = False,
    progress: bool = False,
) -> Certificate:
    """Identify each bank, bound the error of its taps, and check what is claimed of it.

    A source is a path, "-" for standard input, a sequence or array of taps, several of those in a
    sequence or mapping, or a `pywt.Wavelet`. `spec` claims a name for every bank. `digits` sets the
    tolerance 10^-digits. `table` picks banks by name. `layout` says whether the filters of a grid are its
    "rows" or "columns", or all of it is one "list". `sobolev` adds the Sobolev exponents.

    >>> result = certify([0.482963, 0.836516, 0.224144, -0.129410]).results[0]
    >>> result.verdict.value, result.match.spec
    ('certified', 'db2')
    """
    if not sources and library is None:
        raise InputError("nothing to certify: give a file, - for standard input, or --library pywt")
    claimed = None if spec is None else str(parse_spec(spec))
    digits = None if digits is None else require_digits(digits)
    if layout is not None:
        choose("layout", layout, dict.fromkeys(LAYOUTS))
    tables = [bank for source in sources for each in _read(source, layout) for bank in banks_in(each)]
    origin = None
    if library is not None:
        found = read_library(library)
        tables, origin = [*tables, *found.tables], None if sources else f"{found.name} {found.version}"
    if table is not None:
        tables = _chosen(tables, [table] if isinstance(table, str) else table)
    if claimed is not None:
        tables = [replace(each, claims=replace(each.claims, name=claimed)) for each in tables]
    pending = with_progress(tables, "Certifying") if progress else tables
    return Certificate(tuple(examine(each, digits, sobolev) for each in pending), origin)


def _read(source: Any, layout: str | None) -> list[Table]:
    if isinstance(source, (str, os.PathLike)):
        return read_file(os.fsdecode(source), layout)
    if isinstance(source, (list, tuple)) and source and all(isinstance(each, os.PathLike) for each in source):
        return [table for path in source for table in _read(path, layout)]
    return read_object(source, layout=layout)


def _chosen(tables: Sequence[Table], names: Sequence[str]) -> list[Table]:
    known = list(dict.fromkeys(each.name for each in tables))
    for name in names or [""]:
        if name not in known:
            some = ", ".join(map(shown, known[:8])) + f" and {len(known) - 8} more" * (len(known) > 8)
            raise InputError(f"no table is called {shown(name)}: there is {some}")
    return [each for each in tables if each.name in names]
