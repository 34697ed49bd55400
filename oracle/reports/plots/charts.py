"""What a picture shows, apart from how it is drawn. `plot` and the pages share these."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Mark = Literal["line", "dashes", "stems", "dots", "rings", "crosses"]

# After Okabe and Ito (2008), for readers of any colour vision. Red is kept for what is wrong.
PALETTE = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#7a5195")
WRONG, MUTED = "#c62828", "#6b7280"


@dataclass(frozen=True, eq=False)
class Series:
    """One with no label stays out of the legend."""

    label: str
    x: Array
    y: Array
    mark: Mark = "line"
    colour: str = PALETTE[0]


@dataclass(frozen=True)
class Chart:
    """`kind` is "log" if y holds decimal logarithms, and "plane" for points around the unit circle."""

    title: str
    x_label: str
    series: Sequence[Series]
    kind: Literal["linear", "log", "plane"] = "linear"
    notes: Sequence[tuple[float, float, str]] = ()

    @property
    def has_whole_x(self) -> bool:
        return all(each.x.dtype.kind == "i" for each in self.series)


@dataclass(frozen=True, eq=False)
class Surface:
    """A function of two variables. `values[i, j]` belongs to the i-th cell along x and the j-th along y."""

    title: str
    values: Array
    extent: tuple[float, float, float, float]  # left, right, bottom, top


Picture: TypeAlias = Chart | Surface


def colour(number: int) -> str:
    return PALETTE[number % len(PALETTE)]
