"""Sobolev exponents of matrix masks, several variables, other dilations and lone masks.

A piecewise polynomial that is C^k, and no more, has the exponent k + 3/2.
"""

from decimal import Decimal
from fractions import Fraction as F
from math import sqrt

import numpy
import pytest
import pywt
import sympy
from hypothesis import given, settings, strategies as st

from support.banks import COURANT, DB2, HERMITE_CUBIC, lowpass
from support.masks import vouched
from wavecert.properties import Status, sobolev_exponent, strategies as ws
from wavecert.properties.smoothness import ceiling
from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.algebra.balls import rational
from wavecert.reference.algebra.coefficients import lifted
from wavecert.reference.algebra.fields import Balls
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.algebra.radicals import Radical
from wavecert.reference.splines import BoxSpline

few = settings(max_examples=settings.default.max_examples // 6)
R7, HALF = Radical(7).sqrt(), F(1, 2)
CHUI_LIAN = [
    [[HALF, -HALF], [R7 / 4, -R7 / 4]],
    [[1, 0], [0, HALF]],
    [[HALF, HALF], [-R7 / 4, -R7 / 4]],
]
DIAMOND = [[0, 1, 0], [1, 4, 1], [0, 1, 0]]
ZWART_POWELL = [[0, 1, 1, 0], [1, 2, 2, 1], [1, 2, 2, 1], [0, 1, 1, 0]]


def assert_encloses(outcome, exponent, room=0):
    lower, upper = outcome.details["lower"], outcome.details["upper"]
    assert outcome.status is Status.PROVED
    assert lower - room <= exponent <= upper + room
    assert upper - lower <= F(1, 10**6)


def in_balls(bank, order):
    """Its lowpass, with no more than the word that it has so many sum rules."""
    blurred = FilterBank((lifted(bank.lowpass, Balls(300)),), None, bank.dilation).within(F(1, 10**80))
    return vouched(blurred, "normalisation", approximation_order=(order,))


@pytest.mark.parametrize(
    ("spec", "exponent"),
    [
        ("hermite:n=2,r=2", 2.5),
        ("hermite:n=3,r=2,dilation=3", 4.5),
        ("bezier:degree=3", 0.5),
        ("alpert:order=3", 0.5),
        ("cho-lai:order=2", 1.5),
        ("cho-lai:order=3", 2.5),
        ("box:m1=1,m2=1,m3=1,dilation=3", 1.5),
        ("box:m1=2,m2=2,m3=2", 3.5),
        ("box:m1=2,m2=4", 1.5),
        ("trivariate-box:m1=1,m2=1,m3=1,m4=1", 1.5),
        ("ron-shen:order=3", 2.5),
    ],
)
def test_the_splines_of_the_catalogue(spec, exponent):
    outcome = sobolev_exponent(construct(spec), at_least=exponent + 1e-5)
    assert outcome.status is Status.REFUTED
    assert_encloses(sobolev_exponent(spec), exponent)


@pytest.mark.parametrize(
    ("mask", "options", "exponent", "room"),
    [
        ("ghm", {}, 1.5, 0),
        (CHUI_LIAN, {}, 1.0545, 1e-4),
        ("regular:bands=3,order=2", {}, 0.9087, 1e-4),
        (DIAMOND, {"dilation": "quincunx"}, 1.577645, 1e-6),
        ("quincunx:base=bior2.2", {}, 1.577645, 1e-6),
        ([-1, 0, 9, 16, 9, 0, -1], {}, 2.44077, 1e-5),
    ],
    ids=["ghm", "chui-lian", "three bands", "quincunx", "quincunx pair", "four points"],
)
def test_the_values_that_are_commonly_quoted(mask, options, exponent, room):
    assert_encloses(sobolev_exponent(mask, **options), F(exponent), room)


@few
@given(st.sampled_from([1, 2, 2, 3]).flatmap(lambda d: ws.direction_sets(d, max_degree=min(5 - d, 2))))
def test_a_box_spline_has_its_exponent_whether_or_not_it_is_stable(directions):
    spline = BoxSpline(directions)
    assert_encloses(sobolev_exponent(spline.mask(2)), spline.smoothness + F(3, 2))


@settings(max_examples=settings.default.max_examples // 15)
@given(st.data(), st.sampled_from([(2, 1), (2, 2), (2, 3), (3, 2), (3, 3)]), st.integers(2, 3))
def test_splines_with_multiple_knots_in_rationals_and_in_balls(data, shape, dilation):
    size, degree = shape
    masks = ws.spline_masks(multiplicity=size, dilation=dilation, min_degree=degree, max_degree=degree)
    bank = data.draw(masks)
    for each in (bank, in_balls(bank, degree + 1)):
        assert_encloses(sobolev_exponent(each), degree - size + F(3, 2))


def test_a_tensor_product_is_as_rough_as_its_rougher_factor():
    hat = [HALF, 1, HALF]
    assert_encloses(sobolev_exponent([[a * b for b in hat] for a in DB2]), 1)
    hermite = [[(numpy.array(each, dtype=object) * b).tolist() for b in hat] for each in HERMITE_CUBIC]
    bank = FilterBank.from_taps([hermite], dimension=2)
    assert_encloses(sobolev_exponent(bank), 1.5)
    assert_encloses(sobolev_exponent(in_balls(bank, 2)), 1.5)


def test_a_complex_change_of_basis_leaves_the_exponent():
    i = NumberField.quadratic(-1).generator
    mixing, back = numpy.array([[1, i], [0, 1]]), numpy.array([[1, -i], [0, 1]])
    taps = [(mixing @ numpy.array(each, dtype=object) @ back).tolist() for each in HERMITE_CUBIC]
    assert_encloses(sobolev_exponent(taps), 2.5)


def test_unstable_shifts_in_balls_leave_a_lower_bound_that_refutes_nothing():
    bank = in_balls(FilterBank.from_taps([(numpy.array(ZWART_POWELL) / 4).tolist()], dimension=2), 2)
    outcome = sobolev_exponent(bank, at_least=2.25)
    assert (outcome.status, outcome.details["upper"]) == (Status.UNDECIDED, None)
    assert 2 - 1e-6 < outcome.details["lower"] <= 2.5
    assert ceiling(bank, rational(3)) is None


def test_dependent_functions_give_no_upper_bound():
    # Both functions are the hat. The other eigenvector belongs to no function, and slows the operator.
    mean, difference = numpy.full((2, 2), HALF), numpy.array([[HALF, -HALF], [-HALF, HALF]])
    taps = [(mean * a + difference * b).tolist() for a, b in ((HALF, 0), (1, F(4, 5)), (HALF, 0))]
    details = sobolev_exponent(in_balls(FilterBank.from_taps([taps]), 2)).details
    assert details["lower"] < 1
    assert details["upper"] is None
    assert_encloses(sobolev_exponent(taps), 1.5)


def test_the_bound_for_rounded_taps_holds_whatever_their_sum_rules():
    rounded = lowpass([x * sqrt(2) for x in pywt.Wavelet("db4").rec_lo]).within(1e-9)
    assert 1.775565 < float(ceiling(rounded, rational(3)).upper) < 1.7757  # it is 1.775565
    assert 1.5 <= float(ceiling(lowpass(COURANT, dimension=2).within(1e-12), rational(2)).upper) < 1.501


SIX_POINTS = [3, 0, -25, 0, 150, 256, 150, 0, -25, 0, 3]


@pytest.mark.parametrize(
    ("mask", "options", "exponent"),
    [
        ([x / 256 for x in SIX_POINTS], {}, 3.1751315),
        (numpy.array(SIX_POINTS) / 512 * sqrt(2), {}, 3.1751315),
        (numpy.array(SIX_POINTS, dtype="float32") / 512, {}, 3.1751315),
        ((-1, -4, -6, -4, -1), {}, 3.5),
        ([1 / 9, 2 / 9, 3 / 9, 2 / 9, 1 / 9], {"dilation": 3}, 1.5),
        ([0.1, 0.2, 0.3, 0.4, 0.5, 0.4, 0.3, 0.2, 0.1], {"dilation": numpy.int64(5)}, 1.5),
        ([1, 0, 0, 1], {}, 0.5),
        (DB2, {}, 1),
        ([Decimal("0.25"), Decimal("0.5"), Decimal("0.25")], {}, 1.5),
        (numpy.array([1, 2, 1]) * (0.1 + 0.3j), {}, 1.5),
        ((1 + sympy.Symbol("z")) ** 3, {}, 2.5),
        (numpy.array(ZWART_POWELL), {}, 2.5),
        (numpy.array(HERMITE_CUBIC, dtype=float) / 2, {}, 2.5),
        (numpy.array(HERMITE_CUBIC, dtype=float) / sqrt(2), {}, 2.5),
        (numpy.ones((2, 2, 2)), {}, 0.5),
        (lowpass(HERMITE_CUBIC).lowpass, {}, 2.5),
        ([[1], [1]], {"dilation": [[1, 1], [1, -1]]}, 0.5),
        ([[1], [2], [1]], {"dilation": numpy.array([[0, 2], [1, 0]])}, 1.5),
        ([1, 2, 1], {"dilation": [[-2]]}, 1.5),
    ],
)
def test_a_lone_mask_in_any_scale(mask, options, exponent):
    assert_encloses(sobolev_exponent(mask, **options), F(exponent), 1e-7)


def test_the_twin_dragon():
    # Its boundary has the dimension D = 2 log2 x, where x^3 = x^2 + 2, so the exponent is 1 - D/2.
    exponent = 1 - numpy.log2(max(abs(numpy.roots([1, -1, 0, -2]))))
    assert_encloses(sobolev_exponent([[1], [1]], dilation=[[1, -1], [1, 1]]), F(exponent), 1e-12)


@pytest.mark.parametrize(
    ("mask", "options", "cause"),
    [
        (pywt.Wavelet("db4").rec_lo, {}, "rounded.*certify"),
        ([0.482963, 0.836516, 0.224144, -0.129410], {}, "rounded"),
        (numpy.array(pywt.Wavelet("db2").rec_lo, dtype="float32"), {}, "rounded"),
        (numpy.array(pywt.Wavelet("db4").rec_lo, dtype="float32").astype(float), {}, "rounded"),
        ([Decimal(x) for x in pywt.Wavelet("db3").rec_lo], {}, "rounded"),
        (numpy.array(pywt.Wavelet("db2").rec_lo) * (1 + 1j), {}, "rounded"),
        ([R7, 0.5], {}, "as a fraction"),
        ([1, -1], {}, "refines no function"),
        ([], {}, "at least one tap"),
        ([1, float("nan")], {}, "finite"),
        ([1, 1], {"dilation": 1}, "at least 2"),
        ([1, 1], {"dilation": 2.5}, "whole number"),
        ([1, 1], {"dilation": "quincunx"}, "two variables"),
        (DIAMOND, {"dilation": [[2, 0], [0, 3]]}, "multiple of the identity"),
        (numpy.ones((9, 9)), {"dilation": [[1, -1], [1, 1]]}, "limit"),
        (numpy.arange(8).reshape(2, 2, 2), {}, "dimension=1 or dimension=3"),
        ("db2", {"dimension": 1}, "lone mask"),
    ],
)
def test_what_is_refused(mask, options, cause):
    with pytest.raises(InputError, match=cause):
        sobolev_exponent(mask, **options)


def test_a_matrix_beyond_the_limit_decides_nothing():
    outcome = sobolev_exponent(numpy.ones((70, 70), dtype=int))
    assert outcome.status is Status.UNDECIDED
    assert "limit" in outcome.details["reason"]


def test_singles_that_were_widened_to_doubles_are_still_rounded():
    quadratic = numpy.float32(pywt.Wavelet("bior3.1").rec_lo).tolist()
    assert abs(sobolev_exponent(quadratic).details["lower"] - F(5, 2)) < 1e-9
    turned = numpy.array(numpy.convolve([1, 3, 3, 1], [1 + 1j / 3, 0.7]), "F").tolist()
    exact = numpy.convolve([1, 3, 3, 1], [1 + sympy.I / 3, sympy.Rational(7, 10)])
    assert sobolev_exponent(turned).details == sobolev_exponent(exact).details
    for taps in [0.483, 0.837, 0.224, -0.129], [0.088, 0.354, 0.53, 0.354, 0.088]:
        with pytest.raises(InputError, match="rounded"):
            sobolev_exponent(taps)


@pytest.mark.parametrize(
    ("taps", "options"),
    [([1, 2, 1], {"dilation": 10**7}), ([numpy.eye(30, dtype=int)] * 2, {"dimension": 1})],
)
def test_a_lone_mask_beyond_a_limit_is_refused(taps, options):
    with pytest.raises(InputError, match="limit"):
        sobolev_exponent(taps, **options)
