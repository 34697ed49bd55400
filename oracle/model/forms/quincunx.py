"""Masks in two variables, on the lattice of the points with even n1 + n2."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from ....reference.algebra.laurent import Point
from ..proposal import Box, OwnWitness
from ..table import Form


@dataclass(frozen=True)
class Quincunx(Form):
    """One orthogonal lowpass or a pair, and perhaps the highpasses that are made from them."""

    kind = "quincunx"
    title = "quincunx masks"


@dataclass(frozen=True, eq=False)
class LatticeMasks(OwnWitness):
    """One mask or two, for which the sum of h_n g_(n+l) is `gain` at l = 0, and else 0 on the lattice.

    They are rational, or in a box whose places are the number of a mask and a point.
    """

    masks: Sequence[Mapping[Point, fmpq]] | Box
    gain: fmpq
