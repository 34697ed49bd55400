"""Complex numbers in a program: literals, arithmetic, and the functions that make and part them."""

import re
from collections.abc import Callable
from dataclasses import replace

from ...syntax.nodes import Binary, Node, Numeral
from ...syntax.tokens import looks_rounded
from . import arrays
from .arithmetic import UndefinedError, negative, operate
from .given import Given, function, in_type
from .rules import Rules
from .values import ZERO, Array, Complex, Scalar, Site, Value

# Complex(a, b) in any library. CMPLX and make_cuDoubleComplex are among them.
MAKES_A_COMPLEX = re.compile(r"\w*(?:complex|cmplx|cplx)(?:[fdl]|f?(?:32|64|128)|_t)?", re.IGNORECASE)
IMAGINARY_LITERAL = re.compile(r"([-+]?[0-9.][0-9._]*(?:[eE][-+]?[0-9]+)?[fFlL]?)([ijJ]|im)")


def operate_on_complex(
    sign: str, left: Scalar | Complex, right: Scalar | Complex, rules: Rules, site: Site
) -> Complex:
    """`left sign right`, part by part. A part that is ZERO takes no part, so a printed number stays one."""
    sites = [_of_a_part(site, name) for name in ("real", "imag")]

    def plus(one: Scalar, other: Scalar, part: int, sign: str = "+") -> Scalar:
        if one is not ZERO and other is not ZERO:
            return operate(sign, one, other, rules, sites[part])
        return one if other is ZERO else other if sign == "+" else negative(other, rules, sites[part])

    def times(one: Scalar, other: Scalar, part: int, sign: str = "*") -> Scalar:
        if one is ZERO or (other is ZERO and sign == "*"):
            return ZERO
        if sign == "*" and (unit := next((x for x in (one, other) if _is_one(x)), None)):
            return other if unit is one else one
        is_whole = sign == "/" and one.type.is_integer and other.type.is_integer  # a complex number never is
        return operate(sign, replace(one, type=rules.real) if is_whole else one, other, rules, sites[part])

    (a, b), (c, d) = (_parts(each) for each in (left, right))
    if sign in ("+", "-"):
        parts = plus(a, c, 0, sign), plus(b, d, 1, sign)
    elif sign == "*":
        parts = plus(times(a, c, 0), times(b, d, 0), 0, "-"), plus(times(a, d, 1), times(b, c, 1), 1)
    elif sign == "/" and d is ZERO:
        parts = times(a, c, 0, "/"), times(b, c, 1, "/")
    elif sign == "/":
        size = plus(times(c, c, 0), times(d, d, 0), 0)
        above = plus(times(a, c, 0), times(b, d, 0), 0), plus(times(b, c, 1), times(a, d, 1), 1, "-")
        parts = times(above[0], size, 0, "/"), times(above[1], size, 1, "/")
    else:
        raise UndefinedError(f"the operator {sign} is not evaluated for complex numbers")
    own = [each for each in (left, right) if isinstance(each, Complex)]
    result = Complex.of(*parts, site.node.start, any(each.has_lost_its_i for each in own), own[0].unit)
    is_a_sum = sign in ("+", "-") and b is ZERO is c and isinstance(site.node, Binary)
    return as_a_term(result, site.node, site) if is_a_sum else result


def _is_one(scalar: Scalar) -> bool:
    return scalar.value == 1 and not (scalar.is_tap or scalar.pending or scalar.decimals)


def _parts(value: Scalar | Complex) -> tuple[Scalar, Scalar]:
    return (value.real, value.imag) if isinstance(value, Complex) else (value, ZERO)


def _of_a_part(site: Site, name: str) -> Site:
    """Another formula in its place is judged by this part of its value."""

    def value_of(text: str) -> Value:
        value = site.value_of(text)
        return getattr(value, name) if isinstance(value, Complex) else value

    return site._replace(value_of=value_of)


def as_a_term(value: Complex, node: Node, site: Site) -> Complex:
    """With the operator of a + bi in the spot of b, so that `fix` can change its sign."""
    imag, content = value.imag, site.source.content
    if not isinstance(node, Binary) or not imag.site or not isinstance(own := imag.site.node, Numeral):
        return value
    start = content.rfind(node.operator, node.left.end, own.start + 1)
    if (
        own.start != node.right.start
        or start < 0
        or content[start + 1 : own.start].strip()
        or own.text[0] in "+-"
    ):
        return value
    spot = site.source.spot(start, own.end)
    written = replace(imag.number, spot=spot and spot._replace(suffix=""))
    return replace(value, imag=replace(imag, written=written), unit=content[own.end : node.right.end])


