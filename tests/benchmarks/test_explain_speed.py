"""`explain` on 64 samples. Its peer is `certify --library pywt`, in test_speed.py."""

import json

import numpy
import pytest
import pywt


@pytest.mark.benchmark(group="all of PyWavelets")
def test_explain_64_samples(process, tmp_path):
    # In periodization the lengths rule out no filter, so this is the longest search.
    signal = numpy.random.default_rng(0).random(64)
    approx, detail = pywt.dwt(signal, "sym8", "periodization")
    (tmp_path / "output.json").write_text(
        json.dumps({"signal": list(signal), "approx": list(approx), "detail": list(detail)})
    )
    assert "sym8, in mode periodization" in process(
        "-m", "wavecert.oracle", "explain", tmp_path / "output.json"
    )
