"""How a list of a table holds an exact filter, in a closed vocabulary of exact terms."""

from dataclasses import dataclass

from flint import fmpq

from ...reference.algebra.laurent import Point


@dataclass(frozen=True)
class Placement:
    """table[shift + direction k] = sign sqrt(square) exact[k], and times (-1)^k if `alternating`."""

    filter: int  # its number in the table
    role: str  # what it does in the bank, as `build` calls it
    mask: int = 0  # which of the witness's filters it is
    direction: int = 1
    shift: Point = (0,)
    sign: int = 1
    square: fmpq = fmpq(1)  # noqa: RUF009 (fmpq is immutable)
    alternating: bool = False
    transposed: bool = False
    row: int | None = None  # if each row of a filter with matrix taps is placed by itself
    is_estimate: bool = False  # the scale was fitted to rounded taps

    @property
    def start(self) -> int:
        """The shift in the first variable."""
        return self.shift[0]

    def label(self, coordinate: Point) -> Point:
        """Where the table has this exact tap. The row and column of a matrix stay as they are."""
        moved = (s + self.direction * k for s, k in zip(self.shift, coordinate, strict=False))
        return (*moved, *coordinate[len(self.shift) :])

    def coordinate(self, label: Point) -> Point:
        """The exact tap that belongs at this place of the table."""
        moved = (self.direction * (n - s) for s, n in zip(self.shift, label, strict=False))
        return (*moved, *label[len(self.shift) :])

    def sign_at(self, k: int) -> int:
        return -self.sign if self.alternating and k % 2 else self.sign
