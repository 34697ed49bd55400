"""The whole transform on an interval."""

from functools import cache

import numpy as np
import pytest
import pywt
from flint import arb, fmpq
from hypothesis import given, settings, strategies as st

from wavecert.oracle import build
from wavecert.reference import InputError, construct, transform
from wavecert.reference.interval import IntervalWavelets

wavelets_of = cache(IntervalWavelets)
# The base and kind, a length for three levels, and the polynomials' order.
CASES = [
    ("haar", "cdv", 16, 1),
    ("db2", "cdv", 40, 2),
    ("sym4", "cdv", 64, 4),
    ("db10", "cdv", 160, 10),
    ("coif1", "cdv", 46, 2),
    ("db3", "meyer", 52, 3),
    ("bior2.4", "biorthogonal", 65, 2),
    ("rbio3.5", "biorthogonal", 80, 5),
]


def largest(values):
    return max(abs(float(x)) for x in values)


@pytest.mark.parametrize(("base", "kind", "length", "order"), CASES)
def test_sampled_polynomials_have_no_details(base, kind, length, order):
    wavelets = wavelets_of(base, kind)

    def details(degree, **options):
        samples = [(fmpq(3 * k, length) - 1) ** degree + 1 for k in range(length)]
        return [x for band in wavelets.wavedec(samples, 3, **options)[1:] for x in band]

    assert all(x.contains(0) and x.rad() < 1e-40 for x in details(order - 1))
    assert largest(details(order)) > 1e-9
    assert (largest(details(order - 1, precondition=False)) > 1e-3) == (base not in ("haar", "bior2.4"))


@settings(max_examples=25)
@given(st.sampled_from(CASES), st.integers(1, 3), st.booleans(), st.randoms(use_true_random=False))
def test_the_transform_is_undone(case, level, precondition, random):
    wavelets, signal = wavelets_of(*case[:2]), [random.randint(-99, 99) for _ in range(case[2])]
    bands = wavelets.wavedec(signal, level, precondition=precondition)
    assert (len(bands), sum(map(len, bands))) == (level + 1, len(signal))
    back = wavelets.waverec(bands, precondition=precondition)
    assert all(x.contains(y) and x.rad() < 1e-30 for x, y in zip(back, signal, strict=True))
    if case[1] != "biorthogonal" and not precondition:
        assert sum(float(x) ** 2 for band in bands for x in band) == pytest.approx(np.dot(signal, signal))


@pytest.mark.parametrize(("base", "kind", "length"), [("db2", "cdv", 16), ("bior2.2", "biorthogonal", 17)])
def test_exact_edges_give_an_exact_transform(base, kind, length):
    wavelets, ramp = wavelets_of(base, kind), list(range(length))
    assert not any(x for band in wavelets.wavedec(ramp, 2, normalise=False)[1:] for x in band)
    signal = [k**3 % 7 for k in ramp]
    assert wavelets.waverec(wavelets.wavedec(signal, 2, normalise=False), normalise=False) == signal


def test_the_interior_is_pywavelets_transform():
    signal = np.random.default_rng(1).normal(size=32)
    found = wavelets_of("db3").wavedec(signal)
    for band, expected in zip(found, pywt.dwt(signal, "db3", "periodization"), strict=True):
        assert np.allclose([float(x) for x in band[3:-3]], expected[3:-3], atol=1e-14, rtol=0)


def test_the_built_rows_and_preconditioner_are_the_transform():
    signal = np.random.default_rng(2).normal(size=16)
    conditioned, squares = signal.copy(), build("interval:base=db3,part=preconditioner").arrays()
    conditioned[:3] = [squares[f"left_P{k}"] @ signal[:3] for k in range(3)]
    conditioned[:-4:-1] = [squares[f"right_P{k}"] @ signal[:-4:-1] for k in range(3)]
    rows = build("interval:base=db3,length=16").to_dict()["filters"].values()
    expected = [np.array(x["taps"], float) @ conditioned[x["offset"][0] :][: len(x["taps"])] for x in rows]
    found = [float(x) for band in wavelets_of("db3").wavedec(signal) for x in band]
    assert np.allclose(found, expected, atol=1e-13, rtol=0)


