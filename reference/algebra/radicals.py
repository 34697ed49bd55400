"""Exact real numbers made of + - * / and square roots, nested to any depth."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import cached_property, reduce, total_ordering
from itertools import count, product
from operator import add, mul, not_
from typing import Any, TypeAlias

from flint import arb, fmpq, fmpz

from ..errors import InputError
from .balls import is_accurate, precision, rational, require_closed
from .fields import Balls, Element
from .notation import Notation, spelled_sum
from .number_field import Algebraic
from .symbolic import Symbolic, is_sympy, sympy_number

# Factoring is instant up to here. A larger integer stays under its root, like any other radicand.
MAX_FACTORED_BITS = 120
# Each independent root can double the number of terms.
MAX_TERM_PAIRS = 2**14
MAX_POWER = 64  # of a root or a sum, in an expression of sympy's


@dataclass(frozen=True, eq=False)
class Root:
    """The square root of a positive `square` that is no small rational. Equal spellings make equal roots."""

    square: Radical

    @cached_property
    def key(self) -> tuple[int, str]:
        """A root sorts after all that are inside it."""
        return 1 + max((root.key[0] for root in self.square.nested_roots()), default=0), str(self.square)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Root) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)


# sqrt(n) for a squarefree n, times some other roots.
Monomial: TypeAlias = tuple[int, frozenset[Root]]
_ONE: Monomial = (1, frozenset())


@total_ordering
class Radical(Symbolic):
    """A sum of rational multiples of monomials. Comparisons are exact, although the form is not unique.

    >>> Radical(2).sqrt() + Radical(3).sqrt() == (5 + 2 * Radical(6).sqrt()).sqrt()
    True
    """

    __slots__ = ("terms",)

    def __init__(self, value: Any = 0) -> None:
        """From a rational, a `Radical`, a member of a real quadratic field, or roots of sympy's."""
        if isinstance(value, Algebraic):
            value = _from_quadratic(value)
        elif not isinstance(value, (Radical, fmpq, int)) and is_sympy(value) and not value.is_Number:
            require_closed(value)
            value = _from_sympy(value)
        number = None if isinstance(value, Radical) else rational(value)
        self.terms: Mapping[Monomial, fmpq] = (
            value.terms if number is None else {_ONE: number} if number else {}
        )

    def rational(self) -> fmpq | None:
        """The value, if the form has no root."""
        return self.terms.get(_ONE, fmpq()) if self.terms.keys() <= {_ONE} else None

    def nested_roots(self) -> set[Root]:
        """The outermost of the roots that are not those of a squarefree integer."""
        return {root for _, roots in self.terms for root in roots}

    def radicands(self) -> list[Radical]:
        """What stands under the outermost roots."""
        plain = [Radical(n) for n in sorted({n for n, _ in self.terms} - {1})]
        return plain + [root.square for root in _in_order(self.nested_roots())]

    def sign(self) -> int:
        if (exact := self.rational()) is not None:
            return (exact > 0) - (exact < 0)
        ball = self._ball(128)
        if not (ball > 0 or ball < 0):
            if self.nested_roots():
                rest, multiple, square = self._split()
                one, other = rest.sign(), multiple.sign()
                if one * other >= 0:
                    return one or other
                return one * (rest * rest - multiple * multiple * square).sign()
            # The roots of distinct squarefree integers are linearly independent, so this is not 0.
            ball = self._refined(8)
        return 1 if ball > 0 else -1

    def enclose(self, bits: int) -> arb:
        """A ball with so many correct bits. That of 0 is exact."""
        return self._refined(bits) if self else arb(0)

    def sqrt(self) -> Radical:
        if self < 0:
            raise InputError(f"{self} is negative, and has no real square root")
        if not self:
            return Radical()
        numerators, denominators = zip(*((int(c.p), int(c.q)) for c in self.terms.values()), strict=True)
        content = fmpq(math.gcd(*numerators), math.lcm(*denominators))
        return _rational_root(content) * _primitive_root(self * (1 / content))

    def inverse(self) -> Radical:
        if not self:
            raise ZeroDivisionError("division by zero")
        if (exact := self.rational()) is not None:
            return Radical(1 / exact)
        rest, multiple, square = self._split()
        norm = rest * rest - multiple * multiple * square
        # Where the conjugate vanishes, the two halves of this number are equal.
        return (2 * rest - self) * norm.inverse() if norm else (2 * rest).inverse()

    def spelled(self, notation: Notation) -> str:
        def factors(monomial: Monomial) -> list[str]:
            n, roots = monomial
            nested = [notation.nested_root(root.square) for root in _in_order(roots)]
            return [notation.root.format(n)] * (n > 1) + nested

        monomials = sorted(self.terms, key=lambda each: ([x.key for x in _in_order(each[1])], each[0]))
        return spelled_sum([(self.terms[each], factors(each)) for each in monomials], notation)

    def __repr__(self) -> str:
        return self.spelled(Notation())

    def _sympy_(self) -> Any:
        import sympy

        def term(n: int, roots: frozenset[Root], c: fmpq) -> Any:
            return sympy.Mul(sympy_number(c), sympy.sqrt(n), *(sympy.sqrt(x.square._sympy_()) for x in roots))

        return sympy.Add(*(term(*monomial, c) for monomial, c in self.terms.items()))

    def _mpmath_(self, bits: int, rounding: str) -> arb:
        return self.enclose(bits + 8)

    def __float__(self) -> float:
        return float(self.enclose(64))

    def __bool__(self) -> bool:
        return self.sign() != 0 if self.nested_roots() else bool(self.terms)

    def __eq__(self, other: object) -> bool:
        try:
            return not self - Radical(other)
        except InputError:
            if isinstance(other, Radical):
                raise
            return NotImplemented

    def __lt__(self, other: Any) -> bool:
        return (self - Radical(other)).sign() < 0

    def __neg__(self) -> Radical:
        return _collected((monomial, -c) for monomial, c in self.terms.items())

    def __abs__(self) -> Radical:
        return self * self.sign()

    def __add__(self, other: Any) -> Radical:
        if _is_for_sympy(other):
            return NotImplemented
        return _collected([*self.terms.items(), *Radical(other).terms.items()])

    def __mul__(self, other: Any) -> Radical:
        if _is_for_sympy(other):
            return NotImplemented
        theirs = Radical(other).terms
        if len(self.terms) * len(theirs) > MAX_TERM_PAIRS:
            raise InputError(f"too many different square roots: the limit is {MAX_TERM_PAIRS} pairs of terms")
        return _collected(_products(self.terms, theirs))

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Any) -> Radical:
        return NotImplemented if _is_for_sympy(other) else self + -Radical(other)

    def __rsub__(self, other: Any) -> Radical:
        return Radical(other) - self

    def __truediv__(self, other: Any) -> Radical:
        return NotImplemented if _is_for_sympy(other) else self * Radical(other).inverse()

    def __rtruediv__(self, other: Any) -> Radical:
        return Radical(other) / self

    def __pow__(self, exponent: int) -> Radical:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else Radical(1)
        return (self * self) ** (exponent // 2) * self ** (exponent % 2)

    def _ball(self, bits: int) -> arb:
        with precision(bits):
            balls = {root: root.square._ball(bits).nonnegative_part().sqrt() for root in self.nested_roots()}
            parts = (
                math.prod((balls[root] for root in _in_order(roots)), start=arb(n).sqrt() * c)
                for (n, roots), c in self.terms.items()
            )
            return sum(parts, arb(0))

    def _refined(self, bits: int) -> arb:
        """Ends for any number but 0."""
        return next(ball for k in count() if is_accurate(ball := self._ball((bits + 32) << k), bits))

    def _split(self) -> tuple[Radical, Radical, Radical]:
        """a, b and r in a + b sqrt(r), none of which holds that root."""
        terms = self.terms.items()
        if nested := self.nested_roots():
            last = _in_order(nested)[-1]
            multiple = _collected(((n, roots - {last}), c) for (n, roots), c in terms if last in roots)
            return _collected(each for each in terms if last not in each[0][1]), multiple, last.square
        # A factor that divides each radicand or is coprime to it.
        factor = max(n for n, _ in self.terms)
        for n, _ in self.terms:
            factor = common if (common := math.gcd(factor, n)) > 1 else factor
        multiple = _collected(((n // factor, roots), c) for (n, roots), c in terms if n % factor == 0)
        return _collected(each for each in terms if each[0][0] % factor), multiple, Radical(factor)


def _is_for_sympy(operand: Any) -> bool:
    """Whether sympy is to do an operation with this, so that the result is its expression."""
    return not isinstance(operand, Radical) and is_sympy(operand) and not getattr(operand, "is_Number", False)


def _from_sympy(number: Any) -> Radical:
    """By the shape of the expression."""
    if number.is_Rational:
        return Radical(number)
    if number.is_Add or number.is_Mul:
        return reduce(add if number.is_Add else mul, map(_from_sympy, number.args))
    if number.is_Pow and number.exp.is_Rational and max(abs(number.exp.p), number.exp.q) <= MAX_POWER:
        base, order = _from_sympy(number.base), number.exp.q
        while order % 2 == 0:
            base, order = base.sqrt(), order // 2
        if order == 1:
            return base ** int(number.exp.p)
    raise InputError(f"{str(number)[:40]} is not made of rationals and real square roots")


def _in_order(roots: Iterable[Root]) -> list[Root]:
    return sorted(roots, key=lambda root: root.key)


def _collected(terms: Iterable[tuple[Monomial, fmpq]]) -> Radical:
    sums: dict[Monomial, fmpq] = {}
    for monomial, c in terms:
        sums[monomial] = sums[monomial] + c if monomial in sums else c
    result = object.__new__(Radical)
    result.terms = {monomial: c for monomial, c in sums.items() if c}
    return result


def _products(
    one: Mapping[Monomial, fmpq], other: Mapping[Monomial, fmpq]
) -> Iterator[tuple[Monomial, fmpq]]:
    for ((m, mine), a), ((n, theirs), b) in product(one.items(), other.items()):
        common = math.gcd(m, n)
        term = (m * n // common**2, mine ^ theirs), a * b * common
        if shared := mine & theirs:
            squares = (root.square for root in _in_order(shared))
            yield from math.prod(squares, start=_collected([term])).terms.items()
        else:
            yield term


def _rational_root(square: fmpq) -> Radical:
    return _integer_root(square.p) * _integer_root(square.q) * fmpq(1, square.q)


def _integer_root(square: fmpz) -> Radical:
    if square.is_square():
        return Radical(square.isqrt())
    if square.bit_length() > MAX_FACTORED_BITS:
        return _atom(Radical(square))
    free = math.prod(int(prime) for prime, power in square.factor() if power % 2)
    return _collected([((free, frozenset()), fmpq((square // free).isqrt()))])


def _primitive_root(square: Radical) -> Radical:
    """Of a positive number whose coefficients are coprime integers."""
    if square.rational() is not None:
        return Radical(1)
    if len(square.terms) == 2 and not square.nested_roots() and (a := square.terms.get(_ONE, fmpq())) > 0:
        # sqrt(a + b) = sqrt((a + d)/2) +- sqrt((a - d)/2), where d^2 = a^2 - b^2
        norm = (a * a - (square - a) ** 2).rational()
        if norm is not None and norm > 0 and norm.p.is_square():
            d = norm.p.isqrt()
            return _rational_root((a + d) / 2) + _rational_root((a - d) / 2) * (square - a).sign()
    return _atom(square)


def _atom(square: Radical) -> Radical:
    return _collected([((1, frozenset([Root(square)])), fmpq(1))])


def _from_quadratic(value: Algebraic) -> Radical:
    field, (constant, *rest) = value.field, value.coordinates()
    if not any(rest):
        return Radical(constant)
    if len(rest) > 1 or not field.real:
        raise InputError(f"{field} is not a real quadratic field")
    centre, square, sign = field.as_square_root()
    return (_rational_root(square) * sign + centre) * rest[0] + constant


def closed_form(value: Element) -> Radical | None:
    """None for any ball but an exact 0, and for a member of any number field but a real quadratic one."""
    if isinstance(value, arb):
        return Radical() if value.is_zero() else None
    try:
        return Radical(value)
    except InputError:
        return None


@dataclass(frozen=True)
class Radicals:
    """The field of all `Radical`s."""

    exact = True
    real = True

    def element(self, value: Any) -> Radical:
        return Radical(value)

    def is_zero(self, value: Radical) -> bool:
        return not value

    def certain_zeros(self, values: Iterable[Radical]) -> Iterable[bool]:
        return map(not_, values)

    def upper_bound(self, values: Collection[Radical]) -> arb:
        return Balls(64).upper_bound([value.enclose(64) for value in values])

    def conjugate(self, value: Radical) -> Radical:
        return value

    def enclose(self, value: Radical, bits: int) -> arb:
        return value.enclose(bits)

    def convolve(self, left: Sequence[Radical], right: Sequence[Radical]) -> list[Radical]:
        sums = [self.element(0) for _ in range(len(left) + len(right) - 1)]
        for (i, a), (j, b) in product(enumerate(left), enumerate(right)):
            sums[i + j] += a * b
        return sums

    def working(self) -> AbstractContextManager[Any]:
        return nullcontext()


RADICALS = Radicals()


def enclosure(value: Element, bits: int) -> arb:
    """Of a real number from any field."""
    if isinstance(value, arb):
        return value
    ball: arb = (
        value.field.enclose(value, bits) if isinstance(value, Algebraic) else Radical(value).enclose(bits)
    )
    return ball
