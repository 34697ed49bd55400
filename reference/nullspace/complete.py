"""Complete sets of dilation^d - 1 prewavelet masks. None is returned without a proof that it is stable.

A bank is a Riesz basis of the fine space if and only if its polyphase determinant has no zero on the torus.
"""

import cmath
from collections.abc import Sequence
from itertools import combinations, product
from operator import add, mul
from typing import Any

from flint import fmpq

from ..algebra.determinants import laurent_determinant
from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent, Point
from ..algebra.matrix import LaurentMatrix, cosets
from ..algebra.members import as_lists
from ..algebra.torus import has_no_zero
from ..algebra.wiener import has_inverse, sum_norm
from ..bank import FilterBank, Guarantee
from ..errors import InputError
from ..splines import BoxSpline
from .relation import ScaleRelation
from .system import Vector, normalised

MAX_CHANNELS = 64
PIVOTS_TRIED = 4
# In more variables, a search of the torus for zeros is too costly.
MAX_GRID_DIMENSION = 3

# (v + w).(eta(v) + eta(w)) is odd for all v != w (Riemenschneider and Shen 1992).
_ETA: dict[int, dict[Point, Point]] = {
    2: {(0, 1): (0, 1), (1, 0): (1, 1), (1, 1): (1, 0)},
    3: {
        (0, 0, 1): (0, 0, 1),
        (0, 1, 0): (0, 1, 1),
        (0, 1, 1): (1, 1, 0),
        (1, 0, 0): (1, 1, 1),
        (1, 0, 1): (1, 0, 0),
        (1, 1, 0): (1, 0, 1),
        (1, 1, 1): (0, 1, 0),
    },
}


def complete_bank(relation: Any) -> FilterBank:
    """The lowpass and a stable set of wavelets. The moduli of each wavelet's taps sum to dilation^d.

    In place of a `ScaleRelation`, a bank stands for that of its lowpass with the integral.
    """
    if as_lists(relation) is not None or isinstance(relation, BoxSpline):
        raise InputError("give a ScaleRelation or a bank: see ScaleRelation.of_mask and .of_spline")
    if not isinstance(relation, ScaleRelation):
        relation = ScaleRelation.of_mask(relation)
    if relation.channels > MAX_CHANNELS:
        raise InputError(
            f"a complete set would have {relation.channels} filters; the limit is {MAX_CHANNELS}"
        )
    for route, proof in (
        (_within_one_cell, "the null space of one cell, which the inner product makes a complement"),
        (_shortest, "the shortest null vectors, whose polyphase determinant has no zero on the circle"),
        (_modulated, "modulations of P A, with the determinant A S^n for S = sum |B_e|^2 > 0"),
        (_separated, "products of complete sets in fewer variables, whose polyphase matrices multiply"),
        (_pivoted, "pairs of cosets of P A, with the determinant A B_f^n for a B_f without zeros"),
        (
            _projected,
            "fine functions less their coarse parts, with the determinant A^n P_f for a P_f without zeros",
        ),
        (_extended, "an extension of the polyphase matrix of P A, with a monomial determinant"),
    ):
        if vectors := route(relation):
            size = relation.mask.shape[0]
            rows = [normalised(vector, relation.channels) for vector in vectors]
            masks = [relation.as_mask(rows[i : i + size]) for i in range(0, len(rows), size)]
            return FilterBank((relation.mask, *masks), None, relation.dilation).witnessed(
                Guarantee("exact", proof)
            )
    raise InputError(
        f"no complete set could be proved stable at dilation {relation.dilation}: "
        "take another dilation, or single wavelets from the null space"
    )


def _within_one_cell(relation: ScaleRelation) -> list[Vector]:
    """Functions that live on one cell, as Bernstein's do, leave the matrix in independent blocks."""
    cell = cosets(relation.dilation, relation.mask.dimension)
    used = {k for entry in relation.cross.entries() for k in entry.terms}
    if relation.mask.shape[0] == 1 or not used <= set(cell) or any(relation.gram.box()[1]):
        return []
    vectors = relation.system(relation.labels(cell)).nullspace()
    return vectors if len(vectors) == (relation.channels - 1) * relation.mask.shape[0] else []


