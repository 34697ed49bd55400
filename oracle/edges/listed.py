"""The result for rows with no freedom of sign, order or scale: a preconditioner, a Gram matrix, an ideal."""

from flint import fmpq

from ...reference.errors import InputError
from ...reference.spec import Spec
from ..blocks import blocks_of
from ..identify.placement import Placement
from ..readers.numbers import shown
from ..results import Convention, Match, Result
from ..tolerance import Accuracy
from .measuring import MeasuredRow, judged
from .rows import RowTable


def examine_listed(table: RowTable, spec: Spec, accuracy: Accuracy) -> Result:
    """Rows go by the names that `build` gives them, or else by their order."""
    blocks = blocks_of(spec, accuracy.bits)
    names = [next((name for name in blocks if f"_{row.name}".endswith(f"_{name}")), "") for row in table.rows]
    if not all(names):
        if len(names) not in (1, len(blocks)):
            raise InputError(
                f"{table.source}: {shown(table.name)} has {len(names)} rows, and {spec} has {len(blocks)}: "
                "give all of them, or name them as `wavecert build` does"
            )
        names = list(blocks)[: len(names)]
    rows, conventions = [], []
    for number, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        frame, taps = blocks[name]
        start = 0 if row.offset is None else frame.offset[0] - row.offset
        rows.append(MeasuredRow.of(row, taps, Placement(number, False, 1, start), fmpq(1), accuracy))
        conventions.append(Convention(row.name, name, False, False, 0, "fixed", False))
    match = Match(str(spec), (), conventions[0], tuple(conventions))
    return judged(table, rows, match, "the construction of Chyzak et al. (1999)", accuracy)
