"""The reference transform, against PyWavelets, its documented formulas, and closed forms."""

from fractions import Fraction as F

import numpy
import pytest
import pywt
from flint import arb, fmpq

from wavecert.reference import FilterBank, InputError, construct
from wavecert.reference.algebra.balls import precision
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.transform import (
    MODES,
    decompose,
    dwt,
    dwt2,
    dyadic_values,
    idwt,
    idwt2,
    wavedec,
    wavedec2,
    waverec,
    waverec2,
)
from wavecert.reference.transform.modes import extended

pytestmark = pytest.mark.filterwarnings("ignore:Level value")


def integers(*shape):
    return numpy.random.default_rng(sum(shape)).integers(-9, 10, shape)


def flat(value):
    if isinstance(value, (list, tuple)):
        return [each for part in value for each in flat(part)]
    return [value.shape, *(float(each) for each in value.flat)]


def assert_close(ours, theirs):
    assert flat(ours) == [x if isinstance(x, tuple) else pytest.approx(x, abs=1e-9) for x in flat(theirs)]


@pytest.mark.parametrize(
    ("mode", "samples"),
    [
        ("zero", "0 0 0 1 2 4 0 0 0"),
        ("constant", "1 1 1 1 2 4 4 4 4"),
        ("periodic", "1 2 4 1 2 4 1 2 4"),
        ("symmetric", "4 2 1 1 2 4 4 2 1"),
        ("antisymmetric", "-4 -2 -1 1 2 4 -4 -2 -1"),
        ("reflect", "2 4 2 1 2 4 2 1 2"),
        ("antireflect", "-4 -2 0 1 2 4 6 7 8"),
        ("smooth", "-2 -1 0 1 2 4 6 8 10"),
        ("periodization", "2 4 4 1 2 4 4 1 2"),
    ],
)
def test_the_modes(mode, samples):
    assert extended([1, 2, 4], mode, -3, 6) == list(map(int, samples.split()))


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", ["haar", "db2", "db7", "bior2.2", "rbio3.1", "bior4.4"])
def test_it_agrees_with_pywavelets(name, mode):
    for size in (1, 2, 3, 8, 13)["reflect" in mode :]:
        signal = integers(size)
        bands = pywt.dwt(signal, name, mode)
        assert_close(dwt(signal, name, mode), bands)
        others = [integers(2, len(bands[0]))[i] for i in (0, 1)]
        assert_close(idwt(others, name, mode), pywt.idwt(*others, name, mode))
    coeffs = pywt.wavedec(integers(21), name, mode, 3)
    assert_close(wavedec(integers(21), name, mode, 3), coeffs)
    assert_close(waverec(coeffs, name, mode), pywt.waverec(coeffs, name, mode))


@pytest.mark.parametrize("mode", MODES)
def test_images_agree_with_pywavelets(mode):
    image = integers(5, 6)
    assert_close(dwt2(image, "db2", mode), coeffs := pywt.dwt2(image, "db2", mode))
    assert_close(idwt2(coeffs, "db2", mode), pywt.idwt2(coeffs, "db2", mode))
    assert_close(wavedec2(image, "db2", mode, 2), coeffs := pywt.wavedec2(image, "db2", mode, 2))
    assert_close(waverec2(coeffs, "db2", mode), pywt.waverec2(coeffs, "db2", mode))


@pytest.mark.parametrize("size", [1, 5, 6, 23, 24, 100])
def test_the_default_depth_is_pywavelets(size):
    assert len(wavedec(integers(size), "db2")) == len(pywt.wavedec(integers(size), "db2"))


def test_results_have_the_digits_asked_for():
    approx, _ = dwt([1, F(1, 3)], "haar", digits=200)
    with precision(1000):
        assert approx[0].contains(arb(8).sqrt() / 3)
        assert approx[0].rad() < arb(10) ** -200


@pytest.mark.parametrize(
    ("spec", "shape", "mode"),
    [
        ("db2", (7,), "smooth"),
        ("bior3.5", (1,), "antisymmetric"),
        ("ghm", (5, 2), "symmetric"),
        ("ghm", (6, 2), "periodization"),
        ("bezier:degree=2", (4, 3), "periodization"),
        ("cardinal:order=3,dilation=3", (10,), "periodization"),
        ("box:m1=1,m2=1,m3=1", (4, 7), "periodization"),
    ],
)
def test_any_bank_restores_the_signal_exactly(spec, shape, mode):
    signal = integers(*shape)
    restored = waverec(wavedec(signal, spec, mode, 2, normalise=False), spec, mode, normalise=False)
    assert (restored[tuple(map(slice, shape))] == signal.astype(object)).all()


def test_an_orthogonal_multiwavelet_keeps_the_energy_of_an_image():
    image = integers(4, 2, 2, 2)
    approx, details = dwt2(image, "ghm", "periodization")
    assert sum(float(x) ** 2 for band in (approx, *details) for x in band.flat) == pytest.approx(
        (image**2).sum()
    )
    assert idwt2((approx, details), "ghm", "periodization").astype(float) == pytest.approx(image, abs=1e-30)