def _shortest(relation: ScaleRelation) -> list[Vector]:
    """For s from 0 to dilation - 2, the null vector that starts at s or later and ends first."""
    if (relation.mask.dimension, relation.mask.shape[0]) != (1, 1):
        return []
    (low,), (high,) = relation.cross.box()
    dilation = relation.dilation
    # n taps meet at most (n + high - low) / dilation + 1 equations.
    length = (high - low + dilation) // (dilation - 1) + 1
    vectors: list[Vector] = []
    for _ in range(dilation - 1):
        start = min(vectors[-1])[0] + 1 if vectors else 0
        vectors.append(relation.system([(k,) for k in range(start, start + length)]).nullspace()[0])
    matrix = LaurentMatrix.stacked([relation.mask, relation.as_mask(vectors)]).polyphase(dilation)
    return vectors if has_no_zero(laurent_determinant(matrix)) else []


def _modulated(relation: ScaleRelation) -> list[Vector]:
    """Q_v(z) = z^s B((-1)^v z). The polyphase rows of B and the Q_v are orthogonal, and of equal length.

    So they are independent wherever B is not zero, and B P* = 2^d A > 0.
    """
    symbol, dimension = relation.cross[0, 0], relation.mask.dimension
    total = tuple(map(add, *symbol.box()))
    is_symmetric = not (symbol - symbol.reflected().shifted(total)).terms
    if relation.dilation != 2 or relation.mask.shape[0] != 1 or dimension not in _ETA or not is_symmetric:
        return []
    masks = [symbol]
    for corner, eta in _ETA[dimension].items():
        signed = {k: -x if sum(map(mul, k, corner)) % 2 else x for k, x in symbol.terms.items()}
        shift = tuple((n + t * sum(map(mul, corner, total))) % 2 for n, t in zip(eta, total, strict=True))
        masks.append(Laurent(RATIONALS, dimension, signed).shifted(shift))
    origin = (0,) * dimension
    pairs = ((one, other) for i, one in enumerate(masks) for other in masks[:i])
    if any((one * other.reflected()).on_coset(2, origin).terms for one, other in pairs):
        return []
    return [dict(mask.terms) for mask in masks[1:]] if _is_invertible(relation) else []


def _pivoted(relation: ScaleRelation) -> list[Vector]:
    """Q_e(z) = z^e B_f*(z^dilation) - z^f B_e*(z^dilation), for each coset e but one f."""
    if relation.mask.shape[0] != 1 or relation.mask.dimension > MAX_GRID_DIMENSION:
        return []
    if not _is_invertible(relation):
        return []
    dilation, symbol = relation.dilation, relation.cross[0, 0]
    parts = {e: symbol.downsampled(dilation, e) for e in cosets(dilation, symbol.dimension)}

    def placed(coset: Point, part: Laurent, sign: int) -> Vector:
        return {
            tuple(e - dilation * n for e, n in zip(coset, k, strict=True)): sign * x
            for k, x in part.terms.items()
        }

    for pivot in _best_pivots(parts):
        if has_no_zero(parts[pivot]):
            return [placed(e, parts[pivot], 1) | placed(pivot, parts[e], -1) for e in parts if e != pivot]
    return []


