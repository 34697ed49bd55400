"""One level of the transform of any bank.

With dilation m and masks on 0..F-1, band k is the sum over n of conj(A_n) e[m k + n - lead], where e is the
continued signal. The inverse adds P_n^T c[k] to sample m k + n - lead. The lead is F - m, so that every
coefficient that meets the signal is kept, or half of that in periodization.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import cycle, product
from operator import add
from typing import Any

import numpy
from flint import arb, fmpq

from ..algebra.fields import Balls, Field
from ..algebra.laurent import Laurent, Point, bounding_box
from ..algebra.linear import solve
from ..algebra.matrix import LaurentMatrix
from ..any_bank import as_filter_bank
from ..bank import FilterBank, Side
from ..errors import InputError
from .given import Array, Wavelet, member
from .modes import extended

MOST_UNKNOWNS = 512


def with_analysis(wavelet: Wavelet, bits: int) -> FilterBank:
    """The bank. One that is its own dual gets that side."""
    bank = as_filter_bank(wavelet, bits)
    if bank.analysis is None and is_paraunitary(bank):
        return FilterBank(bank.synthesis, bank.synthesis, bank.dilation)
    return bank


def is_paraunitary(bank: FilterBank) -> bool:
    """Whether the bank is known to be its own dual."""
    if not bank.field.exact:
        return bank.witness is not None and "paraunitarity" in bank.witness.holds
    matrix = LaurentMatrix.stacked(mask.polyphase(bank.dilation) for mask in bank.synthesis)
    constant = Laurent.monomial(bank.field, (0,) * bank.dimension, bank.channels)
    rows = (LaurentMatrix([row]) for row in matrix.rows)
    due = LaurentMatrix.diagonal(constant, (matrix.shape[0],) * 2).rows
    adjoint = matrix.adjoint()
    # Row by row, since most banks fail at the first.
    return not any(
        (row @ adjoint - LaurentMatrix([each])).coefficients() for row, each in zip(rows, due, strict=True)
    )


def lead(length: int, mode: str, dilation: int = 2) -> int:
    """How far before the signal the first coefficient's window starts."""
    return (length - dilation) // 2 if mode == "periodization" else length - dilation


