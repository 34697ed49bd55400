"""Lawton, Lee and Shen (1996): matrix extension, and the wavelets and prewavelets that it gives."""

from hypothesis import given, strategies as st

from support.theorems import few, is_identity, is_zero, many
from wavecert.properties import strategies as ws
from wavecert.reference import FilterBank
from wavecert.reference.algebra.coefficients import lifted, powers_of
from wavecert.reference.algebra.determinants import laurent_determinant
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.extension import (
    dual_polyphase,
    general_extension,
    paraunitary_extension,
    prewavelets,
    with_wavelets,
)
from wavecert.reference.splines import SplineSpace

shapes = st.tuples(st.integers(1, 2), st.integers(2, 3))  # multiplicity and dilation


@many
@given(st.data(), st.integers(2, 4), st.sampled_from(["inductive", "projections"]))
def test_theorem_2_1_orthonormal_columns_are_the_first_of_a_paraunitary_matrix(data, size, method):
    count = data.draw(st.integers(1, size - 1))
    columns = LaurentMatrix(
        row[:count] for row in data.draw(ws.paraunitary_matrices(size, max_degree=2)).rows
    )
    q = paraunitary_extension(columns, method).q
    product = q @ lifted(columns, q.field)
    assert is_identity(q @ q.adjoint())
    assert is_identity(LaurentMatrix(product.rows[:count]))
    assert is_zero(LaurentMatrix(product.rows[count:]))


@few
@given(shapes.flatmap(lambda x: ws.paraunitary_banks(x[1], multiplicity=x[0], max_degree=2)))
def test_an_orthonormal_mask_has_dilation_minus_1_orthonormal_wavelets(drawn):
    bank = with_wavelets(FilterBank((drawn.lowpass,), None, drawn.dilation))
    rows = LaurentMatrix.stacked(bank.synthesis).polyphase(bank.dilation)
    assert len(bank.synthesis) == bank.dilation
    assert is_identity(rows @ rows.adjoint() * (bank.field.element(1) / bank.dilation))


@many
@given(shapes.flatmap(lambda x: ws.spline_masks(multiplicity=x[0], dilation=x[1])))
def test_theorem_3_2_and_corollary_3_1_the_polyphase_matrix_of_a_spline_mask_is_completed(bank):
    size, columns = bank.multiplicity, bank.lowpass.polyphase(bank.dilation).transpose()
    extension = general_extension(columns)
    product = extension.q @ columns
    assert len(laurent_determinant(extension.q).terms) == 1
    assert not any(product[i, j].terms for j in range(size) for i in range(j + 1, product.shape[0]))
    # The shifts of B-splines are independent, so the rank is full for all z but 0.
    assert len(laurent_determinant(LaurentMatrix(product.rows[:size])).terms) == 1


@few
@given(shapes, st.integers(2, 4))
def test_section_4_prewavelets_of_splines_with_multiple_knots_are_orthogonal_to_them(shape, order):
    size, dilation = shape
    functions = SplineSpace([n for n in range(order + 2) for _ in range(size)], order).basis[:size]
    rows = prewavelets(dual_polyphase(functions, dilation)).rows
    assert len(rows) == (dilation - 1) * size
    for row in rows:
        span = powers_of(row)
        parts = [
            f.refined(x.to_list(span[0], span[-1]), dilation, span[0])
            for f, x in zip(functions, row, strict=True)
        ]
        psi = sum(parts[1:], parts[0])
        shifts = range(span[0] // dilation - order, span[-1] // dilation + order + 1)
        assert psi.inner(psi) > 0
        assert not any(psi.inner(f.dilated(1, n)) for f in functions for n in shifts)
