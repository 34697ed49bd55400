"""The proof for prewavelets: exact null vectors, and inverses that show them to be a stable basis."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

from ....reference.algebra.fields import RATIONALS
from ....reference.algebra.laurent import Laurent
from ....reference.nullspace import ScaleRelation
from ...kernel.errors import Measured
from ...kernel.kinds.prewavelets import Prewavelets
from ...kernel.kinds.prewavelets.spaces import ShiftInvariant, moved
from ...model.results import Result
from .inverses import approximate_duals
from .rows import FunctionRow, function_rows, written_row


def proof(kind: Prewavelets, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The witness, and for each placement its first exact row. The rows of the lowpass come first."""
    space, variables = kind.space, kind.space.dimension
    wavelets = [each for each in kind.filters if not each.placement.role.startswith("p")]
    relation = space.relation if isinstance(space, ShiftInvariant) else None
    scaling = space.multiplicity if relation else sum(name.startswith("p") for name in space.known)
    written = {
        "bits": 64 + goal,
        "dilation": kind.spec.get("dilation", 2) if kind.spec else relation and relation.dilation,
        "is_placed": kind.layout.is_placed,
        "is_a_bank": kind.table.geometry is not None,
        "wavelets": [written_row(_row(each, False), variables) for each in wavelets],
    }
    if relation and not kind.spec:
        for key, symbol in (("mask", relation.mask), ("gram", relation.gram)):
            written[key] = [written_row(row, variables) for row in function_rows(symbol)]
    if relation and (not kind.spec or kind.spec.get("samples")):
        products = relation.cross @ relation.mask.adjoint()
        coarse = products.map(lambda entry: entry.downsampled(relation.dilation, (0,) * variables))
        written["gram_inverse"] = _written_duals(function_rows(coarse), 1)
    if relation and result.properties.get("completeness"):
        rows = [_row(each, kind.layout.is_placed) for each in wavelets]
        is_plain = _are_modulations(rows, relation)
        written["duals"] = None if is_plain else _written_duals(rows, relation.dilation)
    firsts = (
        scaling + wavelets.index(each) if each in wavelets else int(each.placement.role[1:] or 0)
        for each in kind.filters
    )
    return written, [{"first": first} for first in firsts]


def _row(each: Measured, is_moved: bool) -> FunctionRow:
    taps, placement = each.exact.taps, each.placement
    taps = moved(taps, placement.shift, placement.direction) if is_moved else taps
    return {(*k, 0)[: len(placement.shift) + 1]: x for k, x in taps.items()}


def _written_duals(rows: Sequence[FunctionRow], step: int) -> list[dict[str, Any]] | None:
    """None if none were found, or if the polyphase matrix is constant, so that its rank tells."""
    if all(len({tuple(k // step for k in place[:-1]) for place in row}) == 1 for row in rows):
        return None
    duals = approximate_duals(rows, step)
    return [written_row(row, len(min(rows[0])) - 1) for row in duals] if duals else None


def _are_modulations(rows: Sequence[FunctionRow], relation: ScaleRelation) -> bool:
    """Whether the wavelets are orthogonal to each other and as long as P A, which needs no inverse."""
    variables, cross = relation.mask.dimension, relation.cross[0, 0]
    if variables == 1 or relation.mask.shape[0] > 1:
        return False
    origin = (0,) * variables
    length = (cross * cross.reflected()).on_coset(relation.dilation, origin)
    masks = [Laurent(RATIONALS, variables, {k[:-1]: x for k, x in row.items()}) for row in rows]
    for one, other in combinations_with_replacement(masks, 2):
        inner = (one * other.reflected()).on_coset(relation.dilation, origin)
        if (inner * length[origin] - length * inner[origin] if one is other else inner).terms:
            return False
    return True
