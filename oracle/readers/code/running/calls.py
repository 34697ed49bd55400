"""What a call gives, and what it does to the lists that it is given."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .....reference.errors import InputError
from ...labels import Scope
from ...syntax import nodes
from ...syntax.nodes import Assignment, Call, Definition, Keyed, Member, Name, Node, String, Type
from . import arrays
from .assignments import Assignments
from .frame import settle
from .functions import function_called
from .given import FUNCTIONS, Given, failure, in_type
from .rules import NumberType
from .values import (
    Array,
    Lineage,
    Pending,
    Record,
    Routine,
    Scalar,
    Unknown,
    Value,
    Words,
    is_new,
    sources_of,
    unknown_from,
)

MAX_INLINED = 8  # functions within each other
FEWEST_AS_ARGUMENTS = 4  # taps that are the arguments of a call

APPENDERS = (
    "append",
    "push",
    "push_back",
    "emplace_back",
    "add",
    "extend",
    "extend_from_slice",
    "addall",
    "addrange",
)
_CHANGERS = re.compile(
    r"reverse|sort\w*|pop\w*|insert|remove\w*|erase|clear|splice|(?:un)?shift|fill|resize|truncate|swap\w*|rotate\w*"
    r"|set|put|itemset|copywithin|assign|retain|drain|dedup|replaceall|del|iter_mut|\w+_|\w+!"
)
# These functions of other files change their first argument, or are called as if they did.
_CHANGES_ITS_ARGUMENT = re.compile(
    r"mem(?:set|cpy|move)|copyto|(?:array)?copy|\w*(?:normali[sz]e|rescale|scale|flip|reverse|negate|swap|sort|shuffle|fill|fix|modify|"
    r"mutate|adjust|patch|tweak|update|rotate|transform|perturb|quantize|alternate|in_?place)\w*|put\w*|\w+!"
)
_READS_ONLY = re.compile(
    r"\w*(?:print|disp|log|show|plot|stem|write|save|dump|format|assert|tofile)\w*|cat|str|repr|foreach"
)
_CONSTRUCTS = re.compile(
    r"[A-Z]\w*|(?i:\w*(?:make|create|build|new|from|wavelet|bank|init|register|add|entry|pair)\w*)"
)
_CONVERTS = re.compile(
    r"(?i)\w*(?:from|to|as|cast|conv|lift|const|lit|fix|real|num|coef|val)\w*|[qf]\w{0,2}[0-9]*|t"
)
_MATHEMATICS = re.compile(
    r"(?i)d?a?(?:sin|cos|tan)h?[fld]?|exp\w?|log\w*|sq\w*|cbrt|abs|neg\w*|inv\w*|pow\w*|half|twice"
)
_RECORDS = ("dict", "list", "struct", "ordereddict", "data.frame", "simplenamespace", "map", "mapof")
_TYPE_OPTIONS = ("dtype", "kind", "mode", "type")
_SCALARS = ("sqrt", "pow", "power", "abs", "float", "double", "exp", "log", "dble", "real")


@dataclass
class Calls(Assignments):
    inlined: int = 0
    is_statement: Node | None = None  # the call whose value is not used

    def call(self, name: str, arguments: Sequence[Value], node: Node) -> Value:
        return self._builtin(name, "", arguments, {}, None, node) or self.not_followed(node, *arguments)

    def called(self, node: Call) -> Value:
        function, rules = node.function, self.rules
        path = self.path(function)
        held = self.held(path)
        if rules.indexes_by_call and held is not None and not isinstance(held, Routine):
            return self.indexed(self.value(function), node.arguments, node)
        if path is None and not isinstance(function, Member):
            return self._computed(self.value(function), node)
        name = function.name if isinstance(function, Member) else path or ""
        owner = self.value(function.owner) if isinstance(function, Member) and path is None else None
        keyed = [each for each in node.arguments if isinstance(each, Keyed)]
        if keyed and name.lower() in _RECORDS:
            return self.keyed(node.arguments, node)
        kind, given = self._type_among(node, name)
        values = [*([owner] if owner else []), *self.elements([x for x in given if not isinstance(x, Keyed)])]
        named = {self.source.written(x.key): self.value(x.value) for x in given if isinstance(x, Keyed)}
        if isinstance(function, Member) and (changed := self._by_method(function, owner, values, node)):
            return changed
        is_alone = self.is_statement is node and owner is None and rules.passes_by_reference
        if (
            is_alone
            and name.lower().rstrip("!") == "reverse"
            and len(values) == 1
            and isinstance(values[0], Array)
        ):
            self._in_place(node.arguments[0], values[0], arrays.flipped(values[0]), node)
            return self.not_followed(node)
        if name in ("push!", "append!") and values:
            self._append(node.arguments[0], values[0], values[1:], name == "append!", node)
            return self.not_followed(node)
        if is_alone and _CHANGES_ITS_ARGUMENT.fullmatch(name.lower()):
            result = None
        elif isinstance(held, Routine):
            result = self._inlined(held.definition, values) if not named else None
        else:
            module = (path or "").lower().split(".")[-2:][0] if "." in (path or "") else ""
            is_plain = (
                owner is not None or module or name.islower() or not rules.is_code or re.search("[a-z]", name)
            )
            result = (
                self._builtin(name.lower(), module, values, named, kind, node)
                if is_plain and name.lower() != "end"
                else None
            )
            result = result or self._converted(name, kind, values, node)
        if node.problem and isinstance(result, Array):
            result = replace(result, problem=self.problem(node.problem))
        if result is None:
            return self._foreign(name, held, values, named, node, owner is not None)
        if "out" in named:
            self.spoil(next(x.value for x in keyed if self.source.written(x.key) == "out"), node)
        return result

    def _computed(self, function: Value, node: Call) -> Value:
        """A call of what an expression gives, or in MATLAB an index after another."""
        if isinstance(function, Array) and self.rules.indexes_by_call:
            return self.indexed(function, node.arguments, node)
        values = self.elements([each.value if isinstance(each, Keyed) else each for each in node.arguments])
        return self._foreign("", function, [function, *values], {}, node, True)

    def _type_among(self, node: Call, name: str) -> tuple[NumberType | None, list[Node]]:
        """The type that an argument or the path of the function names, and the other arguments."""
        kind, others = None, []
        for place, each in enumerate(node.arguments):
            is_option = isinstance(each, Keyed) and self.source.written(each.key) in _TYPE_OPTIONS
            word = each.value if isinstance(each, Keyed) and is_option else each
            text = (
                word.name
                if isinstance(word, Member)
                else word.text
                if isinstance(word, (Name, String))
                else ""
            )
            own = (
                self.number_type(text)
                if text and (isinstance(word, String) or self.held(text) is None)
                else None
            )
            if self.rules.constants and (is_option or place == 1) and (base := self.rules.types.get(name)):
                own = self.declared(Type([name], width=word)).element or base  # real(x, dp)
            kind = own or kind
            others += [] if own or is_option else [each]
        owners = (
            nodes.nodes_in(node.function.owner)
            if isinstance(node.function, Member) and self.path(node.function)
            else ()
        )
        words = [
            each.name if isinstance(each, Member) else each.text
            for each in owners
            if isinstance(each, (Name, Member))
        ]
        return kind or next(filter(None, map(self.number_type, words)), None), others

    def _builtin(
        self,
        name: str,
        module: str,
        values: Sequence[Value],
        named: dict[str, Value],
        kind: NumberType | None,
        node: Node,
    ) -> Value | None:
        """None if there is no such function, or if it is not one for these arguments."""
        if (function := function_called(name)) is None:
            return None
        sizes = (
            [x for x in node.arguments if isinstance(x, nodes.Numeral) and x.text not in ("0", "1", "0.0")]
            if isinstance(node, Call)
            else []
        )
        count = self.whole(sizes[0]) if len(sizes) == 1 else None
        length = self.length(count, sizes[0]) if count and not self.rules.is_column_major else None

        def listed(parts: Sequence[Value], joins: bool) -> Array:
            return self.written(arrays.joined(parts) if joins else arrays.gathered(parts, parts), parts, node)

        given = Given(
            name, values, named, self.site(node), self.rules, kind, length, module, listed, self._applied
        )
        try:
            self.spend(*values[:1] if function is not FUNCTIONS["len"] else ())
            result = function(given)
        except InputError as error:
            if function is FUNCTIONS["array"] and values and isinstance(values[0], (Record, Words)):
                return values[0]
            are_scalars = name in _SCALARS and all(
                isinstance(x, Scalar) or (isinstance(x, Unknown) and (x.is_scalar or x.is_free))
                for x in values
            )
            if (
                not are_scalars
                and not any(isinstance(each, Array) for each in values[:1])
                and any(map(is_new, values[1:]))
            ):
                return None  # another function of that name
            unknown = failure(error, given.site, *values, *named.values())
            return replace(unknown, is_scalar=True) if are_scalars else unknown
        for each in [*values[1:], *named.values()]:  # a shape or an order is no table
            if isinstance(each, Array) and not any(
                isinstance(x, Scalar) and x.value.q > 1 for x in each.leaves()
            ):
                settle(each)
        return result

    def _converted(
        self, name: str, kind: NumberType | None, values: Sequence[Value], node: Call
    ) -> Value | None:
        """A call of a type, or of a constant such as FRAC_1_SQRT_2()."""
        if not values and isinstance(constant := self.named(name, node), Scalar):
            return constant
        kind = kind if self.rules.constants and kind else self.number_type(name)
        if kind is None or len(values) != 1:
            return None
        if isinstance(values[0], Scalar) and re.search(r"Array$|Tensor$", name):  # it is a length
            count = values[0].whole or 0
            return self.blank(self.declared(Type([name], node.arguments))) if count else None
        if isinstance(values[0], Unknown):
            return replace(
                values[0],
                is_scalar=values[0].is_scalar or (values[0].is_free and not self.rules.is_column_major),
            )
        value = in_type(
            values[0],
            kind,
            self.rules,
            self.site(node),
            not isinstance(values[0], Array) or self.rules.is_vectorised,
        )
        return replace(value, is_plain=False) if isinstance(value, Array) else value

    def _applied(self, function: Value, arguments: Sequence[Value]) -> Value:
        result = self._inlined(function.definition, arguments) if isinstance(function, Routine) else None
        return result or unknown_from(
            "a function that is not evaluated is applied to it", getattr(function, "at", 0), arguments[0]
        )

    def _inlined(self, definition: Definition, arguments: Sequence[Value]) -> Value | None:
        """The value of a function of the file that is one formula. None for any other."""
        if self.inlined >= MAX_INLINED or definition.end - definition.start > 2000:
            return None
        if not all(isinstance(each, (Scalar, Array)) for each in arguments):
            return None
        body = [
            x
            for x in definition.body
            if not (isinstance(x, nodes.Evaluation) and isinstance(x.value, String))
        ]
        if len(body) != 1 or not isinstance(body[0], (nodes.Exit, nodes.Evaluation)) or body[0].value is None:
            return None
        if any(isinstance(each, (nodes.Listing, nodes.Opaque)) for each in nodes.nodes_in(body[0].value)):
            return None
        local: dict[str, Value] = {"it": arguments[0]} if arguments and not definition.parameters else {}
        for parameter, value in zip(definition.parameters, arguments, strict=False):
            if isinstance(name := parameter.targets[0], Name) and parameter.type:
                local[name.text] = in_type(
                    value, self.declared(parameter.type).element, self.rules, self.site(name), False
                )
        if len(arguments) < len(definition.parameters):
            return None
        value = replace(
            self,
            source=self.program.source,
            local=self.local | local,
            inlined=self.inlined + 1,
            is_repeated=True,
        ).value(body[0].value)
        kind = self.declared(definition.returns).element if definition.returns else None
        return (
            None
            if isinstance(value, Unknown)
            else in_type(value, kind, self.rules, self.site(body[0].value), False)
        )

    def _by_method(
        self, function: Member, owner: Value | None, values: Sequence[Value], node: Call
    ) -> Value | None:
        """Carries out a method that changes its list, such as h.append(x). None for any other."""
        name, path = function.name.lower(), self.path(function.owner)
        if path is None and not isinstance(owner, (Array, Unknown)):
            return None
        if name in APPENDERS and path and path not in ("np", "numpy", "torch", "jnp", "tf", "operator"):
            given = values[owner is not None :]
            if (isinstance(owner, Array) or len(given) == 1) and not (
                name == "add" and self.rules.is_vectorised
            ):
                self._append(
                    function.owner, owner, given, name.startswith(("extend", "addall", "addrange")), node
                )
                return self.not_followed(node)
        if (
            name == "reverse"
            and isinstance(owner, Array)
            and len(values) == 1
            and (function.name == name or self.is_statement is node)
        ):
            reverse = arrays.flipped(owner)
            if path or owner.holder:
                self._in_place(function.owner, owner, reverse, node)
            return replace(reverse, holder=owner.holder)
        if (
            _CHANGERS.fullmatch(name)
            and name != "requires_grad_"
            and (sources_of(owner) or getattr(owner, "holder", None))
        ):
            self.spoil(function.owner, node)
            return self.not_followed(node, *values)
        return None

    def _in_place(self, target: Node, old: Array, new: Value, node: Node) -> None:
        if self.path(target) is None:
            self.assign(target, new)
            return
        self.write_through(old, new, node)
        self.assign(target, new)

    def _append(
        self, target: Node, old: Value | None, given: Sequence[Value], joins: bool, node: Call
    ) -> None:
        if isinstance(old, Unknown):
            self.spoil(target, node)
            return
        array = old if isinstance(old, Array) else Array(())
        if (
            not joins
            and any(isinstance(each, (Array, Record)) for each in given)
            and not (array.is_flat and array.sources)
        ):
            for each in given:  # a list of tables
                self.frame.hand_on(each, self.frame.birth(node.start, None, Scope(self.frame.hint)))
            return
        try:
            longer = arrays.joined([array, *(given if joins else [arrays.gathered(given, given)])])
        except InputError:
            self.spoil(target, node)
            return
        is_written = not self.is_repeated and any(
            isinstance(x, Scalar) or is_new(x) or getattr(x, "decimals", ()) for x in given
        )
        sources = longer.sources or frozenset([Lineage(node.start, node.end)] * is_written)
        self._in_place(
            target, array, replace(array.having(longer.items), sources=sources, is_new=is_written), node
        )

    def _foreign(
        self,
        name: str,
        held: Value | None,
        values: Sequence[Value],
        named: dict[str, Value],
        node: Call,
        is_method: bool,
    ) -> Value:
        """A call of a function that is not evaluated."""
        frame, lower = self.frame, name.lower()
        if len(values) == 1 and isinstance(tap := values[0], Scalar) and not named and not is_method:
            is_elsewhere = held is None and (not name.islower() or "." in (self.path(node.function) or ""))
            if (is_elsewhere or _CONVERTS.fullmatch(name)) and not _MATHEMATICS.fullmatch(name):
                return replace(tap, pending=(*tap.pending, Pending(self.source.quoted(node.function), False)))
        lists = [
            each for each in (*values, *named.values()) if sources_of(each) or getattr(each, "holder", None)
        ]
        numbers = [each for each in values if isinstance(each, Scalar) or getattr(each, "is_fatal", False)]
        scope = Scope(
            next(
                (
                    x.text
                    for x in values
                    if isinstance(x, Words) and re.fullmatch(r"[^\W\d][\w ./-]{0,30}", x.text)
                ),
                None,
            )
            or frame.hint,
            is_row=True,
        )
        while (
            numbers
            and (
                whole := next(
                    (i for i in (0, -1) if isinstance(x := numbers[i], Scalar) and x.value.q == 1), None
                )
            )
            is not None
        ):
            numbers.pop(whole)  # a length or an order beside the taps
        if (
            len(numbers) >= FEWEST_AS_ARGUMENTS
            and sum(bool(getattr(each, "decimals", ())) for each in numbers) > 2
        ):
            taps = self.written(arrays.gathered(numbers, []), numbers, node)
            problem = self.problem(node.problem) if node.problem else None
            frame.hand_on(
                replace(taps, problem=problem),
                frame.birth(node.start, None, scope)._replace(label=scope.name),
            )
        cause = (
            f"the function {name[:40]!r} is not evaluated"
            if name
            else f"{self.source.quoted(node)} is not followed"
        )
        if not lists:
            return replace(
                unknown_from(cause, node.start, *values, *named.values()), cause=cause, at=node.start
            )
        keys: list[str | None] = [None] * len(values)
        for key, value in zip([*keys, *named], [*values, *named.values()], strict=True):
            if isinstance(value, (Array, Record)):
                birth = frame.birth(min((x.start for x in sources_of(value)), default=node.start), key, scope)
                frame.hand_on(value, birth._replace(label=key or scope.name))
        is_harmless = bool(_READS_ONLY.fullmatch(lower))
        frame.used.update(() if is_harmless else (x for each in lists for x in sources_of(each)))
        if not is_harmless and (self.rules.passes_by_reference or name.endswith("!")):
            self._change_arguments(lower, held, node, is_method)
        is_building = not is_harmless and not _CONSTRUCTS.fullmatch(name) and self.rules.is_code
        inputs = [
            x for x in lists if is_building and (not is_new(x) or x is values[0] if values else not is_new(x))
        ]
        spoilt = [
            x for x in lists if isinstance(x, Unknown) and x.is_new and not x.is_a_use and x not in inputs
        ]
        for each in spoilt if self.rules.is_code else ():
            frame.hand_on(each, frame.birth(node.start, None, scope))
        has_data = any(isinstance(each, Unknown) and not each.is_new for each in values)
        result = unknown_from(cause, node.start, *inputs)
        return replace(
            result,
            is_a_use=has_data,
            is_data=True,
            holder=getattr(values[0], "holder", None) if is_method else None,
        )

    def _change_arguments(self, name: str, held: Value | None, node: Call, is_method: bool) -> None:
        """A function of the file changes the lists that it assigns to. Of any other, the name tells."""
        for place, argument in enumerate(node.arguments):
            variable = self.frame.space.find(self.path(nodes.root_of(argument)) or "")
            if (
                variable
                and variable.declared
                and variable.declared.is_constant
                and self.rules.shares != "always"
            ):
                continue
            is_lent = isinstance(argument, nodes.Unary) and argument.operator in ("&mut", "ref", "out")
            if isinstance(held, Routine):
                is_changed = _assigns_to(held.definition, place, self.rules.shares == "pointers")
            else:
                target = 2 if name.endswith("copy") and len(node.arguments) > 2 else 0
                is_changed = is_lent or (
                    place == target
                    and self.is_statement is node
                    and bool(_CHANGES_ITS_ARGUMENT.fullmatch(name))
                )
                is_changed = is_changed or (not place and name.endswith("!"))
            if is_changed and not isinstance(argument, (nodes.Listing, Keyed)):
                self.spoil(argument, node)


def _assigns_to(function: Definition, place: int, needs_a_pointer: bool) -> bool:
    """Whether it changes the elements of this parameter."""
    parameter = function.parameters[place] if place < len(function.parameters) else None
    if parameter is None or not isinstance(name := parameter.targets[0], Name):
        return False
    if needs_a_pointer and parameter.type and not {"*", "&"} & {*parameter.type.words}:
        return False
    is_changed = False
    for statement in nodes.statements_in(function.body):
        if isinstance(statement, nodes.Evaluation) and isinstance(call := statement.value, Call):
            method = call.function.name.lower() if isinstance(call.function, Member) else ""
            is_own = isinstance(root := nodes.root_of(call), Name) and root.text == name.text
            is_changed = is_changed or (is_own and (method in APPENDERS or bool(_CHANGERS.fullmatch(method))))
        for target in statement.targets if isinstance(statement, Assignment) and not statement.type else ():
            if isinstance(root := nodes.root_of(target), Name) and root.text == name.text:
                if target is root and isinstance(statement, Assignment) and not statement.operator:
                    return False  # from here on the name is that of a copy
                is_changed = True
    return is_changed
