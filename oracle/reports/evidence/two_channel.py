"""The witness of a two-channel bank in whole numbers: an exact solution, or a Krawczyk box.

Each mask is (1 + z)^zeros times a cofactor, so only the lag equations are left, and the sum of a pair.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ....reference.algebra.balls import midpoint
from ....reference.algebra.radicals import enclosure
from ....reference.catalogue import bank_for
from ....reference.spec import Spec
from ...kernel.krawczyk import equations_of
from ...model.compared import ExactMask
from ...model.proposal import Box
from ...search.scalar.cofactors import bits_for_box, box_around, cofactor_of

MAX_BOX_TAPS = 256  # the preconditioner grows with the cube of this


def named_masks(spec: Spec, bits: int) -> list[ExactMask]:
    """The one or two lowpasses of a bank of the catalogue, to so many bits."""
    bank, masks = bank_for(spec, bits), []
    assert bank.witness is not None
    orders = bank.witness.orders.get("approximation_order", (0, 0))
    for side, zeros in zip(bank.distinct_sides, orders, strict=False):
        (first,), (last,) = side[0].box()
        taps = side[0][0, 0].to_list(first, last)
        is_exact = all(isinstance(x, fmpq) for x in taps)
        near = taps if is_exact else [midpoint(enclosure(x, bits)) for x in taps]
        masks.append(ExactMask(first, near, fmpq(1), is_exact, zeros, "symmetry" in bank.witness.holds, True))
    return masks


def witness_near(
    masks: Sequence[ExactMask], goal: int, spec: Spec | None, box: Box | None = None
) -> dict[str, Any]:
    """The masks if they are rational; else the kernel's `box`, or a new one within 2^-goal of them."""
    if all(mask.is_exact for mask in masks):
        return _exact(masks)
    if not all(mask.solves_the_equations and len(mask.taps) <= MAX_BOX_TAPS for mask in masks):
        return _stated(masks, goal)
    if box is None or len(box.directions) > len(equations_of(box.shape, 2)[0]):  # its zeros at pi may move
        box = box_around(named_masks(spec, goal + 2 * bits_for_box(masks)) if spec else masks, goal)
    return _enclosed(masks, box) if box else _stated(masks, goal)


def _exact(masks: Sequence[ExactMask]) -> dict[str, Any]:
    counts = [_zeros_at_pi(mask.taps) for mask in masks]
    cofactors = [cofactor_of(mask.taps, zeros) for mask, zeros in zip(masks, counts, strict=True)]
    denominator = math.lcm(*(int(tap.q) for cofactor in cofactors for tap in cofactor))
    return {
        "method": "exact",
        "denominator": str(fmpz(denominator)),
        "masks": [
            _mask(mask, zeros, [tap * denominator for tap in cofactor])
            for mask, zeros, cofactor in zip(masks, counts, cofactors, strict=True)
        ],
    }


def _zeros_at_pi(taps: Sequence[fmpq]) -> int:
    zeros = 0
    while zeros < len(taps) - 1 and not fmpq_poly(cofactor_of(taps, zeros))(-1):
        zeros += 1
    return zeros


def _stated(masks: Sequence[ExactMask], goal: int) -> dict[str, Any]:
    """The exact taps, to 2^-goal, where their proof is beyond what `verify` can recheck."""
    return {
        "method": "stated",
        "denominator": str(fmpz(2) ** goal),
        "masks": [_mask(mask, 0, [(tap * 2**goal).floor() for tap in mask.taps]) for mask in masks],
    }


def _enclosed(masks: Sequence[ExactMask], box: Box) -> dict[str, Any]:
    unknowns = box.shape.unknowns
    places = [[unknowns[i, mask.first + k, 0] for k in range(len(mask.taps))] for i, mask in enumerate(masks)]
    divisors = [fmpz_poly([1, 1]) ** mask.zeros for mask in masks]

    def cofactors(values: Sequence[fmpz]) -> Iterator[list[fmpz]]:
        for own, divisor in zip(places, divisors, strict=True):
            quotient = (fmpz_poly([values[n] for n in own]) // divisor).coeffs()
            yield quotient + [fmpz()] * (len(own) - divisor.degree() - len(quotient))

    # The kernel counts the lags of a pair the other way. Both have the equation of its sum last.
    lags = len(box.directions) - any(box.shape.orders)
    directions = [*box.directions[:lags][::-1], *box.directions[lags:]] if len(masks) == 2 else box.directions
    return {
        "method": "krawczyk",
        "denominator": str(fmpz(2) ** box.centre_bits),
        "masks": [
            _mask(mask, mask.zeros, each) for mask, each in zip(masks, cofactors(box.centre), strict=True)
        ],
        "box": {
            "symmetric": len(set(unknowns.values())) < len(unknowns),
            "radius": f"1/{fmpz(2) ** box.radius_bits}",
            "denominator": str(fmpz(2) ** box.direction_bits),
            "preconditioner": [
                " ".join(str(x) for part in cofactors(each) for x in part) for each in directions
            ],
        },
    }


def _mask(mask: ExactMask, zeros: int, cofactor: Sequence[Any]) -> dict[str, Any]:
    return {
        "first": mask.first,
        "square": str(mask.square),
        "zeros": zeros,
        "cofactor": " ".join(map(str, cofactor)),
    }
