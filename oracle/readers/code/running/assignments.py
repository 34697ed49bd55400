"""What an assignment does: to a variable, to the fields of a record, or to some elements of a list."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from math import prod

from .....reference.errors import InputError
from ....model.program import Length
from ....model.table import MAX_ARRAY_TAPS
from ...syntax.nodes import (
    Assignment,
    Binary,
    Call,
    Index,
    Keyed,
    Listing,
    Member,
    Name,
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
from .expressions import Expressions, as_list, as_matrix
from .frame import settle
from .functions import failure, in_type
from .records import fields_of
from .rules import DOUBLE, INT64
from .values import ZERO, Array, Lineage, Record, Reference, Scalar, Unknown, Value, is_new, sources_of
from .variables import Birth, Declared, Variable

SHORTEST_FILL = 4  # so many assignments in a row make a new table, whatever the variable held

_LEAVE_THE_NUMBERS = (
    "names",
    "class",
    "attr",
    "colnames",
    "rownames",
    "dimnames",
    "requires_grad",
    "writeable",
    "name",
)


@dataclass
class Assignments(Expressions):
    def assignment(self, statement: Assignment, fill: Collection[int] = ()) -> None:
        """`fill` has the indices of the run of assignments to one list that starts here."""
        target, frame = statement.targets[0], self.frame
        frame.hint = self._label(target) or frame.hint
        if statement.type is not None and isinstance(target, Name):
            self._declare(target, statement)
            return
        if statement.value is None:
            return
        if len(fill) > 1:
            self._start_fill(target, statement.value, fill)
        value = self.value(statement.value)
        if statement.operator:
            step = Binary(
                target.start,
                max(target.end, statement.value.end),
                statement.operator,
                target,
                statement.value,
            )
            old = self.value(target)
            value = self.operated(statement.operator, old, value, step)
            if (
                isinstance(old, Array)
                and old.holder
                and isinstance(target, Name)
                and self.rules.has_plain_lists
            ):
                self._write_through(old, value, target)  # it changes the array in place
        for each in statement.targets[::-1]:
            self.assign(each, value, statement.is_outer)
            value = replace(value, is_new=False) if isinstance(value, Array) else value

    def _label(self, target: Node) -> str | None:
        if isinstance(target, (Name, Member)):
            return target.text if isinstance(target, Name) else target.name
        return self._label(target.owner) if isinstance(target, Index) else None

    def _declare(self, target: Name, statement: Assignment) -> None:
        assert statement.type
        space, declared = self.frame.space, self.declared(statement.type)
        value = None if statement.value is None else self.value(statement.value)
        variable = space.variables.get(target.text)
        if variable is None or variable.space is not space:
            variable = space.add(target.text)
        if (
            isinstance(value, Scalar)
            and self.rules.constants_settle
            and value.type.is_weak
            and not declared.is_constant
        ):
            declared = declared._replace(
                element=declared.element or (INT64 if value.type.is_integer else DOUBLE)
            )
        if variable.declared and not declared.has_words:  # Fortran's DIMENSION only adds the sizes
            declared = (
                declared._replace(element=declared.element or variable.declared.element)
                if value is None
                else declared
            )
        variable.declared = declared
        if value is None:
            value = self.blank(declared)
        if value is not None:
            self.bind(variable, value, target)
        elif variable.entries:
            self.bind(variable, self.not_followed(target), target)

    def blank(self, declared: Declared) -> Array | None:
        """A new array of this type, or None if it is no array."""
        if not declared.sizes:
            return None
        known = [each for each in declared.sizes if each]
        if len(known) < len(declared.sizes) or not 0 < prod(x.count for _, x in known) <= MAX_ARRAY_TAPS:
            return Array((), element=declared.element)
        inner: Value = ZERO
        for depth, (first, length) in reversed(list(enumerate(known))):
            own = length if not depth else Length(length.count)
            inner = Array((inner,) * length.count, first=first, element=declared.element, length=own)
        assert isinstance(inner, Array)
        return inner

    def shaped(self, value: Value, declared: Declared, node: Node) -> Value:
        """The list with the lengths of its declaration. What it leaves out is 0."""
        if not isinstance(value, Array) or not declared.sizes:
            return value
        while (
            len(value.items) == 1
            and arrays.depth(value) > len(declared.sizes)
            and not self.rules.is_column_major
        ):
            inner = value.items[0]  # std::array has a second pair of braces
            assert isinstance(inner, Array)
            value = replace(inner, sources=value.sources, is_new=value.is_new, element=value.element)
        counts = [each and each[1].count for each in declared.sizes]
        if value.is_flat and len(counts) > 1 and counts.count(None) < 2:
            try:
                value = arrays.reshaped(value, counts, self.rules.is_column_major)
            except UndefinedError as error:
                return replace(value, problem=Unknown(str(error), node.start, is_fatal=True))
            if value.is_flat:
                return value
        inner_sizes = tuple(x and (x[0], Length(x[1].count)) for x in declared.sizes[1:])
        items = [self.shaped(each, Declared(sizes=inner_sizes), node) for each in value.items]
        if (size := declared.sizes[0]) is None or size[1].count > MAX_ARRAY_TAPS:
            return replace(value, items=tuple(items))
        first, length = size
        problem = value.problem
        if len(items) > length.count:
            cause = f"it is declared with {length.count} elements, and has {len(items)}: correct the length"
            problem = Unknown(cause, node.start, is_fatal=True)
        items += [ZERO] * (length.count - len(items)) * value.is_flat
        return replace(
            value,
            items=tuple(items),
            first=value.first if first is None else first,
            length=length,
            problem=problem,
        )

    def assign(self, target: Node, value: Value, is_outer: bool = False) -> None:
        if isinstance(target, Listing):
            self._unpack(target, value)
        elif isinstance(target, Index) and not target.indices:
            self.assign(target.owner, value)
        elif (path := self.path(target)) is not None:
            if path in self.local:
                self.local[path] = value
                return
            variable = self.variable(path, is_outer)
            if isinstance(target, Index):
                variable.label = (
                    path.rpartition(".")[2]
                    if not path[-1].isdecimal() or not path.rpartition(".")[2].isdecimal()
                    else variable.label
                )
            self.bind(variable, value, target)
        elif isinstance(target, Index) or (isinstance(target, Call) and self.rules.indexes_by_call):
            self._store(target, value)
        elif (
            isinstance(target, Unary)
            and target.operator == "*"
            and isinstance(self.value(target.operand), Scalar)
        ):
            self.assign(target.operand, value)
        elif isinstance(target, Call) and len(target.arguments) == 1 and self.path(target.function) == "dim":
            self.assign(
                target.arguments[0], self.call("reshape", [self.value(target.arguments[0]), value], target)
            )
        else:
            self.frame.hand_on(value, self.frame.birth(target.start))
            name = (
                target.name
                if isinstance(target, Member)
                else self.path(target.function)
                if isinstance(target, Call)
                else ""
            )
            if name not in _LEAVE_THE_NUMBERS:
                self.spoil(target, target)

    def _unpack(self, target: Listing, value: Value) -> None:
        names = [each.value if isinstance(each, Keyed) else each for row in target.rows for each in row]
        if isinstance(value, Array) and len(value.items) == len(names):
            if (
                value.is_flat
                and len(names) >= SHORTEST_FILL
                and all(isinstance(each, Name) for each in names)
            ):
                self.frame.hand_on(value, self.frame.birth(target.start))
            settle(value)
            for name, each in zip(names, value.items, strict=True):
                self.assign(
                    name,
                    replace(each, is_new=each.is_new and value.is_new) if isinstance(each, Array) else each,
                )
            return
        self.frame.hand_on(value, self.frame.birth(target.start)) if isinstance(
            value, (Array, Record)
        ) else None
        rest = self.not_followed(target, value)
        for name in names:
            self.assign(name, replace(rest, inputs=tuple(replace(x, is_new=False) for x in rest.inputs)))

    def bind(self, variable: Variable, value: Value, node: Node, birth: Birth | None = None) -> None:
        """Gives the whole variable a value, in its declared type."""
        birth = birth or self.frame.birth(node.start, variable.label)
        if isinstance(value, Record):
            for path, inner, its in fields_of(value, birth):
                name = f"{variable.name}.{path}"
                own = variable.space.variables.get(name) or variable.space.add(name, its.label)
                start = min((each.start for each in sources_of(inner) if is_new(inner)), default=node.start)
                self.bind(
                    own,
                    Reference(name) if isinstance(inner, Record) else inner,
                    node,
                    its._replace(start=start),
                )
            value = Reference(variable.name)
        declared = variable.declared or Declared()
        if declared.element is None and self.rules.undeclared:
            declared = declared._replace(element=self.rules.undeclared(variable.name, self.source.content))
        if (
            isinstance(value, Scalar)
            and declared.sizes
            and (blank := self.blank(declared))
            and not declared.is_pointer
        ):
            value = arrays.mapped(blank, lambda _: value) if value.value else blank
        if isinstance(value, Array):
            is_a_copy = self.rules.shares == "pointers" and declared.has_words and not declared.is_pointer
            holder = None if is_a_copy or value.holder is variable else value.holder
            value = replace(
                in_type(value, declared.element, self.rules, self.site(node), False),
                holder=holder,
                is_view=value.is_view,
            )  # type: ignore[type-var]
            value = self.shaped(value, declared, node)
        elif isinstance(value, Scalar):
            value = replace(value, is_tap=False) if value.is_tap and not self.is_repeated else value
            value = in_type(value, declared.element, self.rules, self.site(node), False)
        self.frame.write(variable, value, birth)

    def _start_fill(self, target: Node, value: Node, indices: Collection[int]) -> None:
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
                or (len(indices) >= SHORTEST_FILL or entry is None or not entry.birth)
                and _is_a_run(each)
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

    def _store(self, target: Index | Call, value: Value) -> None:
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
                self._write_through(array, unknown, target)
                self.frame.write(variable, unknown, self.frame.birth(target.start, variable.label))
            return
        self._write_through(array, changed, target)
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
            as_matrix(array) if is_promoted else array, selectors, value, rules.first_index
        )
        assert isinstance(changed, Array)
        changed = (
            as_list(changed)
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

    def _write_through(self, array: Array, changed: Value, at: Node) -> None:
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
