"""A table may hold its filters in any order of taps, place and gain. A `FilterBank` has no such freedom."""

from dataclasses import replace

from flint import fmpq

from ... import properties
from ...properties import Outcome, Status
from ...reference.algebra.balls import rational
from ...reference.any_bank import in_each_scale
from ...reference.bank import FilterBank
from ..model.results import Result, Verdict

# A defect sums products of taps, and so is a modest multiple of their tolerance.
ROUNDING = 1000
_EQUATIONS = ("perfect_reconstruction", "biorthogonality", "paraunitarity", "orthogonality")


def true_of_the_bank(result: Result, bank: FilterBank | None) -> Result:
    """The result, or an undecided one if it passes with an equation that fails for the bank as it is."""
    if bank is None or result.verdict is not Verdict.CERTIFIED or len(bank.synthesis) > bank.channels:
        return result
    proved = [name for name in _EQUATIONS if result.properties.get(name)]
    room = ROUNDING * rational(result.tolerance or 0) if bank.has_floats else fmpq()
    name = _first_failure(bank, proved, room)
    if name is None or not all(_first_failure(each, proved, room) for each in in_each_scale(bank)):
        return result
    reason = (
        f"its taps pass as a table, but the bank lacks {name.replace('_', ' ')} as it is given: "
        "check the offsets, the gains, and that the analysis masks are not reversed"
    )
    outcomes = {x: Outcome(Status.UNDECIDED) if x in proved else y for x, y in result.properties.items()}
    return replace(result, verdict=Verdict.UNDECIDED, reason=reason, properties=outcomes)


def _first_failure(bank: FilterBank, names: list[str], room: fmpq) -> str | None:
    """A delay between the two sides is none."""
    may_lag = (
        "perfect_reconstruction" in names and properties.perfect_reconstruction(bank).residual is not None
    )
    for name in names:
        outcome = getattr(properties, name)(bank)
        is_off = outcome.status is Status.REFUTED and not (room and rational(outcome.residual or 1) <= room)
        if is_off and not (may_lag and name == "biorthogonality"):
            return name
    return None
