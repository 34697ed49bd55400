"""What an operation needs to know of one level."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence

from .enclosure import Enclosure
from .precision import Precision

# The bands of a level, by a letter for each axis that was transformed: a for lowpass, d for highpass.
Bands = Mapping[str, Enclosure]


class Scheme(ABC):
    """One level along the last axis. `depth` counts the levels before it."""

    mode: str
    precision: Precision
    finest_first = False  # whether a list of bands runs from the finest detail to the approximation

    @property
    @abstractmethod
    def length(self) -> int:
        """Of its filters."""

    @property
    @abstractmethod
    def description(self) -> str:
        """Its convention, in words."""

    @abstractmethod
    def takes(self, size: int, depth: int) -> bool:
        """Whether the level is defined on so many samples."""

    @abstractmethod
    def counts(self, size: int) -> tuple[int, int]:
        """The lengths of the approximation and the detail."""

    @abstractmethod
    def split(self, signal: Enclosure, depth: int) -> tuple[Enclosure, Enclosure]:
        """The approximation and the detail."""

    @abstractmethod
    def merge(self, approx: Enclosure, detail: Enclosure, size: int, depth: int) -> Enclosure:
        """The `restored` samples, from bands that stand for `size` of them."""

    def transposed(self, approx: Enclosure, detail: Enclosure, size: int) -> Enclosure | None:
        """The transpose of the first `split`, on one row. None if that is not linear."""
        return None

    def restored(self, size: int) -> int:
        """How many samples the inverse returns."""
        return size

    def may_refuse(self, size: int, level: int) -> bool:
        """Whether a right implementation may answer this with an error."""
        return False

    @property
    def is_one_level(self) -> bool:
        """Whether no rule says how it goes on to further levels or axes."""
        return False

    @property
    def for_round_trips(self) -> "Scheme | None":
        """None if the inverse is defined on any bands. Else one whose radii bound a way there and back."""
        return None

    @property
    def inverse_rule(self) -> Hashable | None:
        """All that `merge` depends on, where other modes may have it in common."""
        return None

    def analysed(self, data: Enclosure, axes: Sequence[int], depth: int) -> Bands:
        """The bands of one level along these axes."""
        if data.middle.ndim == 1:
            approx, detail = self.split(data, depth)
            return {"a": approx, "d": detail}
        bands = {"": data}
        for axis in axes:
            bands = {
                key + letter: half.swapped(axis)
                for key, band in bands.items()
                for letter, half in zip("ad", self.split(band.swapped(axis), depth), strict=True)
            }
        return bands

    def synthesised(self, bands: Bands, shape: Sequence[int], axes: Sequence[int], depth: int) -> Enclosure:
        """The inverse of `analysed`, for data of this shape."""
        if len(shape) == 1:
            return self.merge(bands["a"], bands["d"], shape[0], depth)
        for axis in reversed(axes):
            bands = {
                key[:-1]: self.merge(
                    low.swapped(axis), bands[key[:-1] + "d"].swapped(axis), shape[axis], depth
                ).swapped(axis)
                for key, low in bands.items()
                if key.endswith("a")
            }
        return bands[""]