def test_a_dilation_of_three_with_finite_duals():
    rows = [[1, 1, 1], [1, 0, -1], [1, -2, 1]]
    bank = FilterBank.from_taps(rows, [[1, 1, 1], [F(3, 2), 0, F(-3, 2)], [F(1, 2), -1, F(1, 2)]], dilation=3)
    bands = dwt([1, 2, 6, 3], bank, "zero", normalise=False)
    assert [list(band) for band in bands] == [[3, 1], [fmpq(-5, 2), fmpq(3, 2)], [fmpq(1, 2), fmpq(1, 2)]]
    assert list(idwt(bands, bank, "zero", normalise=False)) == [1, 2, 6, 3, 0, 0]


def test_a_complex_bank_is_conjugated_in_the_analysis():
    i = NumberField.quadratic(-1).generator
    bank = FilterBank.from_taps([[1, i], [1, -i]])
    approx, detail = dwt([1, 2j], bank, "zero")
    assert [complex(approx[0]), complex(detail[0])] == pytest.approx([3 / 2**0.5, -1 / 2**0.5])
    assert list(map(complex, idwt((approx, detail), bank, "zero"))) == pytest.approx([1, 2j])


def test_infinite_duals_agree_with_the_pyramid():
    bank, signal = construct("cardinal:order=2"), integers(8)
    coarse, _ = dwt(signal, bank, "periodization", normalise=False)
    shifts = (decompose(bank, numpy.roll(signal, shift))[0] for shift in range(8))
    assert [F(int(x.p), int(x.q)) for x in coarse] in map(list, shifts)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dwt([], "haar"), "nonempty"),
        (lambda: dwt([[1, 2], [3]], "haar"), "not a finite real number"),
        (lambda: dwt([1, float("nan")], "haar"), "not a finite real number"),
        (lambda: dwt([1], "db2", "reflect"), "at least 2 samples"),
        (lambda: dwt([1], "db2", "wrap"), "unknown mode"),
        (lambda: dwt([1], 4), "a spec such as db4"),
        (lambda: dwt([1, 2], "ghm"), r"samples of shape \(2,\)"),
        (lambda: dwt([1, 2], "cardinal:order=2"), "only mode is periodization"),
        (lambda: idwt([[1], [1]], "db2"), "at least 2 coefficients"),
        (lambda: idwt([[1, 2], [1]], "haar"), "one shape"),
        (lambda: idwt([[1]], "haar"), "1 detail bands, not 0"),
        (lambda: idwt2([[[1]], 5], "haar"), "a detail band must be"),
        (lambda: wavedec([1], "haar", level=-1), "level must be"),
        (lambda: dyadic_values("bior2.2", 1, dual=True), "does not fix the values"),
        (lambda: dyadic_values(FilterBank.from_taps([[1, F(1, 2), F(1, 2)]]), 1), "does not fix the values"),
        (lambda: dyadic_values("db2", 40), "ask for a lower one"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_daubechies_values_at_the_half_integers():
    """Daubechies (1992, section 6.5) has phi(1) and phi(2); the rest follow from the refinement equation."""
    phi, _ = dyadic_values("db2", 1, exact=True)
    root = 2 * phi.values[2] - 1
    assert root * root == 3
    assert list(4 * phi.values) == [0, 2 + root, 2 + 2 * root, 0, 2 - 2 * root, 2 - root, 0]
    assert phi.points == (tuple(F(k, 2) for k in range(7)),)


def test_haar_takes_its_values_from_the_right():
    assert [list(each.values) for each in dyadic_values("haar", 2, exact=True)] == [
        [1, 1, 1, 1, 0],
        [1, 1, -1, -1, 0],
    ]
    assert [list(each.values) for each in dyadic_values("haar", 0, exact=True)] == [[1, 0], [1, 0]]


@pytest.mark.parametrize("name", ["db6", "coif2"])
def test_the_cascade_of_pywavelets_tends_to_these_values(name):
    for ours, theirs in zip(dyadic_values(name, 2), pywt.Wavelet(name).wavefun(14), strict=False):
        assert ours.values.astype(float) == pytest.approx(theirs[:: 1 << 12], abs=3e-3)


def test_splines_have_their_own_values():
    cubic = dyadic_values("cardinal:order=4,dilation=3", 1, exact=True)[0]
    assert list(cubic.values[:4]) == [fmpq(k, 3) ** 3 / 6 for k in range(4)]
    hat = dyadic_values("box:m1=1,m2=1,m3=1", 1, exact=True)[0]
    assert list(2 * hat.values[2]) == [0, 1, 2, 1, 0]


def test_orthogonal_multiwavelets_have_norm_one():
    for function in dyadic_values("ghm", 9):
        assert (function.values.astype(float) ** 2).sum(axis=0) / 512 == pytest.approx([1, 1], abs=0.01)


@pytest.mark.parametrize("name", ["haar", "db4", "bior2.2"])
@pytest.mark.parametrize("mode", ["symmetric", "smooth", "periodization"])
def test_a_complex_signal_is_transformed_as_pywavelets_does(name, mode):
    signal = numpy.arange(8.0) ** 2 + 1j * numpy.cos(numpy.arange(8))
    bands = dwt(signal, name, mode)
    numpy.testing.assert_allclose(
        numpy.array(bands).astype(complex), pywt.dwt(signal, name, mode), atol=1e-12
    )
    numpy.testing.assert_allclose(idwt(bands, name, mode).astype(complex), signal, atol=1e-14)
