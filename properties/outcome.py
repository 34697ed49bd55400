"""What a check answers, and the one place where an equality is judged."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

from ..reference.algebra.balls import fraction, midpoint
from ..reference.algebra.fields import Element
from ..reference.algebra.laurent import Point
from ..reference.bank import FilterBank
from ..reference.interval_bank import IntervalBank


class Status(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"
    NOT_APPLICABLE = "not-applicable"


# Where a property has several parts, the earliest status among them is the answer.
SEVERITY = (Status.REFUTED, Status.UNDECIDED, Status.PROVED)


@dataclass(frozen=True)
class Outcome:
    """A check's answer. It is true only when the property is proved.

    `residual` is an upper bound on the largest defect in the defining equations, in the scale of
    orthonormal filters. `details` holds what else the check found, such as an order or a delay.
    """

    status: Status
    residual: Fraction | None = None
    details: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        """Fractions with long digits are shown as decimals."""
        named = {"residual": self.residual} if self.residual else {}
        shown = {
            name: f"{float(x):.10g}" if isinstance(x, Fraction) and x.denominator > 1000 else x
            for name, x in (named | dict(self.details)).items()
        }
        return "; ".join([self.status, *(f"{name} {value}" for name, value in shown.items())])

    def __bool__(self) -> bool:
        return self.status is Status.PROVED


def not_applicable(reason: str) -> Outcome:
    return Outcome(Status.NOT_APPLICABLE, details={"reason": reason})


def all_zero(bank: FilterBank | IntervalBank, values: Collection[Element]) -> bool | None:
    if all(bank.field.certain_zeros(values)):
        return True
    return False if False in map(bank.field.is_zero, values) else None


def all_hold(answers: Collection[bool | None]) -> bool | None:
    return False if False in answers else None if None in answers else True


def is_witnessed(bank: FilterBank | IntervalBank, name: str) -> bool:
    return bank.witness is not None and name in bank.witness.holds


def status_of(holds: bool | None, witnessed: bool = False) -> Status:
    """A witness settles only what the arithmetic left open."""
    if holds is None:
        return Status.PROVED if witnessed else Status.UNDECIDED
    return Status.PROVED if holds else Status.REFUTED


def largest_modulus(
    bank: FilterBank | IntervalBank, values: Collection[Element], unit: int = 1
) -> Fraction | None:
    """An upper bound on |value| / unit; None if a ball is unbounded."""
    bound = bank.field.upper_bound(values)
    return fraction(midpoint(bound) / unit) if bound.is_finite() else None


def judge(bank: FilterBank | IntervalBank, name: str, defects: list[Element], **details: Any) -> Outcome:
    """The outcome of the check `name`, which holds if and only if all defects are zero."""
    residual = largest_modulus(bank, defects, bank.channels)
    witnessed = is_witnessed(bank, name) and residual is not None
    return Outcome(status_of(all_zero(bank, defects), witnessed), residual, details)


def plain(point: Point) -> int | list[int]:
    """A point as people write it: a number, unless there are several variables."""
    return point[0] if len(point) == 1 else list(point)
