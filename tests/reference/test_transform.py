from fractions import Fraction
from itertools import product

import mpmath as mp
import numpy
import pytest
from flint import fmpq, fmpq_poly
from hypothesis import given, strategies as st

from support.integration import b_spline, function_of
from wavecert.reference import InputError, construct, transform
from wavecert.reference.algebra.fields import RATIONALS
from wavecert.reference.algebra.laurent import Laurent
from wavecert.reference.splines import BoxSpline, PiecewisePolynomial

TINY = Fraction(1, 10**12)


def wavelet(order):
    return function_of(construct(f"cardinal:order={order}").synthesis[1][0, 0], order, 2)


def test_euler_frobenius_polynomials():
    assert [transform.euler_frobenius(m) for m in (1, 2, 3)] == [[1], [1, 4, 1], [1, 26, 66, 26, 1]]


def test_the_linear_decomposition_sequences():
    a, b = (
        each.truncated(TINY)[0] for each in transform.decomposition_sequences(construct("cardinal:order=2"))
    )
    assert float(a[(1,)]) == pytest.approx((1 + 3**0.5) / 4, abs=1e-12)
    assert float(b[(2,)]) == pytest.approx(3**0.5 / 2, abs=1e-12)


@pytest.mark.parametrize("digits", [2, 10, 40])
def test_the_truncation_error_is_a_bound(digits):
    # 1 / (z^-1 + 4 + z) has the terms (sqrt 3 - 2)^|k| / sqrt 12.
    quotient = transform.Quotient(
        Laurent.from_list(RATIONALS, [1]), Laurent.from_list(RATIONALS, [1, 4, 1], -1)
    )
    terms, bound = quotient.truncated(Fraction(1, 10**digits))
    with mp.workdps(120):
        exact = {k: (mp.sqrt(3) - 2) ** abs(k) / mp.sqrt(12) for k in range(-200, 201)}
        error = sum(
            abs(mp.mpf(int(terms[(k,)].p)) / int(terms[(k,)].q) - value) for k, value in exact.items()
        )
        assert error <= mp.mpf(int(bound.p)) / int(bound.q) <= mp.mpf(10) ** -digits
    assert len(terms.terms) < 4 * digits + 4


@pytest.mark.parametrize("spec", ["cardinal:order=4", "cardinal:order=3,dilation=3", "box:m1=1,m2=1,m3=1"])
def test_the_decomposition_relation(spec):
    bank = construct(spec)
    sequences = [each.truncated(Fraction(1, 10**6)) for each in transform.decomposition_sequences(bank)]
    for coset in product(range(bank.dilation), repeat=bank.dimension):
        # Summed over n and all filters, a_(l - dilation n) p_(k - dilation n) is 1 at k = l, else 0.
        total = Laurent.monomial(RATIONALS, (0,) * bank.dimension, -1)
        for (terms, _), mask in zip(sequences, bank.synthesis, strict=True):
            total += terms.on_coset(bank.dilation, coset).reflected() * mask[0, 0]
        assert sum(map(abs, total.terms.values())) <= bank.channels * sum(bound for _, bound in sequences)


@pytest.mark.parametrize(("order", "dilation"), [(2, 2), (3, 2), (2, 3)])
def test_duals_by_direct_integration(order, dilation):
    bank = construct(f"cardinal:order={order},dilation={dilation}")
    functions = [function_of(mask[0, 0], order, dilation) for mask in bank.synthesis]
    duals = [function_of(each.truncated(TINY)[0], order, dilation) for each in transform.dual_functions(bank)]
    for (i, dual), (j, function), shift in product(enumerate(duals), enumerate(functions), (-1, 0, 2)):
        assert float(dual.inner(function.dilated(1, shift))) == pytest.approx(
            int(i == j and not shift), abs=1e-10
        )


@pytest.mark.parametrize("order", [1, 2, 3])
def test_the_interpolatory_wavelet(order):
    function = function_of(transform.interpolatory_wavelet(order).truncated(TINY)[0], order, 2)
    assert all(
        abs(function.inner(b_spline(order).dilated(1, shift))) < fmpq(1, 10**11) for shift in range(-4, 4)
    )
    # Integrating m times gives the cardinal interpolant back: 1 at x = 1/2, and 0 at other half-integers.
    for point in (0, 1, 2, 3):
        x = fmpq(point, 2)
        kernel = PiecewisePolynomial([-200, x], [[1]])
        for n in range(1, order):
            kernel = kernel * (fmpq_poly([x, -1]) / n)
        assert float(2**order * function.inner(kernel)) == pytest.approx(int(point == 1), abs=1e-6)


