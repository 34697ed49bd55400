"""The mode "boundary": an orthogonal matrix for a signal of even length, which is not continued at all.

The rows are those of periodization. A row that an end cuts loses its taps outside the signal. It is still
orthogonal to the whole rows, which vanish there, so Gram-Schmidt on the cut rows alone completes the matrix.
It takes the lowpass rows from left to right, and then the highpass rows. Any other orthonormal basis of their
span would do as well: only the whole rows are unique.
"""

from collections.abc import Sequence
from typing import Any

from flint import arb, arb_mat

from ..algebra.balls import raising_precision
from ..algebra.fields import Balls
from ..bank import FilterBank
from ..errors import InputError, PrecisionError
from .bounded import IntervalStep, Line
from .given import Wavelet
from .modes import MODES
from .step import BankStep, is_paraunitary, with_analysis

BOUNDARY = "boundary"
MODES_AND_BOUNDARY = (*MODES, BOUNDARY)
MAX_TAPS = 128

# The taps of a row, by the sample that each meets.
Row = dict[int, arb]


def is_orthogonal(bank: FilterBank) -> bool:
    """Whether the bank is known to be real, scalar, orthogonal and of two channels."""
    shape = bank.dimension, bank.multiplicity, bank.channels, len(bank.synthesis)
    return shape == (1, 1, 2, 2) and bank.field.real and is_paraunitary(bank)


def cut_rows(length: int) -> int:
    """How many rows of a band each end cuts, for filters of this length."""
    return length // 4


class BoundaryStep(IntervalStep):
    """Square roots enter the cut rows, so the results are balls even without `normalise`."""

    def __init__(self, wavelet: Wavelet, bits: int, normalise: bool) -> None:
        super().__init__(Balls(bits), bits, normalise)
        self._wavelet, self._bits = wavelet, bits
        self._matrices: dict[int, list[Row]] = {}
        if not is_orthogonal(with_analysis(wavelet, bits)):
            raise InputError(f"mode {BOUNDARY} takes a real, orthogonal, scalar two-channel bank")
        self._periodic = self._periodic_at(bits)
        (self._length,) = self._periodic.lengths
        if self._length > MAX_TAPS:
            raise InputError(f"mode {BOUNDARY} takes filters of up to {MAX_TAPS} taps, not {self._length}")

    def deepest(self, shape: Sequence[int]) -> int:
        """The last level that has even lengths, and some coefficient that is untouched by the ends."""
        halvings = min((size & -size).bit_length() - 1 for size in shape)
        return min(self._periodic.deepest(shape), max(halvings, 1))  # so that an odd length is refused

    def _periodic_at(self, bits: int) -> BankStep:
        return BankStep(with_analysis(self._wavelet, bits), "periodization", bits, normalise=True)

    def _analysed(self, signal: Line) -> list[Line]:
        size = len(signal)
        if size % 2:
            raise InputError(f"mode {BOUNDARY} needs an even length at every level, and one has {size}")
        scale = 1 if self.normalise else arb(2).rsqrt()
        values = [scale * sum(tap * signal[n] for n, tap in row.items()) for row in self._matrix(size)]
        return [values[: size // 2], values[size // 2 :]]

    def _synthesised(self, coarse: Line, detail: Line) -> Line:
        if len(coarse) != len(detail):
            raise InputError(f"the bands of a level must have one length, not {len(coarse)}, {len(detail)}")
        signal = [arb(0)] * (2 * len(coarse))
        for row, value in zip(self._matrix(len(signal)), coarse + detail, strict=True):
            for n, tap in row.items():
                signal[n] += tap * value
        return signal if self.normalise else [x * arb(2).sqrt() for x in signal]

    def _matrix(self, size: int) -> list[Row]:
        if size not in self._matrices:
            try:
                rows = raising_precision(lambda bits: self._attempt(size, bits), self._bits, "orthonormalise")
            except PrecisionError:
                raise InputError(
                    f"the rows that the ends of {size} samples cut are not proved independent, "
                    f"so mode {BOUNDARY} is not defined for this bank"
                ) from None
            self._matrices[size] = rows
        return self._matrices[size]

    def _attempt(self, size: int, bits: int) -> list[Row] | None:
        step = self._periodic_at(bits)
        rows = [
            {n: tap for j, tap in enumerate(taps) if 0 <= (n := centre + self._length // 2 - j) < size}
            for taps in step.filters[:2]
            for centre in range(0, size, 2)
        ]
        cut = [row for row in rows if len(row) < self._length]
        samples = sorted(set().union(*cut))
        basis = _orthonormalised([[row.get(n, 0) for n in samples] for row in cut])
        if basis is None:
            return None
        # The cut rows of a long filter are nearly dependent. Balls that were given cannot be made tighter.
        can_improve = not isinstance(self._wavelet, FilterBank) or step.bank.field.exact
        widest = arb(2) ** (32 - self._bits)
        if can_improve and not all(tap.rad() < widest for taps in basis for tap in taps):
            return None
        for row, taps in zip(cut, basis, strict=True):
            row.update(zip(samples, taps, strict=True))
        return rows


def _orthonormalised(rows: Sequence[Sequence[Any]]) -> list[list[arb]] | None:
    """Gram-Schmidt's basis, or None if some row is not proved to leave the span of those before it."""
    basis: list[list[arb]] = []
    for taps in rows:
        row = arb_mat([taps])
        if basis:
            earlier = arb_mat(basis)
            row -= row * earlier.transpose() * earlier
        square = (row * row.transpose())[0, 0]
        if not square > 0:
            return None
        basis.append((row * square.rsqrt()).entries())
    return basis
