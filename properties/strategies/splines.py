"""Knots, the directions of box splines, and the masks of splines. All are rational."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from typing import Any

from flint import fmpq, fmpq_mat
from hypothesis import strategies as st

from ...reference.algebra.coefficients import from_coefficients
from ...reference.algebra.fields import RATIONALS
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.bank import FilterBank
from ...reference.errors import InputError, whole_number
from ...reference.splines import BoxSpline, SplineSpace

MAX_ORDER = 12
MAX_KNOTS = 40
MAX_DIMENSION = 5
MAX_DILATION = 8

Knots = list[Fraction]
Directions = list[tuple[Any, ...]]

_INNER = st.fractions(Fraction(1, 24), Fraction(23, 24), max_denominator=24)
_GAPS = st.sampled_from([Fraction(1), Fraction(1, 2), Fraction(1, 3), Fraction(2), Fraction(1, 50)])


def knots(order: int, *, max_inner: int = 6, clamped: bool | None = None) -> st.SearchStrategy[Knots]:
    """Sorted knots for B-splines of this order that sum to 1 on [0, 1]. Inner ones may repeat.

    The ends are `order`-fold if `clamped`, simple if it is False, and either if it is None. Shrinks to the
    knots of Bernstein's polynomials.
    """
    ends, inner = _ends(order, clamped), _inner(order, 0, whole_number("max_inner", max_inner, 0, MAX_KNOTS))
    return st.builds(lambda outer, own: sorted(outer + own), ends, inner)


def nested_knots(
    order: int, *, levels: int = 1, max_inner: int = 6, clamped: bool | None = None
) -> st.SearchStrategy[list[Knots]]:
    """levels + 1 sequences like those of `knots`, from coarse to fine. Each adds to the one before."""
    most = whole_number("max_inner", max_inner, 1, MAX_KNOTS)
    whole_number("levels", levels, 1, min(most, 12))

    def nested(outer: Knots, inner: Knots) -> st.SearchStrategy[list[Knots]]:
        cuts = st.sets(st.integers(0, len(inner) - 1), min_size=levels, max_size=levels)
        return cuts.map(lambda each: [sorted(outer + inner[:n]) for n in (*sorted(each), len(inner))])

    return st.tuples(_ends(order, clamped), _inner(order, levels, most)).flatmap(lambda x: nested(*x))


def _ends(order: int, clamped: bool | None) -> st.SearchStrategy[Knots]:
    whole_number("order", order, 1, MAX_ORDER)
    repeated = st.just([Fraction(0), Fraction(1)] * order)
    simple = st.builds(lambda a, b: [x for n in range(order) for x in (-n * a, 1 + n * b)], _GAPS, _GAPS)
    return repeated | simple if clamped is None else repeated if clamped else simple


def _inner(order: int, fewest: int, most: int) -> st.SearchStrategy[Knots]:
    """In any order, so that a knot may gain its copies at several levels."""
    runs = st.lists(
        st.tuples(_INNER, st.integers(1, order)), min_size=fewest, max_size=most, unique_by=lambda x: x[0]
    )
    return runs.map(lambda each: list(Counter(dict(each)).elements())[:most]).flatmap(st.permutations)


def direction_sets(
    dimension: int = 2,
    *,
    min_degree: int = 0,
    max_degree: int = 3,
    unimodular: bool = False,
    rational: bool = False,
) -> st.SearchStrategy[Directions]:
    """The dimension + degree directions of a box spline, of which the first `dimension` are a basis.

    `unimodular` makes the shifts stable, and `rational` allows halves and thirds. Shrinks to unit vectors.
    """
    size = whole_number("dimension", dimension, 1, MAX_DIMENSION)
    fewest = whole_number("min_degree", min_degree, 0, MAX_ORDER)
    most = whole_number("max_degree", max_degree, fewest, MAX_ORDER)
    if unimodular and rational:
        raise InputError("unimodular directions are whole numbers: ask for one of the two")
    units = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    if unimodular:
        # The edges of a complete graph: every minor of their incidence matrix is 0, 1 or -1.
        edges = units + [tuple(x - y for x, y in zip(a, b, strict=True)) for a, b in combinations(units, 2)]
        vectors = st.builds(_times, st.sampled_from(edges), st.sampled_from([1, -1]))
        factors: st.SearchStrategy[Any] = st.sampled_from([1, -1])
    else:
        entries = st.sampled_from(
            [0, 1, -1, *[2] * (size < 3), *[Fraction(1, 2), Fraction(-2, 3)] * rational]
        )
        vectors = st.tuples(*[entries] * size).filter(any)
        factors = entries.filter(bool)

    def directions(lengths: list[Any], more: Directions, shear: int) -> Directions:
        plain = [*map(_times, units, lengths), *more]
        return [(each[0] + shear * each[-1], *each[1:]) for each in plain]

    return st.builds(
        directions,
        st.lists(factors, min_size=size, max_size=size),
        st.lists(vectors, min_size=fewest, max_size=most),
        st.sampled_from([0, 1, -1] if size > 1 else [0]),
    )


def _times(vector: tuple[Any, ...], factor: Any) -> tuple[Any, ...]:
    return tuple(factor * n for n in vector)


def spline_masks(
    dimension: int = 1, *, dilation: int = 2, multiplicity: int = 1, min_degree: int = 0, max_degree: int = 3
) -> st.SearchStrategy[FilterBank]:
    """The normalised lowpass of splines with stable shifts: a box spline, or in one variable a B-spline.

    With a `multiplicity` r the taps are r x r: the knots are r-fold, the degree is at least r - 1, and the
    B-splines are mixed by a constant matrix. Shrinks to the lowest degree.
    """
    whole_number("dilation", dilation, 2, MAX_DILATION)
    size = whole_number("multiplicity", multiplicity, 1, MAX_ORDER)
    if size == 1:
        sets = direction_sets(dimension, min_degree=min_degree, max_degree=max_degree, unimodular=True)
        return sets.map(
            lambda x: FilterBank((LaurentMatrix([[BoxSpline(x).mask(dilation)]]),), None, dilation)
        )
    if dimension != 1:
        raise InputError("matrix masks of splines have one variable: give multiplicity=1 or dimension=1")
    fewest = max(whole_number("min_degree", min_degree, 0, MAX_ORDER), size - 1)

    def bank(degree: int, weights: list[int], offset: int) -> FilterBank:
        cells = -(-(degree + 1) // size) + 1  # one more than the supports need
        coarse, fine = (
            SplineSpace([fmpq(n, step) for n in range(cells * step + 1) for _ in range(size)], degree + 1)
            for step in (1, dilation)
        )
        rows, below = coarse.refinement(fine).tolist()[:size], iter(weights)
        mixing = fmpq_mat([[next(below) if j < i else int(i == j) for j in range(size)] for i in range(size)])
        blocks = (fmpq_mat([row[n : n + size] for row in rows]) for n in range(0, len(fine) - size + 1, size))
        taps = {k: (mixing * each * mixing.inv()).tolist() for k, each in enumerate(blocks, offset)}
        return FilterBank((from_coefficients(RATIONALS, taps),), None, dilation)

    count = size * (size - 1) // 2
    return st.builds(
        bank,
        st.integers(fewest, whole_number("max_degree", max_degree, fewest, MAX_ORDER)),
        st.lists(st.integers(-2, 2), min_size=count, max_size=count),
        st.integers(-3, 3),
    )
