"""Gram symbols: the sum over k of <phi, phi(. - k)> z^k, for the integral or a discrete sum."""

from itertools import product
from math import prod
from operator import sub

from flint import fmpq, fmpq_mat

from ..algebra.determinants import laurent_determinant
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..algebra.torus import has_no_zero
from ..errors import InputError, whole_number
from ..splines import BoxSpline
from .system import System, require_size

MAX_SAMPLES = 64


def sampled_gram(spline: BoxSpline, samples: int) -> Laurent:
    """For the mean over a grid with `samples` points a cell, in each variable."""
    steps = [fmpq(j, samples) for j in range(whole_number("samples", samples, 1, MAX_SAMPLES))]
    if samples**spline.dimension > MAX_SAMPLES:
        raise InputError(f"the limit is {MAX_SAMPLES} samples in a cell")
    total = Laurent(RATIONALS, spline.dimension, {})
    for offset in product(steps, repeat=spline.dimension):
        values = spline.samples(offset)
        total += values * values.reflected()
    return total * fmpq(1, samples**spline.dimension)


def refinable_gram(mask: LaurentMatrix, dilation: int) -> LaurentMatrix:
    """For the integral, from the mask alone: the fixed point of A -> (P A P*)_0 / dilation^d.

    The checks derive it too, by code of their own.
    """
    size, dimension = mask.shape[0], mask.dimension
    if fmpq_mat(mask.at_one()).charpoly()(dilation**dimension):
        raise InputError(f"the mask has no scaling function: its taps must sum to {dilation**dimension}")
    reach = [(high - low) // (dilation - 1) for low, high in zip(*mask.box(), strict=True)]
    require_size(size * size * prod(2 * n + 1 for n in reach))
    pairs = list(product(range(size), repeat=2))
    labels = [(*k, *pair) for k in product(*(range(-n, n + 1) for n in reach)) for pair in pairs]
    kernels = {(i, j, p, q): mask[i, p] * mask[j, q].reflected() for i, j in pairs for p, q in pairs}
    matrix = fmpq_mat(len(labels), len(labels))
    for row, (*k, i, j) in enumerate(labels):
        scaled = [dilation * n for n in k]
        for column, (*m, p, q) in enumerate(labels):
            matrix[row, column] = kernels[i, j, p, q][tuple(map(sub, scaled, m))]
        matrix[row, row] -= dilation**dimension
    fixed = System(matrix, labels).nullspace()
    if len(fixed) != 1:
        raise InputError(
            f"the mask does not determine its inner products: there are {len(fixed)} independent solutions. "
            "Its shifts must be stable"
        )
    terms = fixed[0]
    # A scalar function has integral 1. Several are scaled so that the first has norm 1.
    scale = sum(terms.values(), fmpq()) if size == 1 else terms.get((0,) * (dimension + 2))
    if not scale:
        raise InputError("the mask has no square-integrable scaling function")
    return LaurentMatrix(
        [
            Laurent(RATIONALS, dimension, {k[:-2]: x / scale for k, x in terms.items() if k[-2:] == (i, j)})
            for j in range(size)
        ]
        for i in range(size)
    )


def require_definite(gram: LaurentMatrix) -> None:
    """A Hermitian symbol that is definite at z = 1, and singular nowhere on the torus, is definite on it."""
    if (gram - gram.adjoint()).coefficients():
        raise InputError("the inner product is not symmetric: its Gram symbol must equal its adjoint")
    at_one = gram.at_one()
    minors = (fmpq_mat([row[:n] for row in at_one[:n]]).det() for n in range(1, len(at_one) + 1))
    answer = all(minor > 0 for minor in minors) and has_no_zero(laurent_determinant(gram))
    if not answer:
        verb = "is" if answer is False else "may be"
        raise InputError(
            f"the inner product {verb} degenerate: its Gram symbol is not positive on the whole torus. "
            "Take more samples, or a scaling function with stable shifts"
        )
