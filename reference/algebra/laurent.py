"""Laurent polynomials in any number of variables, over any field."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from math import prod
from operator import add, neg
from types import MappingProxyType
from typing import Any, TypeAlias

from ..errors import InputError
from .fields import Element, Field

Point: TypeAlias = tuple[int, ...]


class Laurent:
    """An immutable sum of c z^k. `terms` maps k to c, and omits only what is certainly zero."""

    __slots__ = ("dimension", "field", "terms")

    def __init__(self, field: Field, dimension: int, terms: Mapping[Point, Element]) -> None:
        self.field = field
        self.dimension = dimension
        is_zero = field.is_zero
        self.terms: Mapping[Point, Element] = MappingProxyType(
            {power: value for power, value in terms.items() if not is_zero(value)}
        )

    @classmethod
    def from_list(cls, field: Field, coefficients: Iterable[Any], offset: int = 0) -> Laurent:
        """A polynomial in one variable whose first coefficient belongs to z^offset."""
        return cls(field, 1, {(k,): field.element(value) for k, value in enumerate(coefficients, offset)})

    @classmethod
    def monomial(cls, field: Field, power: Point, coefficient: Any = 1) -> Laurent:
        return cls(field, len(power), {power: field.element(coefficient)})

    def __getitem__(self, power: Point) -> Element:
        return self.terms[power] if power in self.terms else self.field.element(0)

    def __repr__(self) -> str:
        return f"Laurent({dict(sorted(self.terms.items()))})"

    def to_list(self, first: int, last: int) -> list[Element]:
        """The coefficients of z^first to z^last, in one variable."""
        return [self[(k,)] for k in range(first, last + 1)]

    def box(self) -> tuple[Point, Point]:
        return bounding_box(self.terms, self.dimension)

    def at_one(self) -> Element:
        with self.field.working():
            return sum(self.terms.values(), self.field.element(0))

    def shifted(self, by: Point) -> Laurent:
        return self._with({tuple(map(add, power, by)): value for power, value in self.terms.items()})

    def reflected(self) -> Laurent:
        """p(1/z)."""
        return self._with({tuple(map(neg, power)): value for power, value in self.terms.items()})

    def adjoint(self) -> Laurent:
        """The polynomial that is the complex conjugate of this one on the torus."""
        conjugate = self.field.conjugate
        return self._with({tuple(map(neg, power)): conjugate(value) for power, value in self.terms.items()})

    def modulated(self) -> Laurent:
        """p(-z)."""
        with self.field.working():
            return self._with({k: -value if sum(k) % 2 else value for k, value in self.terms.items()})

    def on_coset(self, dilation: int, coset: Point) -> Laurent:
        """The terms whose power is `coset` modulo the dilation."""
        return self._with(
            {k: value for k, value in self.terms.items() if tuple([i % dilation for i in k]) == coset}
        )

    def downsampled(self, dilation: int, coset: Point) -> Laurent:
        """The polyphase part p_e in p(z) = sum of z^e p_e(z^dilation)."""
        part = self.on_coset(dilation, coset)
        return self._with({tuple([i // dilation for i in k]): value for k, value in part.terms.items()})

    def __neg__(self) -> Laurent:
        return self * -1

    def __add__(self, other: Laurent) -> Laurent:
        self._require_same_ring(other)
        terms = dict(self.terms)
        with self.field.working():
            for power, value in other.terms.items():
                terms[power] = terms[power] + value if power in terms else value
        return self._with(terms)

    def __sub__(self, other: Laurent) -> Laurent:
        return self + -other

    def __mul__(self, other: Any) -> Laurent:
        if not isinstance(other, Laurent):
            factor = self.field.element(other)
            with self.field.working():
                return self._with({power: value * factor for power, value in self.terms.items()})
        self._require_same_ring(other)
        if not self.terms or not other.terms:
            return self._with({})
        (low, high), (other_low, other_high) = self.box(), other.box()
        ranges = [
            range(a + b, c + d + 1) for a, b, c, d in zip(low, other_low, high, other_high, strict=True)
        ]
        if prod(map(len, ranges)) > len(self.terms) * len(other.terms):
            return self._sparse_product(other)
        # Kronecker substitution turns the product into one in a single variable, which FLINT does fast.
        strides = [prod(map(len, ranges[axis + 1 :])) for axis in range(self.dimension)]
        packed = self.field.convolve(self._packed(low, strides), other._packed(other_low, strides))
        return self._with(dict(zip(product(*ranges), packed, strict=False)))

    def _sparse_product(self, other: Laurent) -> Laurent:
        terms: dict[Point, Element] = {}
        with self.field.working():
            for (i, a), (j, b) in product(self.terms.items(), other.terms.items()):
                power = tuple(map(add, i, j))
                terms[power] = terms[power] + a * b if power in terms else a * b
        return self._with(terms)

    def _packed(self, low: Point, strides: list[int]) -> list[Element]:
        places = [0] * len(self.terms)
        for axis, stride in enumerate(strides):
            places = [
                place + (k[axis] - low[axis]) * stride for place, k in zip(places, self.terms, strict=True)
            ]
        packed = [self.field.element(0)] * (max(places) + 1)
        for place, value in zip(places, self.terms.values(), strict=True):
            packed[place] = value
        return packed

    def _with(self, terms: Mapping[Point, Element]) -> Laurent:
        return Laurent(self.field, self.dimension, terms)

    def _require_same_ring(self, other: Laurent) -> None:
        if self.dimension != other.dimension or self.field != other.field:
            raise InputError(
                f"cannot combine a polynomial in {self.dimension} variables over {self.field} "
                f"with one in {other.dimension} over {other.field}: convert one of them first"
            )


def bounding_box(points: Iterable[Point], dimension: int) -> tuple[Point, Point]:
    """The lowest and highest corner. With no points, the box is empty: from 0 to -1."""
    axes = list(zip(*points, strict=True))
    if not axes:
        return (0,) * dimension, (-1,) * dimension
    return tuple(map(min, axes)), tuple(map(max, axes))
