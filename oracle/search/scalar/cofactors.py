"""A box around a two-channel bank.

Each mask is (1 + z)^zeros times a cofactor, so only the lag equations are left.
"""

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_poly, fmpz_mat

from ....reference.algebra.equations import Place
from ...model.compared import ExactMask
from ...model.proposal import BankShape, Box
from ..box import box_near


def cofactor_of(taps: Sequence[fmpq], zeros: int) -> list[fmpq]:
    """The quotient by (1 + z)^zeros, with its zeros at either end."""
    quotient = fmpq_poly(list(taps)) // fmpq_poly([1, 1]) ** zeros
    return [quotient[k] for k in range(len(taps) - zeros)]


def bits_for_box(masks: Sequence[ExactMask]) -> int:
    """What dividing out the zeros costs, and about what tiny end taps add to the condition."""
    ends = min(
        abs(next(tap for tap in taps if tap)) for mask in masks for taps in (mask.taps, mask.taps[::-1])
    )
    lost = max(math.comb(len(mask.taps), mask.zeros).bit_length() + mask.zeros for mask in masks)
    return lost + 2 * max(0, ends.q.bit_length() - ends.p.bit_length())


def box_around(masks: Sequence[ExactMask], goal: int) -> Box | None:
    """One near these masks, with their zeros and the symmetry of a pair, in which no tap moves by 2^-goal."""
    is_symmetric = len(masks) == 2 and all(mask.is_symmetric for mask in masks)

    def folded(k: int, size: int) -> int:
        return min(k, size - 1 - k) if is_symmetric else k

    unknowns, start, blocks = dict[Place, int](), list[fmpq](), list[tuple[int, list[int]]]()
    for row, mask in enumerate(masks):
        size, cofactor = len(mask.taps), cofactor_of(mask.taps, mask.zeros)
        unknowns |= {(row, mask.first + k, 0): len(blocks) + folded(k, size) for k in range(size)}
        count = 1 + max(folded(k, len(cofactor)) for k in range(len(cofactor)))
        weights = [math.comb(mask.zeros, power) for power in range(mask.zeros + 1)]
        for k in range(1 + max(folded(k, size) for k in range(size))):
            blocks.append((len(start), [0] * count))
            for power in range(max(0, k - len(cofactor) + 1), min(k, mask.zeros) + 1):
                blocks[-1][1][folded(k - power, len(cofactor))] += weights[power]
        start += cofactor[:count]
    basis = fmpz_mat([[*[0] * first, *row, *[0] * (len(start) - first - len(row))] for first, row in blocks])
    shape = BankShape(unknowns, len(masks) == 2, [mask.zeros for mask in masks])
    return box_near(shape, 2, start, goal, bits_for_box(masks), basis)
