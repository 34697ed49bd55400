"""Sections 2.1, 2.2 and 2.4 of Sivalingam (1994): the integral transform, its inverse, and wavelet series."""

import math
import pickle
from fractions import Fraction as F

import mpmath
import numpy
import pytest
import sympy
from flint import arb, fmpq
from hypothesis import given, settings, strategies as st

from support.integration import b_spline
from wavecert import to_numpy
from wavecert.reference import FilterBank, InputError, transform
from wavecert.reference.algebra.balls import precision, rational
from wavecert.reference.splines import BoxSpline, PiecewisePolynomial

LOPSIDED = b_spline(2) + b_spline(3).dilated(2, 1) * -2
SIGNAL = PiecewisePolynomial([0, F(1, 3), 2], [[1, 2], [3, 0, -1]])
STEP = transform.integral_transform(b_spline(1), "haar")


@settings(max_examples=40)
@given(
    st.sampled_from(["haar", "cardinal:order=3", "bior2.2", LOPSIDED]), st.fractions(-1, 3, max_denominator=6)
)
def test_the_inverse_gives_the_signal_and_the_middle_of_a_jump(wavelet, t):
    found = transform.inverse_integral_transform(transform.integral_transform(SIGNAL, wavelet), t)
    point = rational(t)
    due = SIGNAL(t) - sum(step for x, step in SIGNAL.jumps() if x == point) * fmpq(1, 2)
    with precision(256):
        assert abs(found - due) < 1e-30


def test_a_band_of_scales_agrees_with_quadrature():
    whole, psi = transform.integral_transform(SIGNAL, LOPSIDED), to_numpy(LOPSIDED)
    nodes, weights = numpy.polynomial.legendre.leggauss(12)
    total, u = 0, (numpy.arange(60) + 0.5) / 30
    for a, weight in zip(0.75 + nodes / 4, weights / 4, strict=True):
        total += weight * (to_numpy(whole(0.5 - a * u, a)) * psi(u)).sum() * a / 30 / a**2.5
    found = transform.inverse_integral_transform(whole, F(1, 2), (F(1, 2), 1))
    assert float(found) == pytest.approx(total / float(transform.admissibility(LOPSIDED)), rel=2e-3)


def test_bands_add_up_at_irrational_points_too():
    whole, root = transform.integral_transform(SIGNAL, "cardinal:order=2"), sympy.sqrt(2)
    bands = (0, F(1, 2)), (0.5, root), (root, sympy.oo)
    parts = [transform.inverse_integral_transform(whole, [root, mpmath.mpf(1)], each) for each in bands]
    assert to_numpy(sum(parts)) == pytest.approx([1, 2], abs=1e-14)


def test_the_finite_sum_approaches_the_integral():
    whole = transform.integral_transform(BoxSpline.cardinal(2), "cardinal:order=2")
    shifts, scales = numpy.arange(-40, 13) / 8, numpy.geomspace(1, 2, 9)
    found = transform.inverse_from_samples(whole(shifts, scales[:, None]), whole.wavelet, shifts, scales, 1)
    assert float(found) == pytest.approx(
        float(transform.inverse_integral_transform(whole, 1, (1, 2))), rel=0.02
    )
    assert found.overlaps(transform.inverse_from_samples(whole, "cardinal:order=2", shifts, scales, 1))


def test_the_whole_transform():
    whole = pickle.loads(pickle.dumps(transform.integral_transform(SIGNAL, LOPSIDED)))
    assert repr(whole) == "<IntegralTransform of a signal on [0, 2], by a wavelet on [0, 2]>"
    for shift in (-7, -1, F(1, 5), 1):
        assert whole.at_scale(4)(shift) == SIGNAL.inner(LOPSIDED.dilated(F(1, 4), F(shift) / 4))
    exact = whole(1 - sympy.sqrt(2), sympy.sqrt(3))
    assert float(exact) == pytest.approx(float(whole(1 - 2**0.5, 3**0.5)), rel=1e-12)


