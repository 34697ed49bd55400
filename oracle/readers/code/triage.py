"""Which lists of a source file are tables, and an account of all the numbers that are in none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....reference.errors import InputError
from ..expressions import NotArithmeticError, is_root
from ..labels import names_a_filter, role_of
from ..layouts import arranged
from ..likeness import are_filters, why_no_filter
from ..literals import shown, signed
from ..location import Location
from ..matrices import shape_of
from ..text import Text
from ..tokens import Token, walk
from .declarations import taps_in
from .lists import ParsedList
from .scan import FoundList

_COMMA_DECIMALS = re.compile(r".[\s-]*[0-9],[0-9]{4,99}[^,]{0,9}[; ] *-?[0-9],[0-9]{4}")


@dataclass(frozen=True)
class Triage:
    text: Text
    place: Location
    is_code: bool

    def usable(self, found: Sequence[FoundList]) -> Iterator[FoundList]:
        """The tables, sound or damaged. All else is listed, but for nameless integers in code."""
        parts = {part for each in found for part in each.parsed.parts}
        has_decimals = any(each.decimals for each in found)
        for each in found:
            name, start, error = each.label or self.place.name, each.tokens[0].start, each.parsed.error
            is_meant = names_a_filter(name) and not each.is_hint
            if each.label is None:
                is_meant = bool(each.decimals) or not has_decimals
            if not each.decimals and _COMMA_DECIMALS.match(self.text.clean, start):
                error = InputError("it has decimal commas beside other numbers: write decimal points")
            if each.excuse and not self.place.spec:
                self.place.pass_over(name, self.text.line_at(start), each.excuse)
                continue
            if error and (is_meant or _is_damaged(each, error) or (len(found) == 1 and not self.is_code)):
                yield replace(each, parsed=ParsedList([], error))
                continue
            if error:
                reason: str | None = "it is no plain list of numbers"
            elif name in parts and not each.parsed.parts:
                reason = "it is judged as a part of a longer list"
            elif self.place.nesting and not each.is_hint and name.rstrip("]")[-1:].isdecimal():
                reason = None  # a numbered row of a matrix, such as P2, may have a single tap
            else:
                has_role = role_of(name) is not None and are_filters([taps_in(each.parsed.value)])
                reason = _why_skipped(each.parsed.value, is_meant or has_role or self.place.spec is not None)
            if reason is None:
                yield each
            elif each.decimals or not each.is_hint:
                self.place.pass_over(name, self.text.line_at(start), reason)

    def account_for_the_rest(self, tokens: Sequence[Token], covered: set[Token]) -> None:
        groups = [each for each in walk(tokens) if each.items and each.decimals and each not in covered]
        strays = []
        for items in (tokens, *(each.items for each in groups)):
            for run in runs_of_numbers(items, covered):
                decimals = [each for each in run if each.decimals]
                if len(decimals) > 1 + self.is_code:  # a function may well take two
                    self._refuse(
                        run[0], f"{len(run)} numbers from {shown(run[0].text)} on are in no readable list"
                    )
                else:
                    strays += decimals
        if strays:
            first = min(strays, key=lambda each: each.start)
            subject = f"it and {len(strays) - 1} more decimals are" if len(strays) > 1 else "it is"
            self.place.pass_over(first.text[:20], self.text.line_at(first.start), f"{subject} in no list")
        unclosed = next((each for each in groups if not each.is_closed), None)
        if unclosed and not self.is_code and not any(each.damaged for each in self.place.skipped):
            self._refuse(unclosed, f"the bracket {unclosed.text} is never closed: the text may be cut short")

    def _refuse(self, token: Token, cause: str) -> None:
        self.place.refuse(token.text[:20], self.text.line_at(token.start), InputError(cause))


def runs_of_numbers(tokens: Sequence[Token], covered: set[Token]) -> Iterator[list[Token]]:
    """Numbers with nothing but separators between them."""
    run: list[Token] = []
    for token in tokens:
        if token.kind == "number" and token not in covered:
            run.append(token)
        elif token.text not in (",", ";", "+", "-", "|", ":") and run:
            yield run
            run = []
    if run:
        yield run


def _is_damaged(found: FoundList, error: InputError) -> bool:
    """As opposed to a list that some code computes, and that has nothing to do with taps."""
    if not isinstance(error, NotArithmeticError) or role_of(found.label or ""):
        return True
    roots = sum(map(is_root, walk(found.tokens)))
    return found.decimals + roots >= 2 or not why_no_filter(taps_in(found.parsed.value))


def _why_skipped(value: list[Any], is_meant: bool) -> str | None:
    taps, shape = taps_in(value), shape_of(value)
    if not isinstance(value[0], list):
        return None if is_meant and sum(bool(tap.value) for tap in taps) > 1 else why_no_filter(signed(taps))
    if (len(shape) == 2 and shape[0] == shape[1]) or (is_meant and any(tap.value for tap in taps)):
        return None  # a square may be a matrix tap, which only its neighbours can tell
    is_grid = len(shape) == 2 and len(taps) == shape[0] * shape[1]
    reasons = [
        _why_skipped(list(each), False) for each in [*value, *(arranged(value, "columns") if is_grid else [])]
    ]
    return reasons[0] if all(reasons) and why_no_filter(taps) else None
