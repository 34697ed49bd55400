"""Goes through the statements of a source file, and notes each list and each run of assignments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from ....reference.errors import InputError
from ...model.table import MAX_TAPS, Number
from ..expressions import name_in
from ..labels import CONTAINERS, Scope, role_of
from ..literals import parse_literal, shown
from ..tokens import Token
from .declarations import as_declared, taps_in
from .lists import NEARBY, Lists, ParsedList, first_of, is_a_name
from .statements import (
    CONTROL,
    Assignee,
    appended_to,
    factor_applied,
    sides,
    statements,
    target_of,
    word_of_a_rom,
)

# Fewer constants than this, such as c0 and c1, are not taken for the taps of a filter.
SHORTEST_SERIES = 4

_OPENS_A_SCOPE = ("def", "function", "subroutine", "class", "fn")
_LIFTING = re.compile(r"lift(?!ed)|predict|lsstep|update(?:[ds]\b|_?step|_?coef)", re.IGNORECASE)
_IS_LIFTING = "it belongs to a lifting scheme"
_NUMBERED = re.compile(r"(.*?[^\W\d])_?\{?([0-9]{1,4})(_[^\W\d]+)?")


@dataclass(frozen=True)
class FoundList:
    label: str | None
    parsed: ParsedList
    tokens: Sequence[Token]
    scope: Scope
    is_hint: bool = False
    offset: int = 0
    is_series: bool = False
    excuse: str | None = None  # why it is no filter, whatever its numbers are
    end: int | None = None  # the index after a slice

    @property
    def decimals(self) -> int:
        return sum(each.decimals for each in self.tokens)


@dataclass
class _Assignments:
    """Taps that are assigned one by one."""

    name: str
    scope: Scope
    is_series: bool
    taps: dict[int, Number | InputError] = field(default_factory=dict)
    tokens: list[Token] = field(default_factory=list)
    copied: list[str] = field(default_factory=list)  # for each tap that is another's, the name of that list


@dataclass
class Scanner:
    lists: Lists
    is_code: bool
    found: list[FoundList] = field(default_factory=list)
    definitions: list[tuple[str, Sequence[Token]]] = field(default_factory=list)  # of constants

    def scan(self, tokens: Sequence[Token], scope: Scope, prefix: str = "", is_block: bool = True) -> None:
        """`prefix` is the side or band that the key of a record gives to all lists in it."""
        runs: dict[tuple[str, bool], _Assignments] = {}
        hint, settled = scope.name, len(self.found)
        for statement in statements(tokens, self.is_code and is_block):
            if len(self.found) == settled + 1 and self._rescale(statement):
                continue
            settled = len(self.found)
            if word := word_of_a_rom(statement):
                self._assign(*word, scope, runs)
                continue
            if statement[0].word in _OPENS_A_SCOPE:
                names = [each for each, call in pairwise(statement) if call.is_group("(")]
                scope = Scope(names[0].text if names and names[0] is not statement[0] else scope.name)
                hint = scope.name
            if (
                (name := appended_to(statement))
                and statement[1].items
                and self._is_number(statement[1].items)
            ):
                count = len(runs[name, False].taps) if (name, False) in runs else 0
                self._assign(Assignee(name, (count,)), statement[1].items, scope, runs)
                continue
            parts = sides(statement)
            for before, side in zip([[], *parts], parts, strict=False):
                target = target_of(before) if side else None
                if target and target.name.lower() == "name" and side[0].kind == "string" and not is_block:
                    scope.name = scope.claimed = side[0].text[1:-1]
                hint = next((each.text[1:-1] for each in side[:NEARBY] if is_a_name(each)), hint)
                count = len(self.found)
                self._lists_in(side, before, target, scope, prefix, hint)
                if target and len(self.found) == count:
                    self._assign(target, side, scope, runs)
        for run in runs.values():
            self._finish(run)

    def _rescale(self, statement: list[Token]) -> bool:
        """Applies a known factor that this statement gives to the list just before it."""
        last = self.found[-1]
        around = factor_applied(statement, last.label or "")
        if around is None or last.parsed.error:
            return False
        parsed = self.lists.scaled(last.parsed, *around, statement[0])
        if parsed is last.parsed:
            return False
        self.found[-1] = replace(last, parsed=parsed, tokens=[*last.tokens, *statement[2:]])
        if last.label in self.lists.named:
            self.lists.named[last.label] = parsed.value
        return True

    def _lists_in(
        self,
        side: list[Token],
        before: list[Token],
        target: Assignee | None,
        scope: Scope,
        prefix: str,
        hint: str | None,
    ) -> None:
        label = target and str(target).removesuffix("[]")
        for index, token in enumerate(side):
            if not token.items:
                continue
            previous = side[index - 1] if index else None
            if parsed := self.lists.at(side, index):
                if (
                    label is None
                    and index > 1
                    and previous
                    and previous.kind == "name"
                    and side[index - 2].text == ">"
                ):
                    label = previous.text  # as in std::array<double, 4> h{...}
                value = as_declared(parsed.value, [*before[-NEARBY:], token])
                parsed = replace(parsed, error=parsed.error or self._truncation(value, before, token))
                self._note(label, replace(parsed, value=value), token, scope, prefix, hint)
                if target and target.start is not None:
                    self._join_slices(target.start)
                label, hint = None, label or hint
            elif label and (role := role_of(label)) and not role.stem and (role.band or role.side):
                self.scan(token.items, scope, f"{prefix}{label}.", False)
            else:
                is_body = token.text == "{" and bool(previous and previous.is_group("("))
                called = side[index - 2] if is_body and index > 1 and index == len(side) - 1 else None
                function = (
                    called.text
                    if called and called.kind == "name" and not CONTROL.fullmatch(called.word)
                    else None
                )
                name = scope.name if label and label.lower() in CONTAINERS else label or function or hint
                count = len(self.found)
                self.scan(token.items, Scope(name), prefix, is_body)
                if token.text == "(" and previous and _LIFTING.search(previous.word):
                    self.found[count:] = [replace(each, excuse=_IS_LIFTING) for each in self.found[count:]]

    def _join_slices(self, start: int) -> None:
        """As in h(1:4) = ... and h(5:8) = ..."""
        new = self.found.pop()
        end, old = start + len(new.parsed.value), self.found[-1] if self.found else None
        if old and (old.label, old.end) == (new.label, start) and _is_flat(old) and _is_flat(new):
            parsed = ParsedList(old.parsed.value + new.parsed.value, old.parsed.error or new.parsed.error)
            new = replace(self.found.pop(), parsed=parsed, tokens=[*old.tokens, *new.tokens])
        self.found.append(replace(new, end=end))

    def _truncation(self, value: list[Any], declaration: Sequence[Token], group: Token) -> InputError | None:
        """In an array of C or Java, 1/2 is 0."""
        if group.text == "{" and any(each.word in ("double", "float") for each in declaration[-NEARBY:]):
            for tap in taps_in(value):
                written = self.lists.text.clean[tap.spot.start : tap.spot.end] if tap.spot else ""
                if tap.spot and tap.value.q > 1 and re.fullmatch(r"[-+ 0-9]+/ *[0-9]+", written):
                    cause = (
                        f"{shown(written)} divides integers, and the compiler drops the rest: write a point"
                    )
                    return self.lists.place.error(cause, tap.spot.line)
        return None

    def _note(
        self, label: str | None, parsed: ParsedList, group: Token, scope: Scope, prefix: str, hint: str | None
    ) -> None:
        if label and not parsed.error and all(isinstance(each, Number) for each in parsed.value):
            self.lists.named[label] = parsed.value
        if label is None or (label.lower() in CONTAINERS and scope.name):
            self.found.append(
                FoundList(
                    (hint or self.lists.place.name) if self.is_code or scope.name else None,
                    parsed,
                    [group],
                    scope,
                    True,
                )
            )
        else:
            excuse = _IS_LIFTING if _LIFTING.search(label) and not role_of(label) else None
            self.found.append(FoundList(prefix + label, parsed, [group], scope, excuse=excuse))

    def _is_number(self, tokens: Sequence[Token]) -> bool:
        try:
            return bool(self.lists.number(tokens))
        except InputError:
            return tokens[-1].kind == "number"

    def _assign(
        self,
        target: Assignee,
        value: Sequence[Token],
        scope: Scope,
        runs: dict[tuple[str, bool], _Assignments],
    ) -> None:
        tap: Number | InputError
        try:
            tap = self.lists.constants[str(target)] = self.lists.number(value)
            self.definitions.append((str(target), value))
        except InputError as error:
            self.lists.constants[str(target)] = error
            tap = self.lists.error(error, value[0])
        numbered = _NUMBERED.fullmatch(target.name)
        if target.indices:
            key, index = (str(Assignee(target.name, target.indices[:-1])), False), target.indices[-1]
        elif numbered:
            key, index = (numbered[1].rstrip("_") + (numbered[3] or ""), True), int(numbered[2])
        else:
            if old := runs.pop((target.name, False), None):
                self._finish(old)
            return
        if key in runs and (index == next(iter(runs[key].taps)) or runs[key].scope is not scope):
            self._finish(runs.pop(key))
        run = runs.setdefault(key, _Assignments(key[0], scope, key[1]))
        if index in run.taps:
            tap = self.lists.error(f"{shown(target)} is assigned twice: correct one index", value[0])
        run.taps[index] = tap
        run.tokens += value
        if name := name_in(value):
            run.copied.append(re.sub(r"\[?-?[0-9]+\]?$", "", name))

    def _finish(self, run: _Assignments) -> None:
        """An element that is never assigned is zero."""
        first, last = min(run.taps), max(run.taps)
        errors = [each for each in run.taps.values() if isinstance(each, InputError)]
        if len(errors) == len(run.taps) and not any(each.decimals for each in run.tokens):
            return
        if run.is_series and (len(run.taps) < SHORTEST_SERIES or last - first >= 2 * len(run.taps)):
            return
        listed = () if run.is_series else self.lists.named.get(run.name, ())
        is_partial = len(run.taps) < min(len(listed), SHORTEST_SERIES) and run.tokens[0].start > max(
            (t.spot.end for t in listed if t.spot), default=0
        )
        if is_partial and not errors and any(tap.value.q > 1 for tap in listed):
            cause = f"{shown(run.name)} is changed here after its list: put the final taps in the list"
            errors.append(self.lists.error(cause, run.tokens[0]))
        if last - first >= MAX_TAPS:
            errors.append(
                self.lists.error(f"its indices are beyond the limit of {MAX_TAPS} taps", run.tokens[0])
            )
        given = (
            run.taps.get(index, parse_literal("0")) for index in range(first, min(last, first + MAX_TAPS) + 1)
        )
        parsed = ParsedList([each for each in given if isinstance(each, Number)], first_of(errors))
        found = FoundList(run.name, parsed, run.tokens, run.scope, False, min(first, 0), run.is_series)
        self.found.append(
            replace(found, excuse="it interleaves two other lists") if _interleaves(run) else found
        )


def _interleaves(run: _Assignments) -> bool:
    """As a row of the inverse transform does, which takes turns between the lowpass and the highpass."""
    sources = set(run.copied)
    is_copied = len(run.copied) == len(run.taps) > 2 and run.name not in sources
    return is_copied and len(sources) == 2 and all(one != other for one, other in pairwise(run.copied))


def _is_flat(found: FoundList) -> bool:
    return all(isinstance(each, Number) for each in found.parsed.value)
