"""The integral wavelet transform and time-frequency windows of splines, for the kernel exp(-i w t)."""

from dataclasses import dataclass
from itertools import combinations
from math import factorial
from typing import Any

from flint import arb, fmpq, fmpq_poly

from ..algebra.balls import is_accurate, precision, raising_precision, rational
from ..errors import InputError
from ..splines import PiecewisePolynomial

BITS = 128


@dataclass(frozen=True)
class Window:
    """Centres and squared widths of |f|^2 and of its spectrum. The frequency parts are None if f jumps.

    A real function has the two-sided frequency centre 0. The half-line figures are for w > 0 alone.
    """

    time_centre: fmpq
    time_variance: fmpq
    frequency_variance: fmpq | None
    half_line_centre: arb | None
    half_line_variance: arb | None


def integral_transform(
    signal: PiecewisePolynomial, wavelet: PiecewisePolynomial, shift: Any, scale: Any
) -> arb:
    """scale^(-1/2) times the integral of f(t) psi((t - shift) / scale)."""
    shift, scale = rational(shift), rational(scale)
    if scale <= 0:
        raise InputError(f"the scale must be positive, not {scale}")
    with precision(BITS):
        return signal.inner(wavelet.dilated(1 / scale, shift / scale)) / arb(scale).sqrt()


def window(function: PiecewisePolynomial) -> Window:
    energy = function.inner(function)
    if not energy:
        raise InputError("the zero function has no window")
    centre = (function * fmpq_poly([0, 1])).inner(function) / energy
    centred = function * fmpq_poly([-centre, 1])
    spread = centred.inner(centred) / energy
    if any(function.jumps()):
        return Window(centre, spread, None, None, None)
    slope = function.derivative()
    variance = slope.inner(slope) / energy
    with precision(BITS):
        peak = _half_line_integral(function, 1) / (arb.pi() * energy)
        return Window(centre, spread, variance, peak, variance - peak * peak)


def admissibility(wavelet: PiecewisePolynomial) -> arb:
    """C, the integral of |spectrum|^2 / w over w > 0. The inverse transform carries the factor 1 / C."""
    ends = wavelet.breaks[0], wavelet.breaks[-1]
    if wavelet.inner(PiecewisePolynomial(ends, [[1]])) or not wavelet.inner(wavelet):
        raise InputError("only a nonzero function with integral 0 is admissible as a wavelet")
    return _half_line_integral(wavelet, -1)


def _half_line_integral(function: PiecewisePolynomial, power: int) -> arb:
    """Of w^power |spectrum|^2, for a power of 1 or -1.

    A jump c of derivative r at x adds c exp(-i w x) / (i w)^(r+1) to the spectrum. The products of these
    terms diverge at 0, but their sum does not, so each may be replaced by its finite part. That of
    exp(-i w t) / w^(n+1) is (-i t)^n / n! (H_n - log(i t)), up to a constant that cancels.
    """
    jumps, derivative = [], function
    for order in range(max(piece.degree() for piece in function.pieces) + 1):
        jumps += [(order, x, step) for x, step in derivative.jumps()]
        derivative = derivative.derivative()

    def attempt(_: int) -> arb | None:
        total = arb(0)
        for (r, x, a), (s, y, b) in combinations(jumps, 2):
            n = r + s + 1 - power
            if x != y:
                harmonic = sum((fmpq(1, j) for j in range(1, n + 1)), fmpq())
                # i^(s - r) (-i)^n is real, and the term with the two jumps exchanged doubles the real part.
                weight = 2 * a * b * (x - y) ** n * fmpq((-1) ** (r + (power < 0)), factorial(n))
                total += weight * (harmonic - arb(abs(x - y)).log())
        return total if is_accurate(total, BITS - 8) else None

    return raising_precision(attempt, 4 * BITS, "integrate the spectrum")
