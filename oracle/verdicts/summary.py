"""Condenses measured taps into the figures of a result."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from flint import fmpq

from ...reference.algebra.rounding import SINGLE, BinaryFormat
from ..base.figures import upper_bound
from ..kernel.errors import Measured
from ..kernel.scales import root_bounds, short_of_binary
from ..kernel.tolerance import FLOAT_ULPS, Accuracy
from ..model.compared import Tap
from ..model.results import Result, Rounding, Verdict
from .faults import deviation

# `verify` measures the error against a box of its own, which may reach a little beyond ours.
_ROOM_FOR_A_WITNESS = 1 + fmpq(1, 2**24)


def with_errors(result: Result, filters: Sequence[Measured]) -> Result:
    """The result with its errors, its tolerance, its worst tap and how it is rounded."""
    factors = {each: root_bounds(each.strip.filter.factor_square)[1] for each in filters}
    taps = [(each, tap) for each in filters for tap in each.taps]
    worst = max(
        ((each, max(each.taps, key=lambda tap: (tap.is_off, tap.distance))) for each in filters),
        key=lambda pair: (pair[1].is_off, factors[pair[0]] * pair[1].distance),
    )
    slack = _ROOM_FOR_A_WITNESS if any(tap.radius for _, tap in taps) else fmpq(1)
    # The evidence puts a full scale of 2^n - 1 as 2^n with a common factor.
    slack *= short_of_binary((each.strip.filter for each in filters), filters[0].whole_square)
    error = upper_bound(slack * max(factors[each] * max(tap.error for tap in each.taps) for each in filters))
    is_rounded = result.verdict is Verdict.CERTIFIED and result.match is not None
    return replace(
        result,
        max_error=error,
        correct_digits=_correct_digits(error),
        tolerance=upper_bound(
            max(factors[each] * max(tap.tolerance for tap in each.taps) for each in filters)
        ),
        rounding=_rounding([tap for _, tap in taps], filters[0].accuracy) if is_rounded else None,
        worst_tap=deviation(*worst, filters[0].accuracy) if error and result.match else None,
        unchecked={each.strip.filter.name: places for each in filters if (places := _unchecked(each))},
    )


def _correct_digits(error: Decimal) -> int | None:
    """The most decimal places d with error <= 10^-d."""
    if not error:
        return None
    return max(-error.adjusted() - (error.as_tuple().digits[0] > 1 or any(error.as_tuple().digits[1:])), 0)


def _unchecked(measured: Measured) -> tuple[int, ...]:
    return tuple(x.position for x in measured.taps if 0 < abs(x.exact) < x.tolerance and not x.is_absent)


def _rounding(taps: Sequence[Tap], accuracy: Accuracy) -> Rounding | None:
    """In the format that the table is evidently rounded to."""
    # Copies of one tap are measured once. Integers hash much faster than FLINT's rationals.
    copies = {(abs(tap.exact.p), tap.exact.q, tap.distance.p, tap.distance.q): tap for tap in taps}
    inexact = [tap for tap in copies.values() if tap.error]
    if not inexact:
        return Rounding("exact", True, Decimal(0))
    if any(tap.found.formula for tap in inexact):
        return None
    ulps = {}
    if accuracy.binary and all(tap.exact for tap in inexact):
        ulps[accuracy.binary.name] = max(_ulps(tap, accuracy.binary) for tap in inexact)
    if accuracy.is_lenient and accuracy.are_singles and all(tap.exact for tap in inexact):
        ulps[SINGLE.name] = max(_ulps(tap, SINGLE) for tap in inexact)
    if all(units := [accuracy.unit(tap.found) for tap in inexact]):
        ulps["decimal"] = max(tap.error / unit for tap, unit in zip(inexact, units, strict=True))
    if not ulps:
        return None
    name = min(ulps, key=lambda each: max(ulps[each], fmpq(1, 2)))
    if accuracy.fixed is not None and ulps[name] > 2 * FLOAT_ULPS:
        return None  # certified by the user's tolerance, not by its rounding
    return Rounding(name, ulps[name] <= fmpq(1, 2), upper_bound(ulps[name], figures=4))


def _ulps(tap: Tap, binary: BinaryFormat) -> fmpq:
    """Of the float that the tap is, or that it parses to."""
    value = tap.found.value if tap.found.binary is binary else binary.nearest(tap.found.value)
    return (abs(value - tap.exact) + tap.radius) / binary.ulp(min(abs(tap.exact), abs(value or tap.exact)))
