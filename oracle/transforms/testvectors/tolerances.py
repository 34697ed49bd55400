"""What rounding may cost: a sum whose terms each go through n roundings of u is off by at most
n u / (1 - n u) times the sum of their moduli (Higham 2002, section 3.1).

A pass has n = 2F + 5 here, where `conform` allows 8 (F + 8). The vectors give the taps, and promise only
direct sums. `conform` must also pass lifting and the FFT, which round more, and taps that it recovered from
impulses.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache

from flint import fmpq

from ....reference.algebra.balls import rational
from ....reference.algebra.rounding import DOUBLE, HALF, SINGLE, TWO, BinaryFormat
from ...base.figures import figure
from ..schemes.precision import BFLOAT16
from .subjects import Filters, Subject

# Every case has a tolerance for the wide formats, and for a narrow one only where it means something.
WIDE = DOUBLE, SINGLE
NARROW = HALF, BFLOAT16
# In roundings of half an ulp: taps may be 2 ulp off.
TAP_ROUNDINGS = 4


@dataclass(frozen=True)
class ErrorBound:
    """Each pass multiplies sizes, and earlier errors, by at most `gain`, which is at least 1.

    `roundings` counts those of one term in one pass, without its tap's.
    """

    gain: fmpq
    roundings: int
    passes: int = 1

    def tolerances(self, inputs: Collection[int], largest_answer: float) -> dict[str, str]:
        """Absolute, by the name of the precision."""
        size = max(map(abs, inputs)) * self.gain**self.passes
        # One more rounding a pass covers the rounded taps in `gain`. It covers gradual underflow too: in half
        # precision, 2F taps and products that are off by 5 * 2^-25 cost less than u, for F up to 800.
        count = self.passes * (self.roundings + TAP_ROUNDINGS + 1)
        found = {each.name: size * _share(count, each) for each in WIDE}
        for each in NARROW:
            if count + 1 < 2**each.bits and all(_holds(each, x) for x in inputs):
                error = size * _share(count, each)
                # A bound that lets zeros pass says nothing.
                if size + error < TWO ** (1 - each.min_exponent) and error < rational(largest_answer):
                    found[each.name] = error
        return {name: figure(error) for name, error in found.items()}


def of_analysis(subject: Subject, passes: int) -> ErrorBound:
    """A term goes through at most F roundings in the sum, and F in the continuation."""
    # At a distance d < F, these two modes combine samples with weights whose moduli sum to 2d + 1.
    growth = 2 * subject.taps - 1 if subject.mode in ("smooth", "antireflect") else 1
    return ErrorBound(max(map(sum_of_moduli, subject.filters[:2])) * growth, 2 * subject.taps, passes)


def of_synthesis(subject: Subject, passes: int) -> ErrorBound:
    """A sample is a sum of at most 2F terms, from both bands."""
    low, high = map(sum_of_moduli, subject.filters[2:])
    return ErrorBound(low + high, 2 * subject.taps, passes)


def of_taps(filters: Filters) -> dict[str, str]:
    """Relative, by the name of the precision. No such bound holds for a tap that underflows."""
    least = rational(min(abs(tap) for taps in filters for tap in taps if tap))
    formats = *WIDE, *(each for each in NARROW if least >= TWO**each.min_exponent)
    return {each.name: figure(_share(TAP_ROUNDINGS, each)) for each in formats}


def sum_of_moduli(taps: Sequence[float]) -> fmpq:
    """The most by which the filter can enlarge a signal."""
    return sum((abs(rational(tap)) for tap in taps), fmpq())


def _share(roundings: int, precision: BinaryFormat) -> fmpq:
    """n u / (1 - n u), with one more rounding for the expected value."""
    return fmpq(roundings + 1, 2**precision.bits - roundings - 1)


@cache
def _holds(precision: BinaryFormat, value: int) -> bool:
    return bool(precision.nearest(fmpq(value)) == value)
