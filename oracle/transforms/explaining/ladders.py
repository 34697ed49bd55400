"""The reversible integer ladders, which must give each value exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy

from ....reference.transform.integer import INTEGER_MODES, LADDERS, Integers
from ...model.printed_output import APPROX, DETAIL, Place
from ..schemes.enclosure import Array, peak
from ..schemes.integer import Integer
from .layouts import Arrangement

LARGEST = 2**44  # of the input of a level. With weights of 13 bits, the sums stay within 64


@dataclass(frozen=True, eq=False)
class LadderCandidate:
    arrangement: Arrangement
    name: str  # a key of LADDERS
    scheme: Integer
    expected: Array  # for all printed bands, one after the other

    @property
    def wavelet(self) -> str:
        """PyWavelets' name for the bank that it rounds, or else its own."""
        return self.scheme.ladder.bank or self.name

    @property
    def oddness(self) -> float:
        """As that of a `Candidate`."""
        return 4 * self.arrangement.exchanged + 2 * self.scheme.start + 2 * (self.scheme.sign < 0)

    @property
    def found(self) -> Array:
        return self.arrangement.values

    @cached_property
    def loss(self) -> float:
        """The bits that it leaves unexplained, as in the screening. It is 0 only if all values are right."""
        return float(numpy.log2(numpy.maximum(2 * abs(self.found - self.expected), 1)).sum())


def ladder_candidates(
    arrangement: Arrangement, wavelets: Sequence[str], modes: Sequence[str]
) -> Iterator[LadderCandidate]:
    """The best of each ladder and mode, if all numbers are integers."""
    lists = arrangement.signal, *arrangement.bands.values()
    if not all(each.is_whole for each in lists) or peak(arrangement.signal.values) > LARGEST:
        return
    for (name, ladder), mode in product(LADDERS.items(), INTEGER_MODES):
        if mode in modes and (name in wavelets or ladder.bank in wavelets):
            schemes = (Integer(ladder, mode, mode, start, sign) for start, sign in product((0, 1), (1, -1)))
            variants = [
                LadderCandidate(arrangement, name, scheme, expected)
                for scheme in schemes
                if (expected := _expected(scheme, arrangement)) is not None
            ]
            yield from sorted(variants, key=lambda each: each.loss)[:1]


def _expected(scheme: Integer, arrangement: Arrangement) -> Array | None:
    """None if it gives no bands of the printed lengths."""
    signal, bands = arrangement.signal.values.astype(numpy.int64), dict[Place, Integers]()
    for level in range(1, arrangement.level + 1):
        if not scheme.takes(len(signal), level - 1) or abs(signal).max() > LARGEST:
            return None
        signal, detail = scheme.ladder.split(signal << scheme.ladder.bit_shift, scheme.ends, scheme.start)
        bands |= {Place(level, APPROX): signal, Place(level, DETAIL): scheme.sign * detail}
    if any(len(bands[place]) != len(band) for place, band in arrangement.bands.items()):
        return None
    return numpy.concatenate([bands[place] for place in arrangement.bands]).astype(float)
