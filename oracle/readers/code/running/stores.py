"""What an assignment does to some elements of a list, and what a change that is not followed does."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from .....reference.errors import InputError
from ...syntax.nodes import (
    Binary,
    Call,
    Index,
    Listing,
    Member,
    Node,
    Opaque,
    Range,
    Unary,
    nodes_in,
    parts_of,
    root_of,
)
from . import arrays
from .arithmetic import UndefinedError
from .expressions import Expressions
from .given import failure, in_type
from .values import ZERO, Array, Lineage, Record, Reference, Scalar, Unknown, Value, is_new, sources_of
from .variables import Declared, Variable

SHORTEST_FILL = 4  # so many assignments in a row make a new table, whatever the variable held


class Stores(Expressions):
    def start_fill(self, target: Node, value: Node, indices: Collection[int]) -> None:
        """A run of assignments that fills a list from its start makes a new table. A shorter one edits it."""
        owner = parts_of(target)[0]
        variable = self.frame.space.find(self.path(owner) or "")
        if variable is None or any(
            self.path(each) == self.path(owner) for each in nodes_in(value) if type(each) is type(owner)
        ):
            return
        entry, others = variable.on(self.frame.way)
        tables = [
            each.value for each in (entry, *others) if each and each.birth and isinstance(each.value, Array)
        ]
        are_replaced = all(
            min(indices)
            <= (self.rules.first_index if each.first is None else each.first) + _leading_gap(each)
            and (
                len(indices) >= len(each.items)
                or ((len(indices) >= SHORTEST_FILL or entry is None or not entry.birth) and _is_a_run(each))
            )
            for each in tables
        )
        if tables and are_replaced:
            is_blank = entry and isinstance(entry.value, Array) and not entry.value.sources
            self.frame.values[variable] = (
                entry.value
                if entry and is_blank
                else self.blank(variable.declared or Declared()) or Array((), element=tables[0].element)
            )

    def store(self, target: Index | Call, value: Value) -> None:
        """To elements of a list. The list need not exist yet."""
        indices: list[Node] = []
        owner: Node = target
        while self.path(owner) is None and (
            isinstance(owner, Index) or (isinstance(owner, Call) and self.rules.indexes_by_call)
        ):
            owner, *own = parts_of(owner)
            indices = [*own, *indices]
        path = self.path(owner)
        if path is None or path in self.local:
            self.frame.hand_on(value, self.frame.birth(target.start))
            self.spoil(owner, target)
            return
        variable = self.frame.space.find(path) or self.variable(path)
        old = self.frame.read(variable)
        if isinstance(old, Reference) or (isinstance(old, Unknown) and (old.inputs or old.holder)):
            self.frame.hand_on(value, self.frame.birth(target.start))
            if len(indices) > 1 or isinstance(old, Unknown):
                self.spoil(owner, target)
            return
        array = (
            old
            if isinstance(old, Array)
            else Array((), element=variable.declared and variable.declared.element)
        )
        try:
            changed = self._with_elements(array, variable, indices, value, target)
        except InputError as error:
            self.frame.hand_on(value, self.frame.birth(target.start))
            is_a_row = (
                isinstance(value, (Array, Record))
                and len(indices) == 1
                and not (array.is_flat and array.sources)
            )
            if not is_a_row:  # a new row leaves the others as they are
                unknown = failure(error, self.site(target), array)
                self.write_through(array, unknown, target)
                self.frame.write(variable, unknown, self.frame.birth(target.start, variable.label))
            return
        self.write_through(array, changed, target)
        if len(indices) > 1 and (
            row := next(
                (x for x in array.items if isinstance(x, Array) and x.holder and x not in changed.items), None
            )
        ):
            self._spoil_variable(row.holder, target)
        self.frame.write(variable, changed, self.frame.birth(target.start, variable.label))

    def _with_elements(
        self, array: Array, variable: Variable, indices: Sequence[Node], value: Value, target: Node
    ) -> Array:
        rules, site = self.rules, self.site(target)
        element = array.element or (variable.declared and variable.declared.element)
        element = element or (
            rules.undeclared(variable.name, self.source.content) if rules.undeclared else None
        )
        is_single = isinstance(value, Scalar) and not value.type.is_weak
        value = in_type(
            value,
            None if rules.integers_win and is_single and element and element.is_weak else element,
            rules,
            site,
            False,
        )
        if isinstance(value, Array) and not value.items and rules.has_only_matrices:
            raise UndefinedError("elements are taken out of it")
        if (
            isinstance(value, Scalar)
            and len(indices) < arrays.depth(array)
            and not any(isinstance(x, Range) for x in indices)
        ):
            raise UndefinedError("one index of a matrix is not followed")
        is_promoted = rules.has_only_matrices and len(indices) == 2 and array.is_flat and bool(array.items)
        selectors = self.selectors(indices, isinstance(target, Call))
        changed = arrays.stored(
            arrays.as_matrix(array) if is_promoted else array, selectors, value, rules.first_index
        )
        if not (selectors and isinstance(changed, Array)):
            raise UndefinedError("it has no index")
        changed = (
            arrays.as_list(changed)
            if is_promoted or (rules.has_only_matrices and isinstance(value, Scalar))
            else changed
        )
        has_a_number = isinstance(value, Scalar) or (isinstance(value, Unknown) and value.may_be_a_tap)
        is_written = is_new(value) or (bool(has_a_number) and not self.is_repeated)
        sources = array.sources | (sources_of(value) if not isinstance(value, Unknown) else frozenset())
        if self.is_repeated and isinstance(value, Scalar) and value.is_tap:
            sources = sources.union(*(x.sources for x in self.frame.values.values() if isinstance(x, Array)))
        if is_written and not sources:
            sources = frozenset([Lineage(target.start, target.end)])
        is_paged = array.is_paged or (
            len(indices) == 3 and rules.is_column_major and isinstance(indices[0], Range)
        )
        return replace(changed, sources=sources, is_new=is_written, is_paged=is_paged)

    def write_through(self, array: Array, changed: Value, at: Node) -> None:
        """A change to a second name of a list is one to its first, too."""
        holder = array.holder
        held = self.frame.read(holder) if isinstance(holder, Variable) else None
        if isinstance(holder, Variable) and sources_of(held) & array.sources:
            if array.is_view or not isinstance(changed, Array):
                self._spoil_variable(holder, at)
            else:
                self.frame.write(
                    holder, replace(changed, holder=None), self.frame.birth(at.start, holder.label)
                )

    def spoil(self, target: Node, at: Node) -> None:
        """Whatever this names or points at is changed in a way that is not known."""
        if isinstance(target, (Opaque, Listing)) or (
            isinstance(target, Call) and not self.rules.indexes_by_call
        ):
            for part in parts_of(target):
                self.spoil(part, at)
            return
        while (path := self.path(target)) is None and isinstance(
            target, (Index, Member, Call, Unary, Binary)
        ):
            target = parts_of(target)[0]
        if path is None:
            for part in parts_of(root_of(target)):
                self.spoil(part, at)
        elif path in self.local:
            self._spoil_holder(self.local[path], at)
        elif variable := self.frame.space.find(path):
            self._spoil_holder(self.frame.read(variable), at)
            self._spoil_variable(variable, at)

    def _spoil_holder(self, value: Value | None, at: Node) -> None:
        holder = value.holder if isinstance(value, (Array, Unknown)) else value
        if isinstance(holder, Variable):
            self._spoil_variable(holder, at)
        elif isinstance(holder, Reference) and (record := self.frame.space.find(holder.path)):
            for name, variable in list(record.space.variables.items()):
                if name.startswith(f"{record.name}."):
                    self._spoil_variable(variable, at)

    def _spoil_variable(self, variable: Variable, at: Node) -> None:
        if isinstance(old := self.frame.read(variable), (Array, Scalar)):
            cause = f"{self.source.quoted(at)} changes {variable.label!r} in a way that is not followed"
            inputs = (old,) if isinstance(old, Array) and old.sources else ()
            self.frame.write(
                variable, Unknown(cause, at.start, inputs), self.frame.birth(at.start, variable.label)
            )


def _is_a_run(array: Array) -> bool:
    return all(each.original is None for each in array.sources)


def _leading_gap(array: Array) -> int:
    return next((i for i, each in enumerate(array.items) if each is not ZERO), 0)
