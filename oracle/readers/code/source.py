"""The code of a file, and the program that a language parses from it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model.table import Spot
from ..literals import shown
from ..syntax.nodes import Node, Statement
from ..syntax.tokens import Token
from ..text import Text

MAX_QUOTED = 30_000


@dataclass(frozen=True, eq=False)
class Source:
    """Code, and the way from its offsets to those of the file. They differ in a notebook."""

    content: str
    text: Text
    offsets: Sequence[int] | None = None  # of each character of the code, and of its end
    # Where the numbers start that formulas apply to data one by one, each with a sign of its own.
    applied: set[int] = field(default_factory=set)

    @classmethod
    def of(cls, text: Text) -> "Source":
        return cls(text.clean, text)

    def spot(self, start: int, end: int) -> Spot:
        if self.offsets:
            start, end = self.offsets[start], self.offsets[end - 1] + 1 if end > start else self.offsets[end]
        return self.text.spot(start, end)

    def line_at(self, offset: int) -> int:
        return self.spot(offset, offset).line

    def written(self, node: Node) -> str:
        """The text of an expression, on one line."""
        return " ".join(self.content[node.start : min(node.end, node.start + MAX_QUOTED)].split())

    def quoted(self, node: Node) -> str:
        return shown(" ".join(self.content[node.start : min(node.end, node.start + 200)].split()))


class Unread(NamedTuple):
    """Code with numbers that no reading takes."""

    start: int
    reason: str
    is_damage: bool


@dataclass(frozen=True)
class Program:
    """One reading of the code. With conditional compilation there are several."""

    source: Source
    statements: Sequence[Statement]
    numerals: Sequence[Token]  # grows as the bodies of functions are parsed
    expression: Callable[[str], tuple[Source, Node]]  # parses another text as if it stood in this program
    macros: Sequence[Statement] = ()  # their numbers, as assignments
    macro_names: frozenset[str] = field(default_factory=frozenset)  # of those that may hold taps
    # The operations so far: on other lists, and on tables.
    work: list[int] = field(default_factory=lambda: [0, 0])
    unread: Sequence[Unread] = ()
