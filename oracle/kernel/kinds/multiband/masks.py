"""The numbers of a table as masks with M bands or matrix taps."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import arb, fmpq, fmpq_mat

from .....reference.algebra.balls import midpoint, precision, widened
from .....reference.algebra.equations import matrix_of
from .....reference.algebra.fields import Balls
from .....reference.algebra.laurent import Point
from .....reference.algebra.matrix import LaurentMatrix
from .....reference.algebra.radicals import enclosure
from .....reference.bank import FilterBank
from ....model.placement import Placement
from ....model.table import Band, Filter, Frame
from ...parts import frame_of
from ...witnesses import as_bank

# By its coordinate in the mask: a number as printed, and how far the tap may be from it.
Numbers = Mapping[Point, tuple[fmpq, fmpq]]

ORDERS = ("approximation_order", "vanishing_moments")
# By whether the bank is a pair.
PROPERTIES = {
    False: ("normalisation", "orthogonality", "paraunitarity", "orthonormal_shifts", *ORDERS, "symmetry"),
    True: (
        "normalisation",
        "orthogonality",
        "biorthogonality",
        "perfect_reconstruction",
        *ORDERS,
        "symmetry",
    ),
}


def as_matrices(given: Filter, size: int) -> Filter:
    """A flat list holds its matrices one after the other, row by row."""
    count, rest = divmod(len(given.taps), size * size)
    is_flat = size > 1 and not rest and count > 1 and len(frame_of(given).shape) == 1
    return replace(given, frame=Frame((0,), (count, size, size))) if is_flat else given


def band_of(given: Filter) -> Band | None:
    """What its label claims. The names p, q1, q2, ... are those of `build`."""
    name = given.name
    return given.band or ("lo" if name == "p" else "hi" if re.fullmatch(r"q[1-9][0-9]*", name) else None)


def own_bank(
    filters: Sequence[tuple[Placement, Numbers]], size: int, dilation: int, bits: int, is_blurred: bool
) -> FilterBank:
    """The bank of these numbers, or if `is_blurred` all the banks that they may stand for."""
    masks = []
    with precision(bits):
        for placement, numbers in filters:
            factor = arb(placement.square).rsqrt() * placement.sign
            taps = {
                (i, k, j): widened(value, room if is_blurred else 0) * factor
                for coordinate, (value, room) in numbers.items()
                for k, i, j in [(*coordinate, 0, 0)[:3]]
            }
            masks.append(matrix_of(Balls(bits), taps, (size, size)))
    return as_bank(masks, dilation, filters[-1][0].role.startswith("dual"))


def is_near_a_lowpass(mask: LaurentMatrix, dilation: int, room: fmpq) -> bool:
    """Whether, in either sign, some unit row u has |u P_e(1) - u| <= room over all cosets e together.

    That is so unless the sum of D D^T - room^2 I is positive definite, for D = P_e(1) - I.
    """
    size = mask.shape[0]
    unit = fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])
    parts = [mask.map(lambda entry, e=e: entry.on_coset(dilation, (e,))) for e in range(dilation)]  # type: ignore[misc]
    sums = [fmpq_mat([[midpoint(enclosure(x, 64)) for x in row] for row in each.at_one()]) for each in parts]
    for sign in (1, -1):
        defects = [each * sign - unit for each in sums]
        rows = sum((each * each.transpose() for each in defects), unit * -(room**2)).tolist()
        if any(fmpq_mat([row[:n] for row in rows[:n]]).det() <= 0 for n in range(1, size + 1)):
            return True
    return False
