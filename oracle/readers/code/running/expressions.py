"""The value of an expression."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .....reference.errors import InputError
from ....model.table import MAX_ARRAY_TAPS
from ...literals import is_literal
from ...metadata import claim_key
from ...syntax import nodes
from ...syntax.nodes import Binary, Definition, Keyed, Listing, Name, Node, Numeral, Range, String, Unary
from ...syntax.tokens import looks_rounded
from . import arrays
from .arithmetic import UndefinedError, negative, operate
from .frame import Claim, settle
from .functions import counted, failure, guarded, in_type
from .names import Names
from .numerals import scalar_of
from .rules import EXACT, WHOLE, Rules
from .values import (
    ZERO,
    Array,
    Lineage,
    Pending,
    Record,
    Reference,
    Routine,
    Scalar,
    Unknown,
    Value,
    Words,
    is_new,
    sources_of,
    unknown_from,
    whole_number,
)
from .variables import Declared, Found

NUMERAL_IN_TEXT = re.compile(
    r"(?<![\w.])[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?(?![\w.])|(?<=\\[nt])[0-9]+\.[0-9]+"
)

_IN_A_STRING = Rules({}, WHOLE, EXACT, reads_any_literal=True)
_SEPARATORS = re.compile(r"""(?:[\s,;\[\]()"']|\\[nt\n])*""")
_SCALE = re.compile(r"(?i)scal|norm|gain|fact|const|sq|root|^[a-fkmnrs][0-9]?$|alpha")
_TESTS = ("==", "!=", "<", ">", "<=", ">=", "&&", "||", "??", "in", "≈")
_NO_INDEX = ("None", "newaxis", "...")
_SAME_ELEMENTS = ("data", "flat", "real", "values")


@dataclass
class Expressions(Names):
    is_repeated: bool = False  # it is one turn of a loop
    ends: list[int] = field(default_factory=list)  # the last index of each list that is being indexed
    strings: list[String] = field(default_factory=list)  # that hold decimals among other words

    def call(self, name: str, arguments: Sequence[Value], node: Node) -> Value:
        """The value of a function of the language."""
        raise NotImplementedError

    def called(self, node: nodes.Call) -> Value:
        raise NotImplementedError

    def assign(self, target: Node, value: Value) -> None:
        raise NotImplementedError

    def spoil(self, target: Node, at: Node) -> None:
        raise NotImplementedError

    def value(self, node: Node) -> Value:
        """What is not understood gives an `Unknown`, with the lists that went into it."""
        match node:
            case Numeral():
                return self._numeral(node, self.rules)
            case Name():
                is_end = self.ends and node.text in ("end", "$")
                return whole_number(self.ends[-1]) if is_end else self.named(node.text, node)
            case Binary():
                return self._chain(node)
            case Unary():
                return self._unary(node)
            case nodes.Call():
                return self.called(node)
            case nodes.Member() | nodes.Index():
                if (path := self.path(node)) is not None:
                    return self.named(path, node)
                owner = self.value(node.owner)
                return (
                    self.indexed(owner, node.indices, node)
                    if isinstance(node, nodes.Index)
                    else self._member(owner, node)
                )
            case Listing():
                return self._listing(node)
            case String():
                return self._string(node)
            case nodes.Typed():
                return self._typed(node)
            case nodes.Comprehension():
                return self._comprehension(node)
            case nodes.Choice():
                return self._choice(node)
            case nodes.Nested():
                self.frame.nested.append((node.statements, self.frame.hint))
                if len(node.statements) == 1 and isinstance(node.statements[0], Definition):
                    return Routine(node.statements[0])
            case nodes.Opaque():
                return self._opaque(node)
            case Range():
                return self._range(node)
        return self.not_followed(node, *map(self.value, nodes.parts_of(node)))

    def not_followed(self, node: Node, *operands: Value, is_scalar: bool = False) -> Unknown:
        return unknown_from(
            f"{self.source.quoted(node)} is not followed", node.start, *operands, is_scalar=is_scalar
        )

    def _numeral(self, node: Numeral, rules: Rules) -> Value:
        try:
            return scalar_of(node.text, self.site(node), rules, self.kind_of)
        except InputError as error:
            decimals = frozenset([node.end] * looks_rounded(node.text.lstrip("+-")))
            return Unknown(str(error), node.start, decimals=decimals, is_fatal=True)

    def _string(self, node: String) -> Value:
        """A string of nothing but numbers is a table, to be converted later."""
        if is_literal(node.text.strip()) and (
            "." in node.text or "/" in node.text or node.text[-3:].isdecimal()
        ):
            return self._numeral(Numeral(node.start, node.end, node.text.strip()), _IN_A_STRING)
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
            rows[-1].append(self._numeral(Numeral(*each.span(), each[0]), _IN_A_STRING))
        table = arrays.below([Array(tuple(row), is_new=True) for row in rows])
        return self.written(replace(table, is_wrapped=True, is_column=False), rows[0], node)

    def _opaque(self, node: nodes.Opaque) -> Value:
        parts = [self.value(each) for each in node.parts]
        if not self.rules.is_code and not re.search(
            r"[\])}]\s*[-+*/^\[]|[*/^]\s*[\[({]", self.source.written(node)
        ):
            for part, value in zip(node.parts, parts, strict=True):  # it is a list among words
                self.frame.hand_on(value, self.frame.birth(part.start))
            parts = []
        inputs = unknown_from("", 0, *parts).inputs
        text = self.source.content[node.start : min(node.end, node.start + 500)]
        decimals = frozenset(node.start + x.end() for x in re.finditer(r"\.[0-9]{4}\w*", text) if not inputs)
        return Unknown(node.cause, node.start, inputs, decimals, is_fatal=node.is_fatal)

    def _chain(self, node: Node) -> Value:
        steps = []
        while isinstance(node, Binary):  # a long sum leans to the left
            steps.append(node)
            node = node.left
        value = self.value(node)
        for step in reversed(steps):
            value = self.operated(step.operator, value, self.value(step.right), step)
        return value

    def operated(self, sign: str, left: Value, right: Value, node: Binary) -> Value:
        """`left sign right`, for numbers or for lists."""
        has_a_list = isinstance(left, Array) or isinstance(right, Array)
        if sign.startswith("matrix"):
            is_by_element = not isinstance(right, Array) and (sign != "matrix**" or not has_a_list)
            is_by_element = is_by_element or (sign == "matrix*" and not isinstance(left, Array))
            sign = sign.removeprefix("matrix") if is_by_element else "@"
        if sign in _TESTS and has_a_list:  # the list is used, and not changed
            for each in (left, right):
                self.frame.hand_on(each, self.frame.birth(node.start))
            return self.not_followed(node)
        if isinstance(left, Unknown) or isinstance(right, Unknown):
            return self._with_unknown(sign, left, right, node)
        if not isinstance(left, (Array, Scalar)) or not isinstance(right, (Array, Scalar)):
            return self.not_followed(node, left, right)
        site = self.site(node)

        def of_numbers(one: Value, other: Value) -> Value:
            if not (isinstance(one, Scalar) and isinstance(other, Scalar)):
                return self.not_followed(node, one, other)
            if (one is ZERO and sign in "*/") or (other is ZERO and sign == "*"):
                return ZERO
            try:
                return operate(sign, one, other, self.rules, site)
            except InputError as error:
                return failure(error, site, one, other)

        try:
            special = self._on_lists(sign, left, right, node) if has_a_list else None
            return special or arrays.broadcast(left, right, of_numbers)
        except InputError as error:
            return failure(error, site, left, right)

    def _on_lists(self, sign: str, left: Array | Scalar, right: Array | Scalar, node: Binary) -> Value | None:
        """The value, if the operation is not done element by element."""
        array, other = (left, right) if isinstance(left, Array) else (right, left)
        assert isinstance(array, Array)
        is_plain = array.is_plain or not self.rules.is_vectorised
        if sign == "+" and is_plain and isinstance(other, Array) and other.is_plain == array.is_plain:
            return replace(
                self.written(arrays.joined([left, right]), [left, right], node), is_plain=array.is_plain
            )
        if (
            sign == "*"
            and array.is_plain
            and isinstance(other, Scalar)
            and other.type.is_integer
            and other.type.is_weak
        ):
            copies = [array] * min(max(other.whole or 0, 0), MAX_ARRAY_TAPS + 1)
            if not any(isinstance(each, Scalar) and each.value for each in array.items):
                settle(array)
                return Array((ZERO,) * len(copies) * len(array.items), is_plain=True)
            return replace(arrays.joined(copies), is_plain=True)
        if sign in "+-" and not self.rules.is_vectorised:  # a pointer into it
            return replace(self.not_followed(node, left, right), holder=array.holder)
        return (
            None
            if sign in ("+", "-", "*", "/", "**", "//", "quot", "ratio", "<<", ">>")
            else self.not_followed(node, left, right)
        )

    def _with_unknown(self, sign: str, left: Value, right: Value, node: Binary) -> Value:
        """The scale of a filter is a convention, so a factor that is one number is left out."""
        taps, factor, written = (
            (left, right, node.right) if isinstance(right, Unknown) else (right, left, node.left)
        )
        assert isinstance(factor, Unknown)
        if isinstance(taps, (Array, Scalar)) and (sign == "*" or (sign == "/" and factor is right)):
            name = self.source.written(written)
            is_named = factor.is_free and (sign == "/" or bool(_SCALE.search(name.rpartition(".")[2])))
            is_one_number = factor.is_scalar or is_named or (isinstance(taps, Scalar) and not factor.inputs)
            are_taps = isinstance(taps, Array) or taps.is_tap or (bool(taps.decimals) and name.isupper())
            if are_taps and is_one_number and not factor.is_fatal:
                pending = Pending(self.source.quoted(written), True, self.state_of(written))
                site = self.site(node)
                return arrays.mapped(
                    taps, lambda x: guarded(lambda y: replace(y, pending=(*y.pending, pending)), x, site)
                )
        unknowns = [each for each in (left, right) if not isinstance(each, Scalar)]
        is_scalar = all(
            isinstance(x, Unknown) and (x.is_scalar or (x.is_free and sign == "**")) for x in unknowns
        )
        result = self.not_followed(node, left, right, is_scalar=is_scalar)
        holder = next((x.holder for x in unknowns if isinstance(x, (Array, Unknown)) and sign in "+-"), None)
        is_free = all(isinstance(x, Unknown) and x.is_free for x in unknowns)
        return replace(result, holder=None if self.rules.is_vectorised else holder, is_free=is_free)

    def _unary(self, node: Unary) -> Value:
        sign, site = node.operator.removeprefix("after "), self.site(node)
        value = self.value(node.operand)
        if (
            sign == "sizeof"
            and isinstance(node.operand, Name)
            and (kind := self.number_type(node.operand.text))
        ):
            value = replace(ZERO, type=kind)
        if sign in ("++", "--"):
            step = Binary(node.start, node.end, sign[0], node.operand, node.operand)
            changed = self.operated(sign[0], value, whole_number(1), step)
            self.assign(node.operand, changed)
            return changed if sign == node.operator else value
        if sign in ("&", "&mut", "ref", "out"):
            return self._address(value, node)
        if sign in ("√", "sizeof", "'", ".'"):
            return (
                self.call({"√": "sqrt", "sizeof": sign}.get(sign, "transpose"), [value], node)
                if isinstance(value, Array) or "'" not in sign
                else value
            )
        if (
            sign in ("+", "!")
            and sign != node.operator
            or sign in ("+", "!!")
            or (sign == "*" and isinstance(value, Scalar))
        ):  # noqa: RUF021
            return value
        if sign == "-" and isinstance(value, (Array, Scalar)):
            return arrays.mapped(value, lambda x: guarded(lambda y: negative(y, self.rules, site), x, site))
        if sign in ("!", "not") and isinstance(value, Scalar):
            return whole_number(not value.value)
        return self.not_followed(node, value, is_scalar=isinstance(value, Unknown) and value.is_scalar)

    def _address(self, value: Value, node: Unary) -> Value:
        """Whoever gets an address may write there."""
        path = self.path(node.operand)
        variable = self.frame.space.find(path or self.path(nodes.root_of(node.operand)) or "")
        if isinstance(value, Array):
            return replace(value, holder=value.holder or variable, is_view=value.is_view or path is None)
        if (
            path
            and isinstance(value, Scalar)
            and variable
            and not (variable.declared and variable.declared.is_constant)
        ):
            self.spoil(node.operand, node)
        return replace(self.not_followed(node), holder=None if path else variable)

    def _member(self, owner: Value, node: nodes.Member) -> Value:
        if isinstance(owner, Record):
            return dict(owner.fields).get(node.name) or self.not_followed(node)
        if not isinstance(owner, Array):
            return replace(self.not_followed(node, owner), holder=getattr(owner, "holder", None))
        if node.name == "shape":
            return Array((whole_number(len(owner.items)),))
        return owner if node.name in _SAME_ELEMENTS else self.call(node.name.lower(), [owner], node)

    def selectors(self, indices: Sequence[Node], by_call: bool) -> list[arrays.Selector]:
        base = 1 if by_call and not self.rules.is_code else self.rules.first_index

        def selector(node: Node) -> arrays.Selector:
            def select(array: Array, stored: int | None) -> arrays.Axis:
                first, count = base if array.first is None else array.first, len(array.items) or stored or 0
                self.ends.append(first + count - 1)
                try:
                    return self._places(node, first, count)
                finally:
                    self.ends.pop()

            return select

        return [
            selector(x)
            for x in indices
            if self.source.written(x).rpartition(".")[2] not in _NO_INDEX or not self.rules.has_plain_lists
        ]

    def _places(self, node: Node, first: int, count: int) -> arrays.Axis:
        if isinstance(node, Range):
            given = [node.first, node.last, node.step]
            start, stop, step = wholes = [self.whole(each) for each in given]
            if step == 0 or any(each and whole is None for each, whole in zip(given, wholes, strict=True)):
                raise UndefinedError("its indices are not known")
            if not node.is_inclusive:
                return range(count)[start:stop:step]
            ends = (first if start is None else start), (first + count - 1 if stop is None else stop)
            return [
                int(each.value) - first
                for each in counted(*ends, step or 1).items
                if isinstance(each, Scalar)
            ]
        value = self.value(node)
        settle(value)
        places = [
            each.whole if isinstance(each, Scalar) else None
            for each in (value.items if isinstance(value, Array) else [value])
        ]
        known = [
            x + count if x < 0 and self.rules.has_plain_lists else x - first for x in places if x is not None
        ]
        if len(known) < len(places):
            raise UndefinedError("its index is not known")
        return known if isinstance(value, Array) else known[0]

    def indexed(self, owner: Value, indices: Sequence[Node], node: Node) -> Value:
        if isinstance(owner, Record) and len(indices) == 1:  # one of the tables of a dictionary
            self.frame.hand_on(owner, self.frame.birth(node.start))
        if not isinstance(owner, Array):
            result = self.not_followed(node, owner, *map(self.value, indices))
            holder = (
                owner.holder
                if isinstance(owner, Unknown)
                else owner
                if isinstance(owner, Reference)
                else None
            )
            return replace(result, holder=holder)
        array, rules = owner, self.rules
        selectors = self.selectors(indices, isinstance(node, nodes.Call))
        try:
            if rules.is_column_major and len(indices) == 1 and isinstance(indices[0], Range):
                is_all = indices[0].first is None and indices[0].last is None
                array = replace(
                    owner.having(arrays.flattened(owner, True)), is_column=owner.is_column or is_all
                )
            elif rules.has_only_matrices and len(indices) == 2 and owner.is_flat:
                array = as_matrix(owner)
            value = arrays.selected(array, selectors)
        except InputError as error:
            if not owner.is_flat and not any(isinstance(each, Range) for each in indices):
                self.frame.hand_on(owner, self.frame.birth(node.start))  # one of several tables is chosen
            is_one = not any(isinstance(each, Range) for each in indices) and not rules.is_vectorised
            result = failure(error, self.site(node), *([] if is_one or not owner.is_flat else [owner]))
            return replace(result, holder=None if owner.is_flat and is_one else owner.holder)
        if not isinstance(value, Array):
            return value
        if not owner.is_flat and is_new(owner):  # the other rows are tables too
            self.frame.hand_on(owner, self.frame.birth(node.start))
        is_copy = owner.is_plain and any(isinstance(each, Range) for each in indices)
        value = as_list(value) if rules.has_only_matrices else value
        return value if is_copy or not owner.holder else replace(value, holder=owner.holder, is_view=True)

    def _range(self, node: Range) -> Value:
        first, last, step = (
            self.whole(node.first),
            self.whole(node.last),
            self.whole(node.step) if node.step else 1,
        )
        if first is None or last is None or not step or abs(last - first) > MAX_ARRAY_TAPS:
            return self.not_followed(node)
        return counted(first, last if node.is_inclusive else last - (1 if step > 0 else -1), step)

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

    def _listing(self, node: Listing) -> Value:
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
        problem = self._opaque(node.problem) if node.problem else array.problem
        assert problem is None or isinstance(problem, Unknown)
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
        if (
            len(rows) == 1
            and not self.rules.has_only_matrices
            or (splices == "rows" and len(rows) == len(parts))
        ):  # noqa: RUF021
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

    def _typed(self, node: nodes.Typed) -> Value:
        declared = self.declared(node.type)
        if node.value is None:
            return self.blank(declared) or self.not_followed(node)
        value = self.value(node.value)
        if isinstance(value, Array) and len(value.items) == 1 and isinstance(node.value, Listing):
            inner = value.items[0]  # as in double{x} and std::array<double, 4>{{...}}
            value = inner if isinstance(inner, Scalar) and not declared.sizes else value
        is_a_list = isinstance(node.value, Listing) or isinstance(value, Array)
        return self.shaped(
            in_type(value, declared.element, self.rules, self.site(node), not is_a_list), declared, node
        )

    def blank(self, declared: Declared) -> Array | None:
        raise NotImplementedError

    def shaped(self, value: Value, declared: Declared, node: Node) -> Value:
        raise NotImplementedError

    def _comprehension(self, node: nodes.Comprehension) -> Value:
        values = self.value(node.values)
        if not isinstance(values, Array):
            return self.not_followed(
                node, values, self.within(node.target, self.not_followed(node)).value(node.element)
            )
        items = [
            self.within(node.target, arrays.as_tap(each) if values.sources else each).value(node.element)
            for each in values.items
        ]
        lists = [
            x
            for each in nodes.nodes_in(node.element)
            if isinstance(each, Name) and isinstance(x := self.held(each.text), Array)
        ]
        sources = values.sources.union(*(each.sources for each in lists))
        return replace(
            values.having(items),
            sources=sources,
            is_plain=self.rules.has_plain_lists,
            first=None,
            element=None,
        )

    def within(self, target: Node, value: Value) -> "Expressions":
        """With these names standing for the value, or for its elements."""
        names = [each for row in target.rows for each in row] if isinstance(target, Listing) else [target]
        is_split = isinstance(target, Listing) and isinstance(value, Array) and len(value.items) == len(names)
        values = (
            value.items
            if is_split and isinstance(value, Array)
            else [value if len(names) == 1 else self.not_followed(target, value)] * len(names)
        )
        bound = {name.text: each for name, each in zip(names, values, strict=True) if isinstance(name, Name)}
        return replace(self, local=self.local | bound, is_repeated=True)

    def _choice(self, node: nodes.Choice) -> Value:
        """Between lists or taps, the statement is run once for each."""
        taken = dict(self.frame.way).get(node)
        condition = self.value(node.condition)
        if taken is None and isinstance(condition, Scalar) and self.is_repeated:
            taken = bool(condition.value)
        if taken is not None:
            return self.value(node.then if taken else node.otherwise)
        values = self.value(node.then), self.value(node.otherwise)
        if isinstance(condition, Scalar) and not any(map(sources_of, values)):
            return values[not condition.value]
        matters = any(
            sources_of(x) or (isinstance(x, Scalar) and (x.value.q > 1 or x.is_tap)) for x in values
        )
        if matters and not (self.is_repeated or self.frame.is_blind):
            self.frame.needed += [frozenset([(node, each)]) for each in (True, False)]
        return self.not_followed(node, *values)


def as_matrix(array: Array) -> Array:
    """A list as a matrix of one row or one column."""
    rows = [(each,) for each in array.items] if array.is_column else [array.items]
    return replace(
        array.having([Array(row, array.sources, True) for row in rows]), is_column=False, length=None
    )


def as_list(array: Array) -> Array:
    """A matrix of one row or one column as a list. Any other stays as it is."""
    rows = [each for each in array.items if isinstance(each, Array) and each.is_flat]
    if not rows or len(rows) < len(array.items) or (len(rows) > 1 and any(len(x.items) > 1 for x in rows)):
        return array
    return replace(array, items=tuple(array.leaves()), is_column=len(rows) > 1)
