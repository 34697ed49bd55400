"""Axes, undecimated transforms, packets, the adjoint and boundary rows, against PyWavelets and matrices."""

from fractions import Fraction

import numpy
import pytest
import pywt
from flint import arb, fmpq

from support.transform_routes import boundary_matrix, boundary_wavedec, dwt_matrix, modwt_matrices
from wavecert.reference.algebra.balls import precision
from wavecert.reference.catalogue import bank_for, parse_spec
from wavecert.reference.errors import InputError
from wavecert.reference.transform import (
    MODES,
    dwt,
    dwt2,
    dwt_adjoint,
    idwt,
    idwt2,
    imodwt,
    iswt,
    modwt,
    packets,
    swt,
    wavedec,
    wavedecn,
    waverec,
    waverecn,
)

pytestmark = pytest.mark.filterwarnings("ignore:Level value")
WAVELETS = ["haar", "db2", "db3", "bior2.2", "rbio3.1"]


def noise(*shape):
    return numpy.random.default_rng(shape).integers(-50, 50, shape).astype(float)


def assert_close(found, wanted):
    if isinstance(wanted, dict):
        assert list(found) == list(wanted)
        assert_close(list(found.values()), list(wanted.values()))
    elif isinstance(wanted, (list, tuple)):
        for pair in zip(found, wanted, strict=True):
            assert_close(*pair)
    else:
        assert found.shape == wanted.shape
        numpy.testing.assert_allclose(found.astype(float), wanted, rtol=1e-10, atol=1e-9)


@pytest.mark.parametrize(
    ("shape", "axes", "level", "wavelet", "mode"),
    [
        *(((5, 2, 3), (-1, 0), 2, "db2", mode) for mode in MODES),
        ((3, 4, 5), (1, 2, 0), 2, "haar", "symmetric"),
        ((2, 3, 4), None, 1, "rbio3.1", "smooth"),
        ((2, 13, 1), (1,), None, "db2", "zero"),
        ((9,), None, 2, "bior2.2", "periodization"),
    ],
)
def test_axes(shape, axes, level, wavelet, mode):
    wanted = pywt.wavedecn(noise(*shape), wavelet, mode, level, axes)
    assert_close(wavedecn(noise(*shape), wavelet, mode, level, axes), wanted)
    coeffs = [wanted[0] % 7, *({key: band % 5 for key, band in each.items()} for each in wanted[1:])]
    assert_close(waverecn(coeffs, wavelet, mode, axes), pywt.waverecn(coeffs, wavelet, mode, axes))


@pytest.mark.parametrize(("size", "level"), [(2, 1), (8, 3), (20, 2)])
@pytest.mark.parametrize("wavelet", WAVELETS)
def test_the_stationary_transform(wavelet, size, level):
    assert_close(swt(noise(size), wavelet, level), pywt.swt(noise(size), wavelet, level, trim_approx=True))
    bands = list(noise(level + 1, size))
    assert_close(iswt(bands, wavelet), pywt.iswt(bands, wavelet))


def test_a_length_that_pywavelets_refuses_is_one_period():
    wanted = pywt.swt(numpy.tile(noise(5), 4), "db2", 2, trim_approx=True)
    assert_close(swt(noise(5), "db2", 2), [band[:5] for band in wanted])


@pytest.mark.parametrize(("size", "level"), [(1, 1), (5, 3), (19, 2)])
@pytest.mark.parametrize("wavelet", WAVELETS)
def test_the_maximal_overlap_transform(wavelet, size, level):
    x, bands = noise(size), noise(level + 1, size)
    assert_close(modwt(x, wavelet, level), [each @ x for each in modwt_matrices(size, wavelet, level)])
    duals = modwt_matrices(size, wavelet, level, side=1)
    assert_close(imodwt(bands, wavelet), sum(map(numpy.matmul, bands, duals)))


def test_the_maximal_overlap_filters_are_daubechies_over_the_root_of_two():
    g = numpy.array([1 + 3**0.5, 3 + 3**0.5, 3 - 3**0.5, 1 - 3**0.5, 0]) / 8
    assert_close(modwt([1, 0, 0, 0, 0], "db2", 1), [g, numpy.array([g[3], -g[2], g[1], -g[0], 0])])


@pytest.mark.parametrize(("forward", "inverse"), [(swt, iswt), (modwt, imodwt)])
def test_an_undecimated_transform_is_undone_exactly(forward, inverse):
    x = [1, Fraction(2, 3), -4, 0, 9]
    bands = forward(x, "bior2.2", 3, normalise=False)
    assert list(inverse(bands, "bior2.2", normalise=False)) == [1, fmpq(2, 3), -4, 0, 9]
    back = inverse(forward(x, "db3", 3, digits=80), "db3", digits=80)
    assert back[2].contains(-4)
    assert back[2].rad() < 1e-79


