"""The Sobolev exponent of a rational mask, from the exact rate at which the differences of phi decay.

Let T be the transition operator, M the dilation, and D_N(w) = sum of (2 - 2 cos w_i)^N. For X >= 0 on the
torus, the trace of the mean of T^n X is the integral of trace(A_n X(w / M^n) A_n*) over M^n times the cube,
where A_n is the product of masks with phi^(w) = A_n(w) phi^(w / M^n). Let it grow like M^(-2 n sigma).

- With X = D_N I it bounds the energy of phi^ in the n-th shell. So the exponent is at least sigma, for every
  solution of compact support and without any hypothesis (Jia 1999; Jia, Riemenschneider and Zhou 1999).
- With X = D_N G, for the Gram symbol G of a square-integrable phi, it is the squared norm of the N-th
  differences of phi with the step M^-n. So sigma is the lesser of N and the exponent, whether or not the
  shifts are stable (Ron and Shen 2000).
"""

from math import comb, lcm
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz_mat, nmod_mat

from ..reference.algebra.balls import bounds, midpoint, precision
from ..reference.algebra.fields import RATIONALS
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .autocorrelation import gram_symbol
from .transition import invariant_basis, operator_on

MAX_ROWS = 2000
MAX_RECURRENCE = 96
BITS = 64
_PRIME = 2**61 - 1

Ends = tuple[fmpq, fmpq]


def exact_exponent(bank: FilterBank) -> tuple[fmpq, fmpq | None] | None:
    """Bounds on the exponent of a normalised bank. None past the limits.

    The upper one needs G. That is known if a positive lower bound shows phi to be square-integrable, and T
    has only one fixed point.
    """
    one = LaurentMatrix.diagonal(Laurent.monomial(RATIONALS, (0,) * bank.dimension), bank.lowpass.shape)
    if (plain := _rate(bank, one, 1)) is None:
        return None
    gram = gram_symbol(bank) if plain[0] > 0 else "phi may not be square-integrable"
    weight, best, power = one if isinstance(gram, str) else gram, plain[0], 2
    while ends := _rate(bank, weight, power):
        best = max(best, ends[0])
        if ends[1] < power:
            return best, ends[1] if weight is gram else None
        power += 1 + power // 3
    return best, None


def _rate(bank: FilterBank, weight: LaurentMatrix, power: int) -> Ends | None:
    """Bounds on sigma for X = D_power weight. None past the limits."""
    start = weight * _difference_symbol(bank.dimension, power)
    seed = {k for entry in start.entries() for k in entry.terms}
    if (basis := invariant_basis(bank.lowpass, bank.dilation, seed, MAX_ROWS)) is None:
        return None
    scale = lcm(*(int(x.q) for x in bank.lowpass.coefficients()))
    operator, _ = fmpq_mat(operator_on(bank.lowpass * scale, bank.dilation, basis)).numer_denom()
    vector, _ = fmpq_mat([[start[i, j][k]] for k, i, j in basis]).numer_denom()
    if (polynomial := _minimal_polynomial(operator, vector)) is None:
        return None
    # Each T^n X is semidefinite, so its mean grows like the whole of it: like the largest root.
    return _exponent_of(polynomial(fmpq_poly([0, scale**2 * bank.channels])), bank.dilation)


def _difference_symbol(dimension: int, power: int) -> Laurent:
    total = Laurent(RATIONALS, dimension, {})
    for axis in range(dimension):
        terms = {
            tuple(n * (each == axis) for each in range(dimension)): fmpq(comb(2 * power, power + n))
            for n in range(-power, power + 1)
        }
        total += Laurent(RATIONALS, dimension, terms).modulated()
    return total


def _minimal_polynomial(operator: fmpz_mat, vector: fmpz_mat) -> fmpq_poly | None:
    """The monic p of least degree with p(operator) vector = 0. None if that is above MAX_RECURRENCE.

    Vectors that are independent modulo a prime are independent, and the relation is checked in rationals.
    """
    orbit: list[list[Any]] = []
    while len(orbit) <= MAX_RECURRENCE:
        for _ in range(8):
            orbit.append(vector.entries())
            vector = operator * vector
        echelon, degree = nmod_mat(orbit, _PRIME).rref()
        if degree < len(orbit):
            pivots = [next(j for j, x in enumerate(row) if x) for row in echelon.tolist()[:degree]]
            *square, last = ([row[j] for j in pivots] for row in orbit[: degree + 1])
            try:
                weights = fmpq_mat(square).transpose().solve(fmpq_mat([last]).transpose()).transpose()
            except ZeroDivisionError:
                return None
            is_a_relation = (weights * fmpq_mat(orbit[:degree])).entries() == orbit[degree]
            return fmpq_poly([*(-weights).entries(), 1]) if is_a_relation else None
    return None


def _exponent_of(polynomial: fmpq_poly, dilation: int) -> Ends | None:
    """Bounds on the sigma for which its largest root has the modulus dilation^(-2 sigma)."""
    found: list[Ends] = []
    with precision(BITS):
        for factor, _ in polynomial.factor()[1]:
            roots: Any = factor.numer().complex_roots() if factor[0] else ()
            for root, _ in roots:
                sigma = abs(root).log() / (-2 * arb(dilation).log())
                doubled = int((2 * midpoint(sigma) + fmpq(1, 2)).floor())
                is_a_power = factor.degree() == 1 and abs(factor[0] / factor[1]) == fmpq(dilation) ** -doubled
                found.append(bounds(fmpq(doubled, 2) if is_a_power else sigma))
    return (min(low for low, _ in found), min(high for _, high in found)) if found else None
