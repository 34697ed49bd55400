"""A table may hold its filters in any order of taps, place and gain. A `FilterBank` has no such freedom."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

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
_OF_FRAMES = ("tightness", "duality")


def true_of_the_bank(result: Result, bank: FilterBank | None) -> Result:
    """The result, or an undecided one if it passes with an equation that fails for the bank as it is."""
    if bank is None or result.verdict is not Verdict.CERTIFIED:
        return result
    proved = _proved_equations(result, bank)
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


def _proved_equations(result: Result, bank: FilterBank) -> dict[str, list[Any]]:
    """Each with the further arguments of its check: a frame's are the decimations of the table."""
    proved = {name: outcome for name, outcome in result.properties.items() if outcome}
    count = len(bank.synthesis)
    if count <= bank.channels:
        return {name: [] for name in _EQUATIONS if name in proved}
    steps = {name: proved[name].details["decimations"] for name in _OF_FRAMES if name in proved}
    return {name: [each] for name, each in steps.items() if len(each) == count}


def _first_failure(bank: FilterBank, names: Mapping[str, list[Any]], room: fmpq) -> str | None:
    """A delay between the two sides is none."""
    may_lag = (
        "perfect_reconstruction" in names and properties.perfect_reconstruction(bank).residual is not None
    )
    for name, arguments in names.items():
        outcome = getattr(properties, name)(bank, *arguments)
        is_off = outcome.status is Status.REFUTED and not (room and rational(outcome.residual or 1) <= room)
        if is_off and not (may_lag and name == "biorthogonality"):
            return name
    return None
