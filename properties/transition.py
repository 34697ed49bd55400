"""The transition operator X -> sum of P_a X_(dilation k + b - a) P_b*, on which two checks rest."""

from itertools import product
from math import prod
from operator import sub

from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Point
from ..reference.algebra.matrix import LaurentMatrix

# Entry (i, j) of the coefficient X_k, as (k, i, j).
Coordinate = tuple[Point, int, int]


def coordinates(mask: LaurentMatrix, dilation: int, overlapping: bool = False) -> list[Coordinate]:
    """A basis of the invariant space that holds the Gram symbol, starting with the entries of X_0.

    For real masks the space is folded by X_(-k) = X_k^T, which halves it. `overlapping` leaves out the shifts
    at which two supports only touch.
    """
    shifts = sorted(product(*_shifts(mask, dilation, overlapping)), key=any)
    every = [(k, i, j) for k in shifts for i, j in product(range(mask.shape[0]), repeat=2)]
    return [each for each in every if not mask.field.real or each >= _mirrored(each)]


def transition_size(mask: LaurentMatrix, dilation: int, overlapping: bool = False) -> int:
    """The number of `coordinates`, without listing them."""
    size = mask.shape[0]
    unfolded = size * size * prod(map(len, _shifts(mask, dilation, overlapping)))
    return (unfolded + size) // 2 if mask.field.real else unfolded


def transition_matrix(mask: LaurentMatrix, dilation: int, overlapping: bool = False) -> list[list[Element]]:
    """The operator in the basis of `coordinates`, not yet divided by dilation^d."""
    basis = coordinates(mask, dilation, overlapping)
    place = {each: index for index, each in enumerate(basis)}
    if mask.field.real:
        place |= {_mirrored(each): index for index, each in enumerate(basis)}
    indices = list(product(range(mask.shape[0]), repeat=2))
    # (P X P*)_ij = sum over p, q of P_ip conj(P_jq) X_pq
    kernels = {(i, j, p, q): mask[i, p] * mask[j, q].adjoint() for i, j in indices for p, q in indices}
    zero = mask.field.element(0)
    rows = [[zero] * len(basis) for _ in basis]
    with mask.field.working():
        for row, (k, i, j) in zip(rows, basis, strict=True):
            scaled = [dilation * n for n in k]
            for p, q in indices:
                for power, value in kernels[i, j, p, q].terms.items():
                    column = place.get((tuple(map(sub, scaled, power)), p, q))
                    if column is not None:
                        row[column] = value if row[column] is zero else row[column] + value
    return rows


def _shifts(mask: LaurentMatrix, dilation: int, overlapping: bool = False) -> list[range]:
    reach = [
        max(high - low - overlapping, 0) // (dilation - 1) for low, high in zip(*mask.box(), strict=True)
    ]
    return [range(-n, n + 1) for n in reach]


def _mirrored(coordinate: Coordinate) -> Coordinate:
    k, i, j = coordinate
    return tuple(-n for n in k), j, i
