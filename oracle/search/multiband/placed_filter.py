"""One of the user's filters, read as a mask under some convention."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from flint import arb, fmpq

from ....reference.algebra.balls import bounds, midpoint, precision, widened
from ....reference.algebra.fields import RATIONALS, Balls, Element, Field
from ....reference.algebra.laurent import Laurent
from ....reference.algebra.matrix import LaurentMatrix
from ....reference.algebra.radicals import RADICALS, Radical
from ....reference.algebra.rounding import TWO, floor_log
from ....reference.extension.lattice import Place
from ...kernel.tolerance import Accuracy
from ...model.table import Filter, Frame, Number
from ...verdicts.summary import common_factor

SNAP = math.log2(1.01)


@dataclass(frozen=True, eq=False)
class Given:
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
        return self.filter.frame or Frame((self.filter.offset,), (len(self.filter.taps),))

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

    def index_of(self, place: Place) -> tuple[int, ...]:
        """As the user counts. Before the list it is negative."""
        row, k, column = place
        n = self.direction * (k - self.shift) - self.frame.offset[0]
        return (n, column, row) if self.transposed else (n, row, column)[: len(self.frame.shape)]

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
        with precision(64):
            return bounds(arb(self.square).rsqrt())[1]

    @cached_property
    def tolerances(self) -> dict[Place, fmpq]:
        """In the scale of the mask."""
        rooms = self.accuracy.for_filter(self.filter).before_matching(self.filter.taps)
        return {place: room * self.magnification for place, room in zip(self.numbers, rooms, strict=True)}

    @property
    def tolerance(self) -> fmpq:
        """The largest, in the table's own scale."""
        return max(self.accuracy.for_filter(self.filter).before_matching(self.filter.taps)) * common_factor(
            self.filter
        )

    @property
    def largest(self) -> fmpq:
        return max(abs(tap.value) for tap in self.filter.taps) * common_factor(self.filter)

    def exactly(self) -> LaurentMatrix:
        """The mask, with every tap taken at its word."""
        factor = Radical(1 / self.square).sqrt() * self.sign
        taps = {place: factor * exact_value(tap) for place, tap in self.numbers.items()}
        return as_mask(RADICALS, taps, self.size)

    def blurred(self, bits: int) -> LaurentMatrix:
        """All masks within the tolerance."""
        with precision(bits):
            taps = {place: widened(x, self.tolerances[place]) for place, x in self.balls.items()}
        return as_mask(Balls(bits), taps, self.size)

    def row_squares(self) -> list[fmpq]:
        """The `square` that each row's length suggests."""
        sums = [fmpq()] * self.size
        for (row, _, _), tap in self.numbers.items():
            sums[row] += tap.value * tap.value
        return [each / self.dilation for each in sums]

    def usual_square(self, square: fmpq, room: float = SNAP) -> fmpq | None:
        """The scale within 1% that is a power of sqrt(dilation), or in fixed point that times 2^n."""
        if not square:
            return None
        whole = square * self.filter.factor_square
        is_whole = all(tap.value.q == 1 for tap in self.filter.taps)
        powers = [fmpq(self.dilation) ** n for n in range(-3, 3)]
        if is_whole or self.dilation.bit_count() == 1:
            steps = [(each, round(_log2(whole / each) / 2)) for each in powers[1:4]]
            powers += [
                each * 4**n if n >= 0 else each / 4**-n for each, n in steps if n >= 6 or self.dilation == 2
            ]
        best = min(powers, key=lambda each: abs(_log2(whole / each)))
        return best / self.filter.factor_square if abs(_log2(whole / best)) <= 2 * room else None


def exact_value(tap: Number) -> Radical:
    return tap.formula.exact if tap.formula else Radical(tap.value)


def as_mask(field: Field, taps: Mapping[Place, Element], size: int) -> LaurentMatrix:
    entries: list[list[dict[tuple[int, ...], Element]]] = [[{} for _ in range(size)] for _ in range(size)]
    for (i, k, j), value in taps.items():
        entries[i][j][(k,)] = value
    return LaurentMatrix([Laurent(field, 1, terms) for terms in row] for row in entries)


def taps_of(mask: LaurentMatrix) -> Iterator[tuple[Place, Element]]:
    for i, row in enumerate(mask.rows):
        for j, entry in enumerate(row):
            yield from (((i, k, j), value) for (k,), value in entry.terms.items())


def stacked(parts: Sequence[Mapping[Place, Element]], size: int) -> dict[Place, Element]:
    return {(n * size + i, k, j): x for n, part in enumerate(parts) for (i, k, j), x in part.items()}


def simplest(masks: Sequence[LaurentMatrix]) -> list[LaurentMatrix]:
    """Masks of radicals, over the rationals if they can be."""
    if any(x.rational() is None for mask in masks for x in mask.coefficients()):
        return list(masks)
    return [mask.converted(RATIONALS, Radical.rational) for mask in masks]


def in_phase(others: Sequence[Given], wavelet: Given) -> Given:
    """Moved to where it is most nearly orthogonal to the others, if that is much better than its place."""
    costs = [0.0] * wavelet.dilation
    floor = float(min(max(10 * max(wavelet.tolerances.values()), fmpq(1, 10**4)), fmpq(1, 10)))
    for other in others:
        for (_, _, lag), value in correlations(other, wavelet).items():
            costs[lag % wavelet.dilation] += math.log1p(abs(value) / floor)
    best = min(range(wavelet.dilation), key=costs.__getitem__)
    return replace(wavelet, shift=wavelet.shift + best) if costs[best] + 1 < 0.8 * costs[0] else wavelet


def correlations(one: Given, other: Given) -> dict[tuple[int, int, int], float]:
    """By the two rows and the amount that `other` is moved on."""
    columns: dict[int, list[tuple[int, int, float]]] = {}
    for (i, k, j), value in other.floats.items():
        columns.setdefault(j, []).append((i, k, value))
    sums: dict[tuple[int, int, int], float] = {}
    for (i, k, j), value in one.floats.items():
        for row, n, theirs in columns[j] if value else ():
            sums[i, row, k - n] = sums.get((i, row, k - n), 0.0) + value * theirs
    return sums


def _log2(value: fmpq) -> float:
    exponent = floor_log(value, 2)
    return exponent + math.log2(float(value / TWO**exponent))
