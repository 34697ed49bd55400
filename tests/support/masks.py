"""Masks whose functions are known in closed form, and changes whose effect on them is known."""

from fractions import Fraction as F
from functools import reduce

import numpy
from flint import fmpq_mat

from wavecert.reference import FilterBank
from wavecert.reference.algebra.number_field import NumberField
from wavecert.reference.bank import Guarantee

HAAR = [1, 1]
TENT = [F(1, 2), 1, F(1, 2)]
# The indicator of [0, 3]. Its taps are orthogonal, and its shifts are not even stable.
STRETCHED = [1, 0, 0, 1]
# Lawton's symmetric complex factor of db3's |symbol|^2.
_ROOT = NumberField.quadratic(-15).generator
_HALF = [(-3 - _ROOT) / 32, (5 - _ROOT) / 32, (30 + 2 * _ROOT) / 32]
COMPLEX_DB3 = _HALF + _HALF[::-1]


def box_mask(*directions):
    """The box spline of these directions in the first quadrant: 4 times the product of (1 + z^d) / 2."""

    def averaged(taps, direction):
        return (
            numpy.pad(taps, [(0, n) for n in direction]) + numpy.pad(taps, [(n, 0) for n in direction])
        ) / 2

    return [[F(x) for x in row] for row in reduce(averaged, directions, numpy.array([[4.0]]))]


def step_and_ramp(jump, gain):
    """The indicator of [0, 1] and a second function there, orthogonal to it.

    That one has the squared norm jump^2 / (1 - gain^2), so it is square-integrable only if |gain| < 1.
    """
    return [[[1, 0], [-jump, gain]], [[1, 0], [jump, gain]]]


def in_basis(taps, change):
    """The matrix taps of `change` times the vector of functions."""
    inverse = numpy.array([[F(int(x.p), int(x.q)) for x in row] for row in fmpq_mat(change).inv().tolist()])
    return (numpy.array(change, dtype=object) @ numpy.array(taps, dtype=object) @ inverse).tolist()


def vouched(bank: FilterBank, *holds, **orders):
    """The bank with a witness for these checks and orders, be it true or not."""
    return bank.witnessed(Guarantee("theorem", "", frozenset(holds), orders))
