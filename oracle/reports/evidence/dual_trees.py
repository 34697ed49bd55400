"""The proof for a dual tree: the witness of each tree, and what each filter is in its tree."""

from typing import Any

from ...kernel.kinds.dual_trees import DualTree
from ...model.proposal import Box
from ...model.results import Result
from .filters import with_its_offset
from .two_channel import witness_near


def proof(kind: DualTree, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The witnesses, and for each placement its role. Its exact row is made for it alone."""
    trees = [
        witness_near(tree.masks, goal, tree.spec, witness if isinstance(witness, Box) else None)
        for tree in kind.trees
        for witness in [tree.proposal.witness]
    ]
    places = [
        {
            "first": number,
            **with_its_offset(x),
            "role": x.placement.role,
            "mask": x.placement.mask,
            "alternating": x.placement.alternating,
        }
        for number, x in enumerate(kind.filters)
    ]
    names = [each.spec and str(each.spec) for each in kind.trees]
    return {
        "bits": goal + 64,
        "trees": trees,
        "names": names,
        "first_stage": kind.form.is_first_stage,
    }, places
