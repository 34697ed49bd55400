"""Hilbert pairs with a common factor: H = F D and G = F D~, for an allpass D~/D (Selesnick 2002)."""

from dataclasses import dataclass
from functools import cache

from flint import fmpq, fmpq_mat, fmpq_poly

from .. import two_channel
from ..algebra.balls import is_accurate, raising_precision
from ..algebra.coefficients import lifted
from ..algebra.fields import RATIONALS, Balls
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.symbolic import Record
from ..bank import FilterBank
from ..extension.fejer_riesz import factor_at, free_roots
from ..spec import Composite


@dataclass(frozen=True, eq=False)
class DualTree(Composite, Record):
    """Two orthogonal banks. The lowpass of `b` lags that of `a` by nearly half a sample."""

    a: FilterBank
    b: FilterBank


def allpass_denominator(degree: int) -> fmpq_poly:
    """The D for which D~/D, with D~ its reverse, is maximally flat at a delay of half a sample."""
    taps = [fmpq(1)]
    for n in range(degree):
        taps.append(taps[-1] * (degree - n) * (2 * (degree - n) - 1) / ((n + 1) * (2 * n + 3)))
    return fmpq_poly(taps)


@cache
def remainder(zeros: int, degree: int) -> Laurent:
    """The symmetric R that makes (z + 2 + 1/z)^zeros D(z) D(1/z) R(z) a halfband filter."""
    known, size = fmpq_poly([1, 1]) ** zeros * allpass_denominator(degree), zeros + degree
    square = Laurent.from_list(RATIONALS, (known * fmpq_poly(known.coeffs()[::-1])).coeffs(), -size)
    rows = [[square[(2 * n - k,)] + bool(k) * square[(2 * n + k,)] for k in range(size)] for n in range(size)]
    half = fmpq_mat(rows).solve(fmpq_mat(size, 1, [2] + [0] * (size - 1))).entries()
    return Laurent.from_list(RATIONALS, half[:0:-1] + half, 1 - size)


@cache
def count_of_roots(zeros: int, degree: int) -> int:
    """How many real roots and conjugate pairs a spectral factor of R has."""
    return len(free_roots(remainder(zeros, degree)))


def common_factor_tree(zeros: int, degree: int, roots: str, is_second: bool, bits: int) -> FilterBank:
    """One tree, each tap accurate to `bits`. `roots` has i or o for each root of the factor of R."""
    allpass = allpass_denominator(degree).coeffs()[:: -1 if is_second else 1]
    known = (fmpq_poly([1, 1]) ** zeros * fmpq_poly(allpass)).coeffs()
    # `factor_at` speaks of the roots in z, and a spec of those in 1/z.
    letters = roots.translate(str.maketrans("io", "oi"))

    def attempt(working_bits: int) -> Laurent | None:
        field, factor = Balls(working_bits), factor_at(remainder(zeros, degree), letters, working_bits)
        if factor is None:
            return None
        lowpass = lifted(LaurentMatrix([[factor]]), field)[0, 0] * Laurent.from_list(field, known)
        lowpass *= 2 / lowpass.at_one()
        return lowpass if all(is_accurate(tap, bits) for tap in lowpass.terms.values()) else None

    lowpass = raising_precision(attempt, bits + 32 + 8 * (zeros + degree), "enclose the common factor")
    statement = "the common factor of a Hilbert pair (Selesnick 2002)"
    facts = two_channel.witness("theorem", statement, (zeros, zeros), orthogonal=True)
    return two_channel.complete(lowpass).witnessed(facts)
