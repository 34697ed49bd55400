from fractions import Fraction as F

import numpy
import pytest
from flint import fmpq_mat
from hypothesis import assume, given, settings, strategies as st

from support.banks import GHM, lowpass, nudged, two_channel
from wavecert import properties
from wavecert.properties import Status, completeness, riesz_stability, semi_orthogonality
from wavecert.properties.autocorrelation import gram_symbol
from wavecert.reference import FilterBank, InputError, IntervalBank, construct
from wavecert.reference.algebra.fields import RATIONALS
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.algebra.matrix import LaurentMatrix
from wavecert.reference.algebra.torus import has_no_zero, value_bounds
from wavecert.reference.splines import BoxSpline

HAT = [F(1, 2), 1, F(1, 2)]
LINEAR = [1, -6, 10, -6, 1]


def of_spline(spline, dilation=2):
    return FilterBank((LaurentMatrix([[spline.mask(dilation)]]),), None, dilation)


@pytest.mark.parametrize("dilation", [2, 3])
@pytest.mark.parametrize(
    "spline", [BoxSpline.cardinal(5), BoxSpline.standard(2, 1, 2), BoxSpline.standard(1, 1, 1, 1)]
)
def test_the_gram_symbol_of_the_mask_is_that_of_the_spline(spline, dilation):
    assert dict(gram_symbol(of_spline(spline, dilation))[0, 0].terms) == dict(spline.inner_products().terms)


def test_semi_orthogonality():
    assert semi_orthogonality(FilterBank.from_taps([HAT, LINEAR]))
    for broken in ([HAT, nudged(LINEAR)], [HAT, [0, *LINEAR]], [HAT, [1, -2, 1]]):
        assert semi_orthogonality(FilterBank.from_taps(broken)).status is Status.REFUTED
    assert semi_orthogonality(FilterBank.from_taps([HAT, LINEAR]).within(1e-12)).status is Status.UNDECIDED
    assert semi_orthogonality(lowpass(HAT)).status is Status.NOT_APPLICABLE


@pytest.mark.parametrize("bank", [construct("db2"), construct("db5"), FilterBank.from_taps(GHM)])
def test_orthonormal_banks_have_all_three(bank):
    assert semi_orthogonality(bank)
    assert riesz_stability(bank)
    assert completeness(bank)


def test_a_biorthogonal_bank_is_not_semi_orthogonal():
    assert semi_orthogonality(construct("bior4.4")).status is Status.REFUTED


@pytest.mark.parametrize(
    ("spline", "lower"),
    [
        (BoxSpline.cardinal(2), F(1, 3)),
        (BoxSpline.cardinal(4), F(17, 315)),
        (BoxSpline.standard(1, 1, 1), F(1, 4)),
    ],
)
def test_riesz_bounds(spline, lower):
    bounds = riesz_stability(of_spline(spline), bounds=True).details
    assert lower * 0.998 <= bounds["lower"] <= lower
    assert 1 <= bounds["upper"] <= 1.002


@pytest.mark.parametrize(
    "bank", [of_spline(BoxSpline.standard(1, 1, 1, 1)), of_spline(BoxSpline([1, 3])), construct("rbio3.1")]
)
def test_unstable_scaling_functions(bank):
    assert riesz_stability(bank).status is Status.REFUTED


def test_the_stretched_haar_function_is_never_called_stable():
    assert not riesz_stability(two_channel([1, 0, 0, 1]))


def test_one_wavelet_is_too_few_at_dilation_four():
    assert completeness(construct("cardinal:order=2,dilation=4,wavelet=closed-form")).status is Status.REFUTED


def test_a_determinant_that_is_not_identically_zero_may_still_vanish():
    bank = FilterBank.from_taps([HAT, [1, -6, 11, -12, 11, -6, 1]])  # (1 + z^2) times the wavelet
    assert semi_orthogonality(bank)
    assert completeness(bank).status is Status.REFUTED


def test_a_repeated_wavelet_in_two_variables():
    p, first, second, _ = construct("box:m1=1,m2=1,m3=1").synthesis
    assert completeness(FilterBank((p, first, second, first))).status is Status.REFUTED


def test_checks_on_an_interval():
    bank = construct("interval-spline:order=2,cells=2")
    assert semi_orthogonality(bank)
    assert completeness(bank)
    first, _ = bank.wavelets.tolist()
    assert (
        completeness(IntervalBank(bank.scaling, fmpq_mat([first, first]), bank.gram)).status is Status.REFUTED
    )
    broken = IntervalBank(bank.scaling, fmpq_mat([[1, -1, 0, 0, 0]]), bank.gram)
    assert semi_orthogonality(broken).status is Status.REFUTED


terms = st.dictionaries(
    st.tuples(st.integers(-2, 2), st.integers(-2, 2)), st.integers(-4, 4).filter(bool), min_size=1, max_size=4
)


@settings(max_examples=25)
@given(terms, st.integers(-12, 12))
def test_torus_proofs_agree_with_a_grid(coefficients, constant):
    half = Laurent(RATIONALS, 2, {k: RATIONALS.element(x) for k, x in coefficients.items()})
    symbol = half + half.reflected() + Laurent.monomial(RATIONALS, (0, 0), F(2 * constant + 1, 2))
    angles = numpy.meshgrid(*[numpy.linspace(0, 2 * numpy.pi, 121)] * 2)
    values = sum(float(x) * numpy.cos(i * angles[0] + j * angles[1]) for (i, j), x in symbol.terms.items())
    assume(values.min() > 0.3 or values.max() < -0.3 or values.min() < 0 < values.max())
    assert bool(has_no_zero(symbol)) == (values.min() * values.max() > 0)
    if values.min() > 0:
        low, high = map(float, value_bounds(symbol))
        assert low <= values.min() + 1e-9
        assert values.max() <= high + 1e-9


def test_a_function_that_is_not_square_integrable_has_no_inner_products():
    bank = FilterBank.from_taps([[F(n, 2) for n in (-1, 3, 3, -1)], [-1, 11, 51, -9, 9, -51, -11, 1]])
    assert semi_orthogonality(bank).status is Status.NOT_APPLICABLE


# These take a ladder, or two banks.
OF_OTHER_THINGS = {"ladder_zeros", "symmetric_steps", "tree_delay"}


@pytest.mark.parametrize("name", sorted(set(properties.__all__) - {"Outcome", "Status"} - OF_OTHER_THINGS))
def test_every_check_knows_its_scope(name):
    check = getattr(properties, name)
    is_general = name in ("semi_orthogonality", "completeness", "staggered_support")
    expected = Status.PROVED if is_general else Status.NOT_APPLICABLE
    assert check(construct("interval-spline:order=2,cells=2")).status is expected
    with pytest.raises(InputError, match="FilterBank"):
        check({"lo": [1, 1]})
