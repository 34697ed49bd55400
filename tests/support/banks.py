"""Banks from the literature, in exact numbers, with lowpass sums of dilation^d."""

from fractions import Fraction as F

from wavecert.reference import FilterBank
from wavecert.reference.algebra.number_field import NumberField

R2, R3 = (NumberField.quadratic(n).generator for n in (2, 3))


def two_channel(lowpass, dual=None):
    def side(own, other):
        return [own, [tap * (-1) ** k for k, tap in enumerate(reversed(other))]]

    return FilterBank.from_taps(side(lowpass, dual or lowpass), side(dual or lowpass, lowpass))


def lowpass(taps, **options):
    return FilterBank.from_taps([taps], **options)


DB2 = [(1 + R3) / 4, (3 + R3) / 4, (3 - R3) / 4, (1 - R3) / 4]
HAT = [0, F(1, 2), 1, F(1, 2), 0, 0]
HAT_DUAL = [F(-1, 4), F(1, 2), F(3, 2), F(1, 2), F(-1, 4), 0]
FOUR_BAND_HAAR = [[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]]
SQUARE_HAAR = [[taps[:2], taps[2:]] for taps in FOUR_BAND_HAAR]
COURANT = [[F(1, 2), F(1, 2), 0], [F(1, 2), 1, F(1, 2)], [0, F(1, 2), F(1, 2)]]

# Geronimo, Hardin and Massopust (1994), with the wavelets of Strang and Strela (1995).
GHM = [
    [
        [[F(3, 5), 4 * R2 / 5], [-R2 / 20, F(-3, 10)]],
        [[F(3, 5), 0], [9 * R2 / 20, 1]],
        [[0, 0], [9 * R2 / 20, F(-3, 10)]],
        [[0, 0], [-R2 / 20, 0]],
    ],
    [
        [[-R2 / 20, F(-3, 10)], [F(1, 10), 3 * R2 / 10]],
        [[9 * R2 / 20, -1], [F(-9, 10), 0]],
        [[9 * R2 / 20, F(-3, 10)], [F(9, 10), -3 * R2 / 10]],
        [[-R2 / 20, 0], [F(-1, 10), 0]],
    ],
]
HERMITE_CUBIC = [
    [[F(1, 2), F(3, 4)], [F(-1, 8), F(-1, 8)]],
    [[1, 0], [0, F(1, 2)]],
    [[F(1, 2), F(-3, 4)], [F(1, 8), F(-1, 8)]],
]


def nudged(nested, by=F(1, 10**9)):
    """A copy with its first number changed."""
    return [nudged(nested[0], by), *nested[1:]] if isinstance(nested, list) else nested + by


ORTHOGONAL = {
    "db2": ([DB2, [DB2[3], -DB2[2], DB2[1], -DB2[0]]], {}),
    "four bands": (FOUR_BAND_HAAR, {"dilation": 4}),
    "two variables": (SQUARE_HAAR, {"dimension": 2}),
    "multiwavelet": (GHM, {}),
}
