"""Bounds the error of every tap, in exact arithmetic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flint import arb, fmpq

from ...reference.algebra.balls import midpoint, precision
from ...reference.algebra.fields import Element
from ...reference.algebra.laurent import Point
from ...reference.algebra.radicals import Radical, closed_form, enclosure
from ..model.compared import ABSENT, ComparedFilter, Tap
from ..model.placement import Placement
from ..model.table import Filter, Number
from .scales import rational_root
from .tolerance import COARSEST, Accuracy

SCALES_KEPT = 4
_ZERO = fmpq()


@dataclass(frozen=True, eq=False)
class ExactFilter:
    """Its taps are these, times sqrt(square). They are rationals, radicals, algebraic numbers or balls."""

    taps: Mapping[Point, Element]
    bits: int
    square: fmpq = fmpq(1)  # noqa: RUF009 (fmpq is immutable)
    is_definite: bool = True  # False for one of many valid filters near a table
    is_symmetric: bool = False
    is_cut: bool = False  # from an infinite filter
    is_a_filter: bool = True  # False for numbers that have no scale or length of their own to be wrong
    _scaled: dict[fmpq, dict[Point, tuple[fmpq, fmpq]]] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def span(self) -> range:
        """From its first index to its last, in the first variable."""
        return range(min(self.taps)[0], max(self.taps)[0] + 1)

    def scaled(self, square: fmpq) -> Mapping[Point, tuple[fmpq, fmpq]]:
        """The centre and the radius of each tap times sqrt(square). A rational one has the radius 0."""
        if square not in self._scaled:
            if len(self._scaled) >= SCALES_KEPT:
                self._scaled.clear()
            self._scaled[square] = self._times_root(square * self.square)
        return self._scaled[square]

    def has_tap(self, coordinate: Point, value: Radical, square: fmpq) -> bool:
        """Whether this tap times sqrt(square) is known exactly, and equals the value."""
        tap = closed_form(self.taps.get(coordinate, _ZERO))
        return tap is not None and tap * Radical(square * self.square).sqrt() == value

    def _times_root(self, square: fmpq) -> dict[Point, tuple[fmpq, fmpq]]:
        root, scaled = rational_root(square), {}
        with precision(self.bits + 8):
            factor = arb(square).sqrt()
            for k, tap in self.taps.items():
                exact = root * tap if root and isinstance(tap, fmpq) else None
                if isinstance(tap, Radical):
                    exact = (tap * Radical(square).sqrt()).rational()
                if exact is None:
                    ball = factor * enclosure(tap, self.bits + 8)
                scaled[k] = (midpoint(ball), midpoint(ball.rad())) if exact is None else (exact, _ZERO)
        return scaled


@dataclass(frozen=True, eq=False)
class Strip:
    """The numbers that share one placement: a filter, or a row of one. A label is a place in the table."""

    filter: Filter
    cells: Mapping[Point, Number]
    index_of: Callable[[Point], tuple[int, ...]]  # from a label to the index as the user counts
    owner: str  # the list that those indices count in
    name_of: Callable[[tuple[int, ...]], str] | None = None  # what a message calls the number at an index

    def tolerances(self, accuracy: Accuracy) -> dict[Point, fmpq]:
        """As far as they are known without the exact taps."""
        rooms = accuracy.for_filter(self.filter).before_matching(list(self.cells.values()))
        return dict(zip(self.cells, rooms, strict=True))


@dataclass(frozen=True, eq=False)
class Measured(ComparedFilter):
    """A compared filter, with all that it was measured by."""

    strip: Strip
    exact: ExactFilter
    coordinates: Sequence[Point]  # of each tap, in the exact filter
    accuracy: Accuracy  # of the whole table
    largest: fmpq  # exact tap

    @property
    def is_within(self) -> bool:
        return all(tap.is_within for tap in self.taps)

    @property
    def is_coarse(self) -> bool:
        return max(tap.tolerance for tap in self.taps) > COARSEST * self.largest

    @property
    def whole_square(self) -> fmpq:
        """The square of its scale, with the common factor that the table states."""
        return self.placement.square * self.strip.filter.factor_square


def measure(strip: Strip, exact: ExactFilter, placement: Placement, accuracy: Accuracy) -> Measured:
    """Every number beside its exact tap. What only one of the two has is 0 in the other."""
    scaled = exact.scaled(placement.square)
    if len(first := min(strip.cells)) == 1:
        ends = first, max(strip.cells), placement.label((exact.span[0],)), placement.label((exact.span[-1],))
        labels: list[Point] = [(n,) for n in range(min(ends)[0], max(ends)[0] + 1)]
        coordinates: list[Point] = [(placement.direction * (n - placement.start),) for (n,) in labels]
    else:
        labels = sorted({*strip.cells, *map(placement.label, scaled)}, key=lambda x: (strip.index_of(x), x))
        coordinates = list(map(placement.coordinate, labels))
    numbers = [strip.cells.get(label, ABSENT) for label in labels]
    centres, radii = [], []
    for number, k in zip(numbers, coordinates, strict=True):
        (centre, radius), sign = scaled.get(k, (_ZERO, _ZERO)), placement.sign_at(k[0])
        centre = centre if sign > 0 else -centre
        if number.formula:
            is_equal = not placement.is_estimate and exact.has_tap(
                k, number.formula.exact * sign, placement.square
            )
            centre, radius = (number.value, _ZERO) if is_equal else (centre, radius + number.radius)
        centres.append(centre)
        radii.append(radius)
    distances = [abs(number.value - x) for number, x in zip(numbers, centres, strict=True)]
    # A fitted scale is itself an estimate, so only a perfect fit makes its taps exact numbers.
    is_rational = not any(radii) and not (placement.is_estimate and any(distances))
    tolerances = accuracy.for_filter(strip.filter).against(numbers, centres, is_rational, exact.is_definite)
    before = labels.index(first)
    taps = list(
        map(Tap, range(-before, len(labels) - before), numbers, centres, radii, distances, tolerances)
    )
    indices, largest = list(map(strip.index_of, labels)), max(map(abs, centres))
    return Measured(strip.owner, taps, indices, placement, strip, exact, coordinates, accuracy, largest)
