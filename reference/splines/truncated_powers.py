"""Splines as sums of c (x - place)_+^order / order!, in which convolution only adds places and orders."""

from collections.abc import Iterable
from itertools import accumulate, groupby, product
from math import factorial

from flint import acb, arb, fmpq, fmpq_poly

from ..algebra.balls import bounds, precision
from ..algebra.rounding import floor_log
from ..errors import InputError
from .piecewise import PiecewisePolynomial

MAX_PAIRS = 1_000_000

# The order, the place and c: derivative number `order` jumps by c there.
Power = tuple[int, fmpq, fmpq]


def powers_of(function: PiecewisePolynomial) -> list[Power]:
    powers, derivative = list[Power](), function
    for order in range(max((piece.degree() for piece in function.pieces), default=-1) + 1):
        powers += [(order, x, step) for x, step in derivative.jumps()]
        derivative = derivative.derivative()
    return powers


def function_of(powers: Iterable[Power]) -> PiecewisePolynomial:
    """Of powers whose sum has compact support."""
    breaks, steps = [], []
    for place, group in groupby(sorted(powers, key=lambda each: each[1]), key=lambda each: each[1]):
        breaks.append(place)
        steps.append(sum((fmpq_poly([-place, 1]) ** n * c / factorial(n) for n, _, c in group), fmpq_poly()))
    return PiecewisePolynomial(breaks or [0], accumulate(steps[:-1]))


def mirrored(powers: Iterable[Power], scale: fmpq | int = 1) -> list[Power]:
    """x -> f(-x / scale), for an f of compact support."""
    return [(n, -place * scale, (-1) ** (n + 1) * c / scale**n) for n, place, c in powers]


def convolved(one: list[Power], other: list[Power]) -> list[Power]:
    require_pairs(one, other)
    sums: dict[tuple[int, fmpq], fmpq] = {}
    for (m, x, a), (n, y, b) in product(one, other):
        sums[m + n + 1, x + y] = sums.get((m + n + 1, x + y), 0) + a * b
    return [(*key, c) for key, c in sums.items() if c]


def require_pairs(one: list[Power], other: list[Power]) -> None:
    if len(one) * len(other) > MAX_PAIRS:
        raise InputError(
            f"the splines have {len(one)} and {len(other)} jumps, and the limit for the product of these "
            f"numbers is {MAX_PAIRS}: give fewer pieces"
        )


def spectrum(powers: list[Power], frequency: arb, bits: int) -> acb:
    """The integral of f(x) exp(-i w x), for an f of compact support.

    Each power adds c exp(-i w place) / (i w)^(order + 1).
    """
    if frequency.is_zero():
        with precision(bits):
            return acb(sum((c * (-x) ** (n + 1) / factorial(n + 1) for n, x, c in powers), fmpq()))
    if not (least := bounds(frequency.abs_lower())[0]) > 0:
        raise InputError(f"the ball {frequency} holds 0: give 0 itself, or a narrower one")
    # The terms grow towards w = 0, and cancel.
    lost = max(-floor_log(least, 2), 0) * (1 + max((n for n, _, _ in powers), default=0))
    with precision(2 * bits + lost):
        turn = acb(0, frequency)
        return sum(((-turn * x).exp() * c / turn ** (n + 1) for n, x, c in powers), acb())
