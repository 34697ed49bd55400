"""From one table to its result."""

from collections.abc import Callable
from dataclasses import replace

from ...reference.errors import InputError, PrecisionError
from ..model.results import Result, Verdict
from ..model.table import Table
from ..search.edges.examine import examine_edges, holds_edges
from ..search.multiband import examine_multiwavelets
from ..search.multiband.scope import holds_multiwavelets
from ..search.prewavelets.examine import examine_prewavelets, holds_prewavelets
from ..search.scalar.search import examine

# The first that applies takes the table. All others are scalar two-channel banks in one variable.
_EXAMINERS: tuple[tuple[Callable[[Table], bool], Callable[[Table, int | None], Result]], ...] = (
    (holds_edges, examine_edges),
    (holds_multiwavelets, examine_multiwavelets),
    (holds_prewavelets, examine_prewavelets),
)


def result_of(table: Table, digits: int | None, sobolev: bool = False, is_alone: bool = False) -> Result:
    """A table that cannot be examined is undecided, and does not hide the results of the others."""
    try:
        return _examined(table, digits, sobolev)
    except (InputError, PrecisionError) as error:
        if is_alone:
            raise
        return Result(
            table.name, table.source, Verdict.UNDECIDED, f"it cannot be examined: {error}", table=table
        )


def _examined(table: Table, digits: int | None, sobolev: bool) -> Result:
    for applies, examiner in _EXAMINERS:
        if applies(table):
            return replace(examiner(table, digits), table=table)
    return replace(examine(table, digits, sobolev), table=table)
