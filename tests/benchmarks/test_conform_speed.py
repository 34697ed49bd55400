"""`conform` beside `certify` on all of PyWavelets, and the reference transform as the signal grows."""

import subprocess
import sysconfig
from pathlib import Path

import numpy
import pytest

from wavecert.reference.transform import wavedec

WAVECERT = Path(sysconfig.get_path("scripts")) / "wavecert"


@pytest.mark.benchmark(group="all transforms of PyWavelets")
@pytest.mark.parametrize(
    ("command", "rounds", "words"), [("certify", 3, "106 banks"), ("conform", 1, "in 9 modes: 954 conform\n")]
)
def test_pywavelets_in_a_new_process(benchmark, command, rounds, words):
    arguments, options = [[WAVECERT, command, "--library", "pywt"]], {"capture_output": True, "text": True}
    assert words in benchmark.pedantic(subprocess.run, arguments, options, rounds=rounds).stdout


@pytest.mark.benchmark(group="the reference transform, db4 at 4 levels")
@pytest.mark.parametrize("size", [1_000, 10_000, 100_000])
def test_the_cost_grows_linearly(benchmark, size):
    signal = numpy.random.default_rng(0).random(size)
    assert len(benchmark.pedantic(wavedec, [signal, "db4", "symmetric", 4], rounds=3)) == 5
