"""Finds a witness near complex masks: the masks themselves, or a box that passes Krawczyk's test."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy
from flint import arb, fmpq, fmpz_mat

from ....reference.algebra.balls import midpoint, precision
from ....reference.algebra.radicals import Radical
from ....reference.algebra.rounding import floor_log
from ...kernel.kind import ProposalError
from ...kernel.kinds.complex_taps.equations import equations_of
from ...kernel.kinds.complex_taps.masks import witnessed
from ...kernel.scales import root_bounds
from ...model.forms.complex_taps import Solution
from ...model.proposal import BankShape, Box
from ..box import box_of
from .lists import Taps, alternated

SPARE_BITS = 48
WEIGHT_BITS = 10


@dataclass(frozen=True)
class Draft:
    """A mask as a table gives it: its parts in turn, each times sqrt(square)."""

    parts: Sequence[Radical]
    rooms: Sequence[fmpq]  # how far each may move
    square: fmpq
    first: int = 0

    @property
    def floats(self) -> Taps:
        return numpy.array(list(map(float, self.scaled(64))), float).view(complex)

    def scaled(self, bits: int) -> list[fmpq]:
        with precision(bits):
            return [midpoint(x.enclose(bits) * arb(self.square).sqrt()) for x in self.parts]

    @property
    def scaled_rooms(self) -> list[fmpq]:
        root = root_bounds(self.square)[0]
        return [room * root for room in self.rooms]

    @property
    def is_symmetric(self) -> bool:
        return all(list(self.parts[j::2]) == list(self.parts[j::2])[::-1] for j in (0, 1))

    def likely_order(self) -> int:
        """How many zeros at pi its tolerance allows."""
        taps = alternated(self.floats)
        rooms = numpy.array([float(min(x, fmpq(1))) for x in self.scaled_rooms]) + 1e-15
        times = numpy.linspace(-1, 1, len(taps))
        # Orthonormal polynomials are far more telling than powers.
        basis = numpy.linalg.qr(numpy.polynomial.chebyshev.chebvander(times, len(taps) - 1))[0].T
        fits = abs(basis @ taps) <= abs(basis) @ (rooms[::2] + rooms[1::2])
        return [*fits[:-1], False].index(False)


def shape_of(
    drafts: Sequence[Draft], orders: Sequence[int], is_symmetric: bool
) -> tuple[BankShape, list[int]]:
    """The shape, and for each unknown its place among the parts of all drafts."""
    unknowns, places, before = dict[tuple[int, int, int], int](), list[int](), 0
    for i, draft in enumerate(drafts):
        last = len(draft.parts) // 2 - 1
        for place in range(len(draft.parts)):
            k, j = divmod(place, 2)
            if is_symmetric and 2 * k > last:
                unknowns[i, draft.first + k, j] = unknowns[i, draft.first + last - k, j]
            else:
                unknowns[i, draft.first + k, j] = len(places)
                places.append(before + place)
        before += len(draft.parts)
    return BankShape(unknowns, len(drafts) == 2, orders), places


def witnesses_near(drafts: Sequence[Draft]) -> Iterator[Box | Solution]:
    """From the most zeros at pi to none, and with the symmetry before without it."""
    most = [min(each.likely_order(), len(each.parts) // (4 if len(drafts) == 1 else 2)) for each in drafts]
    choices = dict.fromkeys(
        tuple(min(n, cap) for n in most) for cap in (max(most), max(most) - 1, 1, 0) if cap >= 0
    )
    for orders in choices:
        for is_symmetric in dict.fromkeys([all(each.is_symmetric for each in drafts), False]):
            shape, places = shape_of(drafts, orders, is_symmetric)
            if found := _solution(drafts, shape, places) or _box(drafts, shape, places):
                yield found


def _solution(drafts: Sequence[Draft], shape: BankShape, places: Sequence[int]) -> Solution | None:
    floats = [each.floats for each in drafts]
    if abs(abs(numpy.correlate(floats[0], floats[-1], "full") - 2)).min() > 1e-14:
        return None
    parts = [x * Radical(each.square).sqrt() for each in drafts for x in each.parts]
    solution = Solution(shape, tuple(parts[place] for place in places))
    try:
        witnessed(solution, 128)
    except ProposalError:
        return None
    return solution


def _box(drafts: Sequence[Draft], shape: BankShape, places: Sequence[int]) -> Box | None:
    """Each part moves in proportion to its tolerance."""
    rooms = [x for each in drafts for x in each.scaled_rooms]
    if not (widest := max(rooms)):
        return None
    weights = [max(int((rooms[place] / widest * 2**WEIGHT_BITS).floor()), 1) for place in places]
    goal = max(-floor_log(min(filter(None, rooms)), 2), 0) + SPARE_BITS
    parts = [x for each in drafts for x in each.scaled(goal + 64)]
    basis = fmpz_mat([[weight * (i == j) for j in range(len(weights))] for i, weight in enumerate(weights)])
    start = [parts[place] / weight for place, weight in zip(places, weights, strict=True)]
    return box_of(shape, equations_of(shape), start, goal, spare_bits(shape), basis)


def spare_bits(shape: BankShape) -> int:
    """About the condition number: the sum rules have powers of the length as their coefficients."""
    return 32 + len(shape.unknowns) + 4 * max(shape.orders) * len(shape.unknowns).bit_length()
