"""The ways in which a complex list may hold a mask, and how well each agrees with it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import log2

import numpy
from flint import fmpq
from numpy.typing import NDArray

from ...kernel.kinds.complex_taps.arrangement import arrangement_of
from ...model.forms.complex_taps import ComplexWitness, Solution
from ...model.placement import Placement
from ...model.proposal import Box, Named, Proposal
from ...model.table import Table
from ..shape import AGREEING, NEARLY
from .lists import ComplexList, Taps, core_of

ROUGHLY = 2e-2
FEWEST_AGREEING = 4  # parts
SNAPPED = 2 * log2(1.01)
MOST_POSES = 4


@dataclass(frozen=True)
class Mask:
    """In floats, in the scale of `FilterBank`."""

    taps: Taps
    first: int = 0


@dataclass(frozen=True, eq=False)
class Pose:
    """`found` and `expected` hold the real and imaginary parts in turn, in the unit of the list's values."""

    source: ComplexList
    placement: Placement  # with a power of 2 for its square
    is_conjugated: bool
    is_times_i: bool
    is_fitted: bool  # that power is not within 1% of its scale
    found: NDArray[numpy.float64]
    expected: NDArray[numpy.float64]

    @cached_property
    def misses(self) -> NDArray[numpy.float64]:
        """Of the parts that are not 0 in both."""
        return numpy.asarray(
            abs(self.found - self.expected)[(self.found != 0) | (abs(self.expected) > 1e-14)]
        )

    @cached_property
    def score(self) -> float:
        """The less, the better: the mean logarithm of the misses."""
        return float(numpy.log(numpy.maximum(self.misses, 2 * self.source.slack)).mean())

    def _agrees(self, share: float) -> bool:
        # Small parts agree by chance.
        room = numpy.minimum(max(2 * self.source.slack, AGREEING), abs(self.expected) / 8)
        count = int((abs(self.found - self.expected) < room).sum())
        visible = numpy.maximum(abs(self.found), abs(self.expected)) > 16 * self.source.slack
        return bool(count >= FEWEST_AGREEING and count > share * visible.sum())

    @property
    def is_close(self) -> bool:
        """Too close for chance. This overrules a proof that some other bank is near."""
        is_permuted = abs(numpy.sort(self.found) - numpy.sort(self.expected)).max() < 2 * self.source.slack
        return bool(self.misses.max() <= NEARLY or self._agrees(1 / 2) or (is_permuted and self._agrees(0)))

    @property
    def is_similar(self) -> bool:
        return bool(self.is_close or self.misses.max() <= ROUGHLY or self._agrees(1 / 3.1))


def best_poses(source: ComplexList, masks: Sequence[Mask], values: Taps | None = None) -> list[Pose]:
    """The best one, and those that a symmetry makes as good. `values` take the place of the list's own."""
    values = source.values if values is None else values
    core, poses = core_of(values), []
    for (number, mask), direction, is_conjugated in product(enumerate(masks), (1, -1), (False, True)):
        taps = (mask.taps.conj() if is_conjugated else mask.taps)[::direction]
        lowest = mask.first if direction > 0 else mask.first + len(taps) - 1  # the tap that comes first
        slope = abs(values[core].conj()).argmax() - abs(taps).argmax()
        for start in {core.start, core.stop - len(taps), core.start + int(slope)}:
            shift = source.given.offset + start - direction * lowest
            for is_high in {source.is_high, source.is_high ^ source.may_be_the_other_band}:
                placement = Placement(source.number, "", number, direction, (shift,), alternating=is_high)
                signs = (-1) ** ((lowest + numpy.arange(len(taps))) % 2 * is_high)
                poses.append(_scaled(source, placement, is_conjugated, values, taps * signs, start))
    poses.sort(key=lambda each: round(each.score, 6))
    return [each for each in poses[:MOST_POSES] if _is_alike(each, poses[0])]


def _is_alike(one: Pose, other: Pose) -> bool:
    room = 4 * one.source.slack
    return len(one.expected) == len(other.expected) and bool(abs(one.expected - other.expected).max() <= room)


def _scaled(
    source: ComplexList, placement: Placement, is_conjugated: bool, values: Taps, taps: Taps, start: int
) -> Pose:
    """With the quarter turn and the scale that suit most taps."""
    before, size = max(-start, 0), max(len(values), start + len(taps))
    found, expected = numpy.zeros((2, before + size), complex)
    found[before : before + len(values)], expected[before + start : before + start + len(taps)] = values, taps
    large = numpy.flatnonzero(abs(expected) > abs(taps).max() / 30)
    ratios = found[large] / expected[large]
    gaps = numpy.maximum(abs(numpy.outer(ratios, expected[large]) - found[large]), source.slack)
    ratio = ratios[(numpy.log(gaps).sum(axis=1) + 1e9 * (ratios == 0)).argmin()] or 1
    turns = round(float(numpy.angle(ratio)) * 2 / numpy.pi) % 4
    exponent = 2 * (log2(abs(ratio)) + source.log_unit)
    power = round(exponent)
    scale = abs(ratio) * 2 ** ((power - exponent) / 2)
    placement = replace(
        placement, sign=-1 if turns > 1 else 1, square=fmpq(2) ** power / source.given.factor_square
    )
    snapped, fitted = (
        Pose(source, placement, is_conjugated, turns % 2 == 1, is_fitted, found.view(float), x.view(float))
        for is_fitted, x in ((False, expected * 1j**turns * scale), (True, expected * 1j**turns * abs(ratio)))
    )
    if snapped.score <= fitted.score:
        return snapped
    # Within 1% the power is meant, and the kernel is to find fault with the scale.
    return replace(fitted, is_fitted=abs(exponent - power) > SNAPPED)


def arranged(
    table: Table, poses: Sequence[Sequence[Pose]], base: Named | Box | Solution, masks: int
) -> Proposal:
    """With the poses and the roles that fit together best."""
    options = [
        [(pose, f"{side}_{'hi' if pose.placement.alternating else 'lo'}") for side in sides for pose in own]
        for own in poses
        for sides in [[own[0].source.given.side] if own[0].source.given.side else ["rec", "dec"]]
    ]
    best = None
    for choice in product(*options):
        placements = [replace(pose.placement, role=role) for pose, role in choice]
        witness = ComplexWitness(
            base,
            frozenset(pose.source.number for pose, _ in choice if pose.is_conjugated),
            frozenset(pose.source.number for pose, _ in choice if pose.is_times_i),
        )
        arrangement = arrangement_of(table, placements, witness, masks == 1)
        rank = sum(each.kind == "role" for each in arrangement.faults), *arrangement.gravity
        if best is None or rank < best[0]:
            best = rank, Proposal("complex", placements, witness)
        if not any(rank):
            break
    assert best
    return best[1]
