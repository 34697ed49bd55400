"""Paraunitary and general extension, and wavelets and prewavelets from them."""

from fractions import Fraction
from functools import reduce
from operator import matmul

import numpy
import pytest
import sympy
from hypothesis import given, settings, strategies as st

from wavecert import properties
from wavecert.properties.strategies import paraunitary_banks, paraunitary_matrices
from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.algebra.coefficients import identity_matrix, lifted, powers_of
from wavecert.reference.algebra.determinants import laurent_determinant
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.algebra.radicals import RADICALS, Radical
from wavecert.reference.extension import (
    dual_polyphase,
    general_extension,
    laurent_matrix,
    paraunitary_extension,
    prewavelets,
    with_wavelets,
)
from wavecert.reference.extension.wavelets import masks_of
from wavecert.reference.splines import BoxSpline, PiecewisePolynomial

GAUSSIAN = NumberField.quadratic(-1)
CUBIC = NumberField([-2, 0, 0, 1], 1.26)
FIFTH_ROOTS = NumberField([1, 1, 1, 1, 1], 0.31 + 0.95j, conjugate=[-1, -1, -1, -1])


def equal(one, other):
    return not (one - other).coefficients()


def first_columns(matrix, count):
    return LaurentMatrix(row[:count] for row in matrix.rows)


def assert_extends(columns, extension, with_factors=True):
    size, width = columns.shape
    unit = identity_matrix(columns.field, size)
    assert equal(extension.completed @ extension.completed.adjoint(), unit)
    assert equal(first_columns(extension.completed, width), columns)
    assert equal(extension.q @ columns, first_columns(unit, width))
    assert not with_factors or equal(reduce(matmul, extension.factors, unit), extension.q)


def projections(field, size, degree, rank=1):
    """A paraunitary matrix over any field, from vectors that involve its generator."""
    unit = product = identity_matrix(field, size)
    for n in range(degree * rank):
        vector = laurent_matrix([[[field.generator * ((i * n + 1) % 3) + (i + n) % 4] for i in range(size)]])
        projector = vector @ vector.adjoint() * (1 / (vector.adjoint() @ vector)[0, 0][(0,)])
        product = product @ (unit - projector + projector.map(lambda entry: entry.shifted((1,))))
    return product


@settings(max_examples=25)
@given(st.data(), st.integers(1, 8), st.sampled_from(["projections", "inductive"]))
def test_rows_of_a_paraunitary_matrix_are_kept_and_completed_exactly(data, size, method):
    matrix = data.draw(paraunitary_matrices(size, max_degree=6))
    rows = data.draw(st.lists(st.integers(0, size - 1), min_size=1, unique=True))
    columns = LaurentMatrix(matrix.rows[i] for i in rows).adjoint()
    extension = paraunitary_extension(columns, method)
    assert_extends(columns, extension, with_factors=size <= 5)
    assert method != "inductive" or powers_of(extension.completed) == powers_of(columns)
    assert all(
        equal(each @ each.adjoint(), identity_matrix(each.field, size)) for each in extension.factors[:2]
    )


@pytest.mark.parametrize("field", [GAUSSIAN, CUBIC, FIFTH_ROOTS])
@pytest.mark.parametrize("method", ["projections", "inductive"])
def test_the_extension_stays_in_any_number_field(field, method):
    columns = first_columns(projections(field, 4, 3), 2)
    assert_extends(columns, paraunitary_extension(columns, method))


def test_complex_floats_are_taken_exactly():
    columns = laurent_matrix([[[0.5], [0.5j]], [[0.5j], [0.5]]])
    assert_extends(columns, paraunitary_extension(columns))


def test_numbers_of_numpy_and_sympy():
    half = sympy.Rational(1, 2)
    columns = laurent_matrix([[[half], [numpy.complex64(0.5j)]], [[0.5j], [numpy.float32(0.5)]]])
    assert equal(columns, laurent_matrix([[[0.5], [0.5j]], [[0.5j], [0.5]]]))
    tap, root = (1 + sympy.sqrt(3)) / (4 * sympy.sqrt(2)), Radical(3).sqrt()
    given = laurent_matrix([sympy.Matrix([tap, 1 / (1 + sympy.sqrt(3))])])
    assert equal(given, laurent_matrix([[[(1 + root) / Radical(32).sqrt()], [(root - 1) / 2]]]))
    with pytest.raises(InputError, match="pi is not made of rationals"):
        laurent_matrix([sympy.pi / 2])


