"""Box splines with rational directions or in many variables, and the matrices of chapter 5 of the thesis."""

import pickle
from fractions import Fraction as F
from itertools import product
from math import prod

import numpy
import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given, settings, strategies as st

from support.integration import b_spline
from wavecert import to_numpy, to_sympy
from wavecert.reference import InputError
from wavecert.reference.algebra.balls import rational
from wavecert.reference.nullspace import ScaleRelation, complete_bank
from wavecert.reference.splines import BoxSpline

HALF = F(1, 2)
AXES = numpy.eye(4, dtype=int).tolist()
SIMPLEX = BoxSpline([*AXES, (1, 1, 1, 1)])
few = settings(max_examples=30)
coordinates = st.fractions(-HALF, 2, max_denominator=12)


@few
@given(coordinates, coordinates)
def test_a_fractional_direction_averages_the_square(u, v):
    # The length of the t in [0, 1] with (u - t/2, v - t) in the unit square.
    due = max(0, min(1, 2 * u, v) - max(0, 2 * u - 2, v - 1))
    assert BoxSpline.standard(1, 1, m5=1)(u, v) == rational(due)


@few
@given(st.tuples(*[coordinates] * 4))
def test_values_in_four_variables(x):
    assert SIMPLEX(*x) == rational(max(0, min(1, *x) - max(0, *(n - 1 for n in x))))
    assert BoxSpline(AXES + AXES[:2])(x) == prod(map(lambda m, n: b_spline(m)(n), (2, 2, 1, 1), x))


def test_the_thesis_s_grids():
    spline = BoxSpline.standard(1, 1, 1, 1, 1)
    assert (spline.degree, spline.smoothness, spline.is_unimodular) == (3, 2, False)
    assert spline.samples([F(1, 3), F(1, 5)]).at_one() == 1  # Theorem 3.3
    assert ((1, 0), 0, fmpq(7, 2)) in spline.support
    assert BoxSpline.standard(*[1] * 8).samples().at_one() == 1
    # Theorem 3.1: C^1 across the axes, and C^0 across the diagonals.
    assert BoxSpline.standard(1, 1, 2).mesh == [
        ((0, 1), [0, 1, 2, 3], 1),
        ((1, -1), [-1, 0, 1], 0),
        ((1, 0), [0, 1, 2, 3], 1),
    ]


def test_fractional_inner_products_by_direct_integration():
    one, other = BoxSpline([HALF, F(2, 3), -1]), BoxSpline([F(5, 4), 1])
    symbol = one.inner_products(other)
    assert all(symbol[(k,)] == one.piecewise().inner(other.piecewise().dilated(1, k)) for k in range(-5, 5))
    assert not any((BoxSpline([HALF] * 3).piecewise() - b_spline(3).dilated(2) * 2).pieces)


@pytest.mark.parametrize(
    "directions", [[(1, 0), (0, 1), (HALF, 1)], [(HALF, 0), (0, 3), (HALF, 3)], [(F(2, 3),), (1,)]]
)
def test_a_spline_refines_on_its_own_lattice(directions):
    spline = BoxSpline(directions)
    lattice, whole = spline.on_lattice()
    x = fmpq_mat([[fmpq(3, 7)], [fmpq(5, 4)]][: spline.dimension])
    terms = whole.mask().terms.items()
    fine = sum(tap * spline((2 * x - lattice * fmpq_mat([[n] for n in k])).entries()) for k, tap in terms)
    assert spline(x.entries()) == fine == whole((lattice.inv() * x).entries()) / abs(lattice.det()) > 0


def test_a_stretched_courant_element_has_its_wavelets():
    _, whole = BoxSpline([(HALF, 0), (0, 3), (HALF, 3)]).on_lattice()
    assert whole.directions == BoxSpline.standard(1, 1, 1).directions


