"""The lowpass of a frame is not orthogonal, and is not wrong for that."""

import mpmath
import pytest

from support import frames
from support.frames import printed
from wavecert.oracle import certify


@pytest.mark.parametrize(("zeros", "moments"), [(4, 2), (7, 3), (20, 19)])
def test_a_lone_double_density_lowpass_is_not_blamed(zeros, moments):
    with mpmath.workdps(40):
        (taps,) = printed([frames.double_density_lowpass(zeros, moments)], 15)
    (result,) = certify(taps[::-1]).results
    assert result.verdict.value == "undecided"
    assert f"zeros={zeros},moments={moments}: give its two highpasses" in result.reason


def test_a_lone_lowpass_has_a_page_and_is_held_to_its_claim():
    (taps,) = printed([frames.double_density_lowpass(4, 2)], 12)
    assert "two highpasses" in certify(taps).render("html")
    assert [each.claim for each in certify({"taps": taps, "orthogonal": True}).results[0].findings] == [
        "orthogonal"
    ]
