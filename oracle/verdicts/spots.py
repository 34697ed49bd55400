"""Where in its file each fault of a result stands."""

from dataclasses import replace
from typing import TypeVar

from ..model.results import Deviation, Fault, Result
from ..model.table import Spot, Table

Blamed = TypeVar("Blamed", Fault, Deviation)


def with_spots(result: Result, table: Table) -> Result:
    """The result with the spots of its faults and its worst tap, in a table that has the very same taps."""

    def placed(blamed: Blamed) -> Blamed:
        return replace(blamed, spot=_spot(blamed, result, table))

    if not (result.faults or result.worst_tap) or not any(each.first_spot for each in table.filters):
        return result
    worst_tap = result.worst_tap and placed(result.worst_tap)
    return replace(result, faults=tuple(map(placed, result.faults)), worst_tap=worst_tap)


def _spot(blamed: Fault | Deviation, result: Result, table: Table) -> Spot | None:
    """That of the tap. For a missing one it is a neighbour's, and for a whole filter its first tap's."""
    found = next((each for each in table.filters if each.name == blamed.filter), None)
    if found and found.frame is None and len(blamed.index) == 1:
        place = min(max(blamed.index[0], 0), len(found.taps) - 1)
        return next((tap.spot for tap in found.taps[place::-1] if tap.spot), found.first_spot)
    compared = (each for each in result.taps if each.name == blamed.filter and blamed.index in each.indices)
    if result.table and (own := next(compared, None)):
        number = own.taps[list(own.indices).index(blamed.index)].found
        for judged, given in zip(result.table.filters, table.filters, strict=True):
            for one, other in zip(judged.taps, given.taps, strict=True):
                if one is number and other.spot:
                    return other.spot
    return (found or table.filters[0]).first_spot
