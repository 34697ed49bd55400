"""The witness of a two-channel bank in whole numbers: an exact solution, or a Krawczyk box.

Each mask is (1 + z)^zeros times a cofactor, so only the lag equations are left, and the sum of a pair.
The preconditioner is a right inverse B of their Jacobian, and the box is the cofactors + B u for
|u| <= radius. Nothing here needs to be trusted: a wrong box fails its recheck.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from flint import arb, arb_mat, fmpq, fmpq_poly, fmpz

from ....reference.algebra.balls import precision
from ....reference.algebra.krawczyk import Slice, column, identity, largest
from ....reference.two_channel import LagEquations
from ...model.results import ExactMask

MAX_STEPS = 12
ATTEMPTS = 3


@dataclass(frozen=True)
class _Equations:
    lags: LagEquations
    summed: int  # so many first taps must sum to 2

    def values(self, point: arb_mat) -> arb_mat:
        total = [sum(point.entries()[: self.summed], arb(-2))] if self.summed else []
        return column([*self.lags.values(point).entries(), *total])

    def jacobian(self, point: arb_mat) -> arb_mat:
        total = [[arb(k < self.summed) for k in range(point.nrows())]] if self.summed else []
        return arb_mat([*self.lags.jacobian(point).tolist(), *total])


@dataclass(frozen=True)
class _Box:
    centre: arb_mat
    inverse: arb_mat
    rounding: int  # the bits after the point that the inverse needs
    radius: int  # is 2 to minus this


def exact_witness(masks: Sequence[ExactMask]) -> dict[str, Any]:
    factored = [_without_zeros_at_pi(mask.taps) for mask in masks]
    denominator = math.lcm(*(int(tap.q) for _, cofactor in factored for tap in cofactor))
    return {
        "method": "exact",
        "denominator": str(fmpz(denominator)),
        "masks": [
            _mask(mask, zeros, [(tap * denominator).p for tap in cofactor])
            for mask, (zeros, cofactor) in zip(masks, factored, strict=True)
        ],
    }


def stated_witness(masks: Sequence[ExactMask], goal: int) -> dict[str, Any]:
    """The exact taps, to 2^-goal, where their proof is beyond what `verify` can recheck."""
    return {
        "method": "stated",
        "denominator": str(fmpz(2) ** goal),
        "masks": [_mask(mask, 0, [(tap * 2**goal).floor() for tap in mask.taps]) for mask in masks],
    }


def bits_for_box(masks: Sequence[ExactMask]) -> int:
    """What dividing out the zeros costs, and about what tiny end taps add to the condition."""
    ends = min(
        abs(next(tap for tap in taps if tap)) for mask in masks for taps in (mask.taps, mask.taps[::-1])
    )
    lost = max(math.comb(len(mask.taps), mask.zeros).bit_length() + mask.zeros for mask in masks)
    return lost + 2 * max(0, ends.q.bit_length() - ends.p.bit_length())


def krawczyk_witness(masks: Sequence[ExactMask], goal: int) -> dict[str, Any] | None:
    """A box in which no tap moves by more than 2^-goal."""
    is_symmetric = len(masks) == 2 and all(mask.is_symmetric for mask in masks)
    cofactors = [_divided(mask.taps, mask.zeros) for mask in masks]
    places = _places([len(each) for each in cofactors], is_symmetric)
    start = {
        i: tap
        for each, taps in zip(places, cofactors, strict=True)
        for i, tap in zip(each, taps, strict=True)
    }
    for attempt in range(ATTEMPTS):
        bits = (bits_for_box(masks) + 48) << attempt
        with precision(goal + 2 * bits):
            system = _system(masks, places, is_symmetric)
            found = _solved(system, column([arb(start[i]) for i in range(len(start))]).mid(), goal, bits)
            if found is not None:
                return _written(masks, places, is_symmetric, found)
    return None


def _without_zeros_at_pi(taps: Sequence[fmpq]) -> tuple[int, list[fmpq]]:
    zeros = 0
    while zeros < len(taps) - 1 and not fmpq_poly(_divided(taps, zeros))(-1):
        zeros += 1
    return zeros, _divided(taps, zeros)


def _divided(taps: Sequence[fmpq], zeros: int) -> list[fmpq]:
    """The quotient by (1 + z)^zeros, with its zeros at either end."""
    quotient = fmpq_poly(list(taps)) // fmpq_poly([1, 1]) ** zeros
    return [quotient[k] for k in range(len(taps) - zeros)]


def _places(sizes: Sequence[int], is_symmetric: bool) -> list[list[int]]:
    """For each coefficient of each cofactor, its unknown. Mirrored coefficients share one."""
    counts = [(size + 1) // 2 if is_symmetric else size for size in sizes]
    return [
        [base + (min(k, size - 1 - k) if is_symmetric else k) for k in range(size)]
        for base, size in zip(accumulate(counts, initial=0), sizes, strict=False)
    ]


def _system(masks: Sequence[ExactMask], places: Sequence[Sequence[int]], is_symmetric: bool) -> Slice:
    """The equations in the taps, as functions of the cofactors."""
    rows: list[list[int]] = []
    taps: list[dict[int, int]] = []
    for mask, unknowns in zip(masks, places, strict=True):
        taps.append({mask.first + k: len(rows) + k for k in range(len(mask.taps))})
        block = [[0] * (max(places[-1]) + 1) for _ in mask.taps]
        for power in range(mask.zeros + 1):
            weight = math.comb(mask.zeros, power)
            for k, unknown in enumerate(unknowns, power):
                block[k][unknown] += weight
        rows += block
    primal, dual = taps[0], taps[-1]
    lowest = 0 if is_symmetric or len(masks) == 1 else -((max(primal) - min(dual)) // 2)
    lags = LagEquations(primal, dual, range(lowest, (max(dual) - min(primal)) // 2 + 1))
    summed = len(primal) if len(masks) == 2 and any(mask.zeros for mask in masks) else 0
    return Slice(_Equations(lags, summed), arb_mat(len(rows), 1), arb_mat(rows))


def _solved(system: Slice, point: arb_mat, goal: int, inverse_bits: int) -> _Box | None:
    """Newton's method, which keeps its inverse for as long as that serves."""
    inverse = None
    for _ in range(MAX_STEPS):
        jacobian = system.jacobian(point).mid()
        if inverse is None or _bits_of(jacobian * inverse - identity(jacobian.nrows())) > -4:
            with precision(inverse_bits):
                inverse = _right_inverse((jacobian * 1).mid())
            if inverse is None or _bits_of(jacobian * inverse - identity(jacobian.nrows())) > -4:
                return None
        # |J| 2^-rounding stays below 1/16, and the quadratic term L (2^reach r)^2 below r/16.
        rounding, reach = max(_bits_of(jacobian), 0) + 4, max(_bits_of(system.basis * inverse), 0) + 1
        radius = max(2 * reach + system.basis.nrows().bit_length() + 4, goal + reach)
        values = system.values(point).mid()
        if largest(values) < arb(2) ** -(radius + 3):
            return _Box(point, inverse, rounding, radius)
        point = (point - inverse * values).mid()
    return None


