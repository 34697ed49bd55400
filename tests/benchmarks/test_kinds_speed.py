"""A sample of each kind, in a new process."""

from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[1] / "samples" / "kinds"
FILES = {
    "ladder": "ladder_fidelity_wrong_sign.py",
    "frame": "frame_symmetric_transposed_digits.m",
    "complex filter": "complex_ten_taps.py",
    "dual tree": "qshift_twins.json",
    "mask": "six_point_mask_slip.c",
    "quincunx pair": "quincunx_pair.txt",
}


@pytest.mark.benchmark(group="all of PyWavelets")
@pytest.mark.parametrize("kind", FILES)
def test_kind(process, kind):
    assert "verdict" in process("-m", "wavecert.oracle", "certify", SAMPLES / FILES[kind], rounds=3)
