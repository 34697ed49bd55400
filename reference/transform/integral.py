"""The integral wavelet transform of splines, and its inverse: 2.4 and 2.9 of Sivalingam (1994)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from math import comb, factorial, inf
from typing import Any, overload

from flint import arb, fmpq

from ..algebra.balls import precision, raising_precision
from ..algebra.fields import Balls, Element
from ..algebra.members import as_lists, ball_of
from ..algebra.points import at_points, real_point
from ..errors import InputError
from ..splines import PiecewisePolynomial
from ..splines.arguments import listed
from ..splines.truncated_powers import Power, convolved, function_of, mirrored, powers_of, require_pairs
from .functions import as_spline, as_wavelet
from .given import array_of, member
from .windows import BITS, admissibility


@dataclass(frozen=True, repr=False)
class IntegralTransform:
    """W(shift, scale) on the whole half-plane. At each scale it is a multiple of a spline."""

    signal: PiecewisePolynomial
    wavelet: PiecewisePolynomial

    def __repr__(self) -> str:
        ends = (f"[{each.breaks[0]}, {each.breaks[-1]}]" for each in (self.signal, self.wavelet))
        return "<IntegralTransform of a signal on {}, by a wavelet on {}>".format(*ends)

    def __call__(self, shift: Any, scale: Any) -> Any:
        """A ball, or for arrays an array of balls."""
        return at_points(self._value_at, [shift, scale], 2)

    def at_scale(self, scale: Any) -> PiecewisePolynomial:
        """shift -> sqrt(scale) W(shift, scale), exactly, for a rational scale."""
        factor = _positive(scale)
        if not isinstance(factor, fmpq):
            raise InputError(f"the breaks of a spline are rational, so the scale must be too, not {factor}")
        return function_of(convolved(self._powers[0], mirrored(self._powers[1], factor)))

    @cached_property
    def _powers(self) -> tuple[list[Power], list[Power]]:
        return powers_of(self.signal), powers_of(self.wavelet)

    def _value_at(self, shift: Any, scale: Any) -> arb:
        b, a = real_point(shift), _positive(scale)
        if isinstance(b, fmpq) and isinstance(a, fmpq):
            integral: Element = self.signal.inner(self.wavelet.dilated(1 / a, b / a))
        else:
            require_pairs(*self._powers)
            integral = sum(
                (b - x - a * y) ** (m + n + 1) * a**-n * (c * d / factorial(m + n + 1))
                for (m, x, c), (n, y, d) in product(self._powers[0], mirrored(self._powers[1]))
                if b - x - a * y > 0
            )
        with precision(BITS):
            value: arb = ball_of(integral, BITS) / ball_of(a, BITS).sqrt()
        return value


@overload
def integral_transform(signal: Any, wavelet: Any) -> IntegralTransform: ...
@overload
def integral_transform(signal: Any, wavelet: Any, shift: Any, scale: Any) -> Any: ...
def integral_transform(signal: Any, wavelet: Any, shift: Any = None, scale: Any = None) -> Any:
    """A ball around scale^(-1/2) times the integral of f(t) psi((t - shift) / scale); for arrays, an array.

    Without a shift and a scale, the whole transform. A bank of splines stands for its first wavelet.
    """
    whole = IntegralTransform(as_spline(signal, "the signal"), as_wavelet(wavelet))
    if (shift is None) != (scale is None):
        raise InputError("give both a shift and a scale, or neither for the whole transform")
    return whole if shift is None else whole(shift, scale)


def inverse_integral_transform(transform: IntegralTransform, points: Any, scales: Any = (0, inf)) -> Any:
    """A ball around 1/C times the integral of W(b, a) psi((t - b) / a) a^(-5/2), for t or each t of an array.

    It runs over all b, and over the a between the two `scales`. With all scales it is the signal, and at a
    jump the mean of its two limits. With fewer it is the part of the signal in that band.

    >>> from wavecert.reference.splines import BoxSpline
    >>> hat = integral_transform(BoxSpline.cardinal(2), "cardinal:order=2")
    >>> inverse_integral_transform(hat, 0.75).str(30, radius=False)
    '0.750000000000000000000000000000'
    """
    if not isinstance(transform, IntegralTransform):
        raise InputError(
            f"give the result of integral_transform(signal, wavelet), not a {type(transform).__name__}. "
            "For values on a grid, see inverse_from_samples"
        )
    low, high = _band(scales)
    constant, (signal, wavelet) = admissibility(transform.wavelet), transform._powers
    # The integral over b convolves the signal with the wavelet's autocorrelation, stretched by a.
    kernel = convolved(wavelet, mirrored(wavelet))
    require_pairs(signal, kernel)
    ends = transform.signal.breaks[0], transform.signal.breaks[-1]
    mean_square = transform.signal.inner(transform.signal) / (ends[1] - ends[0] or 1)

    def value_at(t: Any) -> arb:
        plain, logarithms = _over_scales(signal, kernel, real_point(t), low, high)

        def attempt(bits: int) -> arb | None:
            terms = (ball_of(weight, bits) * ball_of(x, bits).log() for weight, x in logarithms)
            total = sum(terms, ball_of(plain, bits)) / constant
            error = total.rad() * 2 ** (BITS - 16)
            return total if error <= abs(total.mid()) + arb(mean_square).sqrt() else None

        return raising_precision(attempt, 4 * BITS, "integrate over the scales")

    return at_points(value_at, [points])


def inverse_from_samples(values: Any, wavelet: Any, shifts: Any, scales: Any, points: Any) -> Any:
    """Balls around the inverse at the points, by the trapezoidal rule in the shift and in log(scale).

    values[i][j] is W(shifts[j], scales[i]), or `values` is a function of those two. The balls enclose the
    sum. Its distance from the integral depends on what lies between the samples, and is not bounded.
    """
    psi, balls = as_wavelet(wavelet), Balls(BITS)
    places, sizes = _grid("the shifts", shifts), list(map(_positive, _grid("the scales", scales)))
    if callable(values):
        values = [[values(b, a) for b in listed("the shifts", shifts)] for a in listed("the scales", scales)]
    samples = array_of(values, 2)
    if samples.shape != (len(sizes), len(places)):
        raise InputError(
            f"give a row of {len(places)} values for each of {len(sizes)} scales, not {samples.shape}"
        )
    constant = admissibility(psi)
    with balls.working():
        across, logs = (
            _trapezoids([ball_of(b, BITS) for b in places]),
            [ball_of(a, BITS).log() for a in sizes],
        )
        along = [w * (-1.5 * log).exp() / constant for w, log in zip(_trapezoids(logs), logs, strict=True)]
        weights = [
            member(balls, x) * u * v for x, (u, v) in zip(samples.flat, product(along, across), strict=True)
        ]

    def value_at(t: Any) -> arb:
        point = real_point(t)
        heights = (psi((point - b) / a) for a, b in product(sizes, places))
        with balls.working():
            return sum((w * ball_of(x, BITS) for w, x in zip(weights, heights, strict=True) if x), arb())

    return at_points(value_at, [points])


def _over_scales(
    signal: list[Power], kernel: list[Power], t: Element, low: Element, high: Element | None
) -> tuple[Element, list[tuple[Element, Element]]]:
    """The integral over a, exactly: a number, and the pairs (w, x) of a sum of w log x.

    Two powers give c d (t - x - a y)_+^n / n! times a^(-s-2), where s is the kernel's order. These terms
    diverge at 0 and at infinity, but their sum does not, so at those ends each may be given the primitive 0.
    """
    plain, logarithms = fmpq(), []
    for (r, x, c), (s, y, d) in product(signal, kernel):
        n, distance = r + s + 1, t - x
        for sign, end in _ends(distance, y, low, high):
            for j in range(n + 1):
                weight = distance ** (n - j) * (sign * c * d * (-y) ** j * fmpq(comb(n, j), factorial(n)))
                if j == s + 1:
                    logarithms.append((weight, end))
                else:
                    plain = weight * end ** (j - s - 1) / (j - s - 1) + plain
    return plain, [(weight, end) for weight, end in logarithms if weight]


def _ends(distance: Element, y: fmpq, low: Element, high: Element | None) -> Iterator[tuple[int, Element]]:
    """Of the a between low and high with distance > a y, each with its sign, but for 0 and infinity."""
    if y > 0:
        high = distance / y if high is None else min(high, distance / y)
    elif y < 0:
        low = max(low, distance / y)
    elif not distance > 0:
        return
    if high is None or low < high:
        yield from ((sign, end) for sign, end in ((-1, low), (1, high)) if end)


def _band(scales: Any) -> tuple[Element, Element | None]:
    """None stands for infinity."""
    ends = as_lists(scales)
    if ends is None or len(ends) != 2:
        raise InputError("give the scales as a pair, such as (0, math.inf) or (1, 2)")
    is_endless = ends[1] is None or (not isinstance(ends[1], fmpq) and ends[1] == inf)
    low, high = real_point(ends[0]), None if is_endless else real_point(ends[1])
    if low < 0 or (high is not None and not low < high):
        raise InputError(f"the scales must rise from 0 or more, not from {low} to {ends[1]}")
    return low, high


def _positive(scale: Any) -> Element:
    value = real_point(scale)
    if not value > 0:
        raise InputError(f"the scale must be positive, not {value}")
    return value


def _grid(what: str, given: Any) -> list[Element]:
    values = list(map(real_point, listed(what, given)))
    if len(values) < 2 or not all(a < b for a, b in pairwise(values)):
        raise InputError(f"{what} must be two or more numbers that rise")
    return values


def _trapezoids(nodes: Sequence[arb]) -> list[arb]:
    padded = [nodes[0], *nodes, nodes[-1]]
    return [(b - a) / 2 for a, b in zip(padded, padded[2:], strict=False)]
