"""Cardinal Hermite B-splines (Schoenberg and Sharma 1973), and their prewavelets."""

from functools import lru_cache
from itertools import product
from math import comb, perm

from flint import fmpq, fmpq_mat, fmpq_poly

from ..algebra.coefficients import from_coefficients
from ..algebra.determinants import laurent_determinant
from ..algebra.equations import masks_of
from ..algebra.fields import RATIONALS
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank, Guarantee
from ..errors import whole_number
from ..extension.prewavelets import inner_products, prewavelets
from ..splines import PiecewisePolynomial, SplineSpace

MAX_N = 40


def hermite_splines(n: int, r: int) -> list[PiecewisePolynomial]:
    """The r splines of degree 2n - 1 on [0, 2n - 2r + 2] whose knots are the integers, each r times.

    At the inner knots, derivative l of spline l takes the coefficients of the Euler-Frobenius polynomial, the
    first of which is 1, and its other derivatives below the r-th vanish.

    >>> [piece.coeffs() for piece in hermite_splines(2, 2)[0].pieces]
    [[0, 0, 3, -2], [-4, 12, -9, 2]]
    """
    values, exponents = euler_frobenius(n, r), range(2 * n - r, 2 * n)
    # Each knot adds r truncated powers, which the r derivatives at the next knot determine.
    step = fmpq_mat([[perm(e, k) for e in exponents] for k in range(r)]).inv()
    splines = []
    for own in range(r):
        pieces = [fmpq_poly()]
        for knot, value in enumerate([*values, fmpq()]):
            lacking, derivative = [], pieces[-1]
            for k in range(r):
                lacking.append([value * int(k == own) - derivative(knot + 1)])
                derivative = derivative.derivative()
            added = fmpq_poly([0] * exponents[0] + (step * fmpq_mat(lacking)).entries())
            pieces.append(pieces[-1] + added(fmpq_poly([-knot, 1])))
        splines.append(PiecewisePolynomial(range(len(pieces)), pieces[1:]))
    return splines


def euler_frobenius(n: int, r: int) -> list[fmpq]:
    """The coefficients of the generalised Euler-Frobenius polynomial, (4.2) of Lawton, Lee and Shen (1996).

    It is the minor of (binomial(k, l) - t delta_kl) without the first r rows and the last r columns, divided
    by its constant term.
    """
    whole_number("r", r, 1, whole_number("n", n, 1, MAX_N))
    rows, columns = range(r, 2 * n), range(2 * n - r)
    blocks = {
        0: [[comb(k, j) for j in columns] for k in rows],
        1: [[-int(k == j) for j in columns] for k in rows],
    }
    minor = laurent_determinant(from_coefficients(RATIONALS, blocks))
    return [value / minor[(0,)] for value in minor.to_list(0, 2 * n - 2 * r)]


def refinable_splines(n: int, r: int) -> list[PiecewisePolynomial]:
    """A basis of the same space that has a finite mask.

    For 1 < r < n the Hermite splines have none: they are the B-splines with r-fold knots times a matrix whose
    determinant is no monomial. The even and odd parts of those B-splines then take their place.
    """
    if r in (1, n):
        return hermite_splines(n, r)
    splines = SplineSpace([k // r for k in range(2 * n + r)], 2 * n).basis
    pairs = [(j, (r - 1 - j - 2 * n) % r) for j in range(r)]  # mirror images
    even = [splines[j] + splines[k] if j < k else splines[j] for j, k in pairs if j <= k]
    return even + [splines[j] - splines[k] for j, k in pairs if j < k]


@lru_cache(maxsize=16)
def hermite_symbols(n: int, r: int, dilation: int) -> tuple[LaurentMatrix, LaurentMatrix]:
    """The mask P and the Gram symbol G of the `refinable_splines`."""
    splines = refinable_splines(n, r)
    gram, dual = inner_products(splines, 1), inner_products(splines, dilation)
    # P G is the symbol of the inner products with the fine splines, and P has no taps beyond the support.
    shifts = range(int(dilation * max(each.breaks[-1] for each in splines)))
    places = list(product(shifts, range(r)))
    section = fmpq_mat([[gram[i, j][(b - a,)] for b, j in places] for a, i in places])
    taps = section.solve(fmpq_mat([[dual[i, j][(k,)] for i in range(r)] for k, j in places]))
    blocks = {k: [[taps[k * r + j, i] for j in range(r)] for i in range(r)] for k in shifts}
    return from_coefficients(RATIONALS, blocks), gram


def hermite_bank(n: int, r: int, dilation: int) -> FilterBank:
    mask, gram = hermite_symbols(n, r, dilation)
    wavelets = masks_of(prewavelets((mask @ gram).polyphase(dilation)))
    basis = "Hermite B-splines" if r in (1, n) else "even and odd parts of the B-splines with r-fold knots"
    witness = Guarantee("exact", f"an extension of the dual polyphase matrix of the {basis}")
    return FilterBank((mask, *wavelets), None, dilation).witnessed(witness)
