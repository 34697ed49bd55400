"""The integer transforms, against JPEG 2000's formulas and VC-2's decoder."""

import numpy
import pytest

from support.transform_routes import VC2, jpeg2000_image, jpeg2000_split, vc2_synthesis
from wavecert.reference.errors import InputError
from wavecert.reference.transform import integer_wavedec, integer_waverec


def noise(*shape):
    return numpy.random.default_rng(shape).integers(-500, 500, shape)


@pytest.mark.parametrize("size", [2, 3, 4, 5, 16, 17])
def test_jpeg2000(size):
    x = noise(size).tolist()
    assert list(map(list, integer_wavedec(x, "jpeg2000"))) == list(jpeg2000_split(x))
    assert list(integer_waverec(jpeg2000_split(x), "jpeg2000")) == x


@pytest.mark.parametrize("shape", [(4, 8), (7, 5), (3, 6)])
def test_jpeg2000_takes_the_columns_first(shape):
    low, *fine = jpeg2000_image(noise(*shape))
    low, *coarse = jpeg2000_image(low)
    numpy.testing.assert_equal(integer_wavedec(noise(*shape), "jpeg2000", level=2), [low, coarse, fine])
    numpy.testing.assert_equal(integer_waverec([low, coarse, fine], "jpeg2000"), noise(*shape))


@pytest.mark.parametrize("shape", [(4,), (24,), (4, 12)])
@pytest.mark.parametrize("name", VC2)
def test_vc2(name, shape):
    data = noise(*shape)
    numpy.testing.assert_equal(vc2_synthesis(integer_wavedec(data, name, level=2), name), data)
    triple = (3,) * (len(shape) - 1)
    coeffs = [noise(*shape), noise(*triple, *shape)[::-1], noise(*triple, *(2 * size for size in shape))]
    numpy.testing.assert_equal(integer_waverec(coeffs, name), vc2_synthesis(coeffs, name))


def test_periodization_is_the_middle_of_a_repeated_signal():
    x = noise(6).tolist()
    found = integer_wavedec(x, "jpeg2000", "periodization")
    assert list(map(list, found)) == [band[3:6] for band in jpeg2000_split(x * 3)]


def test_integers_of_any_size_stay_exact():
    x = [3**50, -(2**70), 1, 5**40]
    assert list(map(list, integer_wavedec(x, "jpeg2000"))) == list(jpeg2000_split(x))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: integer_wavedec([1, 2], "db2"), "unknown ladder 'db2'"),
        (lambda: integer_wavedec([1, 2], "jpeg2000", "smooth"), "has no mode 'smooth'"),
        (lambda: integer_wavedec([1, 2.5], "jpeg2000"), "list of integers"),
        (lambda: integer_wavedec([1, 2, 3], "vc2-haar"), "an even length"),
        (lambda: integer_wavedec([1, 2], "jpeg2000", level=2), "at least 2 samples"),
        (lambda: integer_waverec([[1], [1, 2]], "jpeg2000"), "those of no level"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
