"""Claims of order and smoothness. Each is made of one lowpass, or of a pair's two in either order."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

from flint import fmpq

from ... import properties
from ...properties import Status
from ...properties.refinable import one_side
from ...reference.algebra.balls import rational
from ...reference.algebra.rounding import decimal_text
from ...reference.bank import FilterBank
from ..model.results import Finding
from .exponents import exponent_of, most_smoothness, sides_of

FINEST = fmpq(1, 10**9)  # the least room that an exponent is given, however many digits it has


def _least(printed: str) -> fmpq:
    """The least number that is printed so. A whole number, a fraction and a class are meant exactly."""
    if printed.startswith("C"):
        return fmpq(int(printed[1:]))
    place = int(Decimal(printed).as_tuple().exponent) if "." in printed.rstrip(".") else None
    return rational(Fraction(printed)) - max(fmpq() if place is None else fmpq(10) ** place / 2, FINEST)


def _is_as_smooth(least: fmpq, bank: FilterBank, side: int) -> bool:
    """A claim inside the enclosure stays open, however narrow that is."""
    lower = exponent_of(bank, side).details.get("lower")
    return lower is not None and rational(lower) >= least


def _has_holder(printed: str, bank: FilterBank, side: int) -> bool:
    """H^s lies in C^a for a < s - d/2 (Sobolev). A class needs more than its own exponent."""
    needed = _least(printed) + fmpq(bank.dimension, 2)
    if not printed.startswith("C"):
        return _is_as_smooth(needed, bank, side)
    lower = exponent_of(bank, side).details.get("lower")
    return lower is not None and rational(lower) > needed


def _smoothness_against(printed: str, bank: FilterBank, side: int) -> str | None:
    """The proved bound that refutes it. With compact support, C^a lies in H^s for s < a."""
    most = most_smoothness(bank, side, _least(printed))
    if most is None or most >= _least(printed):
        return None
    digits = max(6, len(printed))
    return f"at most {Decimal(decimal_text(most, digits, 'up')).normalize():f}"


def _has_order(said: int, bank: FilterBank, side: int) -> bool:
    return _order_against(said, bank, side) is None and bool(
        properties.approximation_order(one_side(bank, side), said)
    )


def _order_against(said: int, bank: FilterBank, side: int) -> str | None:
    """The order is raised by doubling, since a large one is slow to refute."""
    alone = one_side(bank, side)
    for order in sorted({min(8 << n, said) for n in range(said.bit_length())}):
        outcome = properties.approximation_order(alone, order)
        if outcome.status is Status.REFUTED:
            is_known = outcome.details["sharp"] and (bank.witness or bank.field.exact)
            return f"{'' if is_known else 'at most '}{outcome.details['order']}"
    return None


class _Rule(NamedTuple):
    words: str
    holds: Callable[[Any, FilterBank, int], bool]
    against: Callable[[Any, FilterBank, int], str | None]  # what the lowpass has, if it is less


_RULES = {
    "approximation_order": _Rule("approximation order", _has_order, _order_against),
    "sobolev_exponent": _Rule(
        "Sobolev exponent", lambda x, *where: _is_as_smooth(_least(x), *where), _smoothness_against
    ),
    "holder_exponent": _Rule("Hölder exponent", _has_holder, _smoothness_against),
}
OF_A_LOWPASS = tuple(_RULES)


def _readings(count: int, bank: FilterBank) -> list[Sequence[int | None]]:
    """The ways to give each of so many claims a side. None stands for a dual that the table lacks."""
    sides: list[int | None] = [*sides_of(bank)]
    if count > len(sides):
        is_its_own_dual = bank.analysis is not None or properties.orthogonality(bank)
        sides.append(0 if is_its_own_dual else None)
    return list(dict.fromkeys(permutations(sides, count)))


def lowpass_holds(name: str, said: Sequence[Any], bank: object) -> bool:
    """Whether an exact bank proves the claim."""
    return isinstance(bank, FilterBank) and any(
        all(
            side is not None and _RULES[name].holds(x, bank, side)
            for x, side in zip(said, sides, strict=True)
        )
        for sides in _readings(len(said), bank)
    )


def lowpass_finding(name: str, said: Sequence[Any], bank: object) -> Finding | None:
    """The finding, if the claim is false of every bank that this one holds, however it is read."""
    if not isinstance(bank, FilterBank):
        return None
    rule, found = _RULES[name], dict[int, str]()
    for sides in _readings(len(said), bank):
        pairs = ((x, side) for x, side in zip(said, sides, strict=True) if side is not None)
        refuting = {side: has for x, side in pairs if (has := rule.against(x, bank, side))}
        if not refuting:
            return None
        found |= refuting
    claimed, has = " and ".join(map(str, said)), " and ".join(found[side] for side in sorted(found))
    owner = "its" if len(found) == len(sides_of(bank)) else "on one side its"
    what = f"to be {claimed}" if claimed.startswith("C") else f"to have the {rule.words} {claimed}"
    return Finding(name, claimed, has, f"it is said {what}, and {owner} {rule.words} is {has}")