def _separated(relation: ScaleRelation) -> list[Vector]:
    """For a product of functions of fewer variables: all products of their masks, but for the lowpass."""
    dimension = relation.mask.dimension
    if relation.mask.shape[0] != 1 or dimension <= MAX_GRID_DIMENSION:
        return []
    mask, gram, axes = relation.mask[0, 0], relation.gram[0, 0], range(dimension)
    for chosen in (each for size in range(1, dimension // 2 + 1) for each in combinations(axes, size)):
        groups = chosen, tuple(axis for axis in axes if axis not in chosen)
        masks = [_marginal(mask, group, relation.dilation ** len(group)) for group in groups]
        grams = [
            _marginal(gram, group, total) for group, total in zip(groups, (1, gram.at_one()), strict=True)
        ]
        if _tensor(groups, masks) == mask.terms and _tensor(groups, grams) == gram.terms:
            banks = (
                complete_bank(ScaleRelation(LaurentMatrix([[p]]), relation.dilation, LaurentMatrix([[a]])))
                for p, a in zip(masks, grams, strict=True)
            )
            pairs = product(*([each[0, 0] for each in bank.synthesis] for bank in banks))
            return [_tensor(groups, pair) for pair in pairs][1:]
    return []


def _marginal(symbol: Laurent, axes: Sequence[int], total: fmpq | int) -> Laurent:
    """The symbol with 1 for all other variables, scaled to this sum."""
    terms: Vector = {}
    for k, value in symbol.terms.items():
        own = tuple(k[axis] for axis in axes)
        terms[own] = terms.get(own, fmpq()) + value
    return Laurent(RATIONALS, len(axes), terms) * (total / (symbol.at_one() or fmpq(1)))


def _tensor(groups: Sequence[tuple[int, ...]], symbols: Sequence[Laurent]) -> Vector:
    """The product of two symbols, each in its own group of variables."""
    places = [(groups[0] + groups[1]).index(axis) for axis in range(sum(map(len, groups)))]
    pairs = product(symbols[0].terms.items(), symbols[1].terms.items())
    return {tuple((j + k)[place] for place in places): a * b for (j, a), (k, b) in pairs}


def _projected(relation: ScaleRelation) -> list[Vector]:
    """Q_e(z) = z^e S(z^dilation) - B_e*(z^dilation) P(z), for S = sum P_e B_e* and each coset e but one f.

    Subtracting multiples of the first row leaves S times the identity, so the determinant is +-S^n P_f.
    """
    dilation, dimension, mask = relation.dilation, relation.mask.dimension, relation.mask[0, 0]
    if relation.mask.shape[0] != 1 or dimension == 1 or not _is_invertible(relation):
        return []
    parts = {e: mask.downsampled(dilation, e) for e in cosets(dilation, dimension)}
    pivot = next((e for e in parts if _has_dominant_term(parts[e])), None)
    if pivot is None and dimension <= MAX_GRID_DIMENSION + 1:
        pivot = next((e for e in _best_pivots(parts) if has_inverse(parts[e])), None)
    if pivot is None:
        return []
    mirror = relation.cross[0, 0].reflected()
    coarse = (mask * mirror).on_coset(dilation, (0,) * dimension)
    return [
        dict((coarse.shifted(e) - mirror.shifted(e).on_coset(dilation, (0,) * dimension) * mask).terms)
        for e in parts
        if e != pivot
    ]


def _has_dominant_term(symbol: Laurent) -> bool:
    return bool(2 * max(map(abs, symbol.terms.values()), default=0) > sum_norm(symbol))


def _best_pivots(parts: dict[Point, Laurent]) -> list[Point]:
    return sorted((e for e in parts if parts[e].terms), key=lambda e: -_least_modulus(parts[e]))[
        :PIVOTS_TRIED
    ]


def _extended(relation: ScaleRelation) -> list[Vector]:
    """For any mask in one variable, after Lawton, Lee and Shen (1996)."""
    if relation.mask.dimension != 1:
        return []
    from ..extension import prewavelets  # the catalogue imports this module at every start

    size, masks = relation.mask.shape[0], prewavelets(relation.cross.polyphase(relation.dilation))
    return [
        {(*k, j) if size > 1 else k: x for j, entry in enumerate(row) for k, x in entry.terms.items()}
        for row in masks.rows
    ]


def _is_invertible(relation: ScaleRelation) -> bool:
    """Whether the coarse shifts are stable in this inner product. For the integral, their symbol is A."""
    origin = (0,) * relation.mask.dimension
    coarse = (relation.cross @ relation.mask.adjoint())[0, 0].downsampled(relation.dilation, origin)
    is_integral = not (coarse * fmpq(1, relation.channels) - relation.gram[0, 0]).terms
    return is_integral or bool(has_no_zero(coarse))


def _least_modulus(symbol: Laurent) -> float:
    """A guess from a grid, rounded so that mirror images tie on every platform."""
    steps = 24 if symbol.dimension < 3 else 8
    terms = [(k, float(value)) for k, value in symbol.terms.items()]
    roots = [cmath.exp(2j * cmath.pi * n / steps) for n in range(steps)]
    grid = product(range(steps), repeat=symbol.dimension)
    return round(min(abs(sum(x * roots[sum(map(mul, k, at)) % steps] for k, x in terms)) for at in grid), 10)
