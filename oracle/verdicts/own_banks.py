"""Lowers the verdict on a table that differs from the bank which the user has given to hold it against.

The kernel takes such a bank as a witness only for two channels. Any other table must pass by itself, and is
then compared here, filter by filter.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from operator import sub
from statistics import median_low

from flint import fmpq

from ...reference.algebra.balls import midpoint
from ...reference.algebra.laurent import Point
from ...reference.algebra.members import ball_of
from ...reference.any_bank import as_filter_bank
from ...reference.bank import FilterBank
from ..kernel.errors import ExactFilter, Measured, measure
from ..kernel.parts import Part
from ..kernel.tolerance import Accuracy, accuracy_of
from ..model.blocks import masks_of
from ..model.compared import ComparedFilter
from ..model.placement import Placement
from ..model.proposal import Given
from ..model.results import Fault, Result, Verdict
from ..model.rows import RowTable
from ..model.table import Filter, Table
from .diagnosis import diagnose
from .summary import with_errors

ANCHORS = 3  # of the largest taps on each side, which are laid on each other
AGREEING = fmpq(1, 500)  # of the largest tap
_OF_WHOLE_MASKS = ("complex", "frame", "quincunx")


def held_against_its_bank(result: Result, table: Table, digits: int | None) -> Result:
    """The result as it is, unless the table has a given bank that it is not within its tolerance of."""
    if table.against is None or (result.proposal and isinstance(result.proposal.witness, Given)):
        return result
    accuracy = accuracy_of(table, digits)
    bank = as_filter_bank(table.against, accuracy.bits)
    nothing = Result(table.name, table.source, Verdict.UNDECIDED, "", table=table)
    if not (filters := _beside_the_masks(table, bank, accuracy)):
        reason = "its filters have other shapes than the masks of the given bank: write it as a wavecert-bank"
        return replace(nothing, reason=f"{reason} document, or give it as a FilterBank")
    if (diagnosis := diagnose(filters, True)) is None:
        return replace(result, reason=f"{result.reason}; it has the taps of the given bank")
    if isinstance(table, RowTable) or (table.form and table.form.kind not in _OF_WHOLE_MASKS):
        return replace(
            nothing, reason="its lists are not the masks of the given bank, and may not be meant so"
        )
    reason, faults = f"{diagnosis.reason}; it is held against the given bank", tuple(diagnosis.faults)
    if result.verdict is Verdict.CERTIFIED and diagnosis.verdict is not Verdict.UNDECIDED:
        # No tap of a valid bank is a slip: the given one may be wrong just as well.
        message = f"it is a valid bank, and not the given one: {diagnosis.reason}"
        fault = Fault(table.name, (), "a valid bank", "the given bank", "name", message)
        return replace(nothing, verdict=Verdict.FAULTY, reason=message, faults=(fault,))
    compared = [ComparedFilter(each.name, each.taps, each.indices, each.placement) for each in filters]
    return with_errors(
        replace(nothing, verdict=diagnosis.verdict, reason=reason, faults=faults, taps=compared), filters
    )


def _beside_the_masks(table: Table, bank: FilterBank, accuracy: Accuracy) -> list[Measured]:
    """Each filter beside its nearest mask. Empty if one has the shape of none.

    A bank with fewer masks than the table has filters speaks only of those that are nearest to them.
    """
    masks = dict(_masks(bank, accuracy.bits))
    found = [_nearest(number, each, masks, bank, accuracy) for number, each in enumerate(table.filters)]
    filters = [each for each in found if each]
    kept = sorted(filters, key=_misfit)[: sum(map(len, bank.sides))]
    return [each for each in filters if each in kept] if len(filters) == len(found) else []


def _masks(bank: FilterBank, bits: int) -> Iterator[tuple[str, ExactFilter]]:
    """A table may hold a mask to convolve with, which is its adjoint."""
    masks = [mask for side in bank.distinct_sides for mask in side if mask.coefficients()]
    is_plain = bank.field.real and bank.multiplicity == 1
    both = FilterBank((*masks, *(() if is_plain else (x.adjoint() for x in masks))), None, bank.dilation)
    for name, (frame, taps) in masks_of(both).items():
        pairs = zip(frame.indices(), taps, strict=True)
        yield name, ExactFilter({k: x for k, x in pairs if not ball_of(x, 8).is_zero()}, bits)


def _far_taps(measured: Measured) -> int:
    return sum(tap.distance > AGREEING * measured.largest for tap in measured.taps)


def _nearest(
    number: int, given: Filter, masks: dict[str, ExactFilter], bank: FilterBank, accuracy: Accuracy
) -> Measured | None:
    """The filter beside the mask of its shape, and in the place and scale, where the fewest taps differ."""
    part = Part.whole(given)
    placed = (
        measure(part.strip, exact, placement, accuracy)
        for name, exact in masks.items()
        if len(min(exact.taps)) == len(min(part.taps))
        for placement in _placements(Placement(number, name), part, exact, bank.dimension, bank.channels)
    )
    return min(placed, key=_misfit, default=None)


def _misfit(measured: Measured) -> tuple[bool, int, fmpq]:
    return (
        not measured.is_within,
        _far_taps(measured),
        sum((tap.distance for tap in measured.taps), fmpq()) / measured.largest,
    )


def _placements(
    plain: Placement, part: Part, exact: ExactFilter, dimension: int, channels: int
) -> Iterator[Placement]:
    """Those that lay a large tap on a large tap, in either direction and at a power of sqrt(channels)."""
    ours, theirs = {k: midpoint(ball_of(x, 64)) for k, x in exact.taps.items()}, part.values
    anchors = product(*(sorted(each, key=lambda k: -abs(each[k]))[:ANCHORS] for each in (ours, theirs)))
    # Where many taps have one size, the ends tell more than the largest.
    first = min(k for k in theirs if theirs[k])
    moves: set[tuple[int, Point]] = {
        (direction, tuple(map(sub, n, (direction * x for x in k[:dimension]))))
        for (k, n), direction in product([*anchors, (min(ours), first), (max(ours), first)], (1, -1))
    }
    largest = max(map(abs, ours.values()))
    for direction, shift in sorted(moves, key=lambda move: (-move[0], move[1])):
        moved = replace(plain, direction=direction, shift=shift)
        ratios = [
            y / x for k, x in ours.items() if 10 * abs(x) > largest and (y := theirs.get(moved.label(k)))
        ]
        if ratios:
            ratio = median_low(ratios)
            square = _power_near(ratio**2 * part.filter.factor_square, channels) / part.filter.factor_square
            yield replace(moved, sign=1 if ratio > 0 else -1, square=square)


def _power_near(square: fmpq, base: int) -> fmpq:
    """Of the base or of 2, as fixed-point tables have."""
    powers = (fmpq(each) ** round(float(ball_of(square, 64).log_base(each))) for each in (base, 2))
    return min(powers, key=lambda power: max(power / square, square / power))
