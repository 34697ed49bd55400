"""The two ladders whose constants code holds without their steps, in floats, to recognise them by."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ....model.forms.lifting import Weight


class Known(NamedTuple):
    base: str
    weights: Mapping[Weight, float]  # moduli. A ladder needs one for each place
    gain: float  # the sum of the lowpass without gains


def _nine_seven() -> Known:
    """Four vanishing moments on each side make alpha the real root of 16 a^3 + 36 a^2 + 20 a + 5."""
    alpha = -2.0
    for _ in range(8):
        alpha -= (((16 * alpha + 36) * alpha + 20) * alpha + 5) / ((48 * alpha + 72) * alpha + 20)
    odd = 1 + 2 * alpha
    beta = -1 / (4 * odd**2)
    gain = 1 + 2 * beta * odd
    steps = alpha, beta, -odd / (2 * gain), gain * (1 + 2 * beta * (2 * alpha - 1)) / 4
    weights = {Weight(n, 0): abs(x) for n, x in enumerate(steps)} | {Weight(0, 0, less_one=True): -alpha - 1}
    return Known("bior4.4", weights, gain)


def _four_taps() -> Known:
    """Daubechies and Sweldens (1998), section 7.5. Their other ladder has the same moduli."""
    root = math.sqrt(3)
    return Known("db2", {Weight(0, 0): root, Weight(1, 0): root / 4, Weight(1, 1): (2 - root) / 4}, root - 1)


NINE_SEVEN, FOUR_TAPS = KNOWN = _nine_seven(), _four_taps()
