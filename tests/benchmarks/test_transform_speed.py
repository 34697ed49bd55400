"""The reference transform as the signal grows."""

import numpy
import pytest

from wavecert.reference.transform import wavedec


@pytest.mark.benchmark(group="the reference transform, db4 at 4 levels")
@pytest.mark.parametrize("size", [1_000, 10_000, 100_000])
def test_transform(benchmark, size):
    signal = numpy.random.default_rng(0).random(size)
    assert len(benchmark.pedantic(wavedec, [signal, "db4", "symmetric", 4], rounds=3)) == 5