@pytest.mark.parametrize(("order", "theirs"), [("natural", "natural"), ("frequency", "freq")])
@pytest.mark.parametrize("mode", MODES)
def test_packets(mode, order, theirs):
    nodes = pywt.WaveletPacket(noise(13), "db2", mode, maxlevel=3).get_level(3, theirs)
    assert_close(packets(noise(13), "db2", mode, 3, order), [node.data for node in nodes])


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("wavelet", WAVELETS)
def test_the_adjoint(wavelet, mode):
    for size in (1, 2, 3, 12, 13)["reflect" in mode :]:
        matrix = dwt_matrix(size, wavelet, mode)
        bands = noise(2, len(matrix) // 2)
        assert_close(dwt_adjoint(bands, wavelet, mode, size), bands.ravel() @ matrix)


def test_the_adjoint_is_exact():
    x, bands = [3, -1, 4, 1, -5], [[2, 7, 1, 8, 2], [1, 4, 1, 4, 2]]
    forward = numpy.concatenate(dwt(x, "bior2.2", "antireflect", normalise=False))
    backward = dwt_adjoint(bands, "bior2.2", "antireflect", 5, normalise=False)
    assert backward.dot(x) == forward.dot(bands[0] + bands[1])


def test_the_adjoint_conjugates_complex_taps():
    x, bands = noise(6), noise(2, 5)
    forward = numpy.array(dwt(x, "complex-db:order=3", "smooth")).astype(complex)
    backward = dwt_adjoint(bands, "complex-db:order=3", "smooth", 6).astype(complex)
    assert numpy.vdot(backward, x) == pytest.approx(numpy.vdot(bands, forward))


@pytest.mark.parametrize("size", [2, 4, 10, 24])
@pytest.mark.parametrize("wavelet", ["haar", "db2", "db3", "db4", "coif1"])
def test_boundary_rows(wavelet, size):
    matrix, x = boundary_matrix(size, wavelet), noise(size)
    assert_close(numpy.concatenate(dwt(x, wavelet, "boundary")), matrix @ x)
    assert_close(idwt(x.reshape(2, -1), wavelet, "boundary"), x @ matrix)
    assert_close(dwt_adjoint(x.reshape(2, -1), wavelet, "boundary", size), x @ matrix)


def test_boundary_rows_serve_levels_images_and_the_other_scale():
    assert_close(wavedec(noise(24), "db2", "boundary"), boundary_wavedec(noise(24), "db2", 3))
    image = boundary_matrix(4, "db2") @ noise(4, 6) @ boundary_matrix(6, "db2").T
    wanted = image[:2, :3], (image[2:, :3], image[:2, 3:], image[2:, 3:])
    assert_close(dwt2(noise(4, 6), "db2", "boundary"), wanted)
    assert_close(idwt2(wanted, "db2", "boundary"), noise(4, 6))
    halved = [band / 2**0.5 for band in boundary_wavedec(noise(8), "db2", 1)]
    assert_close(dwt(noise(8), "db2", "boundary", normalise=False), halved)
    assert_close(idwt(halved, "db2", "boundary", normalise=False), noise(8))


@pytest.mark.parametrize("wavelet", ["db16", bank_for(parse_spec("db4"), 512)], ids=["long", "given"])
def test_nearly_dependent_rows_keep_their_digits(wavelet):
    x = noise(64)
    coeffs = wavedec(x, wavelet, "boundary", 2)
    with precision(256):
        assert sum(value * value for band in coeffs for value in band).contains(arb(x @ x))
    for found, sample in zip(waverec(coeffs, wavelet, "boundary"), x, strict=True):
        assert found.contains(arb(sample))
        assert found.rad() < 1e-48


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wavedecn([[1, 2]], "haar", axes=(0, -2)), "none twice"),
        (lambda: wavedecn([[1, 2]], "haar", axes=()), "at least one axis"),
        (lambda: wavedecn([[1, 2]], "haar", axes=2), "an axis must be a whole number from -2 to 1"),
        (lambda: wavedecn([[1, 2], [3]], "haar"), "not a finite real number"),
        (lambda: wavedecn(3, "haar"), "with 1 to 8 axes"),
        (lambda: wavedecn([1, 2], "ghm"), "scalar two-channel bank"),
        (lambda: wavedecn(numpy.ones((2,) * 6), "db20", level=1), "the limit is 2000000"),
        (lambda: waverecn([[[1]], {"ad": [[1]]}], "haar"), "the keys ad, da, dd"),
        (lambda: waverecn([[[1]], {"d": [[1], [2]]}], "haar", axes=1), r"a batch of shape \(1,\)"),
        (lambda: waverecn([[1], {"d": [1, 2]}], "haar"), "one shape"),
        (lambda: swt([1, 2], "cardinal:order=2", 1), "finite analysis filters"),
        (lambda: swt([1, 2], "haar", 65), "level must be"),
        (lambda: modwt([0] * 40000, "haar", 64), "the limit is 2000000"),
        (lambda: iswt([[1, 2], [3]], "haar"), "one length, not 2, 1"),
        (lambda: imodwt([], "haar"), "as a sequence"),
        (lambda: packets([1, 2], "haar", "zero", 40), "the limit is 2000000"),
        (lambda: packets([1, 2], "haar", "zero", 1, "gray"), "unknown order 'gray'"),
        (lambda: dwt_adjoint([[1], [2]], "db2", "zero", 2), "two bands of length 2, not 1, 1"),
        (lambda: dwt_adjoint([[1], [2]], "haar", "reflect", 1), "at least 2 samples"),
        (lambda: dwt_adjoint([[1], [2]], "db2", "boundary", 1), "even length"),
        (lambda: dwt([1, 2], "bior2.2", "boundary"), "orthogonal"),
        (lambda: dwt([1, 2], "db65", "boundary"), "up to 128 taps"),
        (lambda: wavedec([1] * 6, "db2", "boundary", 2), "even length at every level, and one has 3"),
        (lambda: idwt([[1], [1, 2]], "db2", "boundary"), "one length"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
