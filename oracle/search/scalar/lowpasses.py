"""Reduces the filters of a table outside the catalogue to the one or two lowpass masks behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from flint import arb, fmpq, fmpq_poly

from ....reference.algebra.balls import bounds, precision, widened
from ....reference.algebra.fields import Balls
from ....reference.algebra.laurent import Laurent
from ....reference.algebra.rounding import TWO
from ...model.bands import is_highpass
from ...model.table import MAX_TAPS
from ..shape import Shape, log2
from .overlay import place, snapped
from .resemblance import Resemblance, resemblance
from .target import Mask


@dataclass(frozen=True)
class Lowpass:
    """A mask of the table's own numbers: tap `first` + i is taps[i] * sqrt(square)."""

    taps: Sequence[fmpq]
    tolerances: Sequence[fmpq]
    first: int = 0
    square: fmpq = fmpq(1)  # noqa: RUF009 (fmpq is immutable)
    # The tolerances of zeros that were printed before and after the taps.
    margins: tuple[Sequence[fmpq], Sequence[fmpq]] = ((), ())
    factor_square: fmpq = fmpq(1)  # noqa: RUF009 (the part of `square` that the table states)

    @classmethod
    def of(cls, taps: Sequence[fmpq], tolerances: Sequence[fmpq], square: fmpq) -> "Lowpass":
        sign = -1 if is_highpass(taps) else 1
        signed = [sign * tap if i % 2 else tap for i, tap in enumerate(taps)]
        if sum(signed, fmpq()) < 0:
            signed = [-tap for tap in signed]
        core = Shape.of(taps).core
        margins = tolerances[: core.start], tolerances[core.stop :]
        return cls(
            signed[core.start : core.stop], tolerances[core.start : core.stop], 0, square, margins, square
        )

    @property
    def shape(self) -> Shape:
        return Shape.of(self.taps, self.tolerances, self.square)

    def reversed(self) -> "Lowpass":
        margins = self.margins[1][::-1], self.margins[0][::-1]
        return replace(self, taps=self.taps[::-1], tolerances=self.tolerances[::-1], margins=margins)

    def with_margins(self, most: int = MAX_TAPS) -> "Lowpass":
        """With up to so many of the printed zeros at each end, which may be tiny taps."""
        before, after = self.margins[0][-most:], self.margins[1][:most]
        taps = [*[fmpq()] * len(before), *self.taps, *[fmpq()] * len(after)]
        tolerances = [*before, *self.tolerances, *after]
        return replace(
            self, taps=taps, tolerances=tolerances, first=self.first - len(before), margins=((), ())
        )

    def mask(self, bits: int) -> Mask:
        return Mask(self.first, self.taps, bits, self.taps == self.taps[::-1], self.square)

    def balls(self, bits: int, radii: Sequence[fmpq] | None) -> Laurent:
        with precision(bits):
            factor = arb(self.square).sqrt()
            taps = map(arb, self.taps) if radii is None else map(widened, self.taps, radii)
            return Laurent.from_list(Balls(bits), [tap * factor for tap in taps], self.first)

    def norm(self) -> fmpq:
        with precision(64):
            return bounds(arb(sum(tap * tap for tap in self.taps)).sqrt())[1]


def lowpasses_of(filters: Sequence[Lowpass], copies: Resemblance) -> list[Lowpass]:
    """One mask, scaled as if orthogonal; or two, scaled and aligned as if biorthogonal.

    Filters that resemble each other as much as `copies` are one mask, and the one that best solves the
    equations stands for it. The first filter gives the synthesis mask.
    """
    groups: list[list[Lowpass]] = []
    for each in filters:
        group = next((group for group in groups if _likeness(each, group[0]) >= copies), None)
        if group is None:
            groups.append([each])
        else:
            group.append(each)
    if len(groups) == 1:
        best = min(groups[0], key=lambda each: _product(each, each)[0])
        energy = best.square * sum((x * x for x in best.taps), fmpq())
        return [replace(best, square=best.square * TWO ** round(1 - log2(energy)))]
    pairs = [
        (one, turned)
        for i, group in enumerate(groups)
        for one, other in product(group, (each for later in groups[i + 1 :] for each in later))
        for turned in (other, other.reversed())
    ]
    return _scaled_pair(*min(pairs, key=lambda pair: _product(*pair)[0]))


def excess_gain(masks: Sequence[Lowpass]) -> fmpq:
    """The square of the masks' sum at lag 0, over the 4 that it is in a valid bank."""
    return _product(masks[0], masks[-1])[2] ** 2 * masks[0].square * masks[-1].square / 4


def _likeness(one: Lowpass, other: Lowpass) -> Resemblance:
    return resemblance(place(one.shape, [other.mask(64)]))


def _product(one: Lowpass, other: Lowpass) -> tuple[fmpq, int, fmpq]:
    """The least relative defect of the lag equations, the shift of `other` for it, and the lag 0 sum."""
    sums = (fmpq_poly(list(one.taps)) * fmpq_poly(list(other.taps[::-1]))).coeffs()
    answers = []
    for parity in (0, 1):
        peak, *rest = sorted(range(parity, len(sums), 2), key=lambda i: -abs(sums[i])) or [0]
        if sums[peak] and (one is not other or peak == len(one.taps) - 1):
            defect = abs(sums[rest[0]] / sums[peak]) if rest else fmpq()
            answers.append((defect, peak - len(other.taps) + 1, sums[peak]))
    return min(answers)


def _scaled_pair(one: Lowpass, other: Lowpass) -> list[Lowpass]:
    """The product of the two scales is a power of sqrt 2. Each alone need not be."""
    _, shift, peak = _product(one, other)
    total = sum(one.taps, fmpq()) or one.norm()
    power = snapped(1 - log2(total) - log2(one.square) / 2)
    square = (2 / total) ** 2 if power is None else one.square * TWO**power
    both = one.square * other.square
    both *= TWO ** round(2 * (1 - log2(peak)) - log2(both))
    return [replace(one, square=square), replace(other, first=shift, square=both / square)]
