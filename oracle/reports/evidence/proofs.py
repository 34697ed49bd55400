"""The `proof` of a result that is no two-channel bank: its witness, and where each number belongs in that."""

from typing import Any

from ...kernel import Judgement
from ...kernel.errors import Measured
from ...model.kinds import module_of
from ...model.results import Result
from .filters import written_tolerances
from .rows import BeyondVerify


def proof_of(judgement: Judgement, result: Result, goal: int) -> dict[str, Any]:
    """Its witness is within 2^-goal of the kernel's. Raises BeyondVerify if there is none."""
    kind = judgement.kind.proposal.kind
    if not judgement.is_whole:
        raise BeyondVerify("only a part of the table has an exact bank")
    # Otherwise the certificate would prove a pass, once that fault was struck out.
    if judgement.is_within and any(fault.kind in ("name", "role") for fault in result.faults):
        raise BeyondVerify("its taps are right, and its fault is in a name or a label")
    proof, places = module_of(kind, "reports.evidence").proof(judgement.kind, result, goal)
    placements = [_placement(each) | place for each, place in zip(judgement.filters, places, strict=True)]
    return {"kind": kind, **proof, "placements": placements}


def _placement(each: Measured) -> dict[str, Any]:
    placement = each.placement
    by_label = {placement.label(k): tap for k, tap in zip(each.coordinates, each.taps, strict=True)}
    return {
        "filter": placement.filter,
        "row": placement.row,
        "direction": placement.direction,
        "shift": list(placement.shift),
        "sign": placement.sign,
        "scale_squared": str(placement.square),
        "transposed": placement.transposed,
        "tolerances": written_tolerances(by_label[label].tolerance for label in each.strip.cells),
    }
