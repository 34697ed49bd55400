"""Symlets: the spectral factor whose phase is closest to a straight line.

The criterion is the unweighted integral over [0, pi] of (phase - chord)^2, where the chord joins
the phases at 0 and pi. A root z inside the circle adds sum over k of Re(z^k) sin(kw)/k to that
difference, and its reciprocal subtracts as much. By Parseval the integral is a quadratic form in
the signs, whose entries are dilogarithms.
"""

from functools import cache

from flint import arb

from ..algebra.balls import bounds, raising_precision
from ..bank import FilterBank
from .daubechies import daubechies, inside_roots

# A filter and its reverse tie, and no known rule gives the customary orientation. For these orders
# it has the root of smallest angle outside the circle; for every other order, inside.
FIRST_ROOT_OUTSIDE = frozenset({5, 6, 7, 10, 12, 16, 18, 20})


def symlet(order: int, bits: int) -> FilterBank:
    return daubechies(order, bits, outside_roots(order))


@cache
def outside_roots(order: int) -> tuple[bool, ...]:
    """Which roots the least asymmetric factor takes from outside. The minimum is proved unique."""
    flips = raising_precision(
        lambda bits: _minimiser(order, bits), 64, f"single out the symlet of order {order}"
    )
    return tuple(flip != (order in FIRST_ROOT_OUTSIDE) for flip in flips)


def _phase_form(order: int, bits: int) -> dict[tuple[int, int], arb]:
    """The entries below the diagonal, up to a positive factor. The diagonal adds only a constant."""
    roots = inside_roots(order, bits)
    counts = [1 if z.imag.is_zero() else 2 for z in roots]
    return {
        (i, j): counts[i] * counts[j] * ((z * w).polylog(2).real + (z * w.conjugate()).polylog(2).real)
        for i, z in enumerate(roots)
        for j, w in enumerate(roots[:i])
    }


def _minimiser(order: int, bits: int) -> list[bool] | None:
    """Try every choice of signs, in integers whose total distance from the true form is bounded."""
    count = order // 2
    form = {}
    error = 0
    for place, entry in _phase_form(order, bits).items():
        low, high = bounds(entry * 2 ** (bits - 16))
        form[place] = int(low.floor())
        error += int(high.ceil()) - form[place]
    # Bit i - 1 of a list index is set where sign i is negative; sign 0 is positive.
    values = [0]
    for i in range(1, count):
        coupling = [form[i, 0]]
        for j in range(1, i):
            coupling = _with_both_signs(coupling, [form[i, j]] * len(coupling))
        values = _with_both_signs(values, coupling)
    least = min(values)
    if sum(value <= least + 2 * error for value in values) > 1:
        return None
    index = values.index(least)
    return [False, *(bool(index >> i & 1) for i in range(count - 1))]


def _with_both_signs(sums: list[int], terms: list[int]) -> list[int]:
    return [a + b for a, b in zip(sums, terms, strict=True)] + [
        a - b for a, b in zip(sums, terms, strict=True)
    ]
