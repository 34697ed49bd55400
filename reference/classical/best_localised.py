"""The best-localised factors of Daubechies' product filter (Doroslovacki 1998).

The criterion is the variance of t under phi(t)^2. For a mask h of sum 2, let T_p[l, 2l + j - i] sum
i^p h_i h_j / 2. The refinement equation gives the moments m_p[l] = integral of t^p phi(t) phi(t - l) as the
solutions of (2 - T_0) m_1 = T_1 delta and (4 - T_0) m_2 = 2 T_1 m_1 + T_2 delta.
"""

from functools import cache
from itertools import product

from flint import arb, arb_mat, arb_poly

from ..algebra.balls import precision, raising_precision
from ..algebra.krawczyk import column, identity
from .daubechies import daubechies

# A filter and its reverse tie. The root of smallest angle is outside the circle for MATLAB's bl7, and where
# the filter is a symlet that has it there. For every other order it is inside.
FIRST_ROOT_OUTSIDE = frozenset({5, 6, 7})


@cache
def outside_roots(order: int) -> tuple[bool, ...]:
    """Which roots the factor of least variance takes from outside. The minimum is proved unique."""
    choices = [(order in FIRST_ROOT_OUTSIDE, *x) for x in product((False, True), repeat=order // 2 - 1)]

    def attempt(bits: int) -> tuple[bool, ...] | None:
        variances = dict(zip(choices, _variances(order, choices, bits), strict=True))
        best = min(choices, key=lambda each: variances[each].mid())
        return best if all(variances[best] < variances[x] for x in choices if x != best) else None

    return raising_precision(attempt, 64, f"single out the best-localised filter of order {order}")


def _variances(order: int, choices: list[tuple[bool, ...]], bits: int) -> list[arb]:
    masks = [daubechies(order, bits, each).lowpass[0, 0].to_list(0, 2 * order - 1) for each in choices]
    middle = 2 * order - 2  # the place of l = 0. Beyond it, the shifts do not overlap
    with precision(bits):
        # All factors have one autocorrelation, and so one T_0.
        unit, transition = identity(2 * middle + 1), _transition(masks[0], 0)
        first, second = ((unit * 2**p - transition).inv() for p in (1, 2))
        delta = column([arb(k == middle) for k in range(2 * middle + 1)])
        variances = []
        for mask in masks:
            weighted = _transition(mask, 1)
            means = first * (weighted * delta)
            squares = second * (weighted * means * 2 + _transition(mask, 2) * delta)
            variances.append(squares[middle, 0] - means[middle, 0] * means[middle, 0])
    return variances


def _transition(mask: list[arb], power: int) -> arb_mat:
    """T_p. Its entry for j - i = d is the coefficient d + last of a product of polynomials."""
    last, zero = len(mask) - 1, arb(0)
    weighted = [x * i**power / 2 for i, x in enumerate(mask)]
    sums = dict(enumerate((arb_poly(mask) * arb_poly(weighted[::-1])).coeffs(), -last))
    lags = range(1 - last, last)
    return arb_mat([[sums.get(n - 2 * lag, zero) for n in lags] for lag in lags])
