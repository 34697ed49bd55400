"""Encloses any spectral factor: Newton's iteration (Wilson 1972), and then Krawczyk's test."""

from itertools import product
from typing import Any

from flint import acb, arb

from ..algebra.balls import raising_precision
from ..algebra.coefficients import coefficient, from_coefficients, lifted, powers_of
from ..algebra.determinants import laurent_determinant
from ..algebra.fields import Balls
from ..algebra.krawczyk import column, enclose_root, largest, newton
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.quadratic import ONE, Quadratics, Term
from ..errors import InputError

MAX_UNKNOWNS = 600


def enclosed_factor(gram: LaurentMatrix, bits: int) -> LaurentMatrix:
    size, degree = gram.shape[0] * (1 if gram.field.real else 2), powers_of(gram)[-1]
    places = [(k, i, j) for k, i, j in product(range(degree + 1), range(size), range(size)) if k or j <= i]
    if len(places) > MAX_UNKNOWNS:
        raise InputError(f"the factor has {len(places)} real coefficients, and the limit is {MAX_UNKNOWNS}")

    def attempt(working: int) -> LaurentMatrix | None:
        balls = lifted(gram, Balls(working, gram.field.real))
        factor = _real_factor(balls if gram.field.real else _as_real(balls), places, working, bits)
        return factor if factor is None or gram.field.real else _as_complex(factor, working)

    return raising_precision(attempt, bits + 64, "factor the symbol")


def _real_factor(
    gram: LaurentMatrix, places: list[tuple[int, int, int]], working: int, bits: int
) -> LaurentMatrix | None:
    index, size, powers = {place: n for n, place in enumerate(places)}, gram.shape[0], powers_of(gram)
    equations: list[list[Term]] = []
    for k, i, j in places:
        pairs = (((a + k, i, c), (a, j, c)) for a in range(powers.stop) for c in range(size))
        terms: list[Term] = [(1, index[p], index[q]) for p, q in pairs if p in index and q in index]
        equations.append([*terms, (-gram[i, j][(k,)], ONE, ONE)])
    system = Quadratics(equations)
    # Newton's steps never leave the factors that are regular in the disc, such as this constant.
    start = column([gram[i, i][(0,)].sqrt() if (k, i) == (0, j) else arb(0) for k, i, j in places])
    goal = largest(start) * arb(2) ** -bits
    guess = newton(system, start, goal, max_steps=working)
    box = None if guess is None else enclose_root(system, guess)
    if box is None or not all(x.rad() * 8 < goal for x in box.entries()):
        return None
    values, rows = dict(zip(places, box.entries(), strict=True)), range(size)
    blocks = {k: [[values.get((k, i, j), 0) for j in rows] for i in rows] for k in range(powers.stop)}
    factor = from_coefficients(gram.field, blocks)
    is_normal = all(values[0, i, i] > 0 for i in rows)
    return factor if is_normal and _has_no_zero_in_disc(laurent_determinant(factor)) else None


def _has_no_zero_in_disc(polynomial: Laurent) -> bool:
    """Schur and Cohn's test: if |p_n| < |p_0|, then p and p - (p_n / p_0) z^n p(1/z) have equally many."""
    values = polynomial.to_list(0, polynomial.box()[1][0])
    while len(values) > 1:
        ratio = values[-1] / values[0]
        if not abs(ratio) < 1:
            return False
        values = [a - ratio * b for a, b in zip(values[:-1], values[:0:-1], strict=True)]
    return bool(values[0] != 0)


def _as_real(gram: LaurentMatrix) -> LaurentMatrix:
    """a + bi becomes the block (a, -b; b, a). That keeps products, adjoints and the shape of B(0)."""

    def block(k: int) -> list[list[Any]]:
        turned = ([x * unit for x in row] for row in coefficient(gram, k) for unit in (1, acb(0, -1)))
        return [[part for x in row for part in (x.real, -x.imag)] for row in turned]

    assert isinstance(gram.field, Balls)
    return from_coefficients(Balls(gram.field.bits), {k: block(k) for k in powers_of(gram)})


def _as_complex(factor: LaurentMatrix, bits: int) -> LaurentMatrix:
    even = range(0, factor.shape[0], 2)
    blocks = {
        k: [[acb(factor[i, j][(k,)], factor[i + 1, j][(k,)]) for j in even] for i in even]
        for k in powers_of(factor)
    }
    return from_coefficients(Balls(bits, real=False), blocks)
