"""The Sobolev exponents of a table: those of an exact bank within its tolerance, and bounds for all such."""

from fractions import Fraction
from functools import lru_cache

from flint import fmpq

from ... import properties
from ...properties import Outcome, Status
from ...properties.refinable import one_side, refinable
from ...properties.smoothness import WIDEST_ENCLOSURE, ceiling
from ...reference.algebra.balls import fraction, rational
from ...reference.algebra.rounding import decimal_text
from ...reference.bank import FilterBank
from ..base.figures import counted

NAMES = ("sobolev_exponent", "dual_sobolev_exponent")
SMOOTHEST = fmpq(16)  # of the rounded masks whose exponent is bounded from above


@lru_cache(maxsize=8)  # a claim and the report both ask for it
def exponent_of(bank: FilterBank, side: int) -> Outcome:
    """Of one lowpass of an exact bank, in whatever scale it has."""
    return properties.sobolev_exponent(refinable(bank, side))


def sides_of(bank: FilterBank) -> range:
    return range(len(bank.distinct_sides))


def exponents(exact: object, around: object) -> dict[str, Outcome]:
    """For each lowpass of the exact bank. `around` holds all banks that the table may stand for."""
    if not isinstance(exact, FilterBank):
        return {}
    outcomes = {NAMES[side]: exponent_of(exact, side) for side in sides_of(exact)}
    if isinstance(around, FilterBank) and around is not exact:
        for side in sides_of(exact)[: len(around.sides)]:
            outcomes[NAMES[side]] = _of_rounded_taps(outcomes[NAMES[side]], exact, around, side)
    return outcomes


def _of_rounded_taps(outcome: Outcome, exact: FilterBank, around: FilterBank, side: int) -> Outcome:
    """The outcome, unless the exact bank is held back by the lack of a sum rule that the table may have."""
    order = properties.approximation_order(one_side(exact, side), 0).details["order"]
    lower: Fraction | None = outcome.details.get("lower")
    if lower is not None and rational(lower) < order - WIDEST_ENCLOSURE:
        return outcome
    if properties.approximation_order(one_side(around, side), order + 1).status is Status.REFUTED:
        return outcome
    found, reason = (
        ceiling(one_side(around, side), SMOOTHEST),
        f"its rounded taps may have more than {counted(order, 'sum rule')}",
    )
    if found and found.typical:
        reason += f", and with {found.order} it is at least {decimal_text(found.typical.lower, 5, 'down')}"
    ends = {} if lower is None else {"lower": lower, "upper": fraction(found.upper) if found else None}
    return Outcome(Status.UNDECIDED, details={"reason": reason, **ends})


def most_smoothness(bank: FilterBank, side: int, wanted: fmpq) -> fmpq | None:
    """An upper bound on the exponent of every lowpass that the bank holds, if one is proved."""
    is_one_bank = bank.field.exact or bank.witness is not None
    if is_one_bank and (upper := exponent_of(bank, side).details.get("upper")) is not None:
        return rational(upper)
    found = ceiling(one_side(bank, side), wanted)
    return found.upper if found else None
