"""What a format is given to print."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from .surd import Notation, Surd


@dataclass(frozen=True)
class Listing:
    """Scalar dyadic filters of one length, each starting at index 0."""

    spec: str
    sum: str  # of a lowpass filter: 1, sqrt(2) or 2
    single: bool  # whether code declares floats, not doubles
    digits: int | None  # None for closed forms
    filters: Mapping[str, Sequence[str] | Sequence[Surd]]

    @property
    def heading(self) -> str:
        accuracy = f"correctly rounded to {self.digits} significant digit{'s' * (self.digits != 1)}"
        return f"{self.spec}, lowpass sum {self.sum}, {accuracy if self.digits else 'in closed form'}"

    @property
    def radicands(self) -> list[int]:
        """The numbers whose square roots the closed forms need."""
        forms = (tap for taps in self.filters.values() for tap in taps if isinstance(tap, Surd))
        return sorted({radicand for form in forms for radicand in form.radicands})

    def spelled(self, notation: Notation, decimal: Callable[[str], str] = str) -> dict[str, list[str]]:
        return {
            name: [tap.spelled(notation) if isinstance(tap, Surd) else decimal(tap) for tap in taps]
            for name, taps in self.filters.items()
        }