def _right_inverse(jacobian: arb_mat) -> arb_mat | None:
    unit = identity(jacobian.nrows())
    try:
        if jacobian.nrows() == jacobian.ncols():
            return jacobian.solve(unit, algorithm="approx").mid()
        normal = (jacobian * jacobian.transpose()).mid()
        return (jacobian.transpose() * normal.solve(unit, algorithm="approx")).mid()
    except ZeroDivisionError:
        return None


def _bits_of(matrix: arb_mat) -> int:
    """The moduli of all entries sum to less than 2 to this power."""
    mantissa, exponent = max(map(arb.abs_upper, matrix.entries())).man_exp()
    return int(mantissa.bit_length() + exponent) + (matrix.nrows() * matrix.ncols()).bit_length()


def _whole(matrix: arb_mat, bits: int) -> list[list[Any]]:
    """The columns, times 2^bits."""
    scaled = matrix.transpose() * arb(2) ** bits
    return [[entry.floor().unique_fmpz() for entry in row] for row in scaled.mid().tolist()]


def _written(
    masks: Sequence[ExactMask], places: Sequence[Sequence[int]], is_symmetric: bool, box: _Box
) -> dict[str, Any]:
    (unknowns,) = _whole(box.centre, box.radius + box.rounding)
    return {
        "method": "krawczyk",
        "denominator": str(fmpz(2) ** (box.radius + box.rounding)),
        "masks": [
            _mask(mask, mask.zeros, [unknowns[i] for i in each])
            for mask, each in zip(masks, places, strict=True)
        ],
        "box": {
            "symmetric": is_symmetric,
            "radius": f"1/{fmpz(2) ** box.radius}",
            "denominator": str(fmpz(2) ** box.rounding),
            "preconditioner": [
                " ".join(str(entries[i]) for each in places for i in each)
                for entries in _whole(box.inverse, box.rounding)
            ],
        },
    }


def _mask(mask: ExactMask, zeros: int, cofactor: Sequence[fmpz]) -> dict[str, Any]:
    return {
        "first": mask.first,
        "square": str(mask.square),
        "zeros": zeros,
        "cofactor": " ".join(map(str, cofactor)),
    }
