"""Tells the brackets that hold a list of numbers from all others, and reads them with their common factor."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ....reference.errors import InputError
from ...model.rows import has_rows
from ...model.table import MAX_ARRAY_TAPS, Number
from ..expressions import TYPE, NotArithmeticError, evaluate, is_root
from ..literals import is_literal
from ..location import Location
from ..terms import times
from ..text import Text
from ..tokens import Gap, Token, split, walk
from .declarations import REVERSERS, as_declared, mapped, reshaped
from .elements import Cut, Element, cut, repeated, without_index, without_wrapper
from .factors import common_factors

# A common factor, or a declaration, is sought among so many tokens.
NEARBY = 40

_MAKERS = re.compile(r"c|list|tuple|vector|aslist|of|\w*(?:array|list)of|svector|array|\w*cat|[rc]bind")
_SIZERS = ("zeros", "ones", "empty", "full", "size", "rand", "randn", "range", "arange", "linspace")


@dataclass(frozen=True)
class ParsedList:
    """Numbers, or lists of them to any depth."""

    value: list[Any]
    error: InputError | None = None
    is_wrapped: bool = False  # only line ends make its rows, so it may be one list
    parts: tuple[str, ...] = ()  # the names of the lists that it is put together from


@dataclass
class Lists:
    text: Text
    place: Location
    is_matlab: bool
    is_rust: bool
    constants: dict[str, Number | InputError] = field(default_factory=dict)
    named: dict[str, list[Number]] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)  # the constants that have been asked for
    _known: dict[Token, ParsedList | None] = field(default_factory=dict)

    def number(self, tokens: Sequence[Token]) -> Number:
        return evaluate(tokens, self.text, self.constant)

    def error(self, cause: object, token: Token) -> InputError:
        kind = NotArithmeticError if isinstance(cause, NotArithmeticError) else InputError
        return kind(*self.place.error(str(cause), self.text.line_at(token.start)).args)

    def at(self, tokens: Sequence[Token], index: int) -> ParsedList | None:
        """The list that the group at this index is or wraps, times the factors around it."""
        group = tokens[index]
        if group not in self._known:
            before = tokens[index - 1] if index and group.gap is Gap.NONE else None
            if before and before.is_group("{") and index > 1 and _MAKERS.fullmatch(tokens[index - 2].word):
                before = tokens[index - 2]  # as in Julia's SVector{4, T}(...)
            function = before.word if before else ""
            inner = replace(group, items=group.items[2:]) if function == "cat" else group  # after the axis
            parsed = (
                None if function in _SIZERS else self._direct(inner, before) or self._wrapped(group, function)
            )
            self._known[group] = parsed and replace(parsed, value=reshaped(parsed.value, function, group))
        if (parsed := self._known[group]) is None or parsed.error:
            return parsed
        nearby = tokens[max(index - NEARBY, 0) : index]
        value = as_declared(parsed.value, [*nearby, group])
        after = tokens[index + 1 : index + NEARBY]
        if after and [each.text for each in after[0].items[:4]] == ["::", "-", "1"]:
            value, after = value[::-1], after[1:]
        return self.scaled(replace(parsed, value=value), nearby, after, group)

    def scaled(
        self, parsed: ParsedList, before: Sequence[Token], after: Sequence[Token], at: Token
    ) -> ParsedList:
        """By the factors around it. The same object if none is known."""
        try:
            for factor in common_factors(before, after, self.number):
                parsed = replace(parsed, value=mapped(parsed.value, partial(times, factor=factor)))
        except InputError as error:
            return replace(parsed, error=self.error(error, at))
        return parsed

    def constant(self, name: str) -> Number | None:
        # A member may be defined and used with different words before it.
        name = name if name in self.constants else re.split(r"[.:>]", name)[-1]
        self.used.add(name)
        known = self.constants.get(name)
        if isinstance(known, NotArithmeticError):
            return None
        if isinstance(known, InputError):  # beyond a limit, and so is all that is made of it
            raise InputError(str(known).rpartition("': ")[2])
        return known

    def _only(self, tokens: Sequence[Token]) -> ParsedList | None:
        if any(each.text in (":", "=", "=>", "<-", ";") for each in tokens):
            return None
        found = [parsed for i, each in enumerate(tokens) if each.items and (parsed := self.at(tokens, i))]
        return found[0] if len(found) == 1 else None

    def _wrapped(self, group: Token, function: str) -> ParsedList | None:
        """As in array([...], dtype=float32) and [x / 2 for x in [...]]."""
        first, *others = split(group.items, ",")
        if any(
            each.decimals or (each.is_group("[", "{") and function != "reshape")
            for part in others
            for each in part
        ):
            return None
        words = [each.word for each in first]
        if "for" in words and words[words.index("for") + 2 :][:1] == ["in"]:
            return self._comprehension(first, words.index("for"))
        if words[:1] == ["return"] or not (parsed := self._only(first)):
            return None
        if not group.is_closed:
            return replace(parsed, error=parsed.error or self._cut_short(group))
        return replace(parsed, value=as_declared(parsed.value, [each for part in others for each in part]))

    def _comprehension(self, tokens: list[Token], place: int) -> ParsedList | None:
        formula, variable, parsed = tokens[:place], tokens[place + 1].text, self._only(tokens[place + 3 :])
        if parsed is None or not formula or formula[0].text != variable or len(formula) < 3:
            return parsed
        factors = common_factors([], formula[1:], self.number)
        return replace(
            parsed, value=mapped(parsed.value, lambda tap: times(tap, factors[0]) if factors else tap)
        )

    def _direct(self, group: Token, before: Token | None) -> ParsedList | None:
        is_applied = before is not None and before.kind != "sign" and before.word not in ("return", "in")
        if is_applied and group.text in "([" and group.decimals < 2 + (group.text == "("):
            assert before
            if not (TYPE if group.text == "[" else _MAKERS).fullmatch(before.word):
                return None  # an index, or a call
        if group.text != "[" and any(each.text == ";" for each in group.items) and group.is_closed:
            return None
        if group.text == "(" and not any(each.text == "," for each in group.items) and group.decimals < 4:
            return None
        if any(each.word in ("for", "return", "if") for each in group.items):
            return None
        if not group.decimals and any(map(_is_a_type, split(group.items, ",", ";")[:3])):
            return None  # a type, such as [f64; 4] or {4, Float64}
        if self.is_rust and any(each.text == ";" for each in group.items) and group.is_closed:
            pieces = repeated(group)
            return self._parsed(group, pieces) if pieces else None
        return self._parsed(group, cut(group, self.is_matlab))

    def _parsed(self, group: Token, pieces: Cut) -> ParsedList | None:
        rows: list[list[Any]] = []
        errors, parts, indices = [], [], []
        numbers = lists = others = 0
        is_record = bool(group.items) and is_a_name(group.items[0])
        is_column = all(_is_one_in_brackets(element) for row in pieces.rows for element in row)
        for row in without_wrapper(pieces.rows):
            rows.append([])
            for element in row:
                if is_record and element == [group.items[0]]:
                    continue
                index, element = without_index(element)
                indices += [] if index is None else [index]
                if element and element[0].word == "others":  # VHDL's padding
                    continue
                if any(each.text in ("=", "=>", ":", "<-") for each in element):
                    return None
                if numbers > MAX_ARRAY_TAPS:
                    return ParsedList(
                        rows[0], self.error(f"the list is beyond the limit of {MAX_ARRAY_TAPS} taps", group)
                    )
                if len(element) > 2 or (element and element[-1].kind != "number"):
                    if inner := self._only(element):
                        rows[-1].append(inner.value)
                        errors += [inner.error] if inner.error else []
                        lists += 1
                        continue
                    if spliced := self._spliced(element):
                        rows[-1] += spliced[1]
                        parts.append(spliced[0])
                        continue
                try:
                    if not element:
                        raise NotArithmeticError(
                            "there is nothing between two commas: write 0, or the missing tap"
                        )
                    rows[-1].append(self.number(element[0].items if is_column else element))
                    numbers += 1
                except InputError as error:
                    if _holds_a_list(element):
                        return None
                    errors.append(self.error(error, element[0] if element else group))
                    is_tap = not isinstance(error, NotArithmeticError) or _is_like_a_tap(element)
                    numbers, others = numbers + is_tap, others + (not is_tap)
        is_joined = bool(parts) and (numbers > 0 or len(set(parts)) < len(parts))
        may_be_single = not group.is_closed or (numbers == 1 and has_rows(self.place.spec))
        count = numbers + lists + len(parts) * is_joined
        if (
            count + others < (1 if may_be_single else 2)
            or count < max(others, 1)
            or (lists and numbers + others)
        ):
            return None
        if (parts and not is_joined) or (is_record and (lists or parts or others or group.decimals < 2)):
            return None
        if pieces.lost_comma:
            errors.append(self.error("a comma is missing between two numbers", pieces.lost_comma))
        if indices and sorted(indices) != list(range(min(indices), min(indices) + len(indices))):
            errors.append(self.error("its indices leave one out, or have one twice", group))
        if not group.is_closed:
            errors.insert(0, self._cut_short(group))
        is_flat = len(rows) == 1 or lists or all(len(row) == 1 for row in rows)
        value = [item for row in rows for item in row] if is_flat else rows
        if len(indices) == len(value):
            value = [value[place] for place in sorted(range(len(value)), key=indices.__getitem__)]
        return ParsedList(value, first_of(errors), not (is_flat or pieces.has_semicolons), tuple(parts))

    def _cut_short(self, group: Token) -> InputError:
        return self.error(f"the bracket {group.text} is never closed: the text may be cut short", group)

    def _spliced(self, element: Element) -> tuple[str, list[Number]] | None:
        """A list by its name, or its reverse, as in [half middle reverse(half)]."""
        is_reversed = len(element) == 2 and element[0].word in REVERSERS and len(element[1].items) == 1
        name = element[1].items[0].text if is_reversed else element[0].text
        if name not in self.named or len(element) != 1 + is_reversed:
            return None
        return name, self.named[name][:: -1 if is_reversed else 1]


def first_of(errors: Sequence[InputError]) -> InputError | None:
    """An unknown name may only mean that the list is no table, so any other error comes before it."""
    return min(errors, key=lambda each: isinstance(each, NotArithmeticError), default=None)


def is_a_name(token: Token) -> bool:
    """Whether it is a string that may name a table."""
    return (
        token.kind == "string"
        and re.fullmatch(r".[^\W\d][\w ./-]{0,30}.", token.text) is not None
        and not is_literal(token.text[1:-1])
    )


def _is_a_type(element: Element) -> bool:
    return (
        len(element) == 1 and re.fullmatch(r"(?:[fiu]|float|int)(?:8|16|32|64)", element[0].word) is not None
    )


def _is_one_in_brackets(element: Element) -> bool:
    """As a row of a column vector is."""
    if len(element) != 1 or not element[0].is_group("[") or not element[0].is_closed:
        return False
    return [len(row) for row in cut(element[0], False).rows] == [1]


def _holds_a_list(element: Element) -> bool:
    """Or a record, as Step(Update, [1, 1], 0) is."""
    return any(
        (each.decimals > 1 or any(inner.is_group("[") and inner.gap for inner in walk(each.items)))
        and any(inner.text in (",", ";") for inner in walk([each]))
        for each in element
    )


def _is_like_a_tap(element: Element) -> bool:
    unsigned = [each for each in element[:3] if each.text not in ("+", "-")]
    if not unsigned or (unsigned[0].kind == "name" and is_literal(unsigned[0].text)):  # NaN
        return True
    return unsigned[0].kind == "number" or any(each.decimals or is_root(each) for each in walk(element))
