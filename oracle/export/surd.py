"""Closed forms: sums of rational multiples of square roots."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq, fmpz

from ...reference.algebra.fields import Element
from ...reference.algebra.number_field import Algebraic


@dataclass(frozen=True)
class Notation:
    """How a language spells the parts of a closed form, as templates for `str.format`."""

    integer: str = "{}"
    root: str = "sqrt({})"
    product: str = "{}*{}"
    group: str = "({})"
    quotient: str = "{}/{}"


@dataclass(frozen=True)
class Surd:
    """The sum of c sqrt(n) over `terms` (n, c). Each n is squarefree, so the form is unique."""

    terms: tuple[tuple[int, fmpq], ...]

    @classmethod
    def collect(cls, terms: Iterable[tuple[fmpq | int, fmpq]]) -> Surd:
        """From terms whose radicands are any positive rationals."""
        sums: dict[int, fmpq] = {}
        for radicand, coefficient in terms:
            square = fmpq(radicand)
            free = math.prod(int(prime) for prime, power in fmpz(square.p * square.q).factor() if power % 2)
            sums[free] = sums.get(free, fmpq()) + coefficient * (square / free).sqrt()
        return cls(tuple((free, sums[free]) for free in sorted(sums) if sums[free]))

    @classmethod
    def of(cls, value: Element) -> Surd | None:
        """A rational, or a member of a real quadratic field. None for anything else."""
        if isinstance(value, fmpq):
            return cls.collect([(1, value)])
        if not isinstance(value, Algebraic):
            return None
        field, (constant, *rest) = value.field, value.coordinates()
        if not any(rest):
            return cls.of(constant)
        if len(rest) > 1 or not field.real:
            return None
        # The generator is centre +- sqrt(centre^2 - q), where x^2 - 2 centre x + q is the modulus.
        centre = -field.modulus[1] / 2
        sign = 1 if field.enclose(field.generator - centre, 16) > 0 else -1
        return cls.collect([(1, constant + rest[0] * centre), (centre**2 - field.modulus[0], sign * rest[0])])

    def times_root(self, square: fmpq) -> Surd:
        return self.collect((radicand * square, coefficient) for radicand, coefficient in self.terms)

    @property
    def radicands(self) -> set[int]:
        return {radicand for radicand, _ in self.terms} - {1}

    def rational(self) -> fmpq | None:
        return None if self.radicands else sum((coefficient for _, coefficient in self.terms), fmpq())

    def spelled(self, notation: Notation) -> str:
        """Over one denominator, as in -(sqrt(2) + 3*sqrt(6))/8."""
        if not self.terms:
            return notation.integer.format(0)
        denominator = math.lcm(*(int(coefficient.q) for _, coefficient in self.terms))
        negative = all(coefficient < 0 for _, coefficient in self.terms)
        # A positive term leads, so that no sign stands inside the bracket's start.
        text = ""
        for radicand, coefficient in sorted(self.terms, key=lambda term: term[1] < 0):
            if text:
                text += " + " if negative or coefficient > 0 else " - "
            text += _term(int(abs(coefficient * denominator).p), radicand, notation)
        if len(self.terms) > 1 and denominator > 1:
            text = notation.group.format(text)
        elif len(self.terms) > 1 and negative:
            text = f"({text})"
        if denominator > 1:
            text = notation.quotient.format(text, notation.integer.format(denominator))
        return "-" + text if negative else text


def _term(multiple: int, radicand: int, notation: Notation) -> str:
    integer, root = notation.integer.format(multiple), notation.root.format(radicand)
    if radicand == 1:
        return integer
    return root if multiple == 1 else notation.product.format(integer, root)