def test_exact_edges_keep_the_radius_of_a_sample():
    signal = [arb(1, 0.25), *[1] * 16]
    wavelets = wavelets_of("bior2.2", "biorthogonal")
    found = wavelets.waverec(wavelets.wavedec(signal, normalise=False), normalise=False)
    assert found[0].contains(signal[0])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda w: w.wavedec([1] * 8), "8 samples is too short.*at least 12"),
        (lambda w: w.wavedec([]), "too short"),
        (lambda w: w.wavedec([1] * 32, 3), "at 3 levels its two edges need at least 48"),
        (lambda w: w.wavedec([1] * 50, 2), "nearest lengths are 48 and 52"),
        (lambda w: w.wavedec([1] * 32, 0), "level must be"),
        (lambda w: w.wavedec([1, float("nan")] * 8), "sample 1"),
        (lambda w: w.wavedec("signal"), "must be a list, not str"),
        (lambda w: w.wavedec(set(range(16))), "must be a list, not set"),
        (lambda w: w.wavedec(np.array(1.0)), "must be a list, not float"),
        (lambda w: w.wavedec(np.ones((16, 2))), "sample 0"),
        (lambda w: w.waverec([[1] * 7, [1] * 9]), "do not go with"),
        (lambda w: w.waverec([[1] * 8]), "at least one band"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call(wavelets_of("db3"))


@pytest.mark.parametrize(
    ("spec", "whole", "length"),
    [
        ("interval:base=db3", ",length=14", 14),
        ("interval:kind=meyer,base=db2", ",length=12", 12),
        ("interval:kind=biorthogonal,base=bior2.2,length=13", "", 13),
        ("interval-spline:order=3,cells=4", "", 10),
    ],
)
def test_the_reference_transform_inverts_the_rows_of_the_bank(spec, whole, length):
    bank = construct(spec + whole)
    rows = np.array(bank.scaling.tolist() + bank.wavelets.tolist(), float) / 2**0.5
    analysis, image = np.linalg.inv(rows.T), np.random.default_rng(0).integers(-9, 9, (length, length))
    assert np.concatenate(transform.dwt(image[0], spec)).astype(float) == pytest.approx(analysis @ image[0])
    a, (h, v, d) = coeffs = transform.dwt2(image, spec)
    assert np.block([[a, v], [h, d]]).astype(float) == pytest.approx(analysis @ image @ analysis.T)
    assert transform.idwt2(coeffs, spec).astype(float) == pytest.approx(image)


def test_the_reference_transform_goes_as_deep_as_the_edges_allow():
    wavelets, signal = wavelets_of("bior2.4", "biorthogonal"), [n * n % 7 for n in range(65)]
    coeffs = transform.wavedec(signal, wavelets, normalise=False)
    assert list(map(len, coeffs)) == [9, 8, 16, 32]
    assert list(transform.waverec(coeffs, wavelets, normalise=False)) == signal
    with pytest.raises(InputError, match="too short"):
        transform.wavedec(signal, wavelets, level=4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: transform.dwt(range(16), "interval:base=db2,edge=left"), "one edge makes no transform"),
        (lambda: transform.wavedec(range(47), "interval:base=db3"), "nearest lengths are 46 and 48"),
        (lambda: transform.dwt(range(9), "interval-spline:order=3,cells=4"), "for 10 samples"),
        (lambda: transform.idwt([[1] * 5, [1] * 5], "interval-spline:order=3,cells=4"), r"\(6, 4\), not"),
        (
            lambda: transform.idwt2([np.eye(4), [np.eye(4), np.eye(3), np.eye(4)]], "interval:base=db2"),
            "do not fit together",
        ),
    ],
)
def test_the_reference_transform_refuses_what_does_not_fit(call, message):
    with pytest.raises(InputError, match=message):
        call()
