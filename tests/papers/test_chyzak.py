"""Chyzak, Paule, Scherzer, Schoisswohl and Zimmermann (1999): the reduced equations, and edge filters."""

from functools import cache
from math import comb

import numpy
from flint import fmpq, fmpq_mat
from hypothesis import assume, given, strategies as st

from support.theorems import few, many
from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.reference import ideals
from wavecert.reference.algebra.radicals import enclosure
from wavecert.reference.interval import IntervalWavelets, staggered

numbers = st.builds(fmpq, st.integers(-9, 9), st.integers(1, 5))
unknowns = st.lists(numbers, min_size=1, max_size=6)
solutions_of = cache(ideals.solutions)


def lag(taps, n):
    return sum(a * b for a, b in zip(taps, taps[2 * n :], strict=False))


def floats(rows):
    return numpy.array([[float(enclosure(x, 60)) for x in row] for row in rows.tolist()])


@many
@given(unknowns)
def test_lemma_1_any_values_of_the_reduced_unknowns_give_taps_with_all_vanishing_moments(q):
    taps = ideals.taps_from_reduced(q)
    assert not any(sum((-1) ** k * k**power * x for k, x in enumerate(taps)) for power in range(len(q)))
    assert ideals.reduced_from_taps(taps) == q


@many
@given(unknowns)
def test_propositions_1_to_3_the_reduced_equations_are_the_sum_and_the_lags_and_imply_the_lag_0(q):
    taps, (total, *lags) = ideals.taps_from_reduced(q), [each(*q) for each in ideals.equations(len(q))]
    assert total * 2 ** (2 * len(q) - 1) == sum(taps) - 2
    assert lags == [lag(taps, n) for n in range(1, len(q))]
    assert lag(taps, 0) + 2 * sum(lags) == sum(taps) ** 2 / 2


@few
@given(st.integers(1, 5), st.integers(0, 15))
def test_theorem_1_and_the_conjectures_each_of_the_solutions_is_a_filter_of_daubechies(order, index):
    found = solutions_of(order)
    taps = numpy.array([complex(x) for x in found[index % len(found)].taps(digits=20)])
    y = numpy.sin(0.5) ** 2
    response = numpy.polyval(taps, numpy.exp(1j)) * numpy.polyval(taps, numpy.exp(-1j)) / 4
    assert len(found) == 2 ** (order - 1)
    assert numpy.isclose(
        response, (1 - y) ** order * sum(comb(order - 1 + k, k) * y**k for k in range(order))
    )


@many
@given(
    st.integers(1, 4).flatmap(
        lambda k: st.lists(st.lists(numbers, min_size=5, max_size=5), min_size=k, max_size=k)
    )
)
def test_lemma_3_rows_with_a_regular_last_block_can_be_staggered(rows):
    count = len(rows)
    assume(fmpq_mat([row[-count:] for row in rows]).det() != 0)
    found = [list(row) for row in staggered(rows)]
    assert [max(j for j, x in enumerate(row) if x) for row in found] == list(range(5 - count, 5))
    assert fmpq_mat(rows + found).rank() == count


@few
@given(ws.orthogonal_banks(4, 6), st.sampled_from(["cdv", "meyer"]))
def test_sections_4_1_and_4_2_any_orthonormal_filter_gives_an_orthogonal_matrix_on_an_interval(base, kind):
    assume(properties.orthonormal_shifts(base))
    bank = IntervalWavelets(base, kind, digits=20).bank()
    rows = numpy.vstack([floats(bank.scaling), floats(bank.wavelets)])
    assert numpy.allclose(rows @ rows.T, 2 * numpy.eye(rows.shape[1]))


@few
@given(st.integers(2, 4), st.lists(st.integers(-5, 5), min_size=4, max_size=4))
def test_section_4_2_a_polynomial_below_the_order_has_no_details_up_to_the_edges(order, coefficients):
    samples = [int(numpy.polyval(coefficients[:order], k)) for k in range(4 * order)]
    _, details = IntervalWavelets(f"db{order}", digits=20).wavedec(samples, 1)
    assert all(x.contains(0) and x.rad() < 1e-9 for x in details)


@few
@given(st.integers(1, 3), st.integers(1, 2), st.sampled_from(["lu", "identity"]))
def test_section_4_3_a_spline_mask_and_its_dual_give_matrices_that_undo_each_other(
    order, more, factorisation
):
    bank = IntervalWavelets(
        f"bior{order}.{order + 2 * more}", "biorthogonal", factorisation=factorisation
    ).bank()
    primal, dual = (fmpq_mat(each.scaling.tolist() + each.wavelets.tolist()) for each in (bank, bank.dual))
    assert (floats(primal * dual.transpose()) == 2 * numpy.eye(primal.nrows())).all()
