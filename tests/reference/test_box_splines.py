"""The identities of chapter 3 of Sivalingam (1994)."""

import cmath
from itertools import pairwise, product
from math import comb, prod

import numpy
import pytest
from flint import fmpq, fmpq_mat, fmpq_poly
from hypothesis import assume, given, strategies as st

from support.integration import b_spline, box_cross_products, on_triangle, over_triangle
from wavecert.reference import InputError
from wavecert.reference.splines import BoxSpline


@st.composite
def splines_and_points(draw, dimensions=(1, 2, 3), extra=0):
    """The point is near the support, and on no mesh plane."""
    size = draw(st.sampled_from(dimensions))
    entries = st.integers(-1, 2) if size < 3 else st.integers(-1, 1)
    directions = draw(
        st.lists(st.tuples(*[entries] * size).filter(any), min_size=size + extra, max_size=size + 2)
    )
    assume(numpy.linalg.matrix_rank(directions[: len(directions) - extra]) == size)
    weights = [fmpq(draw(st.integers(-1, 11)), 10) for _ in directions]
    jitter = [fmpq(1, prime) for prime in (1009, 10007, 100003)]
    point = [
        sum(w * each[i] for w, each in zip(weights, directions, strict=True)) + jitter[i] for i in range(size)
    ]
    return BoxSpline(directions), point


def minus(point, vector, times=1):
    return [x - times * n for x, n in zip(point, vector, strict=True)]


def dot(one, other):
    return sum(a * b for a, b in zip(one, other, strict=True))


@given(splines_and_points(extra=1))
def test_each_direction_averages_the_spline_without_it(case):
    spline, point = case
    shorter, last = BoxSpline(spline.directions[:-1]), spline.directions[-1]
    cuts = {fmpq(0), fmpq(1)}
    for normal, low, high in shorter.support:
        if slope := dot(normal, last):
            cuts |= {
                t for level in range(low, high + 1) if 0 < (t := (dot(normal, point) - level) / slope) < 1
            }
    total = 0
    for a, b in pairwise(sorted(cuts)):
        line = [fmpq_poly([x, -n]) for x, n in zip(point, last, strict=True)]
        terms = shorter.piece(*minus(point, last, (a + b) / 2)).to_dict().items()
        along = sum(
            (c * prod(x ** int(n) for x, n in zip(line, k, strict=True)) for k, c in terms), fmpq_poly()
        )
        total += along.integral()(b) - along.integral()(a)
    assert spline(*point) == total


@given(splines_and_points())
def test_positive_inside_its_support_and_zero_outside(case):
    spline, point = case
    is_inside = all(low < dot(normal, point) < high for normal, low, high in spline.support)
    assert spline(*point) > 0 if is_inside else spline(*point) == 0
    assert spline.piece(*point).total_degree() <= spline.degree


@given(splines_and_points(), st.booleans())
def test_partition_of_unity_even_on_the_mesh(case, on_mesh):
    spline, point = case
    assert spline.samples([0 if on_mesh else x - x.floor() for x in point]).at_one() == 1


@given(splines_and_points(dimensions=(1, 2)), st.integers(2, 3), st.booleans())
def test_refinement(case, dilation, on_mesh):
    spline, point = case
    point = [fmpq(x.floor()) for x in point] if on_mesh else point
    fine = [dilation * x for x in point]
    assert spline(*point) == sum(
        tap * spline(*minus(fine, k)) for k, tap in spline.mask(dilation).terms.items()
    )


@given(splines_and_points(extra=1))
def test_derivatives_are_differences(case):
    spline, point = case
    shorter, last = BoxSpline(spline.directions[:-1]), spline.directions[-1]
    assert spline.derivative(point, last) == shorter(*point) - shorter(*minus(point, last))


@given(splines_and_points())
def test_symmetry_permutation_and_sign_flip(case):
    spline, point = case
    first, *others = spline.directions
    assert spline(*point) == spline(*minus(spline.total, point))
    assert spline(*point) == BoxSpline([*others, first])(*point)
    assert spline(*point) == BoxSpline([[-n for n in first], *others])(*minus(point, first))


@given(splines_and_points(dimensions=(2,)), st.sampled_from([[[1, 1], [0, 1]], [[2, 0], [1, -1]]]))
def test_linear_maps(case, matrix):
    spline, point = case
    image = BoxSpline([[dot(row, each) for row in matrix] for each in spline.directions])
    assert spline(*point) == abs(fmpq_mat(matrix).det()) * image(*(dot(row, point) for row in matrix))


@given(st.integers(1, 6), st.integers(1, 4), st.fractions(-1, 7), st.fractions(-1, 5))
def test_tensor_products_of_b_splines(first, second, x, y):
    assert BoxSpline.cardinal(first)(x) == b_spline(first)(x)
    assert BoxSpline.standard(first, second)(x, y) == b_spline(first)(x) * b_spline(second)(y)


