"""Runs statements on one way through the branches, with their loops unrolled."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...syntax.nodes import (
    Assignment,
    Branch,
    Call,
    Evaluation,
    Index,
    Listing,
    Loop,
    Name,
    Node,
    Numeral,
    Statement,
    String,
    nodes_in,
)
from .arrays import as_tap
from .calls import Calls
from .patterns import may_have_effects, without_iter_mut
from .values import Array, Scalar, Unknown, holder_of, sources_of

MAX_TURNS = 1024  # of one loop, with those within it


class NotConcreteError(Exception):
    """A loop depends on something that is not known."""


@dataclass
class Machine(Calls):
    turns: int = 0

    def evaluation(self, node: Node) -> None:
        """Of an expression that stands alone. It may be the value of its function."""
        if isinstance(node, String):  # a comment, in Python and Julia
            return
        self.standing_alone = node
        value = self.value(node)
        if not (isinstance(value, Unknown) and (value.is_a_use or isinstance(node, Call))):
            self.frame.hand_on(value, self.frame.birth(node.start))

    def leave_as(self, returned: Array, node: Node) -> None:
        """A table of the function ends up as what is made of it to be returned."""
        frame = self.frame
        tables = [
            variable
            for variable, entry in frame.entries.items()
            if variable.space is frame.space and entry.birth and sources_of(entry.value) & returned.sources
        ]
        if len(tables) == 1 and not (returned.is_new or self.path(node)):
            frame.write(tables[0], replace(returned, holder=None), frame.birth(node.start, tables[0].label))

    def forget(self, loop: Loop, changed: Sequence[Name]) -> None:
        """Before any one turn of a loop, its element and the numbers that it changes are not known."""
        self.is_repeated = True
        if loop.values and loop.target:
            values = self.value(loop.values)
            if not isinstance(values, Unknown):
                self.frame.hand_on(values, self.frame.birth(loop.values.start))
            holder = None if isinstance(values, Array) and values.is_flat else holder_of(values)
            self.assign(
                loop.target,
                replace(self.not_followed(loop.target), holder=holder, is_free=True, is_data=True),
            )
            if loop.is_by_reference and any(each.text == self.path(loop.target) for each in changed):
                self.spoil(loop.values, loop.values)
        elif may_have_effects(loop.condition) and loop.condition:
            self.value(loop.condition)
        for name in changed:
            variable = self.frame.space.find(name.text)
            values_so_far = [each.value for each in variable.entries] if variable else []
            if variable and not any(isinstance(each, Array) or sources_of(each) for each in values_so_far):
                is_scalar = any(isinstance(each, Scalar) for each in values_so_far)
                unknown = Unknown(
                    f"{name.text!r} changes in a loop", name.start, is_scalar=is_scalar, is_data=True
                )
                self.frame.write(variable, unknown, self.frame.birth(name.start))

    def unroll(self, loop: Loop) -> None:
        """Raises NotConcreteError unless all its turns are known."""
        self.is_repeated = True
        if loop.values is None or loop.target is None:
            while self._holds(loop.condition):
                self._run(loop.body)
            return
        values = self.value(without_iter_mut(loop.values))
        if not isinstance(values, Array):
            raise NotConcreteError
        self.frame.hand_on(values, self.frame.birth(loop.values.start))
        for place, each in enumerate(values.items):
            if isinstance(each, Array) and values.holder:
                each = replace(
                    each,
                    holder=each.holder or values.holder,
                    is_view=each.holder is None,
                    sources=values.sources,
                    is_new=False,
                )
            self.assign(loop.target, as_tap(each) if values.sources else each)
            self._run(loop.body)
            if loop.is_by_reference:
                self._write_back(loop.target, loop.values, place)

    def _write_back(self, target: Node, values: Node, place: int) -> None:
        lists = [x for x in nodes_in(values) if isinstance(x, Name) and isinstance(self.held(x.text), Array)]
        if isinstance(target, Listing) or len(lists) != 1:
            raise NotConcreteError
        index = Numeral(target.start, target.start, str(place + self.rules.first_index), True)
        self.assign(Index(target.start, target.end, lists[0], [index]), self.value(target))

    def _holds(self, condition: Node | None) -> bool:
        value = condition and self.value(condition)
        if not isinstance(value, Scalar) or value.pending:
            raise NotConcreteError
        return bool(value.value)

    def _run(self, body: Sequence[Statement]) -> None:
        self.turns += 1
        if self.turns > MAX_TURNS or not self.can_spend(2 * len(body) + 1, True):
            raise NotConcreteError
        for statement in body:
            if isinstance(statement, Assignment):
                self.assignment(statement)
            elif isinstance(statement, Evaluation):
                self.evaluation(statement.value)
            elif isinstance(statement, Loop):
                self.unroll(statement)
            elif isinstance(statement, Branch):
                taken = next(
                    (x for x in statement.arms if x.condition is None or self._holds(x.condition)), None
                )
                self._run(taken.body if taken else ())
            else:
                raise NotConcreteError
