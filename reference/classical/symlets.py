"""Symlets: the spectral factor whose phase is closest to a straight line.

The criterion is the unweighted integral over [0, pi] of (phase - chord)^2, where the chord joins
the phases at 0 and pi. A root z inside the circle adds sum over k of Re(z^k) sin(kw)/k to that
difference, and its reciprocal subtracts as much. By Parseval the integral is a quadratic form in
the signs, whose entries are dilogarithms.
"""

import heapq
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import combinations
from operator import add, sub

from flint import arb

from ..algebra.balls import bounds, raising_precision
from ..bank import FilterBank
from .daubechies import daubechies, inside_roots

# A filter and its reverse tie, and no known rule gives the customary orientation. For these orders
# it has the root of smallest angle outside the circle; for every other order, inside.
FIRST_ROOT_OUTSIDE = frozenset({5, 6, 7, 10, 12, 16, 18, 20})
BLOCK_SIGNS = 14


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
    (least, index), *others = heapq.nsmallest(2, _candidates(form, count))
    # Each value is within `error` of the truth.
    if any(value <= least + 2 * error for value, _ in others):
        return None
    return [False, *(bool(index >> i & 1) for i in range(count - 1))]


def _candidates(form: Mapping[tuple[int, int], int], count: int) -> Iterator[tuple[int, int]]:
    """The two least values of the form in each block of sign choices, with their indices.

    Bit i - 1 of an index is set where sign i is negative; sign 0 is positive. A block fixes the signs
    from `free` on, which bounds the memory.
    """
    free = min(count, BLOCK_SIGNS)
    within = [0]
    for i in range(1, free):
        coupling = _linear_values([form[i, j] for j in range(i)])
        within = [*map(add, within, coupling), *map(sub, within, coupling)]
    for block in range(2 ** (count - free)):
        signs = {i: -1 if block >> (i - free) & 1 else 1 for i in range(free, count)}
        slopes = [sum(sign * form[i, j] for i, sign in signs.items()) for j in range(free)]
        slopes[0] += sum(signs[i] * signs[j] * form[i, j] for j, i in combinations(signs, 2))
        values = list(map(add, within, _linear_values(slopes)))
        for place in heapq.nsmallest(2, range(len(values)), key=values.__getitem__):
            yield values[place], block << (free - 1) | place


def _linear_values(slopes: list[int]) -> list[int]:
    """The sum of sign j times slope j, for every index."""
    values = slopes[:1]
    for slope in slopes[1:]:
        values = [value + slope for value in values] + [value - slope for value in values]
    return values
