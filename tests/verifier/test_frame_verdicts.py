"""What `verify` asks of the name of a frame, and of a frame that is in doubt."""

import json

import mpmath
import numpy

from support import frames
from support.frames import printed
from wavecert.oracle import certify, verify


def test_verify_asks_for_the_moments_of_a_name():
    with mpmath.workdps(60):
        rows = frames.completed(numpy.array(frames.double_density_lowpass(6, 3)) * (1 - mpmath.mpf("1e-16")))
    document = json.loads(certify(printed(rows, 12)).render("json"))
    (result,) = document["results"]
    assert (result["verdict"], result["match"], bool(verify(document))) == ("certified", None, True)
    result["match"] = {"spec": "double-density:zeros=6,moments=3"}
    assert "lack their moments" in str(verify(document))


def test_verify_confirms_a_doubt_of_noisy_taps():
    rows = frames.lattice_frame(4, 2, 3, 1) * 1.2 + numpy.random.default_rng(0).normal(size=(4, 8)) * 1e-8
    certificate = certify(printed(rows, 12))
    assert "the gain must be" in certificate.results[0].reason
    assert verify(certificate)
