"""The ways in which libraries write down one and the same bank."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from flint import arb, fmpq
from hypothesis import strategies as st

from ...reference import two_channel
from ...reference.algebra.balls import bits_for, fraction, midpoint, precision
from ...reference.algebra.rounding import decimal_text
from ...reference.bank import FilterBank
from ...reference.catalogue import bank_for, parse_spec, require_digits
from ...reference.errors import InputError, whole_number

# The square of the factor on a mask of sum 2.
_SCALES = {"sqrt2": fmpq(1, 2), "1": fmpq(1, 4), "2": fmpq(1)}
_SPARE_BITS = 192


@dataclass(frozen=True)
class Convention:
    """How four filters are written. The default is PyWavelets' way, in doubles.

    `padding` counts the zeros before and after each filter. `digits` asks for decimals of so many
    significant digits.
    """

    reversed: bool = False
    negated: bool = False
    sum: str = "sqrt2"
    padding: tuple[int, int] = (0, 0)
    digits: int | None = None

    def __post_init__(self) -> None:
        if self.sum not in _SCALES:
            raise InputError(f"sum cannot be {self.sum!r}: give '1', 'sqrt2' or '2'")
        for zeros in self.padding:
            whole_number("padding", zeros, 0, 1000)
        if self.digits is not None:
            require_digits(self.digits)

    def write(self, bank: FilterBank | str) -> dict[str, list[Any]]:
        """dec_lo, dec_hi, rec_lo and rec_hi of a two-channel bank or a classical spec.

        >>> Convention(sum="1", padding=(1, 0)).write("haar")["rec_hi"]
        [0.0, 0.5, -0.5]
        """
        bits = bits_for(self.digits or 17) + _SPARE_BITS
        exact = bank_for(parse_spec(bank), bits) if isinstance(bank, str) else bank
        geometry = exact.dilation, exact.dimension, exact.multiplicity, *map(len, exact.sides)
        if geometry != (2, 1, 1, 2, 2) or not exact.field.real:
            raise InputError("only a real, scalar two-channel bank with both sides has four filters to write")
        before, after = ([fmpq(0)] * zeros for zeros in self.padding)
        written = {}
        with precision(bits):
            scale = arb(_SCALES[self.sum]).sqrt() * (-1 if self.negated else 1)
            for role, taps in _named_filters(exact).items():
                values = [midpoint(exact.field.enclose(tap, bits) * scale) for tap in taps]
                values = values[::-1] if self.reversed else values
                written[role] = [self._number(value) for value in (*before, *values, *after)]
        return written

    def _number(self, value: fmpq) -> float | Decimal:
        return float(fraction(value)) if self.digits is None else Decimal(decimal_text(value, self.digits))


def _named_filters(bank: FilterBank) -> dict[str, list[Any]]:
    """Over the shortest stretch of even length that holds all four masks."""
    masks = [mask[0, 0] for side in bank.sides for mask in side]
    first, last = min(mask.box()[0][0] for mask in masks), max(mask.box()[1][0] for mask in masks)
    rec_lo, rec_hi, dual_lo, dual_hi = (mask.to_list(first, first + (last - first | 1)) for mask in masks)
    return dict(zip(two_channel.ROLES, (dual_lo[::-1], dual_hi[::-1], rec_lo, rec_hi), strict=True))


def conventions() -> st.SearchStrategy[Convention]:
    """Order, sign, scale, padding and digits, none of which is a fault. Shrinks to PyWavelets' way."""
    return st.builds(
        Convention,
        reversed=st.booleans(),
        negated=st.booleans(),
        sum=st.sampled_from(list(_SCALES)),
        padding=st.tuples(st.integers(0, 3), st.integers(0, 3)),
        digits=st.none() | st.integers(8, 40),
    )