def band_length(size: int, length: int, mode: str, dilation: int = 2) -> int:
    """How many coefficients a band has, for `size` samples and a filter of this length."""
    return -(-size // dilation) if mode == "periodization" else (size + length - 1) // dilation


def signal_length(count: int, length: int, mode: str, dilation: int = 2) -> int:
    """Of the inverse of bands with `count` coefficients."""
    return dilation * count - (0 if mode == "periodization" else length - dilation)


@dataclass(frozen=True)
class BankStep:
    """Arrays here have one axis for each variable, and a last one for the r components."""

    bank: FilterBank
    mode: str
    bits: int
    normalise: bool

    def __post_init__(self) -> None:
        if any(len(side) != self.bank.channels for side in self.bank.sides):
            raise InputError(f"a transform needs all {self.bank.channels} filters on each side of the bank")

    @property
    def dimension(self) -> int:
        return self.bank.dimension

    @property
    def multiplicity(self) -> int:
        return self.bank.multiplicity

    @property
    def channels(self) -> int:
        return self.bank.channels

    @cached_property
    def field(self) -> Field:
        return Balls(self.bits, self.bank.field.real) if self.normalise else self.bank.field

    @cached_property
    def _box(self) -> tuple[Point, Point]:
        corners = (corner for side in self.bank.sides for mask in side for corner in mask.box())
        return bounding_box(corners, self.bank.dimension)

    @cached_property
    def lengths(self) -> Point:
        """F on each axis: the span of all masks, padded at the end to a multiple of the dilation."""
        m = self.bank.dilation
        return tuple((high - low) // m * m + m for low, high in zip(*self._box, strict=True))

    def _placed(self, side: Side, divisor: int) -> Iterator[LaurentMatrix]:
        """The masks, scaled, with the tap that meets sample 0 for coefficient 0 at the power 0."""
        shift = tuple(
            -low - lead(length, self.mode, self.bank.dilation)
            for low, length in zip(self._box[0], self.lengths, strict=True)
        )
        with self.field.working():
            factor = arb(self.bank.channels).rsqrt() if self.normalise else fmpq(1, divisor)
        for mask in side:
            if self.normalise:
                mask = mask.converted(self.field, lambda tap: self.bank.field.enclose(tap, self.bits))
            yield mask.map(lambda entry: entry.shifted(shift) * factor)

    @cached_property
    def _analysis(self) -> list[LaurentMatrix]:
        masks = self._placed(self.bank.analysis or (), self.bank.channels)
        return [mask.adjoint().transpose() for mask in masks]

    @cached_property
    def _synthesis(self) -> list[LaurentMatrix]:
        return [mask.transpose() for mask in self._placed(self.bank.synthesis, 1)]

    @cached_property
    def filters(self) -> list[list[Any]]:
        """The scaled analysis and then synthesis filters of a scalar bank in one variable, each of F taps."""
        (length,) = self.lengths
        ahead = lead(length, self.mode, self.bank.dilation)
        return [
            *(mask[0, 0].to_list(ahead + 1 - length, ahead) for mask in self._analysis),
            *(mask[0, 0].to_list(-ahead, length - 1 - ahead) for mask in self._synthesis),
        ]

    def band_size(self, size: int) -> int:
        """How many coefficients a band has along the first axis, for so many samples."""
        return band_length(size, self.lengths[0], self.mode, self.bank.dilation)

    def element(self, value: Any) -> Any:
        return member(self.field, value)

    def deepest(self, shape: Sequence[int]) -> int:
        """The last level at which some coefficient is untouched by the ends."""
        room = min(size // (length - 1) for size, length in zip(shape, cycle(self.lengths)))
        return sum(self.bank.dilation**level <= room for level in range(1, room.bit_length()))

    def aligned(self, coarse: Array, details: Sequence[Array], is_coarsest: bool) -> list[Array]:
        """A level gives back a whole number of blocks, which may be more than went into it."""
        excess = [a - b for a, b in zip(coarse.shape, details[0].shape, strict=True)]
        if not is_coarsest and all(0 <= each < self.bank.dilation for each in excess):
            coarse = coarse[tuple(map(slice, details[0].shape))]
        if any(band.shape != coarse.shape for band in details):
            axes = max(self.dimension, coarse.ndim // 2)  # an image has two, and two of components
            shapes = ", ".join(str(band.shape[:axes]) for band in (coarse, *details))
            raise InputError(f"the bands of a level must have one shape, not {shapes}")
        return [coarse, *details]

    def forward(self, data: Array) -> list[Array]:
        if self.bank.analysis is None:
            return self._solved(data)
        m, starts, kept = self.bank.dilation, [], []
        for axis, length in enumerate(self.lengths):
            count = band_length(data.shape[axis], length, self.mode, m)
            starts.append(-lead(length, self.mode, m))
            kept.append(range(0, m * count, m))
            data = self._continued(data, axis, starts[-1], starts[-1] + m * (count - 1) + length, m)
        signal = self._column(data, starts, 1)
        return [sampled(mask @ signal, kept) for mask in self._analysis]

    def inverse(self, bands: Sequence[Array]) -> Array:
        m, starts, kept = self.bank.dilation, [], []
        for axis, length in enumerate(self.lengths):
            count = bands[0].shape[axis]
            kept.append(range(signal_length(count, length, self.mode, m)))
            if not kept[-1]:
                raise InputError(
                    f"filters of {length} taps need bands of at least {length // m} coefficients"
                )
            margin = length // m if self.mode == "periodization" else 0
            starts.append(-m * margin)
            if margin:
                bands = [self._continued(band, axis, -margin, count + margin, 1) for band in bands]
        parts = (
            mask @ self._column(band, starts, m) for mask, band in zip(self._synthesis, bands, strict=True)
        )
        return sampled(reduce(add, parts), kept)

    def _solved(self, data: Array) -> list[Array]:
        """Where the dual filters are infinite: the bands whose inverse is this periodic data."""
        if self.mode != "periodization":
            raise InputError("this bank has no finite analysis filters, so its only mode is periodization")
        m, axes = self.bank.dilation, tuple(range(self.bank.dimension))
        for axis in axes:
            data = self._continued(data, axis, 0, -(-data.shape[axis] // m) * m, m)
        if data.size > MOST_UNKNOWNS:
            raise InputError(f"with no finite analysis filters, the limit is {MOST_UNKNOWNS} values")
        *counts, r = data.shape
        shape = self.bank.channels, *(count // m for count in counts), r
        columns = []
        for band, component in product(range(self.bank.channels), range(r)):
            unit = numpy.full(shape, self.field.element(0), dtype=object)
            unit[(band, *(0 for _ in axes), component)] = self.field.element(1)
            response = self.inverse(list(unit))
            shifts = product(*(range(0, count, m) for count in counts))
            columns += [numpy.roll(response, shift, axes).ravel() for shift in shifts]
        solution = solve(self.field, list(zip(*columns, strict=True)), list(data.flat))
        if solution is None:
            raise InputError("this bank is not stable: it loses some data of this period")
        bands = numpy.fromiter(solution, dtype=object).reshape(shape[0], r, *shape[1:-1])
        return list(numpy.moveaxis(bands, 1, -1))

    def _continued(self, data: Array, axis: int, start: int, stop: int, dilation: int) -> Array:
        with self.field.working():
            slices = extended(list(numpy.moveaxis(data, axis, 0)), self.mode, start, stop, dilation)
        return numpy.moveaxis(numpy.array(slices, dtype=object), 0, axis)

    def _column(self, data: Array, starts: Sequence[int], stride: int) -> LaurentMatrix:
        axes = [range(a, a + stride * size, stride) for a, size in zip(starts, data.shape, strict=False)]
        return LaurentMatrix(
            [Laurent(self.field, len(axes), dict(zip(product(*axes), part.flat, strict=True)))]
            for part in numpy.moveaxis(data, -1, 0)
        )


def sampled(column: LaurentMatrix, axes: Sequence[range]) -> Array:
    """The coefficients at these powers, with a last axis for the rows."""
    zero, rows = column.field.element(0), [entry.terms for entry in column.entries()]
    values = numpy.fromiter((row.get(power, zero) for power in product(*axes) for row in rows), dtype=object)
    return values.reshape(*map(len, axes), len(rows))
