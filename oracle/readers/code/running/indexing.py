"""Indices, slices and ranges, in the conventions of each language."""

from collections.abc import Sequence
from dataclasses import replace

from .....reference.errors import InputError
from ....model.table import MAX_ARRAY_TAPS
from ...syntax import nodes
from ...syntax.nodes import Node, Range
from . import arrays
from .arithmetic import UndefinedError
from .frame import settle
from .given import failure
from .list_functions import counted
from .operators import Operators
from .values import (
    LONGEST_SIGNAL,
    Array,
    Record,
    Reference,
    Scalar,
    Unknown,
    Value,
    is_new,
)

_NO_INDEX = ("None", "newaxis", "...")


class Indexing(Operators):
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
            places = range(ends[0] - first, ends[1] - first + (-1 if step and step < 0 else 1), step or 1)
            if abs(ends[1] - ends[0]) > MAX_ARRAY_TAPS:
                raise UndefinedError(f"its indices are beyond the limit of {MAX_ARRAY_TAPS}")
            return places
        value = self.value(node)
        settle(value)
        wholes = [
            each.whole if isinstance(each, Scalar) else None
            for each in (value.items if isinstance(value, Array) else [value])
        ]
        known = [
            x + count if x < 0 and self.rules.has_plain_lists else x - first for x in wholes if x is not None
        ]
        if len(known) < len(wholes):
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
                array = arrays.as_matrix(owner)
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
        value = arrays.as_list(value) if rules.has_only_matrices else value
        return value if is_copy or not owner.holder else replace(value, holder=owner.holder, is_view=True)

    def range_of(self, node: Range) -> Value:
        first, last, step = (
            self.whole(node.first),
            self.whole(node.last),
            self.whole(node.step) if node.step else 1,
        )
        if first is None or last is None or not step or (last - first) // step >= LONGEST_SIGNAL:
            return self.not_followed(node)
        return counted(first, last if node.is_inclusive else last - (1 if step > 0 else -1), step)
