"""What is known of a tap that stands in source code, beside its value as written."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from flint import fmpq

from ...reference.algebra.rounding import BinaryFormat


class Spot(NamedTuple):
    """Where a tap is written in a text. The tap is about `scale` times what stands there."""

    line: int
    start: int
    end: int
    scale: fmpq = fmpq(1)
    # In characters, from 1. The second is just past the part of the tap that is on its first line.
    column: int = 1
    end_column: int = 1
    # If it is a later term of a sum, and so starts with its sign: what must follow it, and is missing.
    suffix: str | None = None
    is_indexed: bool = False  # a power of z or an index gives it its place, so no tap can be added or removed
    is_computed: bool = False  # what stands there only goes into the tap, as a factor of a product does


class Length(NamedTuple):
    """The declared length of an array. `spot` has the number that gives it, if it gives nothing else."""

    size: int
    spot: Spot | None = None
    number: int = 0  # as written: the last index may stand for the length


class LineLimit(NamedTuple):
    """The last column that a compiler reads, and what continues a line."""

    columns: int
    continuation: str


class Literals(Protocol):
    """Writes taps as the language and the type of their list want them."""

    def alike(self, text: str) -> str: ...
    def widened(self, text: str) -> str | None: ...


@dataclass(frozen=True, eq=False)
class Declaration:
    """What the taps of one list share."""

    storage: BinaryFormat | None  # the format whose tolerance they are held to
    length: Length | None
    remarks: tuple[str, ...]  # for the report
    why_no_repair: Callable[[], str | None]
    literals: Literals | None  # None in another process than the one that read it
    may_be_half: bool = False  # of a symmetric filter: it is stored as it is written
    line_limit: LineLimit | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """It passes to another process without its program, and so can be judged there, but not repaired."""
        return Declaration, (self.storage, self.length, self.remarks, _is_elsewhere, None, self.may_be_half)


@dataclass(frozen=True, eq=False)
class InProgram:
    declaration: Declaration
    drift: fmpq  # what the program gets, over the value as written
    narrowest: BinaryFormat | None  # of the formats that have rounded it
    value_of: Callable[[str], fmpq | None]  # another formula in its place, as written
    is_applied: bool = False  # a formula uses it by itself, and may give it its sign

    def __reduce__(self) -> tuple[Any, ...]:
        return InProgram, (self.declaration, self.drift, self.narrowest, _no_value, self.is_applied)


def _is_elsewhere() -> str:
    return "its program is in another process"


def _no_value(formula: str) -> None:
    return None
