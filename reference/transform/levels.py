"""The step that a wavelet and a mode call for, applied level after level and axis after axis."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy

from ..algebra.coefficients import lifted
from ..algebra.fields import Balls, Element, Field
from ..bank import with_each_mask
from ..errors import InputError, whole_number
from ..interval import IntervalWavelets
from .boundary_rows import BOUNDARY, MODES_AND_BOUNDARY, BoundaryStep
from .bounded import EdgeStep, IntervalStep, MatrixStep
from .given import Array, Wavelet, array_of, built, is_complex, joint_field, working_bits
from .knots import Knots
from .modes import require_mode
from .step import BankStep, with_analysis

MAX_LEVEL = 64
MAX_COEFFICIENTS = 2_000_000


def _step(wavelet: Wavelet, mode: str, digits: int, normalise: bool, data: Any) -> BankStep | IntervalStep:
    require_mode(mode, MODES_AND_BOUNDARY)
    bits = working_bits(digits)
    given = built(wavelet, bits)

    def widened(field: Field) -> Field:
        """An exact result is in a field that holds the data too."""
        joint = field if normalise or not field.exact else joint_field(field, data, bits)
        return joint if joint.real == field.real else field

    if isinstance(given, IntervalWavelets):
        own = given.edge().field  # edges compute in their own field, or else in balls
        return EdgeStep(given, own if widened(own) == own else Balls(bits), bits, normalise)
    if isinstance(given, Knots):
        return MatrixStep(given, widened(given.bank(given.sizes[0]).field), bits, normalise)
    if mode == BOUNDARY:
        return BoundaryStep(wavelet, bits, normalise)
    bank = with_analysis(given, bits)
    field = Balls(bits, False) if bank.field.real and is_complex(data) else widened(bank.field)
    if field != bank.field:
        bank = with_each_mask(bank, lambda mask: lifted(mask, field))
    return BankStep(bank, mode, bits, normalise)


class Transform:
    """A bank applied along `copies` groups of axes in turn: once, twice for an image, and so on."""

    def __init__(
        self, wavelet: Wavelet, mode: str, digits: int, normalise: bool, axes: int = 0, data: Any = ()
    ) -> None:
        self.step = _step(wavelet, mode, digits, normalise, data)
        self.axes = axes or self.step.dimension
        if self.axes < self.step.dimension:
            raise InputError(f"a bank in {self.step.dimension} variables cannot transform an image")
        self.copies = self.axes // self.step.dimension

    def wavedec(self, data: Any, level: int | None) -> list[Any]:
        coarse, details = self.read(data, "the signal"), list[tuple[Array, ...]]()
        level = self.step.deepest(coarse.shape[: self.axes]) if level is None else level
        for _ in range(whole_number("level", level, 0, MAX_LEVEL)):
            bands = [coarse]
            for copy in range(self.copies):
                parts = [self._along(copy, [band], lambda x: self.step.forward(x[0])) for band in bands]
                bands = [band for group in zip(*parts, strict=True) for band in group]
            coarse = bands[0]
            details.insert(0, tuple(map(self._written, bands[1:])))
        return [self._written(coarse), *details]

    def waverec(self, coarse: Any, details: Sequence[Sequence[Any]]) -> Array:
        data, m = self.read(coarse, "the approximation"), self.step.channels
        for number, level in enumerate(details):
            given = level if numpy.iterable(level) else [level]
            bands = [self.read(band, "a detail band") for band in given]
            if len(bands) != m**self.copies - 1:
                raise InputError(f"a level has {m**self.copies - 1} detail bands, not {len(bands)}")
            bands = self.step.aligned(data, bands, is_coarsest=not number)
            for copy in reversed(range(self.copies)):
                groups = (bands[first :: m**copy] for first in range(m**copy))
                bands = [self._along(copy, group, lambda x: [self.step.inverse(x)])[0] for group in groups]
            data = bands[0]
        return self._written(data)

    def _along(
        self, copy: int, arrays: Sequence[Array], apply: Callable[[list[Array]], list[Array]]
    ) -> list[Array]:
        if self.copies == 1:
            return apply(list(arrays))
        own = (copy, self.axes + copy)  # an axis of the data, and its axis of components
        moved = [numpy.moveaxis(array, own, (-2, -1)) for array in arrays]
        others = moved[0].shape[:-2]
        if any(array.shape[:-2] != others for array in moved):
            raise InputError("the bands of a level do not fit together: their sides differ in length")
        lines = [apply([array[index] for array in moved]) for index in product(*map(range, others))]
        return [
            numpy.moveaxis(numpy.array(band, dtype=object).reshape(*others, *band[0].shape), (-2, -1), own)
            for band in zip(*lines, strict=True)
        ]

    def read(self, data: Any, what: str) -> Array:
        """The data as members of the field, with the axes of components that a step takes."""
        r = self.step.multiplicity
        array = array_of(data, self.axes + self.copies * (r > 1))
        components = (r,) * self.copies
        if r == 1:
            array = array.reshape(array.shape + components)
        if array.ndim != self.axes + self.copies or array.shape[self.axes :] != components or not array.size:
            samples = "numbers" if r == 1 else f"samples of shape {components}"
            raise InputError(f"{what} must be a nonempty, full {self.axes}-dimensional array of {samples}")
        return numpy.fromiter(map(self.step.element, array.flat), dtype=object).reshape(array.shape)

    def _written(self, array: Array) -> Array:
        return array.reshape(array.shape[: self.axes]) if self.step.multiplicity == 1 else array


def split_coefficients(coeffs: Sequence[Any]) -> tuple[Any, list[Any]]:
    """The approximation, and the list of all that follows it."""
    try:
        coarse, *details = coeffs
    except (TypeError, ValueError):
        raise InputError("give the coefficients as a sequence: the approximation, then the details") from None
    return coarse, details


def require_two_channels(step: BankStep | IntervalStep, job: str) -> None:
    """Refuse all but a scalar two-channel bank in one variable."""
    if (step.dimension, step.multiplicity, step.channels) != (1, 1, 2):
        raise InputError(f"{job} takes a scalar two-channel bank in one variable")


def finite_filters(step: BankStep | IntervalStep, job: str) -> list[list[Element]]:
    """dec_lo, dec_hi, rec_lo and rec_hi, for a job that works on taps."""
    require_two_channels(step, job)
    if not isinstance(step, BankStep) or step.bank.analysis is None:
        raise InputError(f"{job} takes a bank on the whole line, with finite analysis filters")
    return step.filters


def require_room(count: int) -> None:
    """Refuse a result of more than `MAX_COEFFICIENTS` numbers."""
    if count > MAX_COEFFICIENTS:
        raise InputError(
            f"the result would hold {count} coefficients, and the limit is {MAX_COEFFICIENTS}: "
            "give less data or fewer levels"
        )
