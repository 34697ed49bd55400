"""Faults in how right filters are put together: their labels, places, signs and gains."""

from collections.abc import Iterator, Sequence

from ....reference.algebra.radicals import Radical
from ...model.results import Fault
from ...model.table import Table
from .placed_filter import Given
from .roles import IS_LOWPASS, as_lowpass, band_of


def arrangement_faults(table: Table, filters: Sequence[Given], per_side: int) -> Iterator[Fault]:
    """A label is a claim. So is a place, if the table has indices or is three or more lists of one length."""
    synthesis, analysis = filters[:per_side], filters[per_side:]
    if as_lowpass(filters[0])[0] < IS_LOWPASS:
        for number, each in enumerate(filters):
            found, claimed = ("highpass", "lowpass") if number % per_side else ("lowpass", "highpass")
            if band_of(each) == claimed[:2]:
                message = f"it is a {found}, and is labelled a {claimed}"
                yield Fault(each.filter.name, (), found, claimed, "role", message)
    is_placed = table.is_placed or (len(filters) > 2 and len({each.frame for each in filters}) == 1)
    for each in synthesis[1:] if is_placed else ():
        if each.shift:
            yield _misplaced(each, each.shift)
    for one, other in zip(synthesis[1:], analysis[1:], strict=False):
        name, low, dual = other.filter.name, synthesis[0], analysis[0]
        if is_placed and (late := other.shift - one.shift - dual.shift):
            yield _misplaced(other, late * other.direction)
        if one.sign * other.sign != low.sign * dual.sign:
            yield Fault(name, (), "negated", "not negated", "sign", f"{name} must be negated to reconstruct")
        if (ratio := _gain_squared(one, other) / _gain_squared(low, dual)) != 1:
            gain = str(ratio.sqrt())
            message = f"the channel of {name} has {gain} times the gain of the lowpass channel"
            yield Fault(name, (), gain, "1", "gain", message)


def _misplaced(given: Given, by: int) -> Fault:
    name = given.filter.name
    return Fault(
        name, (), "0", str(by), "alignment", f"{name} fits the others only if it is moved on by {by}"
    )


def _gain_squared(one: Given, other: Given) -> Radical:
    return Radical(one.square * one.filter.factor_square * other.square * other.filter.factor_square)
