"""The step of `fix --nearest`: from a table outside the catalogue to the exact bank of its proof."""

from collections.abc import Callable

from ....reference.errors import InputError
from ...kernel import ProposalError
from ...model.results import Result, Verdict
from ...model.table import Table
from ...verdicts.exact_banks import finer_judgement
from ...verdicts.pipeline import result_as_written
from .steps import CannotRepairError, Edit, next_step, rewritten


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
    return rewritten(
        table, [tap for each in filters for tap in each.taps if not tap.is_within], digits, False
    )
