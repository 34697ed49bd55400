"""The equations of a frame, as products of its taps and as polynomials in the unknowns of a witness."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import lcm
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from .....reference.algebra.quadratic import ONE
from ....model.forms.frames import EquationName, Place
from ...kind import ProposalError
from ...krawczyk import Equation, with_whole_coefficients
from ...scales import rational_root

Polynomial = dict[tuple[int, int], fmpq]  # by the two unknowns of each term, of which ONE is the number 1


class Channels(NamedTuple):
    decimations: tuple[int, ...]
    has_two_sides: bool

    @property
    def filters(self) -> int:
        return len(self.decimations) * (1 + self.has_two_sides)

    def partner(self, channel: int) -> int:
        """The number of its analysis filter."""
        return channel + len(self.decimations) * self.has_two_sides


def products_of(places: Iterable[Place], channels: Channels) -> dict[EquationName, list[tuple[Place, Place]]]:
    """The pairs of taps in each equation. Those of a tight frame at negative lags repeat the others."""
    period, rows = lcm(*channels.decimations), defaultdict[int, list[Place]](list)
    for place in places:
        rows[place[0]].append(place)
    products: dict[EquationName, list[tuple[Place, Place]]] = {(p, 0): [] for p in range(period)}
    for i, step in enumerate(channels.decimations):
        for g, h in product(rows[i], rows[channels.partner(i)]):
            if channels.has_two_sides or h[1] >= g[1]:
                for p in range(g[1] % step, period, step):
                    products.setdefault((p, h[1] - g[1]), []).append((g, h))
    return products


def polynomials_of(
    origin: Mapping[Place, fmpq],
    basis: Sequence[Mapping[Place, int]],
    squares: Sequence[fmpq],
    gain: fmpq,
    channels: Channels,
) -> dict[EquationName, Polynomial]:
    """The equations in the unknowns of an `Enclosed`, without those that hold whatever they are."""
    forms: dict[Place, list[tuple[int, fmpq | int]]] = defaultdict(list)
    columns: list[Mapping[Place, fmpq | int]] = [origin, *basis]
    for unknown, column in enumerate(columns, ONE):
        for place, factor in column.items():
            forms[place].append((unknown, factor))
    weights = []
    for i in range(len(channels.decimations)):
        if (weight := rational_root(squares[i] * squares[channels.partner(i)])) is None:
            raise ProposalError("the factors of a channel have no rational product")
        weights.append(weight)
    polynomials = {}
    for name, pairs in products_of(forms, channels).items():
        terms: Polynomial = defaultdict(fmpq, {} if name[1] else {(ONE, ONE): -gain})
        for g, h in pairs:
            for (a, x), (b, y) in product(forms[g], forms[h]):
                terms[(a, b) if a < b else (b, a)] += weights[g[0]] * x * y
        if nonzero := {key: x for key, x in terms.items() if x}:
            polynomials[name] = nonzero
    return polynomials


def independent(polynomials: Mapping[EquationName, Polynomial]) -> list[EquationName]:
    """Those that are no linear combination of the ones before them."""
    names = list(polynomials)
    rows = {key: n for n, key in enumerate({key for each in polynomials.values() for key in each})}
    matrix = fmpq_mat(len(rows), len(names))
    for j, each in enumerate(polynomials.values()):
        for key, x in each.items():
            matrix[rows[key], j] = x
    echelon, rank = matrix.rref()
    return [next(name for j, name in enumerate(names) if echelon[i, j]) for i in range(rank)]


def in_whole_numbers(polynomial: Polynomial) -> Equation:
    return with_whole_coefficients([(x, a, b) for (a, b), x in polynomial.items()])
