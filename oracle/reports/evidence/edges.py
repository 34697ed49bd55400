"""The proof for edge filters: the witness of their base, from which `verify` replays the construction."""

from typing import Any

from ....reference.catalogue import parse_spec
from ....reference.interval.listing import named_matrices
from ...kernel.kinds.edges import Edges
from ...model.results import Result
from .rows import BeyondVerify
from .two_channel import named_masks, witness_near

# The construction loses about (this + taps) bits for each tap of the base.
LOSS_PER_TAP = 16


def proof(kind: Edges, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The witness, and for each placement its exact row and what the table says of its place."""
    if kind.edge is None or kind.spec.get("factorisation") == "svd":
        raise BeyondVerify("ideals, preconditioners, Gram matrices and factorisation=svd are not replayed")
    base = parse_spec(kind.spec.get("base"))
    masks = named_masks(base, 64)
    taps = max(len(mask.taps) for mask in masks)
    bits, is_exact = goal + taps * (LOSS_PER_TAP + taps), all(mask.is_exact for mask in masks)
    if not is_exact and not all(tap.tolerance for each in kind.filters for tap in each.taps):
        raise BeyondVerify("some taps have no tolerance, and the construction is replayed in balls")
    firsts, count = {}, 0
    for band, matrix in named_matrices(kind.edge).items():
        firsts[band], count = count, count + matrix.nrows()
    placements = [
        {
            "first": firsts[each.role] + each.mask,
            "owner": row.owner,
            "indices": [list(row.index_of(n)) for n in range(len(row.taps))],
            "column": row.offset,
            "number": row.label.number,
        }
        for row, each in zip(kind.rows, kind.proposal.placements, strict=True)
    ]
    written = {
        "bits": bits + 64,
        "base": witness_near(masks, bits, base),
        "flipped": sorted(kind.proposal.flipped),
    }
    return written, placements
