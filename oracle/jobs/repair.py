"""`fix`: from a source to its corrected text."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...reference.catalogue import require_digits
from ..readers.binary import binary_reader
from ..readers.files import LoadedFile, load
from .certificate import Certificate
from .certification import read_banks
from .fixing.printing import printed
from .fixing.repairer import Contents, TapChange, Unrepaired, repaired


@dataclass(frozen=True, repr=False)
class Repair:
    """It is true if `text` passes, as `certificate` shows. What cannot be repaired is left as it was."""

    text: str
    changes: tuple[TapChange, ...]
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
    if not isinstance(source, LoadedFile) or binary_reader(source.content):
        banks = read_banks([source], None, spec, table, layout)
        unread = [Unrepaired(each.name, each.source, each.reason) for each in banks.skipped if each.damaged]
        source, table, layout = (
            LoadedFile(banks.tables[0].source.path, printed(banks.tables).encode()),
            None,
            None,
        )

    def read(file: LoadedFile) -> Contents:
        banks = read_banks([file], None, spec, table, layout)
        return Contents(banks.tables, banks.skipped)

    done = repaired(source, read, digits)
    certificate = Certificate(done.results, None, digits, skipped=done.skipped)
    unrepaired = (*done.unrepaired, *unread)
    return Repair(done.text.original, done.changes, unrepaired, certificate, done.text.encoding)
