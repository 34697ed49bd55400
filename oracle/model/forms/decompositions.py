"""Lists that are cut from the infinite decomposition sequences of a spline wavelet."""

from dataclasses import dataclass
from math import factorial
from typing import Any

from ..table import Form

ROLES = ("a", "b")  # beside the scaling function, and beside the wavelet
FEWEST_TERMS = 4  # of a list that passes


@dataclass(frozen=True)
class Decomposition(Form):
    kind = "decomposition"
    title = "decomposition sequences"

    order: int

    def stated(self) -> dict[str, Any]:
        return {"order": self.order}

    @property
    def spec(self) -> str:
        return f"cardinal:order={self.order},dilation=2"

    def middle(self, role: str) -> int:
        """The index of the middle term, or of the later one of two."""
        return (self.order + 1) // 2 if role == "a" else (3 * self.order - 1) // 2

    def divisors(self, role: str) -> tuple[int, ...]:
        """Beside a power of sqrt 2, its scale may have one of these: the wavelet may be in whole numbers."""
        return (1,) if role == "a" else (1, factorial(2 * self.order - 1))
