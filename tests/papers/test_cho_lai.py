"""Cho and Lai (2005): three orthonormal generators for the splines of any order."""

from functools import cache
from math import comb

import numpy
from hypothesis import given, strategies as st

from support.theorems import few
from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.properties.autocorrelation import gram_symbol
from wavecert.reference.algebra.determinants import laurent_determinant
from wavecert.reference.algebra.radicals import enclosure
from wavecert.reference.extension import section_factor, spectral_factor
from wavecert.reference.multiwavelets import cho_lai

steps_of = cache(cho_lai)
constructions = st.one_of(
    st.tuples(st.just(2), st.text("io", min_size=1, max_size=1)),
    st.tuples(st.just(3), st.text("io", min_size=3, max_size=3)),
).flatmap(lambda x: st.sampled_from(["euclid", "binomial"]).map(lambda pair: (x[0], steps_of(*x, 30, pair))))
points = st.floats(0, 6.28).map(lambda angle: numpy.exp(1j * angle))


def at(symbol, z):
    if hasattr(symbol, "rows"):
        return numpy.array([[at(entry, z) for entry in row] for row in symbol.rows])
    return sum(float(enclosure(x, 64)) * z**k for (k,), x in symbol.terms.items())


@few
@given(constructions, points)
def test_lemmas_2_to_4_the_bezout_pair_and_the_positive_p_solve_their_equations(case, z):
    order, steps = case
    taps = [comb(order, k) / 2 ** (order - 1) for k in range(order + 1)]
    parts = [numpy.polyval(taps[e::2][::-1], z) for e in (0, 1)]
    assert numpy.isclose(sum(a * at(b, z) for a, b in zip(parts, steps.bezout, strict=True)), 1)
    assert numpy.isclose(sum(at(steps.weight, w) * at(steps.p, w) for w in (z, -z)), 1)
    assert numpy.isclose(at(steps.p, z), abs(at(steps.r, z)) ** 2)


@few
@given(constructions, points)
def test_lemma_1_the_gram_matrix_has_a_constant_determinant_and_a_finite_factor(case, z):
    gram, factor = at(case[1].gram, z), at(case[1].factor, z)
    assert numpy.isclose(numpy.linalg.det(gram), 1 / 4)
    assert numpy.allclose(factor @ factor.conj().T, gram)


@few
@given(st.integers(1, 2).flatmap(lambda r: ws.spline_masks(multiplicity=r, max_degree=2)))
def test_lemma_1_only_splines_that_jump_at_each_knot_have_such_a_determinant_by_themselves(bank):
    (first,), (last,) = bank.lowpass.box()
    assert (len(laurent_determinant(gram_symbol(bank)).terms) == 1) == (last - first == 1)


@few
@given(st.integers(1, 2).flatmap(lambda r: ws.spline_masks(multiplicity=r, max_degree=2)), points)
def test_theorem_1_the_cholesky_factors_of_sections_tend_to_the_spectral_factor(bank, z):
    gram = gram_symbol(bank)
    limit = at(spectral_factor(gram, 20), z)
    assert numpy.allclose(limit @ limit.conj().T, at(gram, z))
    assert numpy.allclose(at(section_factor(gram, 30, 20), z), limit, atol=1e-9)


@few
@given(constructions, points)
def test_lemma_5_and_theorem_2_the_masks_and_their_wavelets_are_paraunitary(case, z):
    rows = numpy.block([[at(mask, z), at(mask, -z)] for mask in case[1].bank.synthesis]) / 2
    assert numpy.allclose(rows @ rows.conj().T, numpy.eye(6))


def test_the_generators_are_splines_whatever_roots_are_chosen():
    details = properties.sobolev_exponent(cho_lai(3, "ioi").bank).details
    assert 2.5 - 1e-6 < details["lower"] <= 2.5 <= details["upper"] < 2.5 + 1e-6
