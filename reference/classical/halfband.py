"""Daubechies' polynomial P_N(y) = sum over k < N of C(N-1+k, k) y^k, and its roots.

With y = sin^2(w/2) it is the shortest solution of (1-y)^N P(y) + y^N P(1-y) = 1 (Daubechies 1988),
so every way of splitting cos^2N(w/2) P_N(y) into two factors gives a biorthogonal pair.
"""

import cmath
import math
from functools import lru_cache
from itertools import combinations, pairwise
from typing import Any

from flint import acb, acb_poly, arb, fmpq, fmpz_poly

from ..algebra.balls import is_accurate, precision, raising_precision, widened


def polynomial(order: int) -> fmpz_poly:
    return fmpz_poly([math.comb(order - 1 + k, k) for k in range(order)])


def in_z(coefficients: list[Any], ring: Any) -> Any:
    """z^n p(y) at y = (2 - z - 1/z)/4, for p of degree n, as a polynomial of the FLINT type `ring`."""
    sine_squared = ring([fmpq(-1, 4), fmpq(1, 2), fmpq(-1, 4)])
    result = ring([])
    for shift, coefficient in enumerate(reversed(coefficients)):
        result = result * sine_squared + ring([0] * shift + [coefficient])
    return result


def real_factor(z: acb) -> list[arb]:
    """The coefficients of 1 - z x if z is exactly real, else of that times its conjugate."""
    if z.imag.is_zero():
        return [arb(1), -z.real]
    return [arb(1), -2 * z.real, z.real * z.real + z.imag * z.imag]


def inside_root(y: acb) -> acb:
    """The z inside the unit circle with z + 1/z = 2 - 4y."""
    # v = (1-z)/(1+z) has v^2 = y/(y-1), and |z| < 1 picks the principal root. Its cut is 0 < y < 1.
    v = (y / (y - 1)).sqrt()
    return (1 - v) / (1 + v)


@lru_cache(maxsize=256)
def roots(order: int, bits: int) -> tuple[acb, ...]:
    """The real root and one of each conjugate pair, by increasing angle of their `inside_root`."""

    def attempt(working_bits: int) -> tuple[acb, ...] | None:
        found = [_enclosure(order, guess, bits, working_bits) for guess in _guesses(order)]
        # N - 1 disjoint discs, counting mirror images, that each hold a root hold one each.
        # So the one centred on the real axis holds a real root.
        real, pairs = found[: 1 - order % 2], found[1 - order % 2 :]
        if not all(is_accurate(root, bits) for root in found):
            return None
        if not all(root.imag.mid().is_zero() for root in real) or not all(root.imag > 0 for root in pairs):
            return None
        if any(a.overlaps(b) for a, b in combinations(found, 2)):
            return None
        proved = (*(acb(root.real) for root in real), *pairs)
        with precision(64):
            angles = [inside_root(root).arg() for root in proved]
        return proved if all(a < b for a, b in pairwise(angles)) else None

    return raising_precision(attempt, bits + _guard_bits(order), f"isolate the roots of P_{order}")


def _guard_bits(order: int) -> int:
    """What evaluating P_N near a root loses to cancellation and to rectangular balls."""
    return 32 + 2 * order


def _guesses(order: int) -> list[complex]:
    """Solutions of (4y(1-y))^N = 2 sqrt(pi N) (1-2y), which the roots approach (Shen and Strang 1996)."""
    guesses = []
    for k in range(order // 2, 0, -1):
        turn = -1 if 2 * k == order else cmath.exp(2j * math.pi * k / order)
        u = cmath.sqrt(1 - turn)  # 1 - 2y
        for _ in range(6):
            u = cmath.sqrt(1 - turn * (2 * math.sqrt(math.pi * order) * u) ** (1 / order))
        guesses.append((1 - u) / 2)
    return guesses


@lru_cache(maxsize=4)
def _ball_polynomial(order: int) -> acb_poly:
    return acb_poly([acb(coefficient) for coefficient in polynomial(order).coeffs()])


def _newton_step(order: int, y: acb) -> acb:
    value: acb = _ball_polynomial(order)(y)
    # (1-y) P' = N (P - C(2N-1, N) y^(N-1))
    slope = order * (value - math.comb(2 * order - 1, order) * y ** (order - 1)) / (1 - y)
    return value / slope


def _enclosure(order: int, guess: complex, bits: int, working_bits: int) -> acb:
    """A box that holds a root: one lies within degree * |P/P'| of any point."""
    y = acb(guess)
    accuracy = 0
    for _ in range(64):
        with precision(min(working_bits, 2 * max(accuracy, 16) + working_bits - bits)):
            step = _newton_step(order, y)
            y = (y - step).mid()
        size = abs(step).abs_upper()
        if not size.is_finite():
            break
        accuracy = working_bits if size.is_zero() else -2 * _log2(size) - order.bit_length()
        if accuracy > bits + 16:
            break
    radius = (order - 1) * abs(_newton_step(order, y))
    return acb(widened(y.real, radius), widened(y.imag, radius))


def _log2(size: arb) -> int:
    mantissa, exponent = size.man_exp()
    return int(mantissa.bit_length() + exponent)
