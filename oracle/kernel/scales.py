"""Which scales are customary. A scale is held as its square, which is rational."""

from collections.abc import Iterable

from flint import arb, fmpq

from ...reference.algebra.balls import bounds, midpoint, precision
from ...reference.algebra.rounding import TWO, decimal_text, floor_log, without_trailing_zeros
from ..model.table import Filter

# A scale within 1% of a customary one is meant as that. The kernel leaves a searcher's floats some room.
SNAPPED = fmpq(101, 100) ** 2
TOO_NEAR = fmpq(1019, 1000)
LEAST_FULL_SCALE = 100


def rational_root(square: fmpq) -> fmpq | None:
    """The square root, if it is rational."""
    root = fmpq(square.p.isqrt(), square.q.isqrt())
    return root if root * root == square else None


def root_bounds(square: fmpq) -> tuple[fmpq, fmpq]:
    """A lower and an upper bound on the square root."""
    with precision(64):
        return bounds(arb(square).sqrt())


def root_text(square: fmpq, digits: int) -> str:
    """The square root as a decimal."""
    with precision(64):
        return without_trailing_zeros(decimal_text(midpoint(arb(square).sqrt()), digits))


def ratio(one: fmpq, other: fmpq) -> fmpq:
    """The larger of two positive numbers over the smaller."""
    return max(one / other, other / one)


def nearest_power(value: fmpq) -> fmpq:
    """The power of 2 with the least `ratio` to a positive number."""
    return TWO ** (floor_log(2 * value * value, 2) // 2)


def nearest_customary(square: fmpq, dilation: int, is_fixed_point: bool = False) -> fmpq:
    """The nearest square of a power of sqrt(dilation), which in fixed point may be times a power of 2."""
    options = [fmpq(dilation) ** n for n in range(-3, 3)]
    if is_fixed_point or dilation.bit_count() == 1:
        options += [each * fmpq(4) ** (floor_log(2 * square / each, 2) // 2) for each in options[1:4]]
    return min(options, key=lambda each: ratio(each, square))


def are_integers(filters: Iterable[Filter]) -> bool:
    return all(tap.value.q == 1 for each in filters for tap in each.taps)


def full_scale(square: fmpq) -> fmpq | None:
    """The F = 2^n - 1 or 10^n for which this scale is F times a power of sqrt 2, if there is one."""
    odd = rational_root(fmpq(square.p, square.p & -square.p)) if int(square.q).bit_count() == 1 else None
    if odd is None:
        return None
    decimal = fmpq(10) ** ((int(odd.p).bit_length() * 4307) // 10_000)  # log 2 / log 5 = 0.43068
    options = [odd] if int(odd.p + 1).bit_count() == 1 else []
    options += [decimal] if decimal == odd * TWO ** floor_log(decimal, 10) else []
    return next((each for each in options if each >= LEAST_FULL_SCALE), None)


def short_of_binary(filters: Iterable[Filter], square: fmpq) -> fmpq:
    """2^n / (2^n - 1) for integers in the full scale 2^n - 1, which stands for 2^n. Else 1."""
    full = full_scale(square) if are_integers(filters) else None
    return (full + 1) / full if full and full.p % 2 else fmpq(1)
