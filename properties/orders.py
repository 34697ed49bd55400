"""Counting how many degrees of a moment condition hold, and judging the count."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache, wraps
from itertools import tee
from typing import TypeVar

from ..reference.algebra.fields import Element
from ..reference.bank import FilterBank
from ..reference.errors import InputError
from .outcome import SEVERITY, Outcome, Status, largest_modulus

T = TypeVar("T", bound=Hashable)


@dataclass(frozen=True)
class Degree:
    """Whether the conditions of one degree hold, and their defects where those are defined.

    False means that no bank obeys the conditions of this degree and of all lower ones.
    """

    holds: bool | None
    defects: Sequence[Element] = ()
    unit: int = 1


def remembered(
    degrees: Callable[[FilterBank, T], Iterator[Degree]],
) -> Callable[[FilterBank, T], Iterator[Degree]]:
    """Works out each degree once for the last few banks, which are asked for properties and for claims."""
    started = lru_cache(maxsize=8)(lambda bank, masks: tee(degrees(bank, masks), 1)[0])
    return wraps(degrees)(lambda bank, masks: copy(started(bank, masks)))


def judge_orders(
    bank: FilterBank, name: str, sides: Sequence[Iterable[Degree]], at_least: int | Sequence[int]
) -> Outcome:
    """Count the degrees that hold on each side, and judge them against `at_least`.

    `order` and `dual_order` are proved lower bounds; on a side that falls short they are upper bounds.
    `sharp` says that no side has more. Two sides that are one object are counted once.
    """
    given = [*at_least, 0, 0][:2] if isinstance(at_least, Iterable) else [at_least] * 2
    if not all(hasattr(each, "__index__") for each in given):
        raise InputError(f"at_least is a whole number, or one for each side, not {at_least!r}")
    wanted = list(map(int, given))
    promised = [*(bank.witness.orders.get(name, ()) if bank.witness else ()), 0, 0][:2]
    if len(sides) == 1:
        wanted = [max(wanted)]  # the one side is its own dual
    if sides[0] is sides[-1]:
        examined = [_examine(sides[0], max(wanted), max(promised))] * len(sides)
    else:
        examined = list(map(_examine, sides, wanted, promised))
    details: dict[str, int | bool] = {}
    statuses, sharp = [], True
    demanded: dict[int, Degree] = {}
    for key, degrees, needed, promise in zip(
        ("order", "dual_order"), examined, wanted, promised, strict=False
    ):
        proved, ceiling = _bounds([degree.holds for degree in degrees], promise)
        if ceiling is not None and ceiling < needed:
            statuses.append(Status.REFUTED)
            details[key] = ceiling
        else:
            statuses.append(Status.PROVED if proved >= needed else Status.UNDECIDED)
            details[key] = proved
        sharp &= ceiling == details[key]
        demanded |= {id(degree): degree for degree in degrees[: max(needed, 0)] if degree.defects}
    residuals = [largest_modulus(bank, degree.defects, degree.unit) for degree in demanded.values()]
    known = [residual for residual in residuals if residual is not None]
    residual = max(known) if known and len(known) == len(residuals) else None
    return Outcome(min(statuses, key=SEVERITY.index), residual, {**details, "sharp": sharp})


def _examine(degrees: Iterable[Degree], needed: int, promise: int) -> list[Degree]:
    """The degrees that are needed, and then on to the first that is neither proved nor promised."""
    seen: list[Degree] = []
    refuted = doubted = False
    for degree in degrees:
        refuted |= degree.holds is False
        doubted |= degree.holds is None and len(seen) >= promise
        seen.append(degree)
        if (refuted and len(seen) >= needed) or (doubted and len(seen) > needed):
            break
    return seen


def _bounds(answers: list[bool | None], promise: int) -> tuple[int, int | None]:
    """A lower and perhaps an upper bound on the order."""
    ceiling = answers.index(False) if False in answers else None
    if ceiling is not None and ceiling < promise:
        promise = 0  # a witness that the arithmetic contradicts vouches for nothing
    settled = [answer or (answer is None and index < promise) for index, answer in enumerate(answers)]
    return [*settled, False].index(False), ceiling
