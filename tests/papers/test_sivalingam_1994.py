"""Sivalingam (1994): the theorems on box splines of chapter 3, and on their wavelets of chapters 4 and 5."""

from itertools import combinations, product
from math import ceil, floor, prod

import numpy
from flint import fmpq, fmpq_mat
from hypothesis import assume, given, strategies as st

from support.theorems import few, many
from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.reference import FilterBank, transform
from wavecert.reference.algebra.balls import rational
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.nullspace import ScaleRelation, complete_bank
from wavecert.reference.splines import BoxSpline

JITTER = [fmpq(1, prime) for prime in (1009, 10007, 100003, 1000003)]  # off every mesh plane


def direction_sets(dimensions=(1, 2, 3, 4), **options):
    return st.sampled_from(dimensions).flatmap(lambda d: ws.direction_sets(d, max_degree=2, **options))


@st.composite
def splines_and_points(draw, *dimensions, **options):
    """The point is inside the support."""
    spline = BoxSpline(draw(direction_sets(*dimensions, **options)))
    weights = [
        fmpq(draw(st.integers(1, 9)), 10) + JITTER[n % 4] / (n + 1) for n in range(len(spline.directions))
    ]
    return spline, [
        sum(map(prod, zip(weights, axis, strict=True))) for axis in zip(*spline.directions, strict=True)
    ]


def minus(point, vector):
    return [x - n for x, n in zip(point, vector, strict=True)]


def shifts_at(spline, point):
    """The k for which the box around the support holds point - k."""
    ends = [
        (sum(min(n, 0) for n in axis), sum(max(n, 0) for n in axis))
        for axis in zip(*spline.directions, strict=True)
    ]
    return product(
        *(
            range(ceil(float(x - high)), floor(float(x - low)) + 1)
            for x, (low, high) in zip(point, ends, strict=True)
        )
    )


@many
@given(splines_and_points(rational=True))
def test_theorems_3_1_and_3_2_a_positive_piece_of_the_degree_n_minus_d_inside_and_zero_outside(case):
    spline, point = case
    assert spline(point) > 0
    assert spline.piece(point).total_degree() <= len(spline.directions) - len(point)
    beyond = sum(abs(each[0]) for each in spline.directions) + JITTER[0]
    assert spline([beyond, *point[1:]]) == spline([-beyond, *point[1:]]) == 0


@many
@given(splines_and_points((1, 2)))
def test_theorem_3_3_whole_directions_give_a_partition_of_unity(case):
    spline, point = case
    assert sum(spline(minus(point, k)) for k in shifts_at(spline, point)) == 1


@many
@given(splines_and_points(min_degree=1, rational=True))
def test_theorem_3_4_a_derivative_is_a_difference_of_the_spline_without_that_direction(case):
    spline, point = case
    *others, last = spline.directions
    assert spline.derivative(point, last) == BoxSpline(others)(point) - BoxSpline(others)(minus(point, last))


@many
@given(splines_and_points((2,)))
def test_theorems_3_5_and_3_6_the_shifts_are_independent_on_a_cell_just_if_no_determinant_exceeds_1(case):
    spline, point = case
    pieces = []
    for k in shifts_at(spline, point):
        if (piece := spline.piece(minus(point, k))) != 0:
            pieces.append(piece.compose(*minus(piece.context().gens(), k)).to_dict())
    monomials = sorted(set().union(*pieces))
    are_independent = fmpq_mat([[each.get(m, 0) for m in monomials] for each in pieces]).rank() == len(pieces)
    determinants = [abs(a * d - b * c) for (a, b), (c, d) in combinations(spline.directions, 2)]
    assert are_independent == (max(determinants) == 1) == spline.is_unimodular


