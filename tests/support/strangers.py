"""Valid banks that are in no catalogue, from lattices and lifting steps."""

from fractions import Fraction

import mpmath


def lattice(angles, digits, lowpass=True):
    """An orthonormal filter. If `lowpass`, one more angle brings the sum of all to pi/4, for a zero at pi."""
    with mpmath.workdps(digits + 30):
        angles = [mpmath.mpf(angle) for angle in angles]
        angles += [mpmath.pi / 4 - sum(angles)] * lowpass
        taps = [mpmath.cos(angles[0]), mpmath.sin(angles[0])]
        for angle in angles[1:]:
            partner = [(-1) ** (k + 1) * tap for k, tap in enumerate(reversed(taps))]
            pairs = zip([*taps, 0, 0], [0, 0, *partner], strict=True)
            taps = [mpmath.cos(angle) * a + mpmath.sin(angle) * b for a, b in pairs]
        return [f"{int(mpmath.nint(tap * 10**digits))}e-{digits}" for tap in taps]


def lifted(predict, update):
    """The synthesis and the analysis lowpass of two lifting steps, each with sum 2 if the steps sum to 1."""
    synthesis = {0: Fraction(1)}
    for j, weight in enumerate(predict):
        synthesis[2 * j + 1 - 2 * (len(predict) // 2)] = Fraction(weight)
    analysis = {0: Fraction(2)}
    for j, weight in enumerate(update):
        centre = 2 * j + 1 - 2 * (len(update) // 2)
        for k, tap in synthesis.items():
            analysis[centre - k] = analysis.get(centre - k, 0) + (-1) ** (k % 2) * Fraction(weight) * tap
    return [
        [mask.get(k, Fraction()) for k in range(min(mask), max(mask) + 1)] for mask in (synthesis, analysis)
    ]
