"""The exact transform in an implementation's convention. Each result is a ball of all that rounding allows.

A sum of F products is off by at most F u |f|_1 max|e| to first order, in any order of summation, where u is
half an ulp of 1 (Higham 2002, section 3.1). The taps are known only through such a sum, the continuation of
the signal may round too, and the result is printed. So a step may cost 8 (F + 8) u |f|_1 max|e|. Later steps
take the balls as their input, which carries the earlier errors along.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import arb, arb_poly, fmpq

from ....reference.algebra.balls import bounds
from ....reference.algebra.fields import Balls
from ....reference.algebra.rounding import TWO, BinaryFormat
from ....reference.transform.modes import extended
from ...model.conformance import TransformConvention

BALLS = Balls(128)
ZERO = arb(0)

Line = list[arb]
Image = list[Line]
Pair = tuple[Line, Line]


@dataclass(frozen=True)
class Filters:
    """Lowpass and highpass, of one even length. Analysis correlates, so orthogonal sides are equal."""

    analysis: Pair
    synthesis: Pair

    @property
    def length(self) -> int:
        return len(self.analysis[0])


def norm(taps: Line) -> arb:
    """The sum of the sizes of the taps."""
    return sum(map(abs, taps), ZERO)


def relative_rounding(length: int, binary: BinaryFormat) -> fmpq:
    """The relative error that rounding may cost a convolution with a filter of this length."""
    return 8 * (length + 8) * TWO**-binary.bits


@dataclass(frozen=True)
class TransformModel:
    """Use it inside `BALLS.working()`. The filters are as they are applied: with sign, scale and order."""

    convention: TransformConvention
    mode: str
    filters: Filters
    binary: BinaryFormat

    @property
    def wraps(self) -> bool:
        """Whether each band is one period of all its coefficients."""
        return self.mode == "periodization" or self.convention.doubled

    @property
    def inverse_rule(self) -> Hashable:
        """All that the inverse depends on. Most modes have it in common."""
        ends = tuple(end for taps in self.filters.synthesis for tap in taps for end in bounds(tap))
        return self.convention, self.wraps, self.binary, ends

    def counts(self, size: int) -> list[int]:
        if self.convention.doubled:
            return [size, size]
        return [max((size + band.padding) // 2, 0) for band in self.convention.bands]

    def restored(self, size: int) -> int:
        return size + self.convention.extra_samples[size % 2]

    @cached_property
    def starts(self) -> list[int]:
        """The sample that the first tap meets, for coefficient 0."""
        return [band.phase + 1 - self.filters.length for band in self.convention.bands]

    @cached_property
    def _analysis(self) -> list[tuple[arb_poly, arb]]:
        return [(arb_poly(taps[::-1]), norm(taps)) for taps in self.filters.analysis]

    @cached_property
    def _synthesis(self) -> list[tuple[arb_poly, arb]]:
        return [(arb_poly(taps), norm(taps)) for taps in self.filters.synthesis]

    @cached_property
    def _rounding(self) -> tuple[arb, arb]:
        """The relative cost of a step, and what underflow may cost whatever the size."""
        length = self.filters.length
        return arb(relative_rounding(length, self.binary)), arb(8 * length * TWO**self.binary.min_exponent)

    def noise(self, size: arb) -> arb:
        relative, absolute = self._rounding
        return arb(0, (relative * size + absolute).abs_upper())

    def dwt(self, signal: Line, at_least: arb = ZERO) -> list[Line]:
        length, counts = self.filters.length, self.counts(len(signal))
        first = min(0, *self.starts)
        stop = max(len(signal), *(a + 2 * n + length - 2 for a, n in zip(self.starts, counts, strict=True)))
        samples = extended(signal, self.mode, first, stop)
        size, polynomial, bands = largest(samples).max(at_least), arb_poly(samples), []
        for (taps, weight), start, count in zip(self._analysis, self.starts, counts, strict=True):
            bands.append(
                _picked(polynomial * taps, start - first + length - 1, count, 2, self.noise(weight * size))
            )
        return bands

    def idwt(self, bands: Sequence[Line], size: int, at_least: arb = ZERO) -> Line:
        """`size` is that of the signal which the bands stand for."""
        count, length = self.restored(size), self.filters.length
        first = (min(-start for start in self.starts) - length) // 2
        stop = (count - min(self.starts)) // 2 + 1
        beyond = "periodic" if self.wraps else "zero"
        total, bound, origin = arb_poly(), ZERO, min(self.starts)
        for (taps, weight), start, band in zip(self._synthesis, self.starts, bands, strict=True):
            spread = [ZERO] * (2 * (stop - first))
            spread[::2] = extended(band or [ZERO], beyond, first, stop)
            total += arb_poly([ZERO] * (start - origin) + spread) * taps
            bound += weight * largest(band).max(at_least)
        return _picked(total, -2 * first - origin, count, 1, self.noise(bound))

    def wavedec(self, signal: Line, level: int) -> list[Line]:
        details: list[Line] = []
        for _ in range(level):
            signal, detail = self.dwt(signal)
            details.insert(0, detail)
        return [signal, *details]

    def sizes(self, size: int, level: int) -> list[int]:
        """Of the input of each level, from the finest on."""
        sizes = [size]
        while len(sizes) < level:
            sizes.append(self.counts(sizes[-1])[0])
        return sizes

    def waverec(self, coeffs: Sequence[Line], size: int) -> Line:
        signal, *details = coeffs
        for detail, each in zip(details, reversed(self.sizes(size, len(details))), strict=True):
            signal = self.idwt([signal[: self.counts(each)[0]], detail], each)
        return signal

    # Every line of an image is allowed the rounding of the largest, since either axis may come first.

    def dwt2(self, image: Image) -> list[Image]:
        """The approximation, and the horizontal, vertical and diagonal details."""
        return [band for half in self._split(image) for band in _down_columns(self._split, half)]

    def _split(self, image: Image) -> list[Image]:
        size = largest([value for row in image for value in row])
        return [list(half) for half in zip(*(self.dwt(row, size) for row in image), strict=True)]

    def idwt2(self, bands: Sequence[Image], shape: Sequence[int]) -> Image:
        halves = [transposed(self._merged(list(map(transposed, bands[i : i + 2])), shape[0])) for i in (0, 2)]
        return self._merged(halves, shape[1])

    def _merged(self, halves: Sequence[Image], size: int) -> Image:
        most = largest([value for half in halves for row in half for value in row])
        return [self.idwt(rows, size, most) for rows in zip(*halves, strict=True)]


def largest(values: Line) -> arb:
    """An upper bound on the largest size among the values, or 0 if there are none."""
    # The built-in max is safe here, because the bounds are exact.
    return max(map(arb.abs_upper, values), default=ZERO)


def transposed(image: Image) -> Image:
    """The columns of the image, as rows."""
    return [list(column) for column in zip(*image, strict=True)]


def _down_columns(split: Callable[[Image], list[Image]], image: Image) -> list[Image]:
    return [transposed(half) for half in split(transposed(image))]


def _picked(product: arb_poly, first: int, count: int, step: int, noise: arb) -> Line:
    return [product[i] + noise for i in range(first, first + step * count, step)]
