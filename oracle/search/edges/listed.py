"""The result for rows with no freedom of scale: a preconditioner, a Gram matrix, an ideal."""

from collections.abc import Collection, Iterator, Sequence
from itertools import product

from flint import fmpq

from ....reference.errors import InputError
from ....reference.spec import Spec
from ...kernel.tolerance import Accuracy
from ...model.blocks import blocks_of
from ...model.results import Convention, Match, Result
from ...model.rows import RowTable
from ...readers.numbers import shown
from ..scalar.overlay import Placement
from .arrangement import missing_row, with_row_faults
from .measuring import MeasuredRow, judged


def examine_listed(table: RowTable, specs: Sequence[Spec], accuracy: Accuracy) -> Result:
    """The reading that leaves the fewest taps outside their tolerance."""
    readings = ((spec, rows) for spec in specs for rows in _readings(table, spec, accuracy))
    spec, rows = min(readings, key=lambda x: sum(not t.is_within for row in x[1] for t in row.measured.taps))
    conventions = tuple(
        Convention(each.row.name, each.band, laid.direction < 0, laid.sign < 0, 0, "fixed", False)
        for each in rows
        for laid in [each.measured.placement]
    )
    match = Match(str(spec), (), conventions[0], conventions)
    result = judged(table, rows, match, "the construction of Chyzak et al. (1999)", accuracy)
    if len(rows) == 1 or _are_solutions(spec):
        return result
    given = {each.band for each in rows}
    absent = (name for name in blocks_of(spec, accuracy.bits) if name not in given)
    return with_row_faults(result, [missing_row(table.rows[0].owner, name) for name in absent])


def _are_solutions(spec: Spec) -> bool:
    return bool(spec.get("part", "").endswith("solutions"))


def _readings(table: RowTable, spec: Spec, accuracy: Accuracy) -> Iterator[list[MeasuredRow]]:
    """Polynomials may all be negated, or all start at the highest power."""
    blocks = blocks_of(spec, accuracy.bits)
    are_polynomials = spec.name != "interval" and not _are_solutions(spec)
    signs = (1, -1) if are_polynomials else (1,)
    directions = signs if all(row.offset is None for row in table.rows) else (1,)
    for names, direction, sign in product(_namings(table, spec, blocks, are_polynomials), directions, signs):
        rows = []
        for number, (row, name) in enumerate(zip(table.rows, names, strict=True)):
            frame, taps = blocks[name]
            start = 0 if row.offset is None else frame.offset[0] - row.offset
            placement = Placement(
                number, False, direction, start if direction > 0 else len(row.taps) - 1, sign
            )
            rows.append(MeasuredRow.of(row, name, taps, placement, fmpq(1), accuracy))
        yield rows


def _namings(table: RowTable, spec: Spec, known: Collection[str], are_polynomials: bool) -> list[list[str]]:
    """Rows go by the names that `build` gives them, or else by their order."""
    names = [next((name for name in known if f"_{row.name}".endswith(f"_{name}")), "") for row in table.rows]
    if all(names):
        return [names]
    if len(names) == 1:
        return [["p"]] if are_polynomials else [[name] for name in known]
    if len(names) != len(known):
        raise InputError(
            f"{table.source}: {shown(table.name)} has {len(names)} rows, and {spec} has {len(known)}: "
            "give all of them, or name them as `wavecert build` does"
        )
    return [list(known)]
