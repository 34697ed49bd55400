"""Every pair of bounds holds the spectral radius, for matrices whose eigenvalues are known."""

from math import log

from flint import arb_mat, fmpq, fmpq_mat
from hypothesis import given, settings, strategies as st

from wavecert.properties.spectral_radius import log_radius
from wavecert.reference.algebra.balls import precision

squares = st.lists(st.lists(st.integers(-3, 3), min_size=4, max_size=4), min_size=4, max_size=4)


@settings(max_examples=settings.default.max_examples // 3)
@given(squares.filter(lambda x: any(x[i][i] for i in range(4))), squares)
def test_a_disguised_triangular_matrix_with_repeated_and_opposite_eigenvalues(upper, lower):
    triangle = fmpq_mat([[x * (j >= i) for j, x in enumerate(row)] for i, row in enumerate(upper)])
    basis = fmpq_mat([[x * (j < i) + (i == j) for j, x in enumerate(row)] for i, row in enumerate(lower)])
    due = log(max(abs(upper[i][i]) for i in range(4)) / 3)
    with precision(4000):
        pairs = list(log_radius(arb_mat(basis * triangle * basis.inv() * fmpq(1, 3))))
    assert all(float(small) - 1e-14 <= due <= float(large) + 1e-14 for small, large in pairs)
    assert float(pairs[-1][1]) - float(pairs[-1][0]) < 1e-6
