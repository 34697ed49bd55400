"""Laurent polynomials in any number of variables, over any field."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate, compress, product, repeat
from math import prod
from operator import add, floordiv, itemgetter, mod, mul, neg, not_, sub
from types import MappingProxyType
from typing import Any, TypeAlias

from ..errors import InputError, whole_number
from .fields import Element, Field
from .members import DEFAULT_BITS, ball_of, in_one_field, member_in, number_of
from .number_field import Algebraic
from .points import at_points
from .symbolic import Symbolic, is_sympy, spelled_number, sympy_polynomial, variable_names

Point: TypeAlias = tuple[int, ...]

MAX_EXPONENT = 1000


class Laurent(Symbolic):
    """An immutable sum of c z^k. `terms` maps k to c, and omits only what is certainly zero."""

    __slots__ = ("_terms", "dimension", "field")

    def __init__(self, field: Field, dimension: int, terms: Mapping[Point, Element]) -> None:
        self.field = field
        self.dimension = dimension
        if any(field.certain_zeros(terms.values())):
            self._terms = dict(compress(terms.items(), map(not_, field.certain_zeros(terms.values()))))
        else:
            self._terms = dict(terms)

    @property
    def terms(self) -> Mapping[Point, Element]:
        return MappingProxyType(self._terms)

    @classmethod
    def from_list(cls, field: Field, coefficients: Iterable[Any], offset: int = 0) -> Laurent:
        """A polynomial in one variable whose first coefficient belongs to z^offset."""
        return cls(field, 1, {(k,): field.element(value) for k, value in enumerate(coefficients, offset)})

    @classmethod
    def monomial(cls, field: Field, power: Point, coefficient: Any = 1) -> Laurent:
        return cls(field, len(power), {power: field.element(coefficient)})

    def __getitem__(self, power: Point | int) -> Element:
        """The coefficient of a power: a tuple, or in one variable also a whole number."""
        if not isinstance(power, tuple):
            power = self._point(power)
        return self._terms[power] if power in self._terms else self.field.element(0)

    __iter__ = None  # it has a coefficient for every power

    def __repr__(self) -> str:
        return f"Laurent({dict(sorted(self._terms.items()))})"

    def __str__(self) -> str:
        """As in 1/2*z^-1 + 1 + 1/2*z. A ball shows its leading digits."""
        return spelled_polynomial(self._terms)

    def _sympy_(self) -> Any:
        return sympy_polynomial(self._terms, variable_names(self.dimension))

    def __call__(self, *point: Any) -> Any:
        """The value at z, or an array of them at an array of points.

        It is exact if the coefficients are, and the point is real or one of sympy's. Otherwise it is a ball.
        """
        return at_points(self.value_at, point, self.dimension)

    def value_at(self, *point: Any) -> Element:
        """The value at one point."""
        numbers = list(map(number_of, point))
        for axis, (given, number) in enumerate(zip(point, numbers, strict=True)):
            if number == 0 and self.box()[0][axis] < 0:
                raise InputError("a polynomial with negative powers has no value at 0")
            if isinstance(number, Algebraic) and number is not given and not is_sympy(given):  # a float
                numbers[axis] = ball_of(number, DEFAULT_BITS)
        field, members = in_one_field([*numbers, *self._terms.values()])
        terms = zip(self._terms, members[self.dimension :], strict=True)
        with field.working():
            return sum((prod(map(pow, members, k), start=c) for k, c in terms), field.element(0))

    def to_list(self, first: int, last: int) -> list[Element]:
        """The coefficients of z^first to z^last, in one variable."""
        return self._dense([range(first, last + 1)])

    def box(self) -> tuple[Point, Point]:
        return bounding_box(self._terms, self.dimension)

    def at_one(self) -> Element:
        with self.field.working():
            return sum(self._terms.values(), self.field.element(0))

    def shifted(self, by: Point | int) -> Laurent:
        return self._moved(add, by if isinstance(by, (tuple, list)) else self._point(by))

    def reflected(self) -> Laurent:
        """p(1/z)."""
        return self._moved(mul, repeat(-1))

    def adjoint(self) -> Laurent:
        """The polynomial that is the complex conjugate of this one on the torus."""
        mirror = self.reflected()
        return mirror if self.field.real else mirror._mapped(self.field.conjugate)

    def modulated(self) -> Laurent:
        """p(-z)."""
        with self.field.working():
            return self._with({k: -value if sum(k) % 2 else value for k, value in self._terms.items()})

    def on_coset(self, dilation: int, coset: Point) -> Laurent:
        """The terms whose power is `coset` modulo the dilation."""
        inside = map(coset.__eq__, self._powers(mod, repeat(dilation)))
        return self._with_nonzero(compress(self._terms.items(), inside))

    def downsampled(self, dilation: int, coset: Point) -> Laurent:
        """The polyphase part p_e in p(z) = sum of z^e p_e(z^dilation)."""
        return self.on_coset(dilation, coset)._moved(floordiv, repeat(dilation))

    def upsampled(self, dilation: int) -> Laurent:
        """p(z^dilation)."""
        return self._moved(mul, repeat(dilation))

    def __neg__(self) -> Laurent:
        return self._mapped(neg)

    def __add__(self, other: Any) -> Laurent:
        return self._combined(other, add)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Laurent:
        return self._combined(other, sub)

    def __rsub__(self, other: Any) -> Laurent:
        return (-self).__add__(other)

    def __truediv__(self, number: Any) -> Laurent:
        with self.field.working():
            return self.__mul__(1 / member_in(self.field, number))

    def __pow__(self, exponent: int) -> Laurent:
        one = Laurent.monomial(self.field, (0,) * self.dimension)
        return prod([self] * whole_number("the exponent", exponent, 0, MAX_EXPONENT), start=one)

    def __mul__(self, other: Any) -> Laurent:
        if not isinstance(other, Laurent):
            factor = member_in(self.field, other)
            with self.field.working():
                return self._with({power: value * factor for power, value in self._terms.items()})
        self._require_same_ring(other)
        if not self._terms or not other._terms:
            return self._with({})
        (low, high), (other_low, other_high) = self.box(), other.box()
        ranges = [
            range(a + b, c + d + 1) for a, b, c, d in zip(low, other_low, high, other_high, strict=True)
        ]
        if prod(map(len, ranges)) > len(self._terms) * len(other._terms):
            return self._sparse_product(other)
        # Kronecker substitution turns the product into one in a single variable, which FLINT does fast.
        packed = self.field.convolve(
            self._packed(low, high, ranges), other._packed(other_low, other_high, ranges)
        )
        nonzero = map(not_, self.field.certain_zeros(packed))
        return self._with_nonzero(compress(zip(product(*ranges), packed, strict=False), nonzero))

    __rmul__ = __mul__

    def _point(self, power: Any) -> Point:
        if self.dimension > 1 or not hasattr(power, "__index__"):
            raise InputError(f"a power is a tuple of {self.dimension} whole numbers, not {power!r}")
        return (int(power),)

    def _sparse_product(self, other: Laurent) -> Laurent:
        terms: dict[Point, Element] = {}
        with self.field.working():
            for (i, a), (j, b) in product(self._terms.items(), other._terms.items()):
                power = tuple(map(add, i, j))
                terms[power] = terms[power] + a * b if power in terms else a * b
        return self._with(terms)

    def _packed(self, low: Point, high: Point, ranges: list[range]) -> list[Element]:
        """The coefficients in the box, with every axis but the first padded to the length of its range."""
        padded = [range(start, start + len(each)) for start, each in zip(low, ranges, strict=True)]
        return self._dense([range(low[0], high[0] + 1), *padded[1:]])

    def _dense(self, ranges: list[range]) -> list[Element]:
        return list(map(self._terms.get, product(*ranges), repeat(self.field.element(0))))

    def _combined(self, other: Any, operation: Callable[[Element, Element], Element]) -> Laurent:
        if not isinstance(other, Laurent):
            other = Laurent.monomial(self.field, (0,) * self.dimension, member_in(self.field, other))
        self._require_same_ring(other)
        terms, theirs = self._terms.copy(), other._terms
        with self.field.working():
            ours = list(map(terms.get, theirs, repeat(self.field.element(0))))
            terms.update(zip(theirs, map(operation, ours, theirs.values()), strict=True))
        return self._with(terms)

    def _powers(self, operation: Callable[[int, int], int], operands: Iterable[int]) -> Iterable[Point]:
        """The powers after an operation on each axis. Going axis by axis keeps the loops out of Python."""
        axes = zip(zip(*self._terms, strict=True), operands, strict=False)
        return zip(*(map(operation, axis, repeat(operand)) for axis, operand in axes), strict=True)

    def _moved(self, operation: Callable[[int, int], int], operands: Iterable[int]) -> Laurent:
        return self._with_nonzero(zip(self._powers(operation, operands), self._terms.values(), strict=True))

    def _mapped(self, bijection: Callable[[Element], Element]) -> Laurent:
        with self.field.working():
            return self._with_nonzero(zip(self._terms, map(bijection, self._terms.values()), strict=True))

    def _with(self, terms: Mapping[Point, Element]) -> Laurent:
        return Laurent(self.field, self.dimension, terms)

    def _with_nonzero(self, terms: Iterable[tuple[Point, Element]]) -> Laurent:
        """Like `_with`, for terms that need no zero test."""
        result = object.__new__(Laurent)
        result.field, result.dimension, result._terms = self.field, self.dimension, dict(terms)
        return result

    def _require_same_ring(self, other: Laurent) -> None:
        if (self.dimension, self.field) != (other.dimension, other.field):
            raise InputError(
                f"cannot combine a polynomial in {self.dimension} variables over {self.field} "
                f"with one in {other.dimension} over {other.field}: convert one of them first"
            )


def spelled_polynomial(terms: Mapping[Point, Element], letter: str = "z") -> str:
    """The sum of the terms as text, with rising powers."""
    spelled = (_spelled_term(value, power, letter) for power, value in sorted(terms.items()))
    return " + ".join(spelled).replace("+ -", "- ") or "0"


def _spelled_term(value: Element, power: Point, variable: str) -> str:
    text = spelled_number(value)
    depths = accumulate((letter == "(") - (letter == ")") for letter in text)
    if any(letter == " " and not depth for letter, depth in zip(text, depths, strict=True)):  # a sum
        text = f"({text})"
    names = zip(variable_names(len(power), variable), power, strict=True)
    factors = [name if k == 1 else f"{name}^{k}" for name, k in names if k]
    if factors and text in ("1", "-1"):
        return text[:-1] + "*".join(factors)
    return "*".join([text, *factors])


def bounding_box(points: Iterable[Point], dimension: int) -> tuple[Point, Point]:
    """The lowest and highest corner. With no points, the box is empty: from 0 to -1."""
    listed = list(points)
    if not listed:
        return (0,) * dimension, (-1,) * dimension
    # zip(*points) would make an iterator for each point, and keep the garbage collector busy.
    axes = [list(map(itemgetter(axis), listed)) for axis in range(dimension)]
    return tuple(map(min, axes)), tuple(map(max, axes))