def with_lost_units(array: Array, value_of: Callable[[Node], Value], rules: Rules) -> Array:
    """Among complex numbers, the sum of two long decimals is one that has lost its i."""

    def mended(item: Value) -> Value:
        site = item.site if isinstance(item, Scalar) and not item.is_tap else None
        if not (site and isinstance(node := site.node, Binary) and node.operator in ("+", "-")):
            return item
        if not all(
            isinstance(x, Numeral) and looks_rounded(x.text.lstrip("+-")) for x in (node.left, node.right)
        ):
            return item
        real, imag = value_of(node.left), value_of(node.right)
        if not (isinstance(real, Scalar) and isinstance(imag, Scalar)):
            return item
        imag = imag if node.operator == "+" else negative(imag, rules, site)
        return as_a_term(Complex.of(real, imag, node.start, True), node, site)

    return replace(array, items=tuple(map(mended, array.items)))


def linearly(value: Complex, change: Callable[[Scalar], Scalar], only_imag: bool = False) -> Complex:
    """With each part changed that is not ZERO."""
    real, imag = (x if x is ZERO else change(x) for x in (ZERO if only_imag else value.real, value.imag))
    return replace(value, real=value.real if only_imag else real, imag=imag)


def conjugated(value: Value, rules: Rules, site: Site) -> Value:
    def change(each: Value) -> Value:
        return linearly(each, lambda x: negative(x, rules, site), True) if isinstance(each, Complex) else each

    return arrays.mapped(value, change)


def has_complex(value: Value) -> bool:
    return any(
        isinstance(each, Complex) for each in (value.leaves() if isinstance(value, Array) else [value])
    )


def _argument(given: Given) -> Value:
    if len(given.values) != 1 or given.named:
        raise given.refusal()
    return given.values[0] if isinstance(given.values[0], Complex) else given.first


@function("conj conjugate conjg dconjg conjf")
def _conjugate(given: Given) -> Value:
    value = conjugated(_argument(given), given.rules, given.site)
    return replace(value, is_plain=False) if isinstance(value, Array) else value


@function("re creal im imag aimag dimag cimag")
def part_of(given: Given) -> Value:
    """The real or the imaginary parts."""
    name, value = "imag" if "im" in given.name else "real", _argument(given)
    if not has_complex(value) and name == "imag":
        raise given.refusal()
    if any(isinstance(each, Complex) and each.has_lost_its_i for each in arrays.leaves([value])):
        raise UndefinedError("one of its numbers has lost its i")
    whole = arrays.mapped(
        value,
        lambda x: (
            getattr(x, name)
            if isinstance(x, Complex)
            else ZERO
            if name == "imag" and isinstance(x, Scalar)
            else x
        ),
    )
    return replace(whole, element=None) if isinstance(whole, Array) else whole


@function("(complex)")
def _from_parts(given: Given) -> Value:
    """complex(a, b), for numbers or for lists. R may name its arguments."""
    named = {key[:1]: value for key, value in given.named.items() if key[:2] in ("re", "im")}
    values = [*given.values, *(named[key] for key in "ri" if key in named)]
    if len(values) == 3 and isinstance(values[0], Scalar) and isinstance(values[1], Array):  # a length first
        values = values[given.wholes(values[:1]) == [len(values[1].items)] :]
    if (
        len(values) != 2
        or len(named) < len(given.named)
        or not all(isinstance(x, (Scalar, Array)) for x in values)
    ):
        raise given.refusal()

    def joined(real: Value, imag: Value) -> Value:
        if not (isinstance(real, Scalar) and isinstance(imag, Scalar)):
            return imag if isinstance(real, Scalar) else real
        return Complex.of(replace(real, is_tap=False), replace(imag, is_tap=False), given.site.node.start)

    if any(map(has_complex, values)):
        raise given.refusal()
    value = arrays.broadcast(values[0], values[1], joined)
    return in_type(
        as_written_here(value),
        given.type and replace(given.type, is_complex=True),
        given.rules,
        given.site,
        True,
    )


def as_written_here(value: Value) -> Value:
    """A list of complex numbers that is made from real lists is a table of its own."""
    return replace(value, element=None, is_new=True) if isinstance(value, Array) and value.sources else value