@given(st.fractions(-1, 3), st.fractions(-1, 3))
def test_the_courant_element_is_the_length_of_a_fibre_of_the_cube(u, v):
    value = BoxSpline.standard(1, 1, 1)(u, v)
    assert str(value) == str(max(0, min(u, v, 1 + u - v, 1 + v - u, 2 - u, 2 - v)))
    assert str(value) == str(max(0, min(1, u, v) - max(0, u - 1, v - 1)))


@pytest.mark.parametrize("counts", [(1, 1, 1), (2, 1, 2)])
@pytest.mark.parametrize("powers", [(0, 0), (1, 0), (1, 1), (2, 1)])
def test_moments_are_means_over_the_cube(counts, powers):
    spline, total = BoxSpline.standard(*counts), 0
    for (i, j), is_lower in product(product(*map(range, spline.total)), (True, False)):
        piece = on_triangle(spline, (i, j), is_lower)
        x, y = piece.context().gens()
        total += over_triangle(piece * (x + i) ** powers[0] * (y + j) ** powers[1], is_lower)
    nodes = [0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5]  # Gauss's rule is exact for cubics
    points = numpy.array(list(product(nodes, repeat=sum(counts)))) @ numpy.array(spline.directions)
    assert float(total) == pytest.approx(numpy.prod(points**powers, axis=1).mean())


def test_the_fourier_transform_of_the_zwart_powell_element():
    spline, steps, frequency = BoxSpline.standard(1, 1, 1, 1), 6, (0.7, -1.3)
    offsets = product([fmpq(j, steps) for j in range(steps)], repeat=2)
    found = sum(
        float(value) * cmath.exp(-1j * dot(frequency, [n + float(x) for n, x in zip(k, offset, strict=True)]))
        for offset in offsets
        for k, value in spline.samples(offset).terms.items()
    )
    angles = [dot(frequency, each) for each in spline.directions]
    assert found / steps**2 == pytest.approx(
        prod((1 - cmath.exp(-1j * t)) / (1j * t) for t in angles), abs=1e-4
    )


@given(st.integers(1, 6), st.integers(1, 6))
def test_inner_products_in_one_variable(first, second):
    symbol = BoxSpline.cardinal(first).inner_products(BoxSpline.cardinal(second))
    assert all(symbol[(k,)] == b_spline(first).inner(b_spline(second).dilated(1, k)) for k in range(-7, 8))


@pytest.mark.parametrize("counts", [(1, 1, 1), (1, 2, 2)])
def test_inner_products_in_two_variables(counts):
    assert dict(BoxSpline.standard(*counts).inner_products().terms) == box_cross_products(counts, 1)


@pytest.mark.parametrize(
    ("counts", "degree", "smoothness", "is_unimodular"),
    [((1, 1), 0, -1, True), ((1, 1, 2), 2, 0, True), ((2, 2, 2), 4, 2, True), ((1, 1, 1, 1), 2, 1, False)],
)
def test_known_elements(counts, degree, smoothness, is_unimodular):
    spline = BoxSpline.standard(*counts)
    assert (spline.degree, spline.smoothness, spline.is_unimodular) == (degree, smoothness, is_unimodular)
    alternating = sum(value * (-1) ** (sum(k) % 2) for k, value in spline.inner_products().terms.items())
    assert (alternating > 0) == is_unimodular


def test_masks():
    assert BoxSpline.cardinal(5).mask().to_list(0, 5) == [fmpq(comb(5, k), 16) for k in range(6)]


@pytest.mark.parametrize(
    ("directions", "cause"),
    [
        ([], "from 1 to"),
        ([(1, 0), (2, 0)], "do not span"),
        ([(1, 0), (0, 0)], "nonzero"),
        ([(1, 0), (0.5, 1)], "Fraction"),
        ([(1, 0), (1,)], "same number"),
    ],
)
def test_bad_directions(directions, cause):
    with pytest.raises(InputError, match=cause):
        BoxSpline(directions)


def test_a_spline_in_one_variable_is_a_piecewise_polynomial():
    assert not any((BoxSpline.cardinal(4).piecewise() - b_spline(4)).pieces)
    assert BoxSpline.cardinal(4).derivative(1, 1) == fmpq(1, 2)
    with pytest.raises(InputError, match="below 1"):
        BoxSpline.cardinal(2).samples([1.5])


def test_long_directions_and_many_powers_end_at_once():
    assert BoxSpline([10**6, 1]).piecewise().breaks == [0, 1, 10**6, 10**6 + 1]
    with pytest.raises(InputError, match="limit"):
        BoxSpline([(1000, 0), (0, 1000), (1, 1)]).samples()
    axes = [[int(i == j) for j in range(8)] for i in range(8)]
    with pytest.raises(InputError, match="multiply to at most"):
        BoxSpline(axes).moment(*[5] * 8)
