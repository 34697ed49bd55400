"""What a format is given to print."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ....reference.algebra.notation import Notation
from ....reference.algebra.radicals import Radical
from ...model.table import Frame, Geometry


@dataclass(frozen=True)
class Listing:
    """Flat lists of taps. Classical filters share one length, and start at index 0."""

    spec: str
    sum: str | None  # of a lowpass filter; None where the blocks are no masks
    single: bool  # whether code declares floats, not doubles
    digits: int | None  # None for closed forms
    filters: Mapping[str, Sequence[str] | Sequence[Radical]]
    frames: Mapping[str, Frame]
    geometry: Geometry
    is_classical: bool
    stated: Mapping[str, Any]  # its `kind` and what goes with that, if it is no ordinary bank

    @property
    def is_complex(self) -> bool:
        """Then `filters` has the two parts of each tap in turn, and `frames` counts whole taps."""
        return self.stated.get("kind") == "complex"

    @property
    def heading(self) -> str:
        accuracy = f"correctly rounded to {self.digits} significant digit{'s' * (self.digits != 1)}"
        scale = f", lowpass sum {self.sum}" if self.sum else ""
        return f"{self.spec}{scale}, {accuracy if self.digits else 'in closed form'}"

    def entries(self, name: str, taps: Sequence[str]) -> list[tuple[tuple[int, ...], str]]:
        """Indices and taps. With several indices, the zeros are left out."""
        pairs = zip(self.frames[name].indices(), taps, strict=True)
        return [(index, tap) for index, tap in pairs if len(index) == 1 or tap != "0"]

    def placement(self, name: str) -> str:
        return f"{name} starts at index {', '.join(map(str, self.frames[name].offset))}"

    @property
    def radicands(self) -> list[Radical]:
        """The numbers whose square roots the closed forms need."""
        forms = (tap for taps in self.filters.values() for tap in taps if isinstance(tap, Radical))
        return sorted({str(each): each for form in forms for each in form.radicands()}.values())

    def spelled(
        self,
        notation: Notation,
        decimal: Callable[[str], str] = str,
        unit: tuple[str, str] = ("{}i", "({})*i"),
    ) -> dict[str, list[str]]:
        """`unit` makes the imaginary part of a complex tap, from a decimal and from a closed form."""
        numbers = {
            name: [tap.spelled(notation) if isinstance(tap, Radical) else decimal(tap) for tap in taps]
            for name, taps in self.filters.items()
        }
        return (
            {x: joined(y, unit[self.digits is None]) for x, y in numbers.items()}
            if self.is_complex
            else numbers
        )


def joined(parts: Sequence[str], unit: str = "{}i") -> list[str]:
    """Complex numbers, from the texts of their real and imaginary parts in turn."""
    signs = ["-" if unit[0] != "(" and each[0] == "-" else "+" for each in parts[1::2]]
    terms = zip(parts[::2], signs, parts[1::2], strict=True)
    return [f"{real}{sign}{unit.format(imag[sign == '-' :])}" for real, sign, imag in terms]
