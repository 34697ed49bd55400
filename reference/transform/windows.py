"""Spectra and time-frequency windows of splines, for the kernel exp(-i w t)."""

from dataclasses import dataclass
from itertools import combinations
from math import factorial
from typing import Any

from flint import arb, fmpq, fmpq_poly

from ..algebra.balls import is_accurate, precision, raising_precision
from ..algebra.points import at_points
from ..errors import InputError
from ..splines import PiecewisePolynomial
from ..splines.arguments import real_ball
from ..splines.truncated_powers import powers_of, spectrum
from .functions import as_wavelet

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

    def box(self, shift: Any = 0, scale: Any = 1) -> tuple[tuple[arb, arb], tuple[arb, arb]]:
        """The times and the positive frequencies that W(shift, scale) sees: each centre -+ its width."""
        if self.half_line_centre is None or self.half_line_variance is None:
            raise InputError("a function that jumps has no window in frequency")
        b, a = real_ball(shift, BITS), real_ball(scale, BITS)
        if not a > 0:
            raise InputError(f"the scale must be positive, not {scale}")
        with precision(BITS):
            time, duration = b + a * self.time_centre, a * arb(self.time_variance).sqrt()
            peak, band = self.half_line_centre / a, self.half_line_variance.sqrt() / a
            return (time - duration, time + duration), (peak - band, peak + band)


def fourier_transform(function: Any, frequency: Any) -> Any:
    """A ball around the integral of f(t) exp(-i w t), or an array of them. A bank stands for its wavelet."""
    powers = powers_of(as_wavelet(function))
    return at_points(lambda w: spectrum(powers, real_ball(w, 8 * BITS), BITS), [frequency])


def window(function: Any) -> Window:
    """The centres and radii in time and frequency, of a spline or the first wavelet of a spline bank."""
    function = as_wavelet(function)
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


def admissibility(wavelet: Any) -> arb:
    """C, the integral of |spectrum|^2 / w over w > 0. The inverse transform carries the factor 1 / C."""
    wavelet = as_wavelet(wavelet)
    ends = wavelet.breaks[0], wavelet.breaks[-1]
    if not wavelet.inner(wavelet) or wavelet.inner(PiecewisePolynomial(ends, [[1]])):
        raise InputError("only a nonzero function with integral 0 is admissible as a wavelet")
    return _half_line_integral(wavelet, -1)


def _half_line_integral(function: PiecewisePolynomial, power: int) -> arb:
    """Of w^power |spectrum|^2, for a power of 1 or -1.

    A jump c of derivative r at x adds c exp(-i w x) / (i w)^(r+1) to the spectrum. The products of these
    terms diverge at 0, but their sum does not, so each may be replaced by its finite part. That of
    exp(-i w t) / w^(n+1) is (-i t)^n / n! (H_n - log(i t)), up to a constant that cancels.
    """
    jumps = powers_of(function)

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
