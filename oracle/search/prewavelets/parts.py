"""One list of taps with a scale of its own: a filter, or one row of a matrix wavelet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import gcd
from operator import add, sub

from flint import fmpq

from ....reference.algebra.rounding import decimal_text, without_trailing_zeros
from ....reference.nullspace.system import FunctionIndex, Vector
from ...kernel.errors import ABSENT, Measured, measure
from ...kernel.tolerance import Accuracy
from ...model.results import Convention
from ...model.table import Filter, Frame, Number, Table
from ..scalar.overlay import Placement
from ..scalar.scales import Scale, fitted_scale
from ..scalar.target import Mask, rational_root
from .fitting import Fitted, common_ratio, is_multiple

# Against rounded taps being exact multiples by chance, before the others must be exact too.
ODDS = 10_000


@dataclass(frozen=True)
class Part:
    name: str
    frame: Frame
    taps: dict[FunctionIndex, Number]
    row: int | None = None
    width: int | None = None  # r, if a row of a matrix wavelet was given flat, cell after cell
    transposed: bool = False

    @classmethod
    def whole(cls, given: Filter, multiplicity: int = 1, transposed: bool = False) -> "Part":
        frame = given.frame or Frame((given.offset,), (len(given.taps),))
        taps = dict(zip(frame.indices(), given.taps, strict=True))
        if transposed:
            return cls(given.name, frame, {_turned(k): x for k, x in taps.items()}, transposed=True)
        if multiplicity == 1 or len(frame.shape) > 1:
            return cls(given.name, frame, taps)
        return cls(
            given.name, frame, {divmod(k, multiplicity): x for (k,), x in taps.items()}, width=multiplicity
        )

    def rows(self) -> Iterator["Part"]:
        if len(self.frame.shape) == len(self.frame.offset):
            yield self
            return
        for row in range(self.frame.shape[-2]):
            taps = {(*k[:-2], k[-1]): tap for k, tap in self.taps.items() if k[-2] == row}
            yield Part(self.name, self.frame, taps, row, transposed=self.transposed)

    @property
    def values(self) -> Vector:
        return {k: tap.value for k, tap in self.taps.items()}

    def tolerances(self, accuracy: Accuracy) -> Vector:
        return dict(zip(self.taps, accuracy.before_matching(list(self.taps.values())), strict=True))

    def index_of(self, label: FunctionIndex) -> tuple[int, ...]:
        """As the user counts."""
        size = len(self.frame.offset)
        label = label if self.width is None else (label[0] * self.width + label[1],)
        place = tuple(max(n, 0) for n in map(sub, label, self.frame.offset))
        index = (*place, *([] if self.row is None else [self.row]), *label[size:])
        return _turned(index) if self.transposed else index


def as_one_wavelet(table: Table, size: int) -> Table:
    """Papers print a wavelet with a row for each tap, perhaps after its index, or a row for each function.

    Such rows are too short to be flat wavelets of their own, or have no multiple of `size` entries.
    """
    shape, *others = {Part.whole(each).frame.shape for each in table.filters}
    rows = [each.taps for each in table.filters]
    if size == 1 or others or len(shape) > 1 or len(rows) < 2:
        return table
    if shape[0] == size + 1 and all(row[0].value == rows[0][0].value + k for k, row in enumerate(rows)):
        rows = [row[1:] for row in rows]
    elif shape[0] % size and len(rows) == size:
        rows = list(zip(*rows, strict=True))
    elif shape[0] != size:
        return table
    return replace(table, filters=(Filter("q", tuple(tap for row in rows for tap in row)),))


def _turned(index: tuple[int, ...]) -> tuple[int, ...]:
    return (*index[:-2], index[-1], index[-2])


@dataclass(frozen=True)
class Compared:
    """`measured` is flat, in the order of `labels`. The table is near `ratio` times the placed vector."""

    part: Part
    fitted: Fitted
    labels: list[FunctionIndex]
    ratio: fmpq
    measured: Measured

    @classmethod
    def of(cls, part: Part, fitted: Fitted, accuracy: Accuracy, key: str) -> "Compared":
        """`key` names the flat filter."""
        exact = fitted.placed
        labels = sorted({*part.taps, *exact})
        flat = Filter(key, tuple(part.taps.get(k, ABSENT) for k in labels))
        taps, in_place = [exact.get(k, fmpq()) for k in labels], Placement(0, False, 1, 0)
        ratio, room = fmpq(1) if fitted.role == "q" else _intended_ratio(part, exact, accuracy), None
        if ratio is None:
            size = rational_root(fitted_scale(flat, Mask(0, taps, accuracy.bits), in_place, accuracy).square)
            overlap = [tap.value * x for tap, x in zip(flat.taps, taps, strict=True)]
            signs = sum(each > 0 for each in overlap) - sum(each < 0 for each in overlap)
            ratio, room = (size or fmpq(1)) * (1 if signs >= 0 else -1), (fmpq(1), fmpq(1))
        mask = Mask(0, [ratio * tap for tap in taps], accuracy.bits, is_definite=fitted.role != "q")
        return cls(part, fitted, labels, ratio, measure(flat, mask, in_place, Scale(fmpq(1), room), accuracy))

    @property
    def as_given(self) -> Vector:
        """The table's own taps in the scale of the exact vector."""
        return {k: tap.value / self.ratio for k, tap in self.part.taps.items() if tap.value}

    def convention(self, is_placed: bool) -> Convention:
        """A wavelet's taps sum to zero, so its `sum` is that of their moduli."""
        taps = self.fitted.vector.values()
        total = abs(self.ratio) * sum(taps if self.fitted.role.startswith("p") else map(abs, taps), fmpq())
        # A list without indices is compared with the list that `build` gives.
        starts = [0 if is_placed else min(axis) for axis in zip(*self.fitted.vector, strict=True)]
        shift = tuple(map(add, self.fitted.shift, starts))
        return Convention(
            self.part.name,
            self.fitted.role,
            reversed=self.fitted.direction < 0,
            negated=self.ratio < 0,
            shift=shift[0] if len(shift) == 1 else shift,
            sum=without_trailing_zeros(decimal_text(total, 10)),
            fitted=abs(self.ratio) != 1,
        )


def _intended_ratio(part: Part, exact: Vector, accuracy: Accuracy) -> fmpq | None:
    """The `common_ratio`, unless it may be chance: 1/9 and 1/3 keep theirs when they are rounded.

    The common step of such taps has nearly as many digits as they have.
    """
    found, ratio = part.values, common_ratio(part.values, exact)
    is_rounded = (accuracy.place or 0) < 0 and accuracy.digits >= 4 and not accuracy.has_fractions
    if ratio is None or not is_rounded or is_multiple(found, exact):
        return ratio
    agreeing = [tap for k, tap in part.taps.items() if tap.value == ratio * exact.get(k, 0)]
    step = gcd(*(int(tap.value.p) for tap in agreeing))
    is_short = step == 1 or any(step * ODDS * accuracy.unit(tap) <= abs(tap.value) for tap in agreeing)
    return ratio if is_short else None
