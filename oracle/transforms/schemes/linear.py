"""What the schemes share that convolve."""

from dataclasses import dataclass
from functools import cached_property

from ...model.conformance import TransformConvention
from .banks import Filters
from .enclosure import UNIT
from .precision import Precision
from .scheme import Scheme


@dataclass(frozen=True, eq=False)
class Linear(Scheme):
    """The filters are as they are applied: with the convention's sign, scale and order."""

    convention: TransformConvention
    mode: str
    filters: Filters
    precision: Precision

    @cached_property
    def length(self) -> int:
        return self.filters.length

    @cached_property
    def starts(self) -> list[int]:
        """The sample that the first tap meets, for coefficient 0 of the first level."""
        return [band.phase + 1 - self.length for band in self.convention.bands]

    def noise(self, size: float, gain: float = 1.0) -> float:
        """What rounding may cost a sum whose terms' moduli add up to at most `size`.

        That is the implementation's rounding, and that of the middles here: F for the sum, 3 for a tap and
        its scale, and 3 for each unit of the `gain` with which the signal was continued.
        """
        relative, absolute = self._rounding
        return (relative + (self.length + 3 + 3 * gain) * UNIT) * size + absolute

    @cached_property
    def _rounding(self) -> tuple[float, float]:
        return self.precision.relative(self.length), self.precision.absolute(self.length)
