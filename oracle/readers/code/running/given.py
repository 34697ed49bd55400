"""The arguments of a function of the language, and the table of those functions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from .....reference.errors import InputError
from ....model.program import Length
from . import arrays
from .arithmetic import (
    UndefinedError,
    converted,
)
from .rules import NumberType, Rules
from .values import (
    ZERO,
    Array,
    Scalar,
    Site,
    Unknown,
    Value,
    unknown_from,
)


@dataclass
class Given:
    """The arguments of a call. The first is the receiver, if the function is a method."""

    name: str
    values: Sequence[Value]
    named: Mapping[str, Value]
    site: Site
    rules: Rules
    type: NumberType | None  # that an argument names, or the call's path as in f32::sqrt
    length: Length | None  # if the only size is a plain number
    module: str
    listed: Callable[[Sequence[Value], bool], Array]  # makes a list that is written here, joining or not
    applied: Callable[[Value, Sequence[Value]], Value]  # calls a function that is given

    @property
    def array(self) -> Array:
        if not self.values or not isinstance(self.values[0], Array):
            raise UndefinedError(f"the function {self.name!r} is not evaluated")
        return self.values[0]

    def wholes(self, values: Sequence[Value]) -> list[int]:
        leaves = [leaf for each in values for leaf in (each.leaves() if isinstance(each, Array) else [each])]
        found = [each.whole for each in leaves if isinstance(each, Scalar) and each.whole is not None]
        if len(found) < len(leaves):
            raise UndefinedError(f"the arguments of {self.name!r} are not known")
        return found

    def option(self, place: int, *names: str) -> int | None:
        """A whole number that is given by its name or its place."""
        given = [self.named[each] for each in names if each in self.named] or self.values[place : place + 1]
        return next(iter(self.wholes(given)), None)

    def each(self, change: Callable[[Scalar], Scalar]) -> Value:
        """The first argument, with each of its numbers changed."""
        if not self.values or not isinstance(self.values[0], (Array, Scalar)):
            raise UndefinedError(f"the function {self.name!r} is not evaluated")
        return arrays.mapped(self.values[0], lambda each: guarded(change, each, self.site))


def guarded(change: Callable[[Scalar], Scalar], value: Value, site: Site) -> Value:
    """The changed number, or why there is none."""
    try:
        return change(value) if isinstance(value, Scalar) and value is not ZERO else value
    except InputError as error:
        return failure(error, site, value)


def failure(error: InputError, site: Site, *operands: Value) -> Unknown:
    cause = str(error) if str(error).startswith(site.quoted) else f"{site.quoted}: {error}"
    result = unknown_from(cause, site.node.start, *operands)
    return result if isinstance(error, UndefinedError) else replace(result, cause=cause, is_fatal=True)


def in_type(value: Value, kind: NumberType | None, rules: Rules, site: Site, is_explicit: bool) -> Value:
    """With every number in this type."""
    if kind is None or (isinstance(value, Array) and value.element == kind and not value.is_new):
        return value
    changed = arrays.mapped(
        value, lambda x: guarded(lambda y: converted(y, kind, rules, is_explicit), x, site)
    )
    return replace(changed, element=kind) if isinstance(changed, Array) else changed


Function = Callable[[Given], Value]
FUNCTIONS: dict[str, Function] = {}


def function(names: str) -> Callable[[Function], Function]:
    def register(own: Function) -> Function:
        FUNCTIONS.update(dict.fromkeys(names.split(), own))
        return own

    return register
