"""Counting how many degrees of a moment condition hold, for scalar and for matrix masks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, product
from math import factorial, prod
from operator import mul, sub

from flint import fmpq

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Laurent, Point
from ..reference.algebra.linear import has_null_vector
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .outcome import Outcome, Status, all_zero, largest_modulus


@dataclass(frozen=True)
class Degree:
    """Whether the conditions of one degree hold, and their defects where those are defined."""

    holds: bool | None
    defects: Sequence[Element] = ()
    unit: int = 1


def powers(degree: int, dimension: int) -> list[Point]:
    """The exponents of all monomials of this total degree."""
    heads = product(range(degree + 1), repeat=dimension - 1)
    return [(*head, degree - sum(head)) for head in heads if sum(head) <= degree]


def vanishing_sums(bank: FilterBank, sequences: Sequence[Laurent]) -> Iterator[Degree]:
    """Degree by degree: does every sequence annihilate the monomials?

    Positions are measured from the middle of each sequence, which keeps balls narrow, and defects
    are scaled as if the positions filled [-1, 1].
    """
    states = []
    width = 1
    for sequence in sequences:
        low, high = sequence.box()
        width = max(width, *map(sub, high, low))
        axes = [[2 * k[axis] - low[axis] - high[axis] for k in sequence.terms] for axis in range(len(low))]
        # Each entry is (first axis that may still be raised, taps times a monomial).
        states.append((axes, [(0, list(sequence.terms.values()))]))
    zero = bank.field.element(0)
    # T points carry no nonzero sequence that annihilates all polynomials of degree below T.
    for degree in range(1 + max(len(sequence.terms) for sequence in sequences)):
        with bank.field.working():
            sums = [sum(weighted, zero) for _, layer in states for _, weighted in layer]
        yield Degree(all_zero(bank, sums), sums, bank.channels * width**degree)
        with bank.field.working():
            for axes, layer in states:
                layer[:] = [
                    (axis, list(map(mul, weighted, axes[axis])))
                    for first, weighted in layer
                    for axis in range(first, len(axes))
                ]


# Stands for M(t) v(scale t), where M(t) = sum M_k exp(k.t) and v is an unknown vector of power series.
Term = tuple[LaurentMatrix, int]


def solvable_jets(bank: FilterBank, equations: Sequence[Sequence[Term]]) -> Iterator[Degree]:
    """Degree by degree: is there a v with v(0) != 0 for which each sum of terms vanishes so far?"""
    size, zero = bank.multiplicity, bank.field.element(0)
    unknowns: list[Point] = []  # highest degree first, so that v(0) comes last
    rows: list[list[Element]] = []
    limit = size * (2 + max(len(matrix.coefficients()) for terms in equations for matrix, _ in terms))
    for degree in count():
        new = powers(degree, bank.dimension)
        unknowns = new + unknowns
        rows = [[zero] * (size * len(new)) + row for row in rows]
        with bank.field.working():
            for terms, power in product(equations, new):
                rows += [
                    [
                        sum(
                            (
                                _taylor(matrix[i, j], power, known) * scale ** sum(known)
                                for matrix, scale in terms
                            ),
                            zero,
                        )
                        for known in unknowns
                        for j in range(size)
                    ]
                    for i in range(size)
                ]
        yield Degree(has_null_vector(bank.field, rows, size))
        if degree == limit:
            return


def _taylor(entry: Laurent, power: Point, known: Point) -> Element:
    """The coefficient of t^(power - known) in sum c_k exp(k.t)."""
    rest = tuple(map(sub, power, known))
    total = entry.field.element(0)
    if min(rest) < 0:
        return total
    total = sum((value * prod(map(pow, k, rest)) for k, value in entry.terms.items()), total)
    return total * fmpq(1, prod(map(factorial, rest)))


def judge_orders(
    bank: FilterBank, name: str, sides: Sequence[Iterable[Degree]], at_least: int | Sequence[int]
) -> Outcome:
    """Count the degrees that hold on each side, and judge them against `at_least`.

    `order` and `dual_order` are proved lower bounds; on a side that falls short they are upper bounds.
    `sharp` says that no side has more.
    """
    wanted = [at_least] * 2 if isinstance(at_least, int) else [*at_least, 0]
    promised = [*(bank.witness.orders.get(name, ()) if bank.witness else ()), 0, 0]
    details: dict[str, int | bool] = {}
    statuses, residuals, sharp = set(), [], True
    for key, degrees, needed, promise in zip(("order", "dual_order"), sides, wanted, promised, strict=False):
        proved, ceiling = 0, None
        for index, degree in enumerate(degrees):
            if index < needed and degree.defects:
                residuals.append(largest_modulus(bank, degree.defects, degree.unit))
            if degree.holds is False and ceiling is None:
                ceiling = index
            if proved == index and (degree.holds or (degree.holds is None and index < promise)):
                proved += 1
            if proved <= index and index + 1 >= needed and (ceiling is not None or index >= needed):
                break
        short = ceiling is not None and ceiling < needed
        statuses.add(Status.REFUTED if short else Status.PROVED if proved >= needed else Status.UNDECIDED)
        details[key] = ceiling if short and ceiling is not None else proved
        sharp &= ceiling == details[key]
    status = next(each for each in (Status.REFUTED, Status.UNDECIDED, Status.PROVED) if each in statuses)
    known: list[Fraction] = [residual for residual in residuals if residual is not None]
    residual = max(known) if known and len(known) == len(residuals) else None
    return Outcome(status, residual, {**details, "sharp": sharp})
