"""Tells slips, which hit a few taps hard, from imprecision, which hits all of them a little."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from flint import fmpq, fmpz

from ..kernel.errors import ExactFilter, Measured
from ..model.compared import Tap

GAP = 1000
NOISE_GAP = 100
LEAD = 4
LEAD_OVER_NOISE = 25  # the largest of a few noisy errors is often several times the next
CLEAR = 8


@dataclass(eq=False)
class DistinctNumber:
    """One number of the table, with all its copies: in other filters, and in its mirror image."""

    units: fmpq  # the error in tolerances, and at least 1/2
    share: fmpq  # the error as a share of the largest tap
    copies: list[tuple[Measured, Tap]] = field(default_factory=list)


def entries_of(filters: Sequence[Measured]) -> list[DistinctNumber]:
    """The worst first. Zeros that should be zero do not count."""
    entries: dict[tuple[ExactFilter, tuple[int, ...], fmpz, fmpz], DistinctNumber] = {}
    for each in filters:
        mirror = each.exact.span[0] + each.exact.span[-1]
        for k, tap in zip(each.coordinates, each.taps, strict=True):
            if not (tap.exact or tap.found.value):
                continue
            k = min(k, (mirror - k[0], *k[1:])) if each.exact.is_symmetric else k
            # With no tolerance, all errors are counted in one unit, far below any of them.
            unit = tap.tolerance or each.largest / 2**each.exact.bits
            share = tap.distance / each.largest
            entry = DistinctNumber(max(tap.distance / unit, fmpq(1, 2)), share)
            square = (
                tap.found.value**2 / each.placement.square * (1 if tap.found.value * tap.exact > 0 else -1)
            )
            known = entries.setdefault((each.exact, k, square.p, square.q), entry)
            if entry.units > known.units:
                known.units, known.share = entry.units, share
            known.copies.append((each, tap))
    return sorted(entries.values(), key=lambda entry: -entry.units)


def beyond_a_gap(entries: Sequence[DistinctNumber]) -> Sequence[DistinctNumber]:
    """Fewer than half of the entries, each 1000 times as far off as all the others."""
    for count in range((len(entries) - 1) // 2, 0, -1):
        if entries[count - 1].units >= GAP * entries[count].units and _lead(entries, count, 1):
            return entries[:count]
    return []


def above_the_noise(entries: Sequence[DistinctNumber]) -> Sequence[DistinctNumber]:
    """As `beyond_a_gap`, but in absolute errors, for noise that is many tolerances of the tiny taps."""
    ordered = sorted(entries, key=lambda entry: -entry.share)
    for count in range(len(entries) // 4, 0, -1):
        wrong = ordered[:count]
        if wrong[-1].share >= NOISE_GAP * ordered[count].share and all(x.units >= CLEAR for x in wrong):
            return wrong
    return []


def clear_of_the_rest(entries: Sequence[DistinctNumber]) -> Sequence[DistinctNumber]:
    """A few entries well out among right ones, or one that is far ahead of the next."""
    count = sum(entry.units > 1 for entry in entries)
    if 0 < 4 * count <= len(entries) and entries[count - 1].units >= CLEAR:
        return entries[:count]
    if 0 < 2 * count < len(entries) and entries[count - 1].units >= NOISE_GAP and _lead_all(entries, count):
        return entries[:count]
    if len(entries) > 1 and entries[0].units >= LEAD * entries[1].units:
        # The rounding of the large taps may hide noise that is a few tolerances of a small one.
        is_ahead = _lead(entries, 1, LEAD_OVER_NOISE) if entries[0].units >= CLEAR else _lead_all(entries, 1)
        return entries[:1] if is_ahead else []
    return []


def down_to_the_noise(entries: Sequence[DistinctNumber]) -> Sequence[DistinctNumber]:
    """The entries that are off, from the worst in absolute error to the first that is 100 times the next."""
    ordered = sorted((entry for entry in entries if entry.units > 1), key=lambda entry: -entry.share)
    gaps = (n for n in range(1, len(ordered)) if ordered[n - 1].share >= NOISE_GAP * ordered[n].share)
    return ordered[: next(gaps, len(ordered))]


def _lead_all(entries: Sequence[DistinctNumber], count: int) -> bool:
    """In absolute error, even over the entries that are right."""
    return min(x.share for x in entries[:count]) >= LEAD * max(x.share for x in entries[count:])


def _lead(entries: Sequence[DistinctNumber], count: int, factor: int) -> bool:
    """Tiny taps have tiny tolerances, so even noise can stand out. A slip also leads in absolute error."""
    noise = max((entry.share for entry in entries[count:] if entry.units > 1), default=fmpq())
    return all(entry.share >= factor * noise for entry in entries[:count])
