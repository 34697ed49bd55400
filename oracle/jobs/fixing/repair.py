"""Edits a text step by step, and reads it again after each, until its banks are certified."""

import os
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flint import fmpq

from ....reference.catalogue import require_digits
from ....reference.errors import InputError
from ...model.results import Result, Verdict
from ...model.table import Filter, Source, Table
from ...readers.binary import binary_reader
from ...readers.files import Loaded, load
from ...readers.text import Text
from ...search.scalar.target import rational_root
from ..certificate import Certificate
from ..certification import Banks, read_banks, result_of
from .patching import Patch, patches_for
from .printing import printed
from .steps import CannotRepairError, next_step

MAX_STEPS = 8


@dataclass(frozen=True)
class Change:
    """`found` is empty where a tap was inserted, and `written` where one was removed."""

    filter: str
    index: int | None  # None for a declared length
    source: Source
    found: str
    written: str


@dataclass(frozen=True)
class Unrepaired:
    name: str
    source: Source
    reason: str


@dataclass(frozen=True, repr=False)
class Repair:
    """It is true if `text` passes, as `certificate` shows. What cannot be repaired is left as it was."""

    text: str
    changes: tuple[Change, ...]
    unrepaired: tuple[Unrepaired, ...]
    certificate: Certificate
    encoding: str = "utf-8"

    def __bool__(self) -> bool:
        return self.certificate.passed and not self.unrepaired

    def __str__(self) -> str:
        return self.text

    def __bytes__(self) -> bytes:
        return self.text.encode(self.encoding)

    def __repr__(self) -> str:
        return f"<Repair: {len(self.changes)} changed, {len(self.unrepaired)} not repaired>"


def fix(
    source: Any,
    *,
    spec: str | None = None,
    digits: int | None = None,
    table: str | Sequence[str] | None = None,
    layout: str | None = None,
) -> Repair:
    """Correct the taps in one source, in its own layout, order, scale and precision. No file is written.

    The arguments are those of `certify`. Of a text, only the wrong numbers change. Any other source is
    given back as JSON.

    >>> print(fix([0.482963, 0.836516, 0.242144, -0.129410]), end="")
    [0.482963, 0.836516, 0.224144, -0.12941]
    """
    digits = None if digits is None else require_digits(digits)
    source = load(os.fsdecode(source)) if isinstance(source, (str, os.PathLike)) else source
    unread: list[Unrepaired] = []
    if not isinstance(source, Loaded) or binary_reader(source.content):
        banks = read_banks([source], None, spec, table, layout)
        unread = [Unrepaired(each.name, each.source, each.reason) for each in banks.skipped if each.damaged]
        source, table, layout = (
            Loaded(banks.tables[0].source.path, printed(banks.tables).encode()),
            None,
            None,
        )
    path = source.path

    def read(text: Text) -> Banks:
        return read_banks([Loaded(path, text.original.encode(text.encoding))], None, spec, table, layout)

    repair = _Repairer(read, digits).repaired(Text.decoded(source.content, path))
    return replace(repair, unrepaired=(*repair.unrepaired, *unread))


def corrected_taps(result: Result, digits: int | None) -> dict[str, list[str]] | None:
    """The taps that `fix` gives each filter of a bank, without any common factor. None if it cannot."""
    if result.table is None:
        return None
    try:
        repair = fix(Loaded(result.name, printed([result.table]).encode()), digits=digits)
    except InputError:
        return None
    results = repair.certificate.results
    if len(results) != 1 or results[0].verdict is not Verdict.CERTIFIED or results[0].table is None:
        return None
    pairs = zip(result.table.filters, results[0].table.filters, strict=False)
    return {old.name: _without_factor(new, old.factor_square) for old, new in pairs}


def _without_factor(found: Filter, factor_square: fmpq) -> list[str]:
    """A table of closed forms may be read back with a rational part of its factor in the taps."""
    ratio = rational_root(found.factor_square / factor_square)
    if ratio is None or ratio == 1:
        return [tap.text for tap in found.taps]
    return [str(tap.value * ratio) for tap in found.taps]


