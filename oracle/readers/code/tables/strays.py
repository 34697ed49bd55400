"""An account of the long decimals that are in no list, so that a table cannot vanish unseen."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .....reference.errors import InputError
from ...literals import shown
from ...location import Location
from ...syntax.tokens import looks_rounded
from ..running.ledger import Ledger
from ..running.lists import NUMERAL_IN_TEXT
from ..source import Program, Source, Unread
from .candidates import Candidate, numerals_of
from .evidence import is_a_filter

_BETWEEN = re.compile(r"[\s,;+|:&$\\-]*(?:\\[nt][\s-]*)*")
_COMMA_DECIMALS = re.compile(r"[(\[{][\s-]*[0-9],[0-9]{4,99}[^,]{0,9}[; ] *-?[0-9],[0-9]{4}")


@dataclass
class Strays:
    """Gathers them over all readings of a file. A numeral is known by its end."""

    is_code: bool
    source: Source | None = None
    starts: dict[int, int] = field(default_factory=dict)
    covered: set[int] = field(default_factory=set)
    spans: set[tuple[int, int]] = field(default_factory=set)
    unread: Sequence[Unread] = ()

    def add(self, program: Program, ledger: Ledger, candidates: Sequence[Candidate]) -> None:
        self.source, self.unread = program.source, program.unread
        self.starts |= {each.end: each.start for each in program.numerals}
        for string in ledger.strings:
            found = NUMERAL_IN_TEXT.finditer(program.source.content, string.start, string.end)
            self.starts |= {each.end(): each.start() for each in found}
        for each in candidates:
            self.covered |= each.decimals
            is_plain = each.array.is_flat and len(each.decimals) == len(each.leaves) == max(
                (len(x.original.items) for x in each.array.sources if x.original), default=0
            )
            self.spans.update(
                () if is_plain else ((x.start, x.end) for x in each.array.sources if x.original)
            )

    def report(self, place: Location) -> None:
        """A row of them that may be taps is damage. All others are listed as one."""
        if (source := self.source) is None:
            return
        for each in self.unread:
            name, line = (
                source.content[each.start :].lstrip().partition("\n")[0][:20],
                source.line_at(each.start),
            )
            place.refuse(name, line, InputError(each.reason)) if each.is_damage else place.pass_over(
                name, line, each.reason
            )
        if not self.is_code and (commas := _COMMA_DECIMALS.search(source.content)):
            cause = InputError("it has decimal commas beside other numbers: write decimal points")
            place.refuse(commas[0][:20], source.line_at(commas.start()), cause)
        loose = []
        for run in self._runs(source.content):
            texts = {
                end: re.sub(
                    r"(?s).*?(-?)\s*$",
                    r"\1",
                    source.content[max(self.starts[end] - 2, 0) : self.starts[end]],
                    count=1,
                )
                + source.content[self.starts[end] : end]
                for end in run
            }
            rounded = [end for end in run if looks_rounded(texts[end].lstrip("+-"))]
            if len(rounded) > 1 + self.is_code and (
                not self.is_code or is_a_filter(list(numerals_of(texts).values()))
            ):
                first = texts[run[0]].lstrip("-")
                cause = InputError(f"{len(run)} numbers from {shown(first)} on are in no readable list")
                place.refuse(first[:20], source.line_at(self.starts[run[0]]), cause)
            else:
                loose += rounded
        if loose:
            start = self.starts[loose[0]]
            subject = f"it and {len(loose) - 1} more decimals are" if len(loose) > 1 else "it is"
            place.pass_over(
                source.content[start : loose[0]][:20], source.line_at(start), f"{subject} in no list"
            )

    def _runs(self, content: str) -> Iterator[list[int]]:
        """The ends of numerals that have nothing but separators between them."""
        spans, reach, run = sorted(self.spans, reverse=True), 0, list[int]()
        for end in sorted(self.starts.keys() - self.covered):
            while spans and spans[-1][0] < end:
                reach = max(reach, spans.pop()[1])
            if end <= reach:
                continue
            if run and not _BETWEEN.fullmatch(content, run[-1], self.starts[end]):
                yield from [run] if "." in content[self.starts[run[0]] : run[-1]] else []
                run = []
            run.append(end)
        yield from [run] if run else []
