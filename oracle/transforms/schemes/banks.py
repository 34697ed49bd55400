"""The four filters of a transform, in doubles."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy
from flint import arb

from ....reference.algebra.fields import Balls
from ....reference.bank import FilterBank
from ....reference.catalogue import bank_for, known_spec
from ....reference.classical.infinite.families import is_truncation
from ....reference.two_channel import named_filters
from ...model.conformance import TransformConvention
from .enclosure import Array, peak

BALLS = Balls(128)

Pair = tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class Filters:
    """Lowpass and highpass, of one even length. Analysis correlates, so orthogonal sides are equal."""

    analysis: Pair
    synthesis: Pair

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[float]]) -> "Filters":
        """Of the rows of PyWavelets' `filter_bank`, where all four are convolved."""
        dec_lo, dec_hi, rec_lo, rec_hi = (numpy.array(row, float) for row in rows)
        return cls((dec_lo[::-1].copy(), dec_hi[::-1].copy()), (rec_lo, rec_hi))

    @property
    def length(self) -> int:
        return len(self.analysis[0])

    @cached_property
    def analysis_norms(self) -> tuple[float, ...]:
        return tuple(map(norm, self.analysis))

    @cached_property
    def synthesis_norms(self) -> tuple[float, ...]:
        return tuple(map(norm, self.synthesis))

    @cached_property
    def defect(self) -> float:
        """How far analysis and synthesis are from restoring a signal, relative to its largest sample."""
        rows = numpy.zeros((2, 2 * self.length - 1))
        for taps, dual in zip(self.analysis, self.synthesis, strict=True):
            for parity, row in enumerate(rows):
                row += numpy.correlate(taps, dual * (numpy.arange(self.length) % 2 == parity), "full")
        rows[:, self.length - 1] -= 1
        return max(map(norm, rows))

    def applied(self, convention: TransformConvention) -> "Filters":
        """These, which are PyWavelets', in the order, sign and scale of a convention."""

        def side(pair: Pair, power: int) -> Pair:
            lo, hi = (
                taps[:: -1 if convention.reversed else 1] * (band.sign * 2 ** (power * band.scale / 2))
                for taps, band in zip(pair, convention.bands, strict=True)
            )
            return lo, hi

        return Filters(side(self.analysis, 1), side(self.synthesis, -1))


def norm(taps: Array) -> float:
    """The sum of the moduli."""
    return float(abs(taps).sum())


def distance(one: Pair, other: Pair) -> float:
    """The largest difference between the taps of two pairs of filters."""
    return max(peak(a - b) for a, b in zip(one, other, strict=True))


def support(taps: Array) -> tuple[int, int]:
    """The first and the last place whose tap is not 0."""
    places = taps.nonzero()[0]
    return (int(places[0]), int(places[-1])) if len(places) else (0, 0)


def rounded_filters(bank: FilterBank) -> Filters:
    """The nearest doubles to a scalar two-channel bank, in PyWavelets' convention."""
    with BALLS.working():
        scale = arb(2).rsqrt()
        rows = named_filters(bank).values()
        return Filters.from_rows(
            [[float(bank.field.enclose(x, BALLS.bits) * scale) for x in r] for r in rows]
        )


@lru_cache(maxsize=256)
def exact_filters(name: str) -> Filters | None:
    """`rounded_filters` of the classical bank of this name, or None if there is none."""
    spec = known_spec(name)
    if spec is None or not spec.family.is_classical or is_truncation(spec):
        return None
    return rounded_filters(bank_for(spec, BALLS.bits))