@dataclass
class _Repairer:
    """Lists are known by their rank in the text, which no edit changes. Their names and banks may."""

    read: Callable[[Text], Banks]
    digits: int | None
    certified: dict[Hashable, Result] = field(default_factory=dict)
    given_up: dict[int, str] = field(default_factory=dict)  # the reason, by rank

    def repaired(self, original: Text) -> Repair:
        while True:
            text, changes = original, dict[tuple[int, int], Change]()
            banks = self.read(text)
            for _ in range(MAX_STEPS):
                if not (patches := self._step(banks.tables, text)):
                    break
                patches = _without_overlaps(patches)
                _record(changes, patches, banks.tables[0].source.path)
                text = text.edited((each.start, each.end, each.replacement) for _, each in patches)
                banks = self.read(text)
            results = [self._examined(each) for each in banks.tables]
            changed = {rank for rank, _ in changes}
            failed = {
                rank: self.given_up.get(rank, f"the best repair is still {result.verdict}: {result.reason}")
                for result, ranks in zip(results, _ranks(banks.tables), strict=True)
                for rank in ranks
                if result.verdict is not Verdict.CERTIFIED
            }
            if not changed & failed.keys():
                return self._summary(text, banks, results, changes.values())
            self.given_up |= failed  # and start again, leaving those as they are

    def _examined(self, table: Table) -> Result:
        key = table.name, table.source, table.filters, table.claims
        if key in self.certified:
            return self.certified[key]
        result = result_of(table, self.digits)
        if result.verdict is Verdict.CERTIFIED:
            self.certified[key] = result
        return result

    def _step(self, tables: Sequence[Table], text: Text) -> list[tuple[int, Patch]]:
        patches = []
        for table, ranks in zip(tables, _ranks(tables), strict=True):
            if self.given_up.keys() & ranks or (result := self._examined(table)).verdict is Verdict.CERTIFIED:
                continue
            try:
                edits = next_step(table, result, self.digits, self._examined)
                own = [each for each in patches_for(edits, text) if each.written != each.found]
                if not own:
                    raise CannotRepairError(result.reason)
            except CannotRepairError as error:
                self.given_up |= dict.fromkeys(ranks, str(error))
                continue
            rank_of = {id(each): rank for each, rank in zip(table.filters, ranks, strict=True)}
            patches += [(rank_of[id(each.filter)], each) for each in own]
        return patches

    def _summary(
        self, text: Text, banks: Banks, results: Sequence[Result], changes: Collection[Change]
    ) -> Repair:
        unrepaired = [
            Unrepaired(each.name, each.source, each.reason) for each in banks.skipped if each.damaged
        ]
        for result, ranks in zip(results, _ranks(banks.tables), strict=True):
            if result.verdict is not Verdict.CERTIFIED:
                reason = next((self.given_up[rank] for rank in ranks if rank in self.given_up), result.reason)
                unrepaired.append(Unrepaired(result.name, result.source, reason))
            unrepaired += [Unrepaired(result.name, result.source, each.message) for each in result.findings]
        certificate = Certificate(tuple(results), None, self.digits, skipped=banks.skipped)
        ordered = sorted(
            (each for each in changes if each.found != each.written), key=lambda each: each.source.line or 0
        )
        return Repair(text.original, tuple(ordered), tuple(unrepaired), certificate, text.encoding)


def _ranks(tables: Sequence[Table]) -> list[list[int]]:
    starts = [
        [min((tap.spot.start for tap in each.taps if tap.spot), default=0) for each in table.filters]
        for table in tables
    ]
    order = {start: rank for rank, start in enumerate(sorted({start for each in starts for start in each}))}
    return [[order[start] for start in each] for each in starts]


def _record(changes: dict[tuple[int, int], Change], patches: Sequence[tuple[int, Patch]], path: str) -> None:
    """A tap that changes twice is one change."""
    for rank, patch in patches:
        is_in_place = patch.found and patch.written
        key = rank, patch.index if is_in_place and patch.index is not None else -1 - len(changes)
        source = Source(path, patch.line)
        first = changes.get(key) or Change(patch.filter.name, patch.index, source, patch.found, "")
        changes[key] = replace(first, written=patch.written)


def _without_overlaps(patches: Sequence[tuple[int, Patch]]) -> list[tuple[int, Patch]]:
    """Several taps may be written in one place, as in the half of a symmetric filter."""
    kept: list[tuple[int, Patch]] = []
    for rank, patch in sorted(patches, key=lambda each: (each[1].start, each[1].end)):
        if not kept or patch.start >= kept[-1][1].end:
            kept.append((rank, patch))
    return kept
