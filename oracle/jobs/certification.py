"""`certify`: from files, objects or a library to a certificate."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...reference.catalogue import require_digits, specs_called
from ...reference.errors import InputError
from ..base.choices import choose
from ..base.terminal import with_progress
from ..baseline import FilePath, open_baseline
from ..model.results import Release
from ..model.table import Skipped, Table
from ..readers import LAYOUTS, chosen, read_sources
from ..search.scalar.grouping import banks_in
from ..transforms.adapters import read_library
from ..verdicts.pipeline import result_of
from .certificate import Certificate


class Banks(NamedTuple):
    """What was read, before any of it is examined."""

    tables: Sequence[Table]
    library: Release | None
    skipped: tuple[Skipped, ...] = ()


def certify(
    *sources: Any,
    library: str | None = None,
    spec: str | None = None,
    digits: int | None = None,
    table: str | Sequence[str] | None = None,
    layout: str | None = None,
    sobolev: bool = False,
    strict: bool = False,
    baseline: FilePath | None = None,
    update_baseline: bool = False,
    progress: bool = False,
) -> Certificate:
    """Identify each bank, bound the error of its taps, and check what is claimed of it.

    A source is a path, "-" for standard input, a sequence or array of taps, several of those in a
    sequence or mapping, or a `pywt.Wavelet`. The filters of one bank must come in one source.

    `spec` claims a name for every bank. `digits` sets the tolerance 10^-digits. `table` picks banks by
    name. `layout` says whether the filters of a grid are its "rows" or "columns", or all of it is one
    "list". `sobolev` adds the Sobolev exponents. `strict` makes a warning fail the run. With a `baseline`,
    the certificate is true unless something is new, worse or missing; `update_baseline` records it.

    >>> result = certify([0.482963, 0.836516, 0.224144, -0.129410]).results[0]
    >>> result.verdict.value, result.match.spec
    ('certified', 'db2')
    """
    digits = None if digits is None else require_digits(digits)
    compared = open_baseline("certify", baseline, update_baseline)
    banks = read_banks(sources, library, spec, table, layout)
    pending = with_progress(banks.tables, "Certifying") if progress else banks.tables
    results = tuple(result_of(each, digits, sobolev, is_alone=len(banks.tables) == 1) for each in pending)
    certificate = Certificate(results, banks.library, digits, skipped=banks.skipped, strict=strict)
    return replace(certificate, baseline=compared(certificate))


def read_banks(
    sources: Sequence[Any],
    library: str | None,
    spec: str | None,
    table: str | Sequence[str] | None,
    layout: str | None,
) -> Banks:
    if not sources and library is None:
        raise InputError("nothing to certify: give a file, - for standard input, or --library pywt")
    claimed = None if spec is None else specs_called(spec)[0][0]
    if layout is not None:
        choose("layout", layout, dict.fromkeys(LAYOUTS))
    skipped: list[Skipped] = []
    tables = [bank for each in read_sources(sources, layout, claimed, skipped) for bank in banks_in(each)]
    origin = None
    if library is not None:
        found = read_library(library)
        tables, origin = [*tables, *found.tables], Release(found.name, found.version)
    if table is not None:
        tables, skipped = chosen(tables, skipped, [table] if isinstance(table, str) else table)
    if claimed is not None:
        tables = [replace(each, claims=replace(each.claims, name=spec)) for each in tables]
    return Banks(tables, origin, tuple(skipped))
