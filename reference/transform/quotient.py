"""Infinite sequences as quotients of Laurent polynomials, and their proved truncations."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq

from ..algebra.balls import rational
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.rounding import TWO, floor_log, to_multiple
from ..algebra.wiener import rough_inverse, sum_norm
from ..errors import InputError

MAX_TERMS = 300_000
MAX_STEPS = 16


@dataclass(frozen=True)
class Quotient:
    """The summable sequence whose symbol is numerator(z) / denominator(z^stride)."""

    numerator: Laurent
    denominator: Laurent
    stride: int = 1

    def truncated(self, tolerance: Any) -> tuple[Laurent, fmpq]:
        """Finitely many rational terms, and a proved bound, within the tolerance, on the sum of all errors.

        The sum covers the terms left out. So it also bounds the error of filtering data of modulus at most 1.
        """
        goal = rational(tolerance)
        if goal <= 0:
            raise InputError(f"the tolerance must be positive, not {tolerance!r}")
        size = sum_norm(self.numerator)
        if not size:
            return self.numerator, fmpq()
        inverse, error = _inverse(self.denominator, goal / (2 * size))
        terms, error = self.numerator * inverse.upsampled(self.stride), error * size
        if not error:
            return terms, error
        kept = dict(terms.terms)
        for power in sorted(kept, key=lambda k: abs(kept[k])):
            if error + abs(kept[power]) > goal:
                break
            error += abs(kept.pop(power))
        return Laurent(RATIONALS, terms.dimension, kept), error


def _inverse(symbol: Laurent, goal: fmpq) -> tuple[Laurent, fmpq]:
    """If R = 1 - D U has norm r < 1, then 1/D = U / (1 - R) is within |U| r / (1 - r) of U."""
    if len(symbol.terms) == 1:
        ((power, value),) = symbol.terms.items()
        return Laurent.monomial(RATIONALS, power, 1 / value).reflected(), fmpq()
    one = Laurent.monomial(RATIONALS, (0,) * symbol.dimension)
    guess = rough_inverse(symbol)
    if guess is None:
        raise InputError("the denominator vanishes on the torus, or too nearly so to be inverted")
    for _ in range(MAX_STEPS):
        residual = one - symbol * guess
        size = sum_norm(residual)
        if size < 1 and (error := sum_norm(guess) * size / (1 - size)) <= goal:
            return guess, error
        if size >= 1 or len(guess.terms) > MAX_TERMS:
            break
        # Newton's step squares the residual. Rounding keeps the terms few and short, and adds as much again.
        better = guess + guess * residual
        allowed = max(size * size, goal / (4 * sum_norm(guess))) / (sum_norm(symbol) * len(better.terms))
        unit = TWO ** floor_log(allowed, 2)
        guess = Laurent(
            RATIONALS, symbol.dimension, {k: to_multiple(x, unit) for k, x in better.terms.items()}
        )
    raise InputError(
        f"the sequence decays too slowly to be truncated within {MAX_TERMS} terms: give a larger tolerance"
    )
