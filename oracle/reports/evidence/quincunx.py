"""The proof for quincunx masks: their base in one variable, rational masks, or a box."""

from typing import Any

from flint import fmpq

from ....reference.algebra.rounding import TWO
from ....reference.subdivision.families import base_of
from ...kernel.kinds.quincunx import QuincunxMasks
from ...model.forms.quincunx import LatticeMasks
from ...model.proposal import Box
from ...model.results import Result
from .rows import written_row
from .two_channel import named_masks, witness_near

LOST_BITS = 64  # in Chebyshev's recurrence


def proof(kind: QuincunxMasks, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The witness, and for each placement its exact row. Each mask has one for either band."""
    places = [{"first": 2 * x.placement.mask + (x.placement.role == "hi")} for x in kind.filters]
    written: dict[str, Any] = {"bits": goal + 2 * LOST_BITS}
    if kind.spec:
        base = base_of(dict(kind.spec.values))
        return written | {"base": witness_near(named_masks(base, 64), goal + LOST_BITS, base)}, places
    witness = kind.proposal.witness
    assert isinstance(witness, LatticeMasks)
    written["gain"] = str(witness.gain)
    if not isinstance(box := witness.masks, Box):
        return written | {
            "mask": [written_row({(*k, 0): x for k, x in each.items()}, 2) for each in box]
        }, places
    unknowns = box.shape.unknowns
    return written | {
        "box": {
            "places": [[*place, number] for place, number in unknowns.items()],
            "orders": list(box.shape.orders),
            "centre": " ".join(map(str, box.centre)),
            "preconditioner": [" ".join(map(str, each)) for each in box.directions],
            "denominators": " ".join(str(fmpq(2) ** bits) for bits in (box.centre_bits, box.direction_bits)),
            "radius": str(TWO**-box.radius_bits),
        }
    }, places