def test_householder_steps_stop_before_their_roots_get_out_of_hand():
    field = NumberField.quadratic(2)
    with pytest.raises(InputError, match="limited to 8 different square roots"):
        paraunitary_extension(first_columns(projections(field, 6, 5), 3), "householder")


def test_householder_steps_alternate_constants_with_diagonal_delays():
    columns = laurent_matrix(
        [[[Fraction(x, 7)] for x in row] for row in ([2, 2, 4], [3, -3, 0], [0, 0, 0])][:2]
    )
    columns = lifted(columns, RADICALS) * (7 / Radical(42).sqrt())
    extension = paraunitary_extension(columns, "householder")
    assert_extends(columns, extension)
    for factor in extension.factors:
        is_diagonal = not any(factor[i, j].terms for i in range(3) for j in range(3) if i != j)
        assert is_diagonal or powers_of(factor) == range(1)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[[1], [1]]], r"entry \[0,0\] of A\* A, the coefficient of z\^0 is 2, not 1"),
        (
            [[[1, 0], [0, 0]], [[0, 1], [0, 0]]],
            r"entry \[0,1\] of A\* A, the coefficient of z\^1 is 1, not 0",
        ),
        ([[[0.6], [0.8]]], "is 1 only to within about 4.44089e-17"),
        ([[[1, 0]]], "more columns than rows"),
        ([[[1], [0, 1]]], "matrices of one shape"),
        ([[["x"]]], "coefficient 0: 'x' is not a finite real number"),
        ("abc", "give a list of coefficients"),
        (construct("db4").lowpass, "needs exact coefficients"),
    ],
)
def test_what_cannot_be_extended_is_refused_with_its_entry(matrix, message):
    with pytest.raises(InputError, match=message):
        paraunitary_extension(matrix)