@pytest.mark.parametrize("w", [0, 1e-30, 0.7, -9])
def test_fourier_transforms(w):
    # Equation 2.29 for Haar's wavelet, and 4.1.
    with mpmath.workdps(40):
        half = mpmath.expj(-mpmath.mpf(w) / 2)
        due = complex(half * mpmath.sinc(mpmath.mpf(w) / 2))
        wavelet = complex((1 - half) / 2 * mpmath.expj(-mpmath.mpf(w) / 4) * mpmath.sinc(mpmath.mpf(w) / 4))
    assert complex(transform.fourier_transform("haar", w)) == pytest.approx(wavelet, rel=1e-9, abs=0)
    assert complex(transform.fourier_transform(b_spline(3), w)) == pytest.approx(due**3)
    assert complex(BoxSpline.cardinal(3).fourier_transform(w)) == pytest.approx(due**3)


def test_the_window_zooms():
    window = transform.window("cardinal:order=2")
    (early, late), (low, high) = to_numpy(window.box(5, F(1, 4)))
    assert ((early + late) / 2, (late - early) / 2) == pytest.approx((5 + 1.5 / 4, (41 / 270) ** 0.5 / 4))
    assert (late - early) * (high - low) / 4 == pytest.approx(0.920, abs=6e-4)


@pytest.mark.parametrize(
    ("spec", "dilation"),
    [("cardinal:order=2", 2), ("cardinal:order=2,dilation=3", 3), ("bezier:degree=1", 2)],
)
def test_the_wavelet_series_sums_to_a_spline_of_a_finer_level(spec, dilation):
    signal, functions = b_spline(2).refined([3, 1, 4, 1], dilation**2), transform.spline_functions(spec)
    rest, scaling = signal, len(functions) // dilation
    for level in (0, 1):
        pairs = list(zip(transform.wavelet_series(signal, spec, level), functions, strict=True))
        for sequence, function in pairs[scaling * level :]:
            for (j,), weight in sequence.truncated(F(1, 10**6))[0].terms.items():
                rest -= function.dilated(dilation**level, j) * weight
    assert rest.inner(rest) < fmpq(1, 10**10)


def test_spline_functions_follow_the_place_of_the_mask():
    phi, psi = transform.spline_functions("bior2.2")
    values = transform.dyadic_values("bior2.2", 2, exact=True)
    for function, grid in zip((phi, psi), values, strict=True):
        assert list(function(grid.points[0])) == list(grid.values)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_spline_wavelets_have_linear_phase_for_even_orders(order):
    phases = [(x.centre, x.sign, x.is_strict) for x in transform.linear_phase(f"cardinal:order={order}")]
    is_even = order % 2 == 0
    assert phases == [(fmpq(order, 2), 1, is_even), (fmpq(3 * order - 2, 2), (-1) ** order, is_even)]


def test_other_phases():
    assert transform.linear_phase("db2") == transform.linear_phase("db4") == [None, None]
    assert transform.linear_phase("bior4.4")[0].sign == 1
    assert transform.linear_phase(FilterBank.from_taps([[1, 1, 1]]))[0].is_strict is False


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: transform.inverse_integral_transform(SIGNAL, 0), "result of integral_transform"),
        (lambda: transform.inverse_integral_transform(STEP, 0, (2, 1)), "must rise"),
        (lambda: transform.inverse_integral_transform(STEP, 0, math.inf), "as a pair"),
        (lambda: transform.inverse_integral_transform(STEP, sympy.Symbol("t")), "free symbol"),
        (
            lambda: transform.inverse_integral_transform(transform.integral_transform(SIGNAL, SIGNAL), 0),
            "integral 0",
        ),
        (lambda: transform.inverse_from_samples([[1, 2]], "haar", [0, 1], [1, 2], 0), "for each of 2 scales"),
        (lambda: transform.inverse_from_samples(STEP, "haar", [1, 0], [1, 2], 0), "that rise"),
        (lambda: transform.integral_transform([1, 2], "haar"), "interpolate"),
        (lambda: transform.integral_transform(SIGNAL, "db2"), "dyadic_values"),
        (lambda: transform.integral_transform(SIGNAL, "haar", 1), "both a shift and a scale"),
        (lambda: STEP(0, 0), "positive"),
        (lambda: transform.fourier_transform("haar", arb(0, 1)), "holds 0"),
        (lambda: transform.wavelet_series(SIGNAL, "haar", 30), "lower one"),
        (lambda: transform.window("haar").box(), "jumps"),
        (lambda: transform.linear_phase(FilterBank.from_taps([[1, 1]]).within(0.1)), "balls cannot"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
