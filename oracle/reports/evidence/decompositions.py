"""The proof for decomposition sequences: a near inverse of the spline's inner products, which gives both."""

from itertools import count, takewhile
from typing import Any

from ....reference.algebra.balls import midpoint
from ....reference.algebra.rounding import TWO, to_multiple
from ...kernel.kinds.decompositions import Decompositions, Sequences
from ...model.results import Result
from .filters import with_its_offset
from .rows import FunctionRow, written_row

SPARE_BITS = 16  # for the rounding of thousands of terms


def proof(kind: Decompositions, result: Result, goal: int) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The inverse, and for each list the stretch of its sequence."""
    bits = goal + 2 * kind.form.order + SPARE_BITS  # the error grows with its sum, which is below 4^order
    sequences, unit = Sequences(kind.form.order, bits), TWO**-bits
    terms = takewhile(bool, (to_multiple(midpoint(sequences.inverse(k)), unit) for k in count()))
    inverse: FunctionRow = {(sign * k, 0): x for k, x in enumerate(terms) for sign in (1, -1)}
    windows = [(each.placement.role, kind.window(each.placement)) for each in kind.filters]
    stretches = [[role, min(own), max(own)] for role, own in windows]
    places = [{"first": number, **with_its_offset(each)} for number, each in enumerate(kind.filters)]
    return {"bits": bits + 64, "gram_inverse": [written_row(inverse, 1)], "stretches": stretches}, places