@settings(max_examples=20)
@given(st.data(), st.sampled_from([(2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (5, 2)]))
def test_any_orthonormal_mask_gets_wavelets_no_longer_than_itself(data, shape):
    dilation, multiplicity = shape
    lowpass = data.draw(paraunitary_banks(dilation, multiplicity=multiplicity, max_degree=2)).lowpass
    bank = with_wavelets(FilterBank((lowpass,), None, dilation))
    assert bank.field.exact
    assert properties.paraunitarity(FilterBank(bank.synthesis, None, dilation))
    assert equal(bank.lowpass, lowpass if bank.field == lowpass.field else lifted(lowpass, bank.field))
    blocks = [len(powers_of(mask.polyphase(dilation))) for mask in bank.synthesis]
    assert max(blocks) == blocks[0]


def test_wavelets_for_balls_and_for_fields_without_their_square_roots():
    pywt = pytest.importorskip("pywt")
    found = with_wavelets(construct("db5")).synthesis[1][0, 0].to_list(0, 9)
    assert [abs(float(x)) / 2**0.5 for x in found] == pytest.approx(
        [abs(x) for x in pywt.Wavelet("db5").rec_hi]
    )
    rows = LaurentMatrix([[entry * 1 for entry in row] for row in projections(CUBIC, 3, 1).rows])
    mask = [sum(entry[(k,)] for entry in column) for k in (0, 1) for column in rows.transpose().rows]
    bank = with_wavelets(FilterBank.from_taps([mask], dilation=3), digits=40)
    assert properties.paraunitarity(bank).residual < 1e-39


def test_a_lowpass_that_is_not_orthonormal_is_refused():
    with pytest.raises(InputError, match=r"entry \[0,0\] of the sum of P_k P_\(k-0\)\* is 3/2, not 2"):
        with_wavelets(FilterBank.from_taps([[0.5, 1, 0.5]]))
    with pytest.raises(InputError, match="balls cannot show"):
        with_wavelets(construct("db4").within(1e-9))


def assert_triangular(matrix, extension):
    size, width = matrix.shape
    product = extension.q @ matrix
    assert len(laurent_determinant(extension.q).terms) == 1
    assert not any(product[i, j].terms for i in range(size) for j in range(min(i, width)))
    assert equal(LaurentMatrix(product.rows[:width]), extension.b)


@st.composite
def integer_matrices(draw):
    size = draw(st.integers(1, 5))
    row = st.lists(st.integers(-3, 3), min_size=(width := draw(st.integers(1, size))), max_size=width)
    blocks = st.lists(st.lists(row, min_size=size, max_size=size), min_size=1, max_size=4)
    return laurent_matrix(draw(blocks), draw(st.integers(-2, 2)))


@settings(max_examples=60)
@given(integer_matrices())
def test_any_matrix_becomes_triangular_by_a_matrix_of_monomial_determinant(matrix):
    extension = general_extension(matrix, require_rank=False)
    assert_triangular(matrix, extension)
    if laurent_determinant(extension.b).terms:
        assert laurent_determinant(extension.completed).terms
    if matrix.shape[0] <= 3:
        assert equal(
            reduce(matmul, extension.factors, identity_matrix(matrix.field, matrix.shape[0])), extension.q
        )


def test_the_general_extension_of_complex_entries_is_orthogonal_to_them():
    matrix = laurent_matrix([[[1, 2j], [3, 1], [1j, 0]], [[1 + 1j, 0], [2, 1], [0, 5]]])
    extension = general_extension(matrix)
    assert_triangular(matrix, extension)
    assert not any((matrix.adjoint() @ extension.completed)[i, 2].terms for i in range(2))


ROOT = Radical(3).sqrt()


@pytest.mark.parametrize(
    ("matrix", "point"),
    [
        ([[[1], [2]], [[1], [2]]], "z = -1"),
        ([[[1], [2]], [[1], [2]], [[1], [2]]], r"z = exp\(0.666667 pi i\)"),
        ([[[1, 2], [2, 4], [0, 0]]], "z = 1"),
        ([[[1], [0]], [[-ROOT], [0]], [[1], [0]]], r"z = exp\(0.166667 pi i\)"),
        ([[[1j], [2j]], [[1], [2]]], r"z = exp\(-0.5 pi i\)"),
    ],
)
def test_a_rank_that_drops_on_the_circle_is_refused_with_the_point(matrix, point):
    with pytest.raises(InputError, match=f"at {point},"):
        general_extension(matrix)


def test_a_rank_that_drops_just_off_the_circle_is_accepted():
    near = ROOT / ROOT + Fraction(1, 10**40)
    assert len(general_extension([[[near], [0]], [[-ROOT], [0]], [[1], [0]]]).b[0, 0].terms) == 3


HAT = PiecewisePolynomial([0, 1, 2], [[0, 1], [2, -1]])


def test_the_prewavelet_of_the_hat_is_that_of_chui_and_wang():
    (row,) = prewavelets(dual_polyphase([HAT])).rows
    assert [-6 * x for x in row[0].to_list(0, 4)] == [1, -6, 10, -6, 1]


@pytest.mark.parametrize("dilation", [2, 3, 4])
@pytest.mark.parametrize("symmetric", [False, True])
def test_prewavelets_are_a_stable_basis_of_the_complement(dilation, symmetric):
    rows = prewavelets(dual_polyphase([HAT], dilation), symmetric)
    bank = FilterBank(
        (LaurentMatrix([[BoxSpline.cardinal(2).mask(dilation)]]), *masks_of(rows)), None, dilation
    )
    assert properties.semi_orthogonality(bank)
    assert properties.completeness(bank)
    assert properties.symmetry(bank) or not symmetric


def test_functions_whose_shifts_are_dependent_have_no_prewavelets():
    with pytest.raises(InputError, match="the rank is below 2"):
        prewavelets(dual_polyphase([HAT, HAT.dilated(1, 1)]))
    with pytest.raises(InputError, match="PiecewisePolynomial"):
        dual_polyphase([[1, 2]])
