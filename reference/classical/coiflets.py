"""Coiflets (Daubechies 1993): 6K orthogonal taps whose wavelet and scaling function have vanishing moments.

With c = cos^2(w/2) and s = sin^2(w/2), every mask 2 c^K (P_K(s) + s^K f) meets the linear conditions.
Its orthogonality defect is a polynomial in cos 2w with a K-fold zero at w = 0, so it vanishes once the
lags K to 3K-1 do. Those are 2K equations in the 2K coefficients of f.
"""

from functools import cache

from flint import arb, arb_mat, arb_poly, fmpq, fmpq_poly, fmpz

from .. import two_channel
from ..algebra.balls import is_accurate, precision, raising_precision
from ..algebra.fields import Balls
from ..algebra.krawczyk import column, enclose_root, newton
from ..algebra.laurent import Laurent
from ..algebra.number_field import NumberField
from ..bank import FilterBank
from ..errors import PrecisionError
from . import halfband

# The real solutions with 6 taps: the tap that the moments are centred on, and the sign of the radical.
SIX_TAP_SOLUTIONS = {1: (2, -1), 2: (1, -1), 3: (2, 1), 4: (1, 1)}


def coiflet(order: int, bits: int, solution: int = 1) -> FilterBank:
    """The coiflet that Newton's method reaches from f = 0, or for order 1 any real solution."""
    if order == 1:
        lowpass, method = _six_taps(*SIX_TAP_SOLUTIONS[solution]), "exact"
    else:
        method = "krawczyk"
        lowpass = raising_precision(
            lambda working_bits: _enclosure(order, bits, working_bits),
            bits + _guard_bits(order),
            f"prove that the coiflet of order {order} exists",
        )
    statement = f"a solution of the coiflet equations of order {order} (Daubechies 1993)"
    zeros = (2 * order, 2 * order)
    facts = two_channel.witness(method, statement, zeros, orthogonal=True, scaling_moments=2 * order - 1)
    return two_channel.complete(lowpass).witnessed(facts)


def _guard_bits(order: int) -> int:
    """The condition number of the Jacobian grows by about 8 bits an order."""
    return 64 + 12 * order


def _parametrisation(order: int, centre: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The masks are base + bump f, with their moments centred on tap `centre`."""
    cosines = fmpq_poly([1, 2, 1], 4) ** order
    base = 2 * cosines * halfband.in_z(halfband.polynomial(order).coeffs(), fmpq_poly)
    return base.left_shift(centre - 2 * order + 1), 2 * cosines * fmpq_poly([-1, 2, -1], 4) ** order


class _Lags:
    """The lags K to 3K-1 as a function of f. One product of polynomials gives them, and one their slopes."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.base, self.bump = map(arb_poly, _parametrisation(order, 2 * order))
        self.shifts = range(2 * order, 6 * order, 2)

    def taps(self, point: arb_mat) -> list[arb]:
        mask = self.base + self.bump * arb_poly(point.entries())
        return [mask[k] for k in range(6 * self.order)]

    def values(self, point: arb_mat) -> arb_mat:
        taps = self.taps(point)
        product = arb_poly(taps) * arb_poly(taps[::-1])
        return column([product[len(taps) - 1 + shift] for shift in self.shifts])

    def jacobian(self, point: arb_mat) -> arb_mat:
        # The slope of lag s in f_j is r(j + s) + r(j - s), where r(m) = sum of bump_k h_(k+m).
        # The bump is symmetric about 2K, so r(m) is the coefficient 4K + m of bump times h.
        product = self.bump * arb_poly(self.taps(point))
        r = {k - 4 * self.order: value for k, value in enumerate(product.coeffs())}
        zero = arb(0)
        return arb_mat(
            [[r.get(j + s, zero) + r.get(j - s, zero) for j in range(2 * self.order)] for s in self.shifts]
        )


@cache
def _branch(order: int) -> arb_mat:
    """The guess that selects the solution. Its precision is fixed, so that the choice is too."""
    with precision(_guard_bits(order)):
        guess = newton(_Lags(order), arb_mat(2 * order, 1), arb(2) ** -32)
    if guess is None:
        raise PrecisionError(f"Newton's method finds no coiflet of order {order}")
    return guess


def _refined(order: int, bits: int) -> arb_mat | None:
    """The guess, good to about `bits`. Each step doubles its accuracy, so only the last needs them all."""
    start = _branch(order) if bits <= 256 else _refined(order, bits // 2 + 32)
    with precision(bits + _guard_bits(order)):
        return None if start is None else newton(_Lags(order), start, arb(2) ** -(bits // 2))


def _enclosure(order: int, bits: int, working_bits: int) -> Laurent | None:
    system = _Lags(order)
    guess = _refined(order, working_bits)
    box = None if guess is None else enclose_root(system, guess)
    if box is None:
        return None
    taps = system.taps(box)
    return (
        Laurent.from_list(Balls(working_bits), taps) if all(is_accurate(tap, bits) for tap in taps) else None
    )


def _six_taps(centre: int, sign: int) -> Laurent:
    """Solve order 1 exactly: there the two equations are a line and a circle."""
    mask, bump = _parametrisation(1, centre)
    base, *directions = ([each[k] for k in range(6)] for each in (mask, bump, bump.left_shift(1)))

    def lag(a: list[fmpq], b: list[fmpq], distance: int) -> fmpq:
        return sum((a[k] * b[k + distance] + b[k] * a[k + distance] for k in range(6 - distance)), fmpq()) / 2

    # Lag 2 is A |f|^2 + B.f and lag 1 is -4 A |f|^2 + ..., so lag 1 + 4 lag 2 is linear in f.
    slopes = [2 * (lag(base, each, 2) + 4 * lag(base, each, 4)) for each in directions]
    constant = lag(base, base, 2) + 4 * lag(base, base, 4)
    pivot = 0 if slopes[0] else 1
    fixed, free = directions[pivot], directions[1 - pivot]
    point = [b - constant / slopes[pivot] * u for b, u in zip(base, fixed, strict=True)]
    along = [v - slopes[1 - pivot] / slopes[pivot] * u for v, u in zip(free, fixed, strict=True)]
    a, half_b, c = lag(along, along, 4), lag(point, along, 4), lag(point, point, 4)
    discriminant = (half_b * half_b - a * c) / (a * a)
    radicand = fmpz(1)
    for prime, power in (discriminant.p * discriminant.q).factor():
        radicand *= prime ** (power % 2)
    field = NumberField.quadratic(int(radicand))
    step = sign * (discriminant / radicand).sqrt() * field.generator - half_b / a
    taps = [step * v + p for p, v in zip(point, along, strict=True)]
    # The solutions centred on tap 1 are customarily listed backwards.
    return Laurent.from_list(field, taps if centre == 2 else taps[::-1])
