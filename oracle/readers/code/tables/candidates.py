"""Takes what a program ends up with apart into lists of taps, sound or damaged."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .....reference.errors import InputError
from ....model.bands import leakage
from ....model.table import Number
from ...labels import Meaning, Scope, meaning_of, role_of
from ...literals import parse_literal, signed
from ...syntax.nodes import Numeral
from ..running import arrays
from ..running.arithmetic import UndefinedError
from ..running.records import fields_of
from ..running.rules import Rules
from ..running.values import (
    ZERO,
    Array,
    Record,
    Scalar,
    Unknown,
    Value,
    Words,
    decimals_of,
    is_new,
    sources_of,
)
from ..running.variables import Birth, Found
from .evidence import LEAK_FREE, is_a_filter
from .taps import Shared, is_astray, taps_of


@dataclass(eq=False)
class Candidate:
    """A list, or a list of lists, that may be a table."""

    array: Array
    birth: Birth
    rules: Rules
    change: Unknown | None = None  # made to it later, in a way that is not followed
    is_series: bool = False
    is_known: bool = False  # to be a filter, by the lists beside it
    numerals: dict[int, Number] = field(
        default_factory=dict
    )  # the rounded decimals of the program, by their ends

    @cached_property
    def leaves(self) -> list[Value]:
        return list(self.array.leaves())

    @cached_property
    def scalars(self) -> list[Scalar]:
        """With 0 for what is not known."""
        return [each if isinstance(each, Scalar) else ZERO for each in self.leaves]

    @cached_property
    def decimals(self) -> frozenset[int]:
        return decimals_of(self.array).union(self.array.problem.decimals if self.array.problem else ())

    @cached_property
    def meaning(self) -> Meaning:
        return Meaning.NOTHING if self.birth.is_hint else meaning_of(self.birth.label)

    @cached_property
    def taps(self) -> list[Number]:
        """Flat. They are made only for a list that is looked at closely."""
        is_plain = self.array.is_flat and self.scalars[-1:] != [ZERO] and self._original == self.scalars
        return taps_of(
            self.scalars,
            Shared(
                self.rules,
                self.array.element,
                self.array.length,
                is_plain and self.rules.is_code,
                self.why_no_repair,
            ),
        )

    @cached_property
    def value(self) -> list[Any]:
        """The taps, nested as the list is."""
        taps = iter(self.taps)

        def nested(array: Array) -> list[Any]:
            return [nested(each) if isinstance(each, Array) else next(taps) for each in array.items]

        return nested(self.array)

    @cached_property
    def damage(self) -> Unknown | None:
        """Why the list cannot be judged as it stands."""
        unknowns = [
            x if isinstance(x, Unknown) else Unknown("one of its elements is no number", self.birth.start)
            for x in self.leaves
            if not isinstance(x, Scalar)
        ]
        problems = [
            self.array.problem,
            *(each.problem for each in self.array.items if isinstance(each, Array)),
        ]
        # An unknown name may only mean that the list is no table, so any other cause comes before it.
        if first := min(
            [*filter(None, problems), *unknowns], key=lambda each: not each.is_fatal, default=self.change
        ):
            return first
        pending = {each.pending for each in self.scalars if each.value}
        if len(pending) > 1:
            name = next(each[-1].name for each in pending if each)
            return Unknown(f"{name} is not known here, and is not the same for all taps", self.birth.start)
        return self._surprise()

    def _surprise(self) -> Unknown | None:
        """Integer division and the like are meant if they give a filter."""
        try:
            astray = next(
                (
                    each
                    for each in self.scalars
                    if (each.surprise or not each.value) and each is not ZERO and is_astray(each)
                ),
                None,
            )
        except InputError as error:
            return Unknown(str(error), self.birth.start, is_fatal=True)
        if astray is None or (
            is_a_filter(self.taps)
            and leakage([x.value for x in self.taps]) < 10 * LEAK_FREE
            and all(x.value or x is ZERO or not x.number.value for x in self.scalars)
        ):
            return None
        start = astray.site.node.start if astray.site else self.birth.start
        return Unknown(
            astray.surprise or f"the program gets {astray.value} for {astray.number.text[:40]}", start
        )

    @cached_property
    def _original(self) -> list[Scalar] | None:
        """The numbers as they were first written, if that was in one list."""
        lists = sorted(
            (x.original for x in self.array.sources if x.original and x.original.is_flat),
            key=lambda x: len(decimals_of(x)),
        )
        if not lists or not self.array.is_flat:
            return None
        first = [each if isinstance(each, Scalar) else ZERO for each in lists[-1].items]
        are_same = len(first) == len(self.scalars) and all(
            x.written is y.written or x.number.spot == y.number.spot or _is_scaled(x, y)
            for x, y in zip(first, self.scalars, strict=True)
        )
        return self.scalars if are_same else first

    def forms(self) -> Iterator[Sequence[Number]]:
        """The taps; and what they are as written, were at first, or are made from, where that differs."""
        yield signed(self.taps)
        if any(each.surprise for each in self.scalars):
            yield list(map(_as_it_looks, self.scalars))
        if self._original and self._original is not self.scalars:
            yield [each.number for each in self._original]
        if (
            any(each.decimals and (each.surprise or each.number.spot is None) for each in self.scalars)
            or self.damage
        ):
            yield [self.numerals[end] for end in sorted(self.decimals) if end in self.numerals]

    @cached_property
    def is_evident(self) -> bool:
        """Whether its numbers alone show that it is a wavelet filter, be it a mistyped one."""
        return self.array.is_flat and any(is_a_filter(each) for each in self.forms())

    def why_no_repair(self) -> str | None:
        if any(each.is_spoilt for each in self.array.sources):
            return "code that is not followed changes it later"
        first, role = self._original, role_of(self.birth.label or "")
        if (
            first
            and leakage([x.value for x in first]) < LEAK_FREE < leakage([x.value for x in self.scalars])
            and len(first) > 2
            and is_a_filter([x.number for x in first])
        ):
            return "its list is a filter as it is written, and the code after it changes that"
        is_labelled = (
            self.meaning is Meaning.WAVELET
            or (self.meaning and role and role.band)
            or self.birth.label is None
        )
        if is_labelled or self.is_known or self.is_evident or not self.array.is_flat:
            return None
        return "neither its name nor its numbers show that it is meant as a wavelet filter: say so with --as"

    def part(self, array: Array, label: str | None, scope: Scope) -> "Candidate":
        """Some of its numbers, as a list of their own."""
        sites = (each.site for each in array.leaves() if isinstance(each, Scalar) and each.site)
        start = next(
            (each.node.start for each in sites if each.node.start >= self.birth.start), self.birth.start
        )
        birth = self.birth._replace(start=start, scope=scope, label=label)
        return replace(
            self,
            array=replace(array, sources=frozenset(x for x in self.array.sources if x.is_spoilt)),
            birth=birth,
        )


def _as_it_looks(scalar: Scalar) -> Number:
    """Nobody reads 0735 as an octal number."""
    node = scalar.site and scalar.site.node
    is_padded = isinstance(node, Numeral) and re.fullmatch("[+-]?0[0-9]+", node.text)
    return parse_literal(is_padded[0]) if isinstance(is_padded, re.Match) else scalar.number


def _is_scaled(first: Scalar, last: Scalar) -> bool:
    one, other = first.number.spot, last.number.spot
    return bool(one and other and one.start == other.start and last.is_tap and (one.scale * other.scale > 0))


def candidates_in(found: Found, rules: Rules) -> Iterator[Candidate]:
    """The lists of numbers in it. A list of other things is taken apart, and each of its rows is a scope."""
    value, birth = found.value, found.birth
    if isinstance(value, Record):
        for _, inner, its in fields_of(value, birth):
            if not isinstance(inner, Record) and is_new(inner):
                start = min(each.start for each in sources_of(inner))
                yield from candidates_in(Found(inner, its._replace(start=start), found.is_series), rules)
    elif isinstance(value, Unknown):
        for each in value.inputs:
            yield from (replace(x, change=value) for x in candidates_in(found._replace(value=each), rules))
    elif isinstance(value, Array):
        yield from _in_array(value, found, rules)


def _in_array(array: Array, found: Found, rules: Rules) -> Iterator[Candidate]:
    birth = found.birth
    words = [each.text for each in array.items if isinstance(each, Words)]
    if _is_regular(array):
        if array.is_paged and not array.is_flat:
            try:
                array = arrays.permuted(array, (2, 0, 1))
            except UndefinedError:
                array = replace(array, is_paged=False)
        if words and isinstance(
            array.items[0], Words
        ):  # a row of a table: its name, perhaps a length, and its taps
            places = [i for i, each in enumerate(array.items) if decimals_of(each)]
            array = array.having(array.items[places[0] : places[-1] + 1] if len(places) > 1 else ())
            birth = birth._replace(label=words[0][:40] or birth.label, is_hint=True)
        if any(True for _ in array.leaves()) or array.problem:
            yield Candidate(array, birth, rules, is_series=found.is_series)
        return
    name = next((each for each in words if each[:1].isalpha() and len(each) <= 40), None)
    has_rows = all(isinstance(each, (Array, Record)) or each is ZERO for each in array.items)
    scope = birth.scope if has_rows else Scope(name or birth.label, is_row=True)
    for place, item in enumerate(array.items):
        is_own = is_new(item) or (
            isinstance(item, Array) and not (item.holder or sources_of(item) - array.sources)
        )
        if is_own and (not isinstance(item, Unknown) or not item.is_a_use):
            label = f"{birth.label}[{place}]" if has_rows and birth.label else scope.name
            start = min(
                (each.start for each in sources_of(item) if each.start >= birth.start), default=birth.start
            )
            own = Birth(start, scope, birth.way, label, birth.is_hint or not has_rows)
            yield from candidates_in(Found(item, own, found.is_series), rules)


def _is_regular(array: Array) -> bool:
    """Whether it is a flat list, or has lists of numbers all the way down."""
    if array.is_flat:
        return not any(isinstance(each, Unknown) and each.is_new for each in array.items)
    rows = [each for each in array.items if each is not ZERO]
    return all(
        isinstance(x, Array) and _is_regular(x) and not any(isinstance(y, Words) for y in x.items)
        for x in rows
    ) and len(rows) == len(array.items)


def numerals_of(texts: dict[int, str]) -> dict[int, Number]:
    numbers = {}
    for end, text in texts.items():
        try:
            numbers[end] = parse_literal(text)
        except InputError:
            continue
    return numbers