@many
@given(direction_sets((1,), rational=True), st.integers(0, 3))
def test_theorem_3_7_an_integral_against_the_spline_is_a_mean_over_the_cube(directions, power):
    spline = BoxSpline(directions).piecewise()
    polynomial = type(spline)([spline.breaks[0], spline.breaks[-1]], [[0] * power + [1]])
    nodes, weights = numpy.polynomial.legendre.leggauss(2)  # exact to the third degree
    mean = sum(
        prod(w / 2 for _, w in corner)
        * sum((t + 1) / 2 * float(x) for (t, _), (x,) in zip(corner, directions, strict=True)) ** power
        for corner in product(zip(nodes, weights, strict=True), repeat=len(directions))
    )
    assert abs(float(spline.inner(polynomial)) - mean) < 1e-12


@few
@given(splines_and_points((1, 2, 3)), st.integers(2, 3))
def test_theorem_3_8_the_spline_is_a_sum_of_its_finer_shifts(case, dilation):
    spline, point = case
    finer = [dilation * x for x in point]
    assert sum(x * spline(minus(finer, k)) for k, x in spline.mask(dilation).terms.items()) == spline(point)


@many
@given(splines_and_points((2,), rational=True), ws.direction_sets(max_degree=0, rational=True))
def test_theorem_3_10_a_linear_map_of_the_directions_maps_the_spline(case, rows):
    spline, point = case
    matrix = fmpq_mat([list(map(rational, row)) for row in rows])

    def mapped(vector):
        return (matrix * fmpq_mat([[x] for x in vector])).entries()

    assert abs(matrix.det()) * BoxSpline(map(mapped, spline.directions))(mapped(point)) == spline(point)


@many
@given(splines_and_points(rational=True), st.randoms(use_true_random=False))
def test_theorems_3_11_and_3_12_symmetry_about_the_centre_and_under_a_flip_in_any_order(case, random):
    spline, point = case
    flipped, *others = random.sample(spline.directions, len(spline.directions))
    assert spline(minus(spline.total, point)) == spline(point)
    assert BoxSpline([*others, [-n for n in flipped]])(minus(point, flipped)) == spline(point)


@many
@given(direction_sets((1,), rational=True), direction_sets((1,), rational=True))
def test_theorem_3_13_inner_products_are_values_of_the_joint_spline(first, second):
    one, other = BoxSpline(first), BoxSpline(second)
    products, f, g = one.inner_products(other), one.piecewise(), other.piecewise()
    assert [products[k,] for k in range(-3, 4)] == [f.inner(g.dilated(1, k)) for k in range(-3, 4)]


@few
@given(direction_sets((1, 2), unimodular=True), st.sampled_from([2, 4]))
def test_theorems_4_1_and_5_1_at_an_even_dilation_the_closed_form_is_a_symmetric_wavelet(
    directions, dilation
):
    relation = ScaleRelation.of_spline(BoxSpline(directions), dilation)
    wavelet = relation.closed_form()
    # The check derives the inner products from the mask, and not from the spline.
    assert properties.semi_orthogonality(
        FilterBank((relation.mask, LaurentMatrix([[wavelet]])), None, dilation)
    )
    mirror = wavelet.reflected().shifted(tuple(map(sum, zip(*wavelet.box(), strict=True))))
    assert wavelet.terms in (mirror.terms, (-mirror).terms)


@few
@given(direction_sets((2,), unimodular=True))
def test_stable_shifts_have_three_wavelets_and_the_pyramid_algorithm_returns_the_data(directions):
    bank = complete_bank(ScaleRelation.of_spline(BoxSpline(directions)))
    assert len(bank.synthesis) == 4
    assert properties.semi_orthogonality(bank)
    data = (numpy.arange(16).reshape(4, 4) ** 2 % 7).tolist()
    assert transform.reconstruct(bank, *transform.decompose(bank, data)).tolist() == data


@few
@given(direction_sets((2,), rational=True))
def test_rational_directions_refine_on_their_own_lattice_and_keep_their_smoothness(directions):
    spline = BoxSpline(directions)
    mask = spline.on_lattice()[1].mask(2)
    assume(prod(1 + b - a for a, b in zip(*mask.box(), strict=True)) < 150)
    details = properties.sobolev_exponent(mask).details
    assert details["lower"] <= spline.smoothness + 1.5 <= (details["upper"] or numpy.inf)
