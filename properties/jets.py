"""Moment conditions, degree by degree: plain sums for scalar masks, linear systems for matrix masks."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, product
from math import factorial, prod
from operator import mul, sub

from flint import fmpq

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent, Point
from ..reference.algebra.linear import has_null_vector
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .orders import Degree
from .outcome import all_zero

# A degenerate matrix mask can obey the conditions of every degree, so the search must end somewhere.
MAX_UNKNOWNS = 64


def powers(degree: int, dimension: int) -> list[Point]:
    """The exponents of all monomials of this total degree."""
    heads = product(range(degree + 1), repeat=dimension - 1)
    return [(*head, degree - sum(head)) for head in heads if sum(head) <= degree]


def moments(sequence: Laurent, axes: Sequence[Sequence[Element]]) -> Iterator[list[Element]]:
    """For the degrees 0, 1, ..., the sums of the terms times each monomial in their coordinates `axes`."""
    field = sequence.field
    zero = field.element(0)
    # Each entry is (first axis that may still be raised, taps times a monomial).
    layer = [(0, list(sequence.terms.values()))]
    for degree in count():
        with field.working():
            if degree:
                layer = [
                    (axis, list(map(mul, weighted, axes[axis])))
                    for first, weighted in layer
                    for axis in range(first, len(axes))
                ]
            sums = [sum(weighted, zero) for _, weighted in layer]
        yield sums


def vanishing_sums(bank: FilterBank, sequences: Sequence[Laurent]) -> Iterator[Degree]:
    """Degree by degree: does every sequence annihilate the monomials?

    Positions are measured from the middle of each sequence, which keeps balls narrow, and defects
    are scaled as if the positions filled [-1, 1].
    """
    streams = []
    width = 1
    for sequence in sequences:
        low, high = sequence.box()
        width = max(width, *map(sub, high, low))
        axes = [
            [sequence.field.element(2 * k[axis] - low[axis] - high[axis]) for k in sequence.terms]
            for axis in range(bank.dimension)
        ]
        streams.append(moments(sequence, axes))
    # T points carry no nonzero sequence that annihilates all polynomials of degree below T.
    for degree in range(1 + max(len(sequence.terms) for sequence in sequences)):
        sums = [value for stream in streams for value in next(stream)]
        yield Degree(all_zero(bank, sums), sums, bank.channels * width**degree)


# Stands for M(t) v(scale t), where M(t) = sum M_k exp(k.t) and v is an unknown vector of power series.
Term = tuple[LaurentMatrix, int]


def solvable_jets(bank: FilterBank, equations: Sequence[Sequence[Term]]) -> Iterator[Degree]:
    """Degree by degree: is there a v with v(0) != 0 for which each sum of terms vanishes so far?"""
    size, zero = bank.multiplicity, bank.field.element(0)
    known = cache(taylor)

    def coefficient(terms: Sequence[Term], i: int, j: int, power: Point, unknown: Point) -> Element:
        rest = tuple(map(sub, power, unknown))
        if min(rest) < 0:
            return zero
        return sum((known(matrix[i, j], rest) * scale ** sum(unknown) for matrix, scale in terms), zero)

    unknowns: list[Point] = []  # highest degree first, so that v(0) comes last
    rows: list[list[Element]] = []
    for degree in count():
        new = powers(degree, bank.dimension)
        unknowns = new + unknowns
        if degree and size * len(unknowns) > MAX_UNKNOWNS:
            return
        rows = [[zero] * (size * len(new)) + row for row in rows]
        with bank.field.working():
            rows += [
                [coefficient(terms, i, j, power, unknown) for unknown in unknowns for j in range(size)]
                for terms, power, i in product(equations, new, range(size))
            ]
        holds = has_null_vector(bank.field, rows, size)
        yield Degree(holds)
        if holds is False:
            return


def taylor(entry: Laurent, power: Point) -> Element:
    """The coefficient of t^power in sum c_k exp(k.t)."""
    total = sum(
        (value * prod(map(pow, k, power)) for k, value in entry.terms.items()), entry.field.element(0)
    )
    return total * fmpq(1, prod(map(factorial, power)))
