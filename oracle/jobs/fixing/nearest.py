"""The step of `fix --nearest`: from a table outside the catalogue to the exact bank of its proof."""

from collections.abc import Callable

from ....reference.errors import InputError
from ...kernel import ProposalError
from ...model.results import Result, Verdict
from ...model.table import Number, Table
from ...verdicts.exact_banks import finer_judgement
from ...verdicts.pipeline import result_as_written
from .steps import CannotRepairError, Edit, next_step, rewritten

SHORT = 2  # digits


def step_to_the_nearest(
    table: Table, result: Result, digits: int | None, examine: Callable[[Table], Result]
) -> list[Edit]:
    """Slips come first. The proof is that of the printed digits, which has the zeros at pi that they show."""
    own = result if digits is None else result_as_written(table, None)
    if own.verdict not in (Verdict.CERTIFIED, Verdict.IMPRECISE) or own.match or not own.taps:
        return next_step(table, own, None, examine)
    try:
        filters = finer_judgement(own, digits).filters
    except (InputError, ProposalError) as error:
        raise CannotRepairError(str(error)) from None
    moved = [tap for each in filters for tap in each.taps if not tap.is_within]
    short = (x.found for x in moved if not x.is_absent and (x.found.fraction or x.found.digits <= SHORT))
    if (exact := next(short, None)) is not None and _is_short_by_design(table, exact):
        raise CannotRepairError(f"the bank of its proof would move {exact.text}, which may be meant exactly")
    return rewritten(table, moved, digits, False)


def _is_short_by_design(table: Table, tap: Number) -> bool:
    """A tiny tap has few digits too, but it ends in the same place as the others."""
    finest = min((x.place for each in table.filters for x in each.taps if x.place is not None), default=0)
    return tap.place is None or tap.place > finest + SHORT
