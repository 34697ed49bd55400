"""Sivalingam and Bartels: wavelets are the null vectors of a matrix of inner products, on any knots."""

from fractions import Fraction as F
from itertools import pairwise, product

from flint import fmpq_mat
from hypothesis import given, strategies as st

from support.theorems import few, many
from wavecert import properties
from wavecert.properties import strategies as ws
from wavecert.reference import transform
from wavecert.reference.nullspace import ScaleRelation, complete_bank, interval_bank
from wavecert.reference.splines import BoxSpline, SplineSpace

orders = st.integers(1, 4)


def spaces(levels=1, **options):
    def of_order(order):
        nests = ws.nested_knots(order, levels=levels, max_inner=4, **options)
        return nests.map(lambda nest: [SplineSpace(each, order) for each in nest])

    return orders.flatmap(of_order)


def wavelets_of(coarse, fine, points=None):
    return list(map(fine.function, interval_bank(coarse, fine, points).wavelets.tolist()))


@many
@given(spaces(), st.fractions(0, 1, max_denominator=50).filter(lambda x: x < 1))
def test_coarse_splines_are_convex_combinations_of_fine_ones(pair, x):
    coarse, fine = pair
    rows = coarse.refinement(fine).tolist()
    assert sum(coarse.values(x)) == 1
    assert [fine.function(row)(x) for row in rows] == coarse.values(x)
    assert all(0 <= weight <= 1 for row in rows for weight in row)


@many
@given(spaces())
def test_each_new_knot_gives_one_wavelet_and_together_they_complete_the_coarse_splines(pair):
    coarse, fine = pair
    bank = interval_bank(coarse, fine)
    assert bank.wavelets.nrows() == len(fine.knots) - len(coarse.knots)
    assert not any(psi.inner(phi) for psi, phi in product(wavelets_of(*pair), coarse.basis))
    assert fmpq_mat(bank.scaling.tolist() + bank.wavelets.tolist()).det() != 0


@few
@given(spaces(levels=3))
def test_wavelets_of_different_levels_are_orthogonal(nest):
    levels = [wavelets_of(*pair) for pair in pairwise(nest)]
    assert not any(
        a.inner(b) for n, level in enumerate(levels) for lower in levels[:n] for a, b in product(level, lower)
    )


@few
@given(spaces(levels=2), st.data())
def test_a_decomposition_splits_a_spline_into_its_projection_and_the_wavelets_of_each_level(nest, data):
    taps = data.draw(st.lists(st.integers(-5, 5), min_size=len(nest[-1]), max_size=len(nest[-1])))
    coarse, details = transform.decompose(nest, taps)
    rest = nest[-1].function(taps) - nest[0].function(coarse)
    assert not any(rest.inner(phi) for phi in nest[0].basis)
    for pair, (band,) in zip(pairwise(nest), details, strict=True):
        for psi, weight in zip(wavelets_of(*pair), band, strict=True):
            rest -= psi * weight
    assert rest.inner(rest) == 0
    assert transform.reconstruct(nest, coarse, details).tolist() == taps


@few
@given(spaces(clamped=True))
def test_a_discrete_inner_product_gives_wavelets_that_are_orthogonal_in_it(pair):
    coarse, fine = pair
    cells = pairwise(sorted(set(fine.knots)))
    points = [a + (b - a) * n / (fine.order + 1) for a, b in cells for n in range(1, fine.order + 1)]
    for psi, phi in product(wavelets_of(coarse, fine, points), coarse.basis):
        assert sum(psi(x) * phi(x) for x in points) == 0


@many
@given(st.integers(1, 5), st.integers(2, 6))
def test_the_slice_of_the_papers_bound_holds_a_wavelet(order, dilation):
    spline = BoxSpline.cardinal(order)
    phi, vectors = spline.piecewise(), ScaleRelation.of_spline(spline, dilation).paper_slice().nullspace()
    assert len(vectors) in (1, 2)
    taps = [vectors[0].get((k,), 0) for k in range(max(vectors[0])[0] + 1)]
    psi = phi.refined(taps, dilation)
    assert not any(psi.inner(phi.dilated(1, n)) for n in range(-order, len(taps)))


@few
@given(st.data(), st.integers(1, 3), st.integers(2, 3))
def test_a_spline_mask_gets_a_stable_set_of_wavelets_with_the_moments_of_its_order(data, size, dilation):
    degree = data.draw(st.integers(size - 1, size))
    masks = ws.spline_masks(multiplicity=size, dilation=dilation, min_degree=degree, max_degree=degree)
    mask = data.draw(masks).lowpass
    (first,), (last,) = mask.box()
    taps = [[[F(str(x[k,])) for x in row] for row in mask.rows] for k in range(first, last + 1)]
    bank = complete_bank(ScaleRelation.of_mask(taps, dilation))
    assert properties.semi_orthogonality(bank)
    assert properties.completeness(bank)
    assert properties.vanishing_moments(bank, degree + 1)
