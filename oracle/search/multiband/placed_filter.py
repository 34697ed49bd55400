"""One of the user's filters, read as a mask under some convention."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import arb, fmpq

from ....reference.algebra.balls import midpoint, precision, widened
from ....reference.algebra.equations import Place, matrix_of
from ....reference.algebra.fields import Element
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS, Radical
from ...kernel.parts import frame_of
from ...kernel.scales import SNAPPED, are_integers, nearest_customary, ratio, root_bounds
from ...kernel.tolerance import Accuracy
from ...model.table import Filter, Frame, Number


@dataclass(frozen=True, eq=False)
class PlacedFilter:
    """The list is sign * sqrt(square) times a mask whose rows have the squared length `dilation`."""

    filter: Filter
    accuracy: Accuracy
    dilation: int
    transposed: bool = False
    direction: int = 1
    shift: int = 0  # the list's index n is the mask's direction * n + shift
    sign: int = 1
    square: fmpq = fmpq(1)  # noqa: RUF009
    is_fitted: bool = False

    @property
    def frame(self) -> Frame:
        return frame_of(self.filter)

    @property
    def size(self) -> int:
        return self.frame.shape[-1] if len(self.frame.shape) > 1 else 1

    @property
    def layouts(self) -> tuple[bool, ...]:
        """The values of `transposed` that make a difference."""
        return (False, True) if self.size > 1 else (False,)

    @property
    def bits(self) -> int:
        return self.accuracy.bits + 64

    @cached_property
    def numbers(self) -> dict[Place, Number]:
        """In the order of the list."""
        places = ((*index, 0, 0)[:3] for index in self.frame.indices())
        return {
            (j if self.transposed else i, self.direction * n + self.shift, i if self.transposed else j): tap
            for (n, i, j), tap in zip(places, self.filter.taps, strict=True)
        }

    @cached_property
    def balls(self) -> dict[Place, arb]:
        """The taps in the scale of the mask."""
        with precision(self.bits):
            factor = arb(self.square).rsqrt() * self.sign
            return {place: widened(x.value, x.radius) * factor for place, x in self.numbers.items()}

    @cached_property
    def values(self) -> dict[Place, fmpq]:
        return {place: midpoint(ball) for place, ball in self.balls.items()}

    @cached_property
    def floats(self) -> dict[Place, float]:
        return {place: max(min(float(ball), 1e30), -1e30) for place, ball in self.balls.items()}

    @cached_property
    def magnification(self) -> fmpq:
        """An upper bound on the size in the mask of a unit in the list."""
        return root_bounds(1 / self.square)[1]

    @cached_property
    def tolerances(self) -> dict[Place, fmpq]:
        """In the scale of the mask."""
        rooms = self.accuracy.for_filter(self.filter).before_matching(self.filter.taps)
        return {place: room * self.magnification for place, room in zip(self.numbers, rooms, strict=True)}

    @property
    def tolerance(self) -> fmpq:
        """The largest, in the table's own scale."""
        rooms = self.accuracy.for_filter(self.filter).before_matching(self.filter.taps)
        return max(rooms) * root_bounds(self.filter.factor_square)[1]

    @property
    def largest(self) -> fmpq:
        return max(abs(tap.value) for tap in self.filter.taps) * root_bounds(self.filter.factor_square)[1]

    def exactly(self) -> LaurentMatrix:
        """The mask, with every tap taken at its word."""
        factor = Radical(1 / self.square).sqrt() * self.sign
        taps = {place: factor * exact_value(tap) for place, tap in self.numbers.items()}
        return matrix_of(RADICALS, taps, (self.size, self.size))

    def row_squares(self) -> list[fmpq]:
        """The `square` that each row's length suggests."""
        sums = [fmpq()] * self.size
        for (row, _, _), tap in self.numbers.items():
            sums[row] += tap.value * tap.value
        return [each / self.dilation for each in sums]

    def nearest_square(self, square: fmpq) -> fmpq:
        """The customary scale that is nearest to a positive one."""
        factor = self.filter.factor_square
        return nearest_customary(square * factor, self.dilation, are_integers([self.filter])) / factor

    def usual_square(self, square: fmpq) -> fmpq | None:
        """The customary scale within 1% of this one, if there is any."""
        nearest = self.nearest_square(square) if square else None
        return nearest if nearest and ratio(square, nearest) <= SNAPPED else None


def exact_value(tap: Number) -> Radical:
    return tap.formula.exact if tap.formula else Radical(tap.value)


def stacked(parts: Sequence[Mapping[Place, Element]], size: int) -> dict[Place, Element]:
    return {(n * size + i, k, j): x for n, part in enumerate(parts) for (i, k, j), x in part.items()}


def in_phase(others: Sequence[PlacedFilter], wavelet: PlacedFilter) -> PlacedFilter:
    """Moved to where it is most nearly orthogonal to the others, if that is much better than its place."""
    costs = [0.0] * wavelet.dilation
    floor = float(min(max(10 * max(wavelet.tolerances.values()), fmpq(1, 10**4)), fmpq(1, 10)))
    for other in others:
        for (_, _, lag), value in correlations(other, wavelet).items():
            costs[lag % wavelet.dilation] += math.log1p(abs(value) / floor)
    best = min(range(wavelet.dilation), key=costs.__getitem__)
    return replace(wavelet, shift=wavelet.shift + best) if costs[best] + 1 < 0.8 * costs[0] else wavelet


def correlations(one: PlacedFilter, other: PlacedFilter) -> dict[tuple[int, int, int], float]:
    """By the two rows and the amount that `other` is moved on."""
    columns: dict[int, list[tuple[int, int, float]]] = {}
    for (i, k, j), value in other.floats.items():
        columns.setdefault(j, []).append((i, k, value))
    sums: dict[tuple[int, int, int], float] = {}
    for (i, k, j), value in one.floats.items():
        for row, n, theirs in columns[j] if value else ():
            sums[i, row, k - n] = sums.get((i, row, k - n), 0.0) + value * theirs
    return sums