def test_inner_products_in_four_variables():
    # Its square is the length of the pairs (s, t) whose cubes overlap, weighted by that overlap.
    u = (numpy.arange(-2000, 2000) + 0.5) / 2000
    symbol = SIMPLEX.inner_products()
    for k in [(0, 0, 0, 0), (1, 0, 0, 0), (1, 1, 0, 1), (1, -1, 0, 0)]:
        due = prod(numpy.maximum(1 - abs(u - n), 0) for n in (0, *k)).sum() / 2000
        assert float(symbol[k]) == pytest.approx(due, abs=1e-6)


def spectra(mask, steps=6):
    """On a grid of the torus, with a last axis for the 2^d aliases."""
    grid = numpy.zeros((steps,) * mask.dimension)
    for k, tap in mask[0, 0].terms.items():
        grid[tuple(n % steps for n in k)] += float(tap)
    values, axes = numpy.fft.fftn(grid), range(mask.dimension)
    return numpy.stack([numpy.roll(values, s, axes) for s in product((0, steps // 2), repeat=len(axes))], -1)


@pytest.mark.parametrize("directions", [SIMPLEX.directions, [*AXES, (1, 0, 1, 0), (0, 0, 0, 1)]])
def test_prewavelets_in_four_variables_are_orthogonal_and_complete(directions):
    relation = ScaleRelation.of_spline(BoxSpline(directions))
    rows = numpy.stack([spectra(mask) for mask in complete_bank(relation).synthesis], -2)
    products = (rows[..., 1:, :] * (rows[..., :1, :] * spectra(relation.gram)[..., None, :]).conj()).sum(-1)
    assert rows.shape[-2:] == (16, 16)
    assert abs(products).max() < 1e-10
    assert numpy.linalg.svd(rows, compute_uv=False).min() > 1e-2


@pytest.mark.parametrize(
    "directions",
    [
        [(1, 0), (0, 1), (1, 1), (1, -1)],
        [(1, 0), (0, 1), (HALF, 1)],
        [(1, 0), (1, -1)],
        [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)],
    ],
)
def test_the_formula_in_sympy_has_the_same_values(directions):
    spline = BoxSpline(directions)
    formula = to_sympy(spline)
    symbols = sympy.symbols(f"x1:{spline.dimension + 1}")
    function = sympy.lambdify(symbols, formula, "math")
    for point in product([-0.5, 0, 0.25, 0.5, 1, 1.375, 2], repeat=spline.dimension):
        assert function(*point) == pytest.approx(float(spline(point)))
    assert r"\begin{matrix}" in spline._repr_latex_()


def test_the_courant_element_has_six_pieces():
    u, v = sympy.symbols("x1 x2")
    pieces = {value for value, _ in to_sympy(BoxSpline.standard(1, 1, 1)).args}
    assert pieces == {u, v, u + 1 - v, v + 1 - u, 2 - v, 2 - u, 0}  # equation 3.5


def test_points_of_any_kind():
    spline, root = pickle.loads(pickle.dumps(BoxSpline.standard(1, 1, 1))), sympy.sqrt(2)
    assert to_sympy(spline(root, sympy.Rational(5, 4))) == 2 - root
    assert to_sympy(BoxSpline.cardinal(3).derivative(root, 1)) == 3 - 2 * root
    assert to_numpy(spline(numpy.array([0.5, 1]), numpy.array([[1], [1.25]]))).tolist() == [
        [0.5, 1],
        [0.25, 0.75],
    ]
    assert list(spline(numpy.array([[1, 1], [0.5, 1]]))) == [1, fmpq(1, 2)]
    assert BoxSpline.cardinal(2)((1,)) == spline(sympy.Matrix([1, 1])) == 1
    assert complex(spline.fourier_transform(sympy.pi, 0)) == pytest.approx(-4 / numpy.pi**2)
    assert BoxSpline(sympy.Matrix([[1, 0], [sympy.S.Half, 1]])).directions == ((1, 0), (fmpq(1, 2), 1))


def test_moments():
    assert BoxSpline.cardinal(4).moment(3) == b_spline(4).inner(type(b_spline(4))([0, 4], [[0, 0, 0, 1]]))
    s, t, u = sympy.symbols("s t u")
    due = sympy.integrate((s + u / 2) ** 2 * (t + u), (s, 0, 1), (t, 0, 1), (u, 0, 1))
    assert to_sympy(BoxSpline.standard(1, 1, m5=1).moment(2, 1)) == due


@pytest.mark.parametrize(("counts", "dilation"), [((1, 1, 2), 2), ((2, 1, 1), 3), ((1, 2, 1), 2)])
def test_x_and_y_number_the_hexagons(counts, dilation):
    relation = ScaleRelation.of_spline(BoxSpline.standard(*counts), dilation)
    f = pickle.loads(pickle.dumps(relation.factors()))
    assert f.X * f.X.transpose() * f.A * f.Y * f.Y.transpose() * f.P == f.B  # equation 5.8
    assert f.B.entries() == [relation.cross[0, 0][k] for k in f.rows]
    m1, m2, m3 = counts
    wide = (dilation + 1) ** 2 * (m1 * m2 + m2 * m3 + m3 * m1) - (dilation + 1) * sum(counts) + 1  # Result 4
    assert [bool(x) for x in (f.X.transpose() * f.B).entries()] == [n < wide for n in range(len(f.rows))]
    # Section 5.2.1, with its slips mended, for the hexagon of P.
    s1, s2, s3 = ((dilation - 1) * m for m in counts)
    for place, (x, y) in enumerate(f.columns):
        if f.P[place, 0]:
            n1, n2 = min(x, s3), max(x - s1, 0)
            assert f.Y[place, x * (s2 + s3 + 1) + y - n1 * (2 * s3 - n1 + 1) // 2 - n2 * (n2 + 1) // 2] == 1


def test_the_factors_of_a_matrix_mask_give_the_paper_s_matrix():
    factors = ScaleRelation.of_bernstein(2).factors()
    assert (factors.B / 2).tolist()[0] == [fmpq(31, 240), fmpq(1, 30), fmpq(1, 240)]
    assert repr(factors) == "Factors(A: 6 x 6, P: 6 x 3, B: 6 x 3, X: 6 x 6, Y: 6 x 6)"


def test_the_slices_of_figure_3_and_their_ql_factors():
    relation = ScaleRelation.of_mask((1 + sympy.Symbol("z")) ** 2 / 2)
    matrix = to_numpy(relation.paper_slice(3).matrix).T
    assert (matrix != 0).astype(int).tolist() == [[1, 1, 0], [1, 1, 1], [0, 1, 1], [0, 1, 1]]
    q, triangle = relation.paper_slice(3).ql()
    assert q @ triangle == pytest.approx(matrix)
    assert not numpy.triu(triangle).any()


def test_the_diagonal_order_keeps_the_null_space():
    relation = ScaleRelation.of_spline(BoxSpline.standard(1, 1, 1))
    usual, diagonal = relation.system(), relation.system(diagonal=True)
    assert diagonal.unknowns[:6] == [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    assert usual.rank == diagonal.rank
    assert all(map(usual.holds_for, diagonal.nullspace()))
    assert to_sympy(usual).shape == usual.shape


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: BoxSpline.standard(1, 1, m5=1).mask(), "on_lattice"),
        (lambda: ScaleRelation.of_spline(BoxSpline([HALF])), "on_lattice"),
        (lambda: ScaleRelation.of_spline(BoxSpline([2, 2])), "on_lattice"),
        (lambda: BoxSpline([sympy.sqrt(2)]), "not rational"),
        (lambda: BoxSpline(numpy.eye(9)), "at most 8"),
        (lambda: BoxSpline([*AXES * 2, (1, 1, 1, 1)]).inner_products(), "beyond the limit"),
        (lambda: SIMPLEX.mask(64), "lower dilation"),
        (lambda: SIMPLEX.transformed([[1, 0], [0, 1]]), "regular 4 x 4"),
        (lambda: SIMPLEX.moment(1), "give 4 powers"),
        (lambda: ScaleRelation.of_mask("db2"), "rational taps"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
