"""The values of operators, on numbers, on lists, and with an operand that is not known."""

import re
from dataclasses import replace

from .....reference.errors import InputError
from ....model.table import MAX_ARRAY_TAPS
from ...syntax import nodes
from ...syntax.nodes import Binary, Name, Node, Unary
from . import arrays
from .arithmetic import negative, operate
from .frame import settle
from .given import failure, guarded
from .lists import Lists
from .values import (
    ZERO,
    Array,
    Pending,
    Scalar,
    Unknown,
    Value,
    whole_number,
)

_SCALE = re.compile(r"(?i)scal|norm|gain|fact|const|sq|root|^[a-fkmnrs][0-9]?$|alpha")
_TESTS = ("==", "!=", "<", ">", "<=", ">=", "&&", "||", "??", "in", "≈")


class Operators(Lists):
    def chain(self, node: Node) -> Value:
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
            self.spend(special or left, right)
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

    def unary(self, node: Unary) -> Value:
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
            (sign in ("+", "!") and sign != node.operator)
            or sign in ("+", "!!")
            or (sign == "*" and isinstance(value, Scalar))
        ):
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
