"""Tells a double-density lowpass by its modulus alone."""

from cmath import rect
from collections.abc import Sequence
from math import comb, pi, sin

from flint import fmpq

from ....reference.frames.families import DOUBLE_DENSITY, MAX_ZEROS
from ....reference.spec import Spec

AGREEING = 1e-3  # of the squared modulus, which is 1 at 0


def frame_of(taps: Sequence[fmpq]) -> Spec | None:
    """The frame whose lowpass has their modulus. With one moment, that is a B-spline and has other uses."""
    used, total = [k for k, x in enumerate(taps) if x], sum(taps, fmpq())
    if not total or max(map(abs, taps)) > abs(total) or (length := used[-1] - used[0] + 1) >= 2 * MAX_ZEROS:
        return None
    shares = [float(x / total) for x in taps[used[0] : used[-1] + 1]]

    def fits(zeros: int, moments: int, w: float) -> bool:
        y, found = sin(w / 2) ** 2, abs(sum(rect(x, k * w) for k, x in enumerate(shares))) ** 2
        due = (1 - y) ** zeros * sum(comb(zeros + n - 1, n) * y**n for n in range(moments))
        return abs(found - due) < AGREEING

    for moments in range(max(length - MAX_ZEROS, 2), (length + 1) // 2):
        if all(fits(length - moments, moments, pi * n / length) for n in range(length, 0, -1)):
            return DOUBLE_DENSITY.spec(zeros=length - moments, moments=moments)
    return None
