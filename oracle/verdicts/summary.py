"""Condenses measured taps into the conventions and the figures of a result."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from flint import arb, fmpq

from ...reference import two_channel
from ...reference.algebra.balls import bounds, midpoint, precision
from ...reference.algebra.rounding import BinaryFormat, decimal_text, floor_log, without_trailing_zeros
from ...reference.spec import Spec
from ..base.figures import upper_bound
from ..kernel.errors import Measured, Tap
from ..kernel.tolerance import FLOAT_ULPS, Accuracy
from ..model.results import Convention, Match, Result, Rounding, Verdict
from ..model.table import Filter
from ..search.scalar.arrangement import DIRECTION, Arrangement
from ..search.scalar.target import Target
from .faults import deviation

_PREFERRED_ROLES = ("rec_lo", "dec_lo", "rec_hi", "dec_hi")
# `verify` measures the error against a box of its own, which may reach a little beyond ours.
_ROOM_FOR_A_WITNESS = 1 + fmpq(1, 2**24)


def match_of(
    names: Sequence[Spec], filters: Sequence[Measured], target: Target, layout: Arrangement
) -> Match:
    last = two_channel.length(target.bank) - 1
    conventions = [_convention(each, role, last) for each, role in zip(filters, layout.roles, strict=True)]
    main = min(conventions, key=lambda each: _PREFERRED_ROLES.index(each.role))
    specs = list(map(str, names))
    return Match(specs[0], (*specs[1:], *["dmey"] * ("meyer" in specs)), main, tuple(conventions))


def _convention(measured: Measured, role: str, last: int) -> Convention:
    placement = measured.placement
    return Convention(
        measured.filter.name,
        role,
        reversed=placement.direction != DIRECTION[role],
        negated=(placement.sign < 0) != placement.modulated,
        shift=placement.start - (last if placement.direction < 0 else 0),
        sum=_sum(measured.scale.square * measured.filter.factor_square, measured.scale.is_fitted),
        fitted=measured.scale.is_fitted,
    )


def _sum(square: fmpq, is_fitted: bool) -> str:
    if is_fitted:
        with precision(64):
            return without_trailing_zeros(decimal_text(midpoint(2 * arb(square).sqrt()), 10))
    power, is_odd = divmod(floor_log(4 * square, 2), 2)
    factor = str(fmpq(2) ** power) if abs(power) <= 40 else f"2^{power}"
    if not is_odd:
        return factor
    return {0: "sqrt(2)", -1: "1/sqrt(2)"}.get(power, f"{factor}*sqrt(2)")


def with_errors(result: Result, filters: Sequence[Measured], accuracy: Accuracy) -> Result:
    taps = [(each, tap) for each in filters for tap in each.taps]
    factors = {each: common_factor(each.filter) for each in filters}
    worst = max(taps, key=lambda pair: (pair[1].is_off, factors[pair[0]] * pair[1].distance))
    slack = _ROOM_FOR_A_WITNESS if any(tap.radius for _, tap in taps) else 1
    error = upper_bound(slack * max(factors[each] * tap.error for each, tap in taps))
    is_rounded = result.verdict is Verdict.CERTIFIED and result.match is not None
    return replace(
        result,
        max_error=error,
        correct_digits=_correct_digits(error),
        tolerance=upper_bound(max(factors[each] * tap.tolerance for each, tap in taps)),
        rounding=_rounding([tap for _, tap in taps], accuracy) if is_rounded else None,
        worst_tap=deviation(*worst, accuracy) if error and result.match else None,
        unchecked={each.filter.name: places for each in filters if (places := _unchecked(each))},
    )


def common_factor(found: Filter) -> fmpq:
    """An upper bound. Errors are reported for the taps with their factor."""
    with precision(64):
        return bounds(arb(found.factor_square).sqrt())[1]


def _correct_digits(error: Decimal) -> int | None:
    """The most decimal places d with error <= 10^-d."""
    if not error:
        return None
    return max(-error.adjusted() - (error.as_tuple().digits[0] > 1 or any(error.as_tuple().digits[1:])), 0)


def _unchecked(measured: Measured) -> tuple[int, ...]:
    size = len(measured.filter.taps)
    return tuple(
        t.position for t in measured.taps if t.exact and abs(t.exact) < t.tolerance and 0 <= t.position < size
    )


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
    value = tap.found.value if tap.found.binary else binary.nearest(tap.found.value)
    return (abs(value - tap.exact) + tap.radius) / binary.ulp(min(abs(tap.exact), abs(value or tap.exact)))
