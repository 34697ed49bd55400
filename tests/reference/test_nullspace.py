from fractions import Fraction as F
from math import comb

import numpy
import pytest
from flint import fmpq, fmpq_mat, fmpq_poly
from hypothesis import assume, given, settings, strategies as st

from support.banks import HERMITE_CUBIC
from support.integration import b_spline, box_cross_products, function_of
from wavecert import properties
from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.nullspace import ScaleRelation, complete_bank, interval_bank
from wavecert.reference.splines import BoxSpline, PiecewisePolynomial, SplineSpace

multiplicities = st.tuples(*[st.integers(1, 2)] * 3)
fewer = settings(max_examples=settings().max_examples // 10)


def cardinal(order, dilation=2, **options):
    return ScaleRelation.of_spline(BoxSpline.cardinal(order), dilation, **options)


def box(counts, dilation=2):
    return ScaleRelation.of_spline(BoxSpline.standard(*counts), dilation)


def multiples(taps):
    taps = [tap for tap in taps if tap]
    return [tap / taps[0] for tap in taps]


def is_stable(bank):
    return all(
        check(bank)
        for check in (properties.semi_orthogonality, properties.riesz_stability, properties.completeness)
    )


@pytest.mark.parametrize(
    ("system", "shape", "rank"),
    [
        (cardinal(4).system(), (10, 11), 10),
        (cardinal(4, 4).system(), (9, 19), 9),
        (cardinal(4, 4).system().with_symmetry(1), (18, 19), 16),
        (cardinal(4, 8).system(), (8, 35), 8),
        (box((1, 1, 2)).system().without_empty_rows().with_symmetry(-1), (46, 34), 31),
        (box((1, 1, 2), 4).system().without_empty_rows(), (24, 106), 24),
    ],
)
def test_the_sizes_and_ranks_of_the_thesis(system, shape, rank):
    assert (system.shape, system.rank) == (shape, rank)
    assert len(system.nullspace()) == shape[1] - rank


def test_the_rows_of_the_box_spline_example():
    system = box((1, 1, 2)).system()
    assert (system.shape, system.without_empty_rows().shape) == ((49, 34), (29, 34))
    assert box((1, 1, 2), 4).system().shape == (36, 106)


@fewer
@given(multiplicities, st.integers(1, 8), st.integers(2, 6))
def test_the_size_is_predicted(counts, order, dilation):
    (a, b, c), factor = counts, dilation + 1
    rows = [2 * total + (2 * total - 3) // dilation for total in (order, a + c, b + c)]
    hexagon = factor**2 * (a * b + b * c + c * a) - factor * (a + b + c) + 1
    assert box(counts, dilation).predicted_shape() == (rows[1] * rows[2], hexagon)
    relation = cardinal(order, dilation)
    assert relation.predicted_shape() == relation.system().shape == (rows[0], factor * order - 1)


@fewer
@given(multiplicities, st.integers(1, 9), st.sampled_from([2, 4, 6]))
def test_the_closed_form_lies_in_the_nullspace(counts, order, dilation):
    for relation in (cardinal(order, dilation), box(counts, dilation)):
        assert relation.system().holds_for(dict(relation.closed_form().terms))


def test_the_scales_of_the_closed_forms():
    relations = cardinal(4), cardinal(4, 4), box((1, 1, 2)), box((1, 1, 2), 4)
    firsts = [min(each.closed_form().terms.items())[1] for each in relations]
    assert firsts == [fmpq(1, n) for n in (40320, 322560, 1440, 5760)]


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("dilation", [3, 5])
def test_the_closed_form_fails_at_odd_dilations(order, dilation):
    relation = cardinal(order, dilation)
    taps = [tap for _, tap in sorted(relation.cross[0, 0].terms.items())]
    assert not relation.system().holds_for({(k,): (-1) ** k * tap for k, tap in enumerate(taps)})
    with pytest.raises(InputError, match="only for even dilations"):
        construct(f"cardinal:order={order},dilation={dilation},wavelet=closed-form")


def test_no_symmetric_wavelet_fits_the_window_at_dilation_three():
    assert [cardinal(3, 3).system().with_symmetry(sign).nullspace() for sign in (1, -1)] == [[], []]


@given(st.integers(1, 6), st.integers(2, 6))
def test_cardinal_wavelets_are_orthogonal_by_direct_integration(order, dilation):
    bank = construct(f"cardinal:order={order},dilation={dilation}")
    masks = [mask[0, 0] for mask in bank.synthesis[1:]]
    masks += [] if dilation % 2 else [cardinal(order, dilation).closed_form()]
    for mask in masks:
        wavelet = function_of(mask, order, dilation)
        assert wavelet.inner(wavelet) > 0
        assert not any(
            wavelet.inner(b_spline(order).dilated(1, shift)) for shift in range(-order, 2 * order + 2)
        )


@fewer
@given(multiplicities, st.integers(2, 4))
def test_box_wavelets_are_orthogonal_by_direct_integration(counts, dilation):
    products = box_cross_products(counts, dilation)
    bank = construct("box:m1={},m2={},m3={},dilation={}".format(*counts, dilation))
    masks = [mask[0, 0] for mask in bank.synthesis[1:]] + (
        [] if dilation % 2 else [box(counts, dilation).closed_form()]
    )
    for mask in masks:
        sums = {}
        for (i, j), tap in mask.terms.items():
            for (m, n), value in products.items():
                if (i - m) % dilation == (j - n) % dilation == 0:
                    sums[i - m, j - n] = sums.get((i - m, j - n), 0) + tap * value
        assert sums
        assert not any(sums.values())


@pytest.mark.parametrize("dilation", [2, 3, 4, 5])
@pytest.mark.parametrize("counts", ["111", "112", "121", "211", "122", "212", "221", "222"])
def test_box_splines_have_complete_sets(counts, dilation):
    assert is_stable(construct("box:m1={},m2={},m3={},dilation={}".format(*counts, dilation)))


@pytest.mark.parametrize(
    "spec",
    [
        *(f"cardinal:order={m},dilation={n}" for m, n in [(1, 7), (2, 3), (5, 4), (6, 8), (20, 2)]),
        *("trivariate-box:m1={},m2={},m3={},m4={}".format(*counts) for counts in ("1110", "1111", "2112")),
        "box:m1=1,m2=2,m3=0,m4=1",
        "bezier:degree=3,dilation=3",
    ],
)
def test_other_complete_sets(spec):
    assert is_stable(construct(spec))


def test_six_directions_in_three_variables():
    directions = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (0, 1, 1), (1, 1, 1)]
    assert is_stable(complete_bank(ScaleRelation.of_spline(BoxSpline(directions))))


def test_the_linear_wavelets_at_dilation_three():
    masks = [mask[0, 0] for mask in construct("cardinal:order=2,dilation=3").synthesis[1:]]
    assert [tap * 4 for tap in multiples(masks[0].to_list(0, 3))] == [4, -9, 6, -1]
    assert multiples(masks[1].to_list(1, 4)) == [1, -6, 9, -4]


@pytest.mark.parametrize(("order", "dilation"), [(1, 2), (2, 2), (4, 2), (2, 3), (3, 4), (4, 5), (2, 8)])
def test_the_ql_route_agrees_with_the_exact_one(order, dilation):
    system = cardinal(order, dilation).paper_slice()
    assert system.shape[0] + 1 == system.shape[1] == 1 - (1 - (dilation + 1) * order) // (dilation - 1)
    exact = system.nullspace()
    assert cardinal(order, dilation).system(system.unknowns).holds_for(exact[0])
    basis = numpy.array([[float(vector.get(k, 0)) for k in system.unknowns] for vector in exact]).T
    vector = system.ql_null_vector()
    assert numpy.linalg.norm(vector) == pytest.approx(1)
    assert vector == pytest.approx(basis @ numpy.linalg.lstsq(basis, vector, rcond=None)[0], abs=1e-9)


@pytest.mark.parametrize(("samples", "taps"), [(1, [1, -2, 1]), (2, [1, -8, 14, -8, 1])])
def test_discrete_inner_products(samples, taps):
    mask = construct(f"cardinal:order=2,samples={samples}").synthesis[1][0, 0]
    assert multiples(mask.to_list(0, 6)) == taps
    wavelet, points = function_of(mask, 2, 2), [F(j, 2 * samples) for j in range(-40, 40)]
    assert not any(sum(wavelet(x) * b_spline(2)(x - shift) for x in points) for shift in range(-3, 5))


@pytest.mark.parametrize("degree", [0, 1, 2, 5])
@pytest.mark.parametrize("dilation", [2, 3])
def test_bezier_wavelets_are_orthogonal_to_polynomials(degree, dilation):
    x = fmpq_poly([0, 1])
    basis = [
        PiecewisePolynomial([0, 1], [comb(degree, j) * x**j * (1 - x) ** (degree - j)])
        for j in range(degree + 1)
    ]
    lowpass, *highpasses = construct(f"bezier:degree={degree},dilation={dilation}").synthesis

    def function(row):
        parts = [
            f.refined(entry.to_list(0, dilation - 1), dilation) for f, entry in zip(basis, row, strict=True)
        ]
        return sum(parts[1:], parts[0])

    assert [function(row).pieces[-1] for row in lowpass.rows] == [f.pieces[0] for f in basis]
    assert not any(function(row).inner(f) for mask in highpasses for row in mask.rows for f in basis)


def test_a_users_own_mask():
    spline = ScaleRelation.of_mask([F(n, 8) for n in (1, 4, 6, 4, 1)])
    assert multiples(spline.system().nullspace()[0].values())[:3] == [1, -124, 1677]
    interpolating = ScaleRelation.of_mask([F(n, 16) for n in (-1, 0, 9, 16, 9, 0, -1)])
    assert is_stable(complete_bank(interpolating))
    assert properties.semi_orthogonality(
        FilterBank((interpolating.mask, interpolating.as_mask([dict(interpolating.closed_form().terms)])))
    )
    hermite = ScaleRelation.of_mask(HERMITE_CUBIC)
    assert properties.semi_orthogonality(
        FilterBank((hermite.mask, hermite.as_mask(hermite.system().nullspace()[:2])))
    )


knots = st.lists(st.fractions(0, 1, max_denominator=12).filter(lambda x: 0 < x < 1), max_size=5)


@settings(max_examples=settings().max_examples // 3)
@given(st.integers(1, 4), knots, knots.filter(bool), st.booleans())
def test_wavelets_on_any_knots(order, inner, more, is_clamped):
    assume(all((inner + more).count(x) <= order for x in inner + more))
    ends = (
        ([0] * order, [1] * order) if is_clamped else (list(range(1 - order, 1)), list(range(1, order + 1)))
    )
    coarse, fine = (SplineSpace(ends[0] + sorted(each) + ends[1], order) for each in (inner, inner + more))
    bank = interval_bank(coarse, fine)

    def function(row):
        return sum((f * tap for f, tap in zip(fine.basis, row, strict=True)), fine.basis[0] * 0)

    for x in (F(n, 13) for n in range(13)):
        assert sum(coarse.values(x)) == 1
        assert [function(row)(x) for row in bank.scaling.tolist()] == coarse.values(x)
    assert not any(function(row).inner(f) for row in bank.wavelets.tolist() for f in coarse.basis)
    assert fmpq_mat(bank.scaling.tolist() + bank.wavelets.tolist()).det() != 0


SKEWED_HERMITE = (
    numpy.array([[1, 1], [0, 1]]) @ numpy.array(HERMITE_CUBIC) @ numpy.array([[1, -1], [0, 1]])
).tolist()


@pytest.mark.parametrize(
    ("sign", "taps"),
    [
        (1, [17, 89, 32, 572, -98, 0, 32, -572, 17, -89]),
        (-1, [79, 411, 304, 3300, 0, 6438, -304, 3300, -79, 411]),
    ],
)
def test_symmetry_knows_that_a_scaling_function_is_odd(sign, taps):
    """The corrected Tables 1 and 2 of Lawton, Lee and Shen."""
    relation = ScaleRelation.of_mask(HERMITE_CUBIC)
    labels = [(k, j) for k in range(5) for j in range(2)]
    (vector,) = relation.system(labels).with_symmetry(sign).nullspace()
    assert [vector.get(label, 0) / vector[0, 0] * taps[0] for label in labels] == taps


@pytest.mark.parametrize("taps", [HERMITE_CUBIC, SKEWED_HERMITE])
def test_a_mask_of_ones_own_with_matrix_taps_gets_a_complete_set(taps):
    bank = complete_bank(ScaleRelation.of_mask(taps))
    assert properties.semi_orthogonality(bank)
    assert properties.completeness(bank)


def test_inner_wavelets_on_an_interval_are_the_cardinal_ones():
    rows = construct("interval-spline:order=2,cells=6").wavelets.tolist()
    assert [multiples(row) for row in rows[1:-1]] == [[1, -6, 10, -6, 1]] * 4
    assert rows[0] == rows[-1][::-1] or rows[0] == [-tap for tap in rows[-1][::-1]]


def test_a_discrete_inner_product_on_an_interval():
    coarse, fine = SplineSpace.clamped([0, 1], 2), SplineSpace.clamped([0, F(1, 2), 1], 2)
    assert multiples(interval_bank(coarse, fine, [0, F(1, 2), 1]).wavelets.entries()) == [1, -2, 1]
    with pytest.raises(InputError, match="degenerate"):
        interval_bank(coarse, fine, [0, 1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: construct("box:m1=1,m2=1,m3=1,m4=1"), "not unimodular"),
        (lambda: construct("box:m1=1,m2=0,m3=0"), "do not span"),
        (lambda: construct("cardinal:order=3,samples=1"), "degenerate"),
        (lambda: construct("bezier:degree=2,samples=2"), "degenerate"),
        (lambda: construct("cardinal:order=41"), "beyond the limit"),
        (lambda: construct("interval-spline:order=2,cells=256,dilation=3"), "limit of 512"),
        (lambda: box((4, 4, 4), 8).system(), "the limit is 2500"),
        (lambda: SplineSpace([0, 2, 1, 3], 2), "not sorted: knot 2"),
        (lambda: SplineSpace([0, 0, 0, 1], 2), "more than 2 times"),
        (lambda: interval_bank(SplineSpace([0, 1, 2], 2), SplineSpace([0, F(1, 2), 2, 3], 2)), "lack 1"),
        (lambda: ScaleRelation.of_mask([1, 0, 0, 1]), "does not determine"),
        (lambda: ScaleRelation.of_mask([1, 1], gram=[1, 2, 1]), "degenerate"),
        (lambda: ScaleRelation.of_mask([1, 1], gram=[1, 5, 2]), "not symmetric"),
        (lambda: ScaleRelation.of_spline([(1, 0), (0, 1)]), "give a BoxSpline"),
        (lambda: complete_bank([1, 1]), "give a ScaleRelation"),
        (lambda: interval_bank([0, 1], [0, 0.5, 1]), "give a SplineSpace"),
        (lambda: SplineSpace(5, 2), "knots as a list"),
        (lambda: box((1, 1, 1)).system([0, 1]), "each of 2 variables"),
        (lambda: cardinal(2, 2).system([0, 0, 1]), "appears twice"),
        (lambda: ScaleRelation.of_mask(SKEWED_HERMITE).system().with_symmetry(1), "not symmetric about"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
