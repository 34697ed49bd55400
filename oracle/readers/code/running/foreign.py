"""A call of a function that is not evaluated: it uses the lists that it is given, or it builds on them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import dropwhile

from ....model.program import Length
from ...labels import Scope
from ...syntax.nodes import Call, Member
from . import arrays, habits
from .changes import Changes
from .particulars import Made
from .values import (
    Array,
    Pending,
    Record,
    Reference,
    Scalar,
    Unknown,
    Value,
    Words,
    decimals_of,
    holder_of,
    is_new,
    sources_of,
    unknown_from,
)

FEWEST_AS_ARGUMENTS = 4  # taps that are the arguments of a call

_MAY_NAME_A_TABLE = re.compile(r"[^\W\d][\w ./-]{0,30}")


@dataclass(frozen=True)
class Arguments:
    values: Sequence[Value]  # the first is the receiver, if the function is a method
    named: Mapping[str, Value]
    is_method: bool

    @property
    def all(self) -> list[Value]:
        return [*self.values, *self.named.values()]


class Foreign(Changes):
    def foreign(self, name: str, is_defined: bool, given: Arguments, node: Call) -> Value:
        """What it gives is not known. The lists that are written in the call are handed on as tables."""
        if (tap := self._as_a_conversion(name, is_defined, given, node)) is not None:
            return tap
        texts = (each.text for each in given.values if isinstance(each, Words))
        scope = Scope(next(filter(_MAY_NAME_A_TABLE.fullmatch, texts), self.frame.hint), is_row=True)
        self._hand_on_numbers(given.values, scope, node)
        for key, value in [*((None, each) for each in given.values), *given.named.items()]:
            if isinstance(value, (Array, Record)):
                start = min((each.start for each in sources_of(value)), default=node.start)
                self.frame.hand_on(
                    value, self.frame.birth(start, key, scope)._replace(label=key or scope.name)
                )
        cause = (
            f"the function {name[:40]!r} is not evaluated"
            if name
            else f"{self.source.quoted(node)} is not followed"
        )
        lists = [each for each in given.all if sources_of(each)]
        if lists:
            result = self._made_from(name, lists, given, scope, node)
        else:
            result = unknown_from(cause, node.start, *given.all)
        is_explained = any(isinstance(each, Unknown) and each.inputs for each in lists)
        result = result if is_explained else replace(result, cause=cause, at=node.start)
        result = replace(result, holder=self._holder(given, node))
        if not any(isinstance(each, Array) for each in given.named.values()):
            return result
        stated = {each.name: getattr(result, each.name) for each in fields(Unknown)}
        return Made(**stated, fields=tuple(given.named.items()))

    def _as_a_conversion(self, name: str, is_defined: bool, given: Arguments, node: Call) -> Scalar | None:
        """FIX(0.48) and T.From(0.48) are taken for the tap, if all taps of its list are written so."""
        if given.is_method or len(given.all) != 1 or not isinstance(tap := given.all[0], Scalar):
            return None
        is_elsewhere = not is_defined and (not name.islower() or isinstance(node.function, Member))
        if habits.COMPUTES.fullmatch(name.lower()) or not (
            is_elsewhere or habits.CONVERTS.fullmatch(name.lower())
        ):
            return None
        return replace(tap, pending=(*tap.pending, Pending(self.source.quoted(node.function), False)))

    def _hand_on_numbers(self, values: Sequence[Value], scope: Scope, node: Call) -> None:
        """Many long decimals in a row are a list, without the length or the order that stands beside them."""
        numbers = [x for x in values if isinstance(x, Scalar) or (isinstance(x, Unknown) and x.is_fatal)]
        if any(isinstance(x, Scalar) and x.is_tap for x in numbers):  # a list is spread out
            return
        for _ in range(2):
            numbers = list(dropwhile(lambda x: isinstance(x, Scalar) and x.value.q == 1, numbers))[::-1]
        if len(numbers) >= FEWEST_AS_ARGUMENTS and sum(bool(decimals_of(each)) for each in numbers) > 2:
            taps = self.written(arrays.gathered(numbers, []), numbers, node)
            problem = self.problem(node.problem) if node.problem else None
            birth = self.frame.birth(node.start, None, scope)._replace(label=scope.name)
            self.frame.hand_on(replace(taps, problem=problem, length=Length(len(numbers))), birth)

    def _made_from(
        self, name: str, lists: Sequence[Value], given: Arguments, scope: Scope, node: Call
    ) -> Unknown:
        """With the lists that it may be a changed form of: those of variables, and its first argument."""
        only_reads = habits.ONLY_READS.fullmatch(name.lower())
        if not only_reads:
            self.frame.used.update(lineage for each in lists for lineage in sources_of(each))
        builds = self.rules.is_code and not only_reads and not habits.KEEPS_THE_TAPS.fullmatch(name)
        inputs = [each for each in lists if builds and (not is_new(each) or each in given.values[:1])]
        for each in lists:
            if isinstance(each, Unknown) and not each.is_a_use and each not in inputs and self.rules.is_code:
                self.frame.hand_on(each, self.frame.birth(node.start, None, scope))
        has_data = any(isinstance(each, Unknown) and not each.is_new for each in given.values)
        return replace(unknown_from("", node.start, *inputs), is_a_use=has_data, is_data=True)

    def _holder(self, given: Arguments, node: Call) -> object:
        """What a method gives may point into its owner, as h.data() and tables.values() do."""
        if given.is_method:
            return holder_of(given.values[0])
        owner = self.held(self.path(node.function.owner)) if isinstance(node.function, Member) else None
        return owner if isinstance(owner, Reference) else None