@given(
    st.sampled_from(["cardinal:order=4", "cardinal:order=2,dilation=3", "box:m1=1,m2=1,m3=2", "bior2.2"]),
    st.integers(1, 2),
    st.randoms(use_true_random=True),
)
def test_the_pyramid_returns_the_data_exactly(spec, levels, random):
    bank = construct(spec)
    shape = [bank.dilation**levels * random.randint(1, 3) for _ in range(bank.dimension)]
    data = numpy.array([Fraction(random.randint(-99, 99), 7) for _ in range(numpy.prod(shape))]).reshape(
        shape
    )
    coarse, details = transform.decompose(bank, data, levels)
    assert coarse.size + sum(part.size for level in details for part in level) == data.size
    assert transform.reconstruct(bank, coarse, details).tolist() == data.tolist()


def test_the_pyramid_gives_the_integral_transform_at_dyadic_points():
    bank, psi = construct("cardinal:order=2"), wavelet(2)
    data = [3, 1, 4, 1, 5, 9, 2, 6]
    (details,) = transform.decompose(bank, data)[1][0]
    signal = b_spline(2).refined(data * 4, 4, -8)  # periodic, at the level of 2 and its refinement
    for position in range(4):
        expected = sum(
            float(details[n % 4]) * float(psi.inner(psi.dilated(1, n - position))) for n in range(-4, 8)
        )
        found = transform.integral_transform(signal, psi, Fraction(position, 2), Fraction(1, 2))
        assert float(found) == pytest.approx(expected / 2**0.5)


@pytest.mark.parametrize(
    ("function", "time", "frequency"),
    [(b_spline(2), "1/10", "3"), (b_spline(4), "491/2718", "210/151"), (wavelet(2), "41/270", "34")],
)
def test_squared_widths(function, time, frequency):
    window = transform.window(function)
    assert (str(window.time_variance), str(window.frequency_variance)) == (time, frequency)
    assert window.time_variance * window.frequency_variance > fmpq(1, 4)


@pytest.mark.parametrize(("order", "area"), [(2, 0.920), (3, 0.539), (4, 0.505)])
def test_half_line_windows(order, area):
    window = transform.window(wavelet(order))
    assert window.time_centre == fmpq(2 * order - 1, 2)
    assert float(window.half_line_variance * window.time_variance) ** 0.5 == pytest.approx(area, abs=6e-4)


def test_a_jump_has_no_frequency_window():
    assert transform.window(wavelet(1)).frequency_variance is None


def test_spectral_integrals_agree_with_quadrature():
    # A lopsided function, whose jumps are of several orders.
    function = b_spline(2) + b_spline(3).dilated(2, 1) * -2
    grid = (numpy.arange(4000) + 0.5) / 2000
    samples = numpy.array([float(function(Fraction(x))) for x in grid])
    frequencies = (numpy.arange(1, 4001) - 0.5) / 20
    power = abs(numpy.exp(-1j * numpy.outer(frequencies, grid)) @ samples / 2000) ** 2
    assert float(transform.admissibility(function)) == pytest.approx(
        (power / frequencies).sum() / 20, rel=1e-3
    )
    centre = (power * frequencies).sum() / power.sum()
    assert float(transform.window(function).half_line_centre) == pytest.approx(centre, rel=1e-3)
    assert float(transform.admissibility(wavelet(1))) == pytest.approx(numpy.log(2))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: transform.decompose(construct("cardinal:order=2"), [1, 2, 3]), "that 2 divides"),
        (lambda: transform.decompose(construct("cardinal:order=2"), [1, float("nan")]), "finite"),
        (
            lambda: transform.decompose(construct("box:m1=1,m2=1,m3=1,wavelet=closed-form"), [[1]]),
            "complete set",
        ),
        (lambda: transform.admissibility(b_spline(2)), "integral 0"),
        (lambda: transform.Quotient(*[BoxSpline.cardinal(2).mask()] * 2).truncated(TINY), "vanishes"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
