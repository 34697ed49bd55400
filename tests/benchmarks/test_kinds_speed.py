"""The sample of each kind that takes the longest, in a new process."""

from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[1] / "samples" / "kinds"
SLOWEST = {
    "ladder": "ladder_fidelity_wrong_sign.py",
    "frame": "frame_symmetric_transposed_digits.m",
    "complex filter": "complex_ten_taps.py",
    "dual tree": "qshift_twins.json",
    "mask": "six_point_mask_slip.c",
    "quincunx pair": "quincunx_pair.txt",
}


@pytest.mark.benchmark(group="all of PyWavelets")
@pytest.mark.parametrize("kind", SLOWEST)
def test_kind(process, kind):
    assert "verdict" in process("-m", "wavecert.oracle", "certify", SAMPLES / SLOWEST[kind], rounds=3)
