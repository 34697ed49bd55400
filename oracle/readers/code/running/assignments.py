"""What an assignment does to a whole variable or to the fields of a record, with the types that are declared."""

from collections.abc import Collection
from dataclasses import replace
from math import prod

from ....model.program import Length
from ....model.table import MAX_ARRAY_TAPS, MAX_TAPS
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
    Unary,
)
from . import arrays
from .arithmetic import UndefinedError
from .frame import settle
from .given import in_type
from .records import fields_of
from .rules import DOUBLE, INT64
from .stores import SHORTEST_FILL, Stores
from .values import ZERO, Array, Record, Reference, Scalar, Unknown, Value, is_new, sources_of
from .variables import Birth, Declared, Variable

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


class Assignments(Stores):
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
            self.start_fill(target, statement.value, fill)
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
                self.write_through(old, value, target)  # it changes the array in place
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
        if len(known) < len(declared.sizes) or not 0 < prod(x.size for _, x in known) <= MAX_TAPS:
            return Array((), element=declared.element)
        inner: Value = ZERO
        for depth, (first, length) in reversed(list(enumerate(known))):
            own = length if not depth else Length(length.size)
            inner = Array((inner,) * length.size, first=first, element=declared.element, length=own)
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
        counts = [each and each[1].size for each in declared.sizes]
        if value.is_flat and len(counts) > 1 and counts.count(None) < 2:
            try:
                value = arrays.reshaped(value, counts, self.rules.is_column_major)
            except UndefinedError as error:
                return replace(value, problem=Unknown(str(error), node.start, is_fatal=True))
            if value.is_flat:
                return value
        inner_sizes = tuple(x and (x[0], Length(x[1].size)) for x in declared.sizes[1:])
        items = [self.shaped(each, Declared(sizes=inner_sizes), node) for each in value.items]
        if (size := declared.sizes[0]) is None or size[1].size > MAX_ARRAY_TAPS:
            return replace(value, items=tuple(items))
        first, length = size
        problem = value.problem
        if len(items) > length.size:
            cause = f"it is declared with {length.size} elements, and has {len(items)}: correct the length"
            problem = Unknown(cause, node.start, is_fatal=True)
        items += [ZERO] * (length.size - len(items)) * value.is_flat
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
            self.store(target, value)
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
            is_view, value = (
                value.is_view,
                in_type(value, declared.element, self.rules, self.site(node), False),
            )
            assert isinstance(value, Array)
            value = self.shaped(replace(value, holder=holder, is_view=is_view), declared, node)
        elif isinstance(value, Scalar):
            value = replace(value, is_tap=False) if value.is_tap and not self.is_repeated else value
            value = in_type(value, declared.element, self.rules, self.site(node), False)
        self.frame.write(variable, value, birth)
