"""The values of what is written out: numerals, strings of numbers, lists and records."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .....reference.errors import InputError
from ....model.table import MAX_ARRAY_TAPS
from ...literals import is_literal
from ...metadata import claim_key
from ...syntax import nodes
from ...syntax.nodes import Keyed, Listing, Name, Node, Numeral, String, Unary
from ...syntax.tokens import looks_rounded
from . import arrays
from .frame import Claim, settle
from .given import failure
from .names import Names
from .numerals import scalar_of
from .rules import EXACT, WHOLE, Rules
from .values import (
    ZERO,
    Array,
    Lineage,
    Record,
    Scalar,
    Unknown,
    Value,
    Words,
    is_new,
    sources_of,
)
from .variables import Found

NUMERAL_IN_TEXT = re.compile(
    r"(?<![\w.])[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?(?![\w.])|(?<=\\[nt])[0-9]+\.[0-9]+"
)
_IN_A_STRING = Rules({}, WHOLE, EXACT, reads_any_literal=True)
_SEPARATORS = re.compile(r"""(?:[\s,;\[\]()"']|\\[nt\n])*""")


class Lists(Names):
    def numeral(self, node: Numeral, rules: Rules) -> Value:
        try:
            return scalar_of(node.text, self.site(node), rules, self.kind_of)
        except InputError as error:
            decimals = frozenset([node.end] * looks_rounded(node.text.lstrip("+-")))
            return Unknown(str(error), node.start, decimals=decimals, is_fatal=True)

    def string(self, node: String) -> Value:
        """A string of nothing but numbers is a table, to be converted later."""
        if is_literal(node.text.strip()) and (
            "." in node.text or "/" in node.text or node.text[-3:].isdecimal()
        ):
            return self.numeral(Numeral(node.start, node.end, node.text.strip()), _IN_A_STRING)
        content = self.source.content
        found = list(NUMERAL_IN_TEXT.finditer(content, node.start, node.end)) if "." in node.text else []
        if sum(looks_rounded(each[0].lstrip("+-")) for each in found) < 2:
            return Words(node.text)
        if len(found) > MAX_ARRAY_TAPS or not _SEPARATORS.fullmatch(
            NUMERAL_IN_TEXT.sub("", content[node.start : node.end])
        ):
            self.strings.append(node)
            return Words(node.text)
        rows: list[list[Value]] = [[]]
        for before, each in zip([found[0], *found], found, strict=False):
            if re.search(r"[\n;]|\\n", content[before.end() : each.start()]):
                rows.append([])
            rows[-1].append(self.numeral(Numeral(*each.span(), each[0]), _IN_A_STRING))
        table = arrays.below([Array(tuple(row), is_new=True) for row in rows])
        return self.written(replace(table, is_wrapped=True, is_column=False), rows[0], node)

    def problem(self, node: nodes.Opaque) -> Unknown:
        """What is wrong with a list as a whole."""
        return Unknown(node.cause, node.start, is_fatal=True)

    def written(self, array: Array, parts: Sequence[Value], node: Node) -> Array:
        """The list that is written here from these parts. It starts a lineage if it has numbers of its own."""
        has_old = any(isinstance(each, Array) and each.sources and not each.is_new for each in parts)
        has_numbers = any(
            (isinstance(each, Scalar) and (each.value or not has_old))
            or (isinstance(each, Unknown) and each.may_be_a_tap and not has_old)
            or is_new(each)
            for each in parts
        )
        if not has_numbers:
            return array
        for part in parts:
            for inner in sources_of(part) if is_new(part) else ():
                inner.is_settled = True
        lineage = Lineage(node.start, node.end)
        lineage.original = array = replace(array, sources=array.sources | {lineage}, is_new=True)
        self.frame.lineages.append((lineage, Found(array, self.frame.birth(node.start))))
        return array

    def elements(self, elements: Sequence[Node]) -> list[Value]:
        """Their values, with those of a list that is spread out among them."""
        values: list[Value] = []
        for each in elements:
            is_spread = isinstance(each, Unary) and each.operator in ("...", "after ...", "spread")
            value = self.value(each.operand if is_spread and isinstance(each, Unary) else each)
            if is_spread and isinstance(value, Array):
                settle(value) if value.is_new else None
                values += map(arrays.as_tap, value.items)
            else:
                values.append(value)
        return values

    def listing(self, node: Listing) -> Value:
        rules, elements = self.rules, [each for row in node.rows for each in row]
        if any(isinstance(each, Keyed) for each in elements):
            return self.keyed(elements, node)
        if len(elements) > MAX_ARRAY_TAPS:
            array = self.written(Array(()), [ZERO], node)
            cause = f"the list is beyond the limit of {MAX_ARRAY_TAPS} taps"
            rounded = frozenset(x.end for x in elements if isinstance(x, Numeral) and "." in x.text)
            return replace(array, problem=Unknown(cause, node.start, decimals=rounded, is_fatal=True))
        rows = [self.elements(row) for row in node.rows]
        parts = [each for row in rows for each in row]
        try:
            array = self._arranged(rows, parts, node)
        except InputError as error:
            return failure(error, self.site(node), *parts)
        problem = self.problem(node.problem) if node.problem else array.problem
        is_wrapped = (
            node.is_wrapped
            and len(rows) > 1
            and not array.is_flat
            and not any(isinstance(x, Array) for x in parts)
        )
        array = replace(
            array, problem=problem, is_plain=rules.has_plain_lists, is_wrapped=is_wrapped, holder=None
        )
        return self.written(array, [*parts, *[ZERO] * bool(problem)], node)

    def _arranged(self, rows: list[list[Value]], parts: list[Value], node: Listing) -> Array:
        splices = self.rules.splices if node.opener in ("[", "(/") else "never"
        has_lists = any(isinstance(each, Array) for each in parts)
        if splices == "names" and any(map(is_new, parts)):
            splices = "never"
        if splices == "never" and (has_lists or len(rows) < 2) or (splices == "rows" and len(rows) < 2):  # noqa: RUF021
            return arrays.gathered(parts, parts)
        if (len(rows) == 1 and not self.rules.has_only_matrices) or (
            splices == "rows" and len(rows) == len(parts)
        ):
            return arrays.joined(parts)
        lists = [arrays.beside(row) if len(row) > 1 else row[0] for row in rows if row]
        lists = [
            replace(x, is_new=True)
            if isinstance(x, Array) and len(row) > 1 and not any(isinstance(y, Array) for y in row)
            else x
            for x, row in zip(lists, rows, strict=False)
        ]
        array = lists[0] if len(lists) == 1 and isinstance(lists[0], Array) else arrays.below(lists)
        return replace(array, is_column=array.is_column and len(array.items) > 1, length=None)

    def keyed(self, elements: Sequence[Node], node: Node) -> Value:
        """A record, or a list whose elements have their indices."""
        fields: list[tuple[str, Value]] = []
        stated: dict[str, Any] = {}
        hint = self.frame.hint
        for place, each in enumerate(elements):
            key = self._key(each.key) if isinstance(each, Keyed) else None
            if isinstance(each, Keyed) and not isinstance(each.key, (Name, String, Numeral)):
                self.spoil(each.key, each)  # it may be an assignment in brackets
            if key is None:
                key = (
                    str(int(fields[-1][0]) + 1)
                    if fields and fields[-1][0].lstrip("-").isdecimal()
                    else str(place)
                )
            self.frame.hint = hint if key.isdecimal() else key
            fields.append((key, self.value(each.value if isinstance(each, Keyed) else each)))
            if isinstance(each, Keyed) and (claim := claim_key(key)) and claim != "name":
                stated[claim] = self._stated(each.value)
        self.frame.hint = hint
        if [key for key, _ in fields] == ["others"]:  # VHDL's empty array
            return Array(())
        numbered = [(int(key), value) for key, value in fields if re.fullmatch("-?[0-9]{1,6}", key)]
        if numbered and len(numbered) == sum(key != "others" for key, _ in fields):
            if all(isinstance(value, (Scalar, Unknown)) and not is_new(value) for _, value in numbered):
                return self._by_indices(numbered, node)
        if stated := {key: value for key, value in stated.items() if value is not None}:
            self.frame.claims.append(Claim(node.start, node.end, stated))
        name = next((x.text for key, x in fields if key.lower() == "name" and isinstance(x, Words)), None)
        return Record(tuple(fields), node.start, name)

    def _key(self, node: Node) -> str:
        if isinstance(node, (Name, String)):
            held = self.held(node.text) if isinstance(node, Name) and node.text.isupper() else None
            return (
                str(held.whole)
                if isinstance(held, Scalar) and held.whole is not None and not self.rules.is_vectorised
                else node.text
            )
        whole = self.whole(node) if isinstance(node, Numeral) else None
        return (
            node.name
            if isinstance(node, nodes.Member)
            else self.source.written(node)[:60]
            if whole is None
            else str(whole)
        )

    def _stated(self, node: Node) -> Any:
        """A claim as JSON would give it. One that is computed is kept, to be refused."""
        if isinstance(node, Listing):
            return [self.source.written(each) for row in node.rows for each in row]
        text = self.source.written(node)
        return None if text.lower() in ("none", "null") else text

    def _by_indices(self, numbered: Sequence[tuple[int, Value]], node: Node) -> Array:
        taps, parts = dict(numbered), [value for _, value in numbered]
        first, last = min(taps), min(max(taps), min(taps) + MAX_ARRAY_TAPS)
        is_twice = len(taps) < len(numbered)
        problem = Unknown("its indices have one twice", node.start, is_fatal=True) if is_twice else None
        items = tuple(taps.get(index, ZERO) for index in range(first, last + 1))
        return self.written(Array(items, first=first, problem=problem), parts, node)
