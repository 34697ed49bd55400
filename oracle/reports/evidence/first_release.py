"""Restates two-channel filters so that the verifier of the first release accepts them.

That verifier has no lenient tolerances, and asks for a power of sqrt 2 where the kernel allows other scales.
So a filter states the format, text and factor that it needs, and has the true ones under `actual`.
"""

from collections.abc import Sequence
from typing import Any

from flint import fmpq

from ....reference.algebra.rounding import TWO, floor_log, to_multiple
from ...kernel.scales import TOO_NEAR, nearest_power, ratio, short_of_binary
from ...kernel.tolerance import COARSEST
from ...model.compared import ComparedFilter
from ...model.results import Result, Verdict
from ...model.table import Filter, Number
from .filters import exactly

FEWEST_BITS, LEAST_EXPONENT = 8, -100_000


def restated(
    entries: Sequence[dict[str, Any]],
    given: Sequence[Filter],
    compared: Sequence[ComparedFilter],
    result: Result,
) -> list[dict[str, Any]]:
    """The entries of `evidence.filters`, changed only where that verifier needs it."""
    changes: list[dict[str, Any]] = [
        {"factor_squared": str(each)} for each in _factors(given, compared, result)
    ]
    if any(entry.get("lenient") for entry in entries):
        unit = _unit_of_tiny_taps(compared) if result.match else None
        for change, own, each in zip(changes, given, compared, strict=True):
            change |= {"float_format": _covering_format(each)}
            change |= {"printed": [_cut_to(tap, unit) for tap in own.taps]} if unit else {}
    filters = []
    for entry, change in zip(entries, changes, strict=True):
        true = {key: entry.get(key, entry["taps"]) for key in change}
        actual = {key: value for key, value in true.items() if value != change[key]}
        filters.append(entry | {key: change[key] for key in actual} | ({"actual": actual} if actual else {}))
    return filters


def _factors(given: Sequence[Filter], compared: Sequence[ComparedFilter], result: Result) -> list[fmpq]:
    """The squares of common factors with which the scales are ones that it allows."""
    scales = [each.placement.square for each in compared]
    squares = [scale * each.factor_square for scale, each in zip(scales, given, strict=True)]
    for i, each in enumerate(given):
        squares[i] *= short_of_binary([each], squares[i]) ** 2  # `max_error` has room for this
    offs = [ratio(each, nearest_power(each)) for each in squares]
    is_refused = any(x > 1 and (x <= TOO_NEAR or not result.match) for x in offs)
    if result.verdict is Verdict.CERTIFIED and is_refused:  # a smaller factor keeps each bound
        squares = [TWO ** (floor_log(min(squares), 2) // 2 * 2)] * len(squares)
    return [square / scale for square, scale in zip(squares, scales, strict=True)]


def _covering_format(each: ComparedFilter) -> dict[str, int]:
    """Floats so short that 4 ulp of the largest tap exceed every tolerance."""
    largest, widest = max(abs(tap.exact) for tap in each.taps), max(tap.tolerance for tap in each.taps)
    bits = floor_log(largest / widest, 2) + 1 if widest else 53
    return {"bits": max(bits, FEWEST_BITS), "min_exponent": LEAST_EXPONENT}


def _unit_of_tiny_taps(compared: Sequence[ComparedFilter]) -> fmpq | None:
    """The widest tolerance that no float format covers, since a named bank caps that at 1/1000 of a tap."""
    taps = [tap for each in compared for tap in each.taps]
    finest = fmpq(10) ** min(tap.found.place for tap in taps if tap.found.place is not None)
    rooms = (
        tap.tolerance for tap in taps if tap.exact and tap.tolerance > max(finest, abs(tap.exact) * COARSEST)
    )
    return max(rooms, default=None)


def _cut_to(tap: Number, unit: fmpq) -> str:
    """Its text, rounded to this unit if it has finer digits."""
    return tap.text if (tap.value / unit).q == 1 else exactly(to_multiple(tap.value, unit))
