"""Lays the framelets of Ron and Shen over a table: in any order, sign, direction, place and scale."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from math import comb, sqrt

import numpy as np
from flint import fmpq

from ....reference.algebra.balls import rational
from ....reference.algebra.radicals import Radical
from ....reference.frames.families import MAX_ORDER, RON_SHEN
from ....reference.frames.ron_shen import ron_shen
from ...kernel.kinds.frames.arrangement import form_of
from ...kernel.scales import SNAPPED, are_integers, full_scale, nearest_power, ratio
from ...model.frames.readings import Floats, Lists
from ...model.placement import Placement
from ...model.proposal import Named, Proposal
from ...model.table import Table
from ..scales import fitted_ratio
from .draft import Cell, cell_of, proposal_of

AGREEING = 2e-3  # of the largest tap


@dataclass(frozen=True)
class Pose:
    """The list is `factor` times the mask, from the position `start` on, but for so many taps."""

    wrong: float
    mask: int
    start: int
    factor: float


@dataclass(frozen=True)
class SplineFit:
    order: int
    scales: Sequence[float]  # of each side
    poses: Sequence[Pose]

    @property
    def wrong(self) -> int:
        return round(sum(each.wrong for each in self.poses))

    @property
    def is_likely(self) -> bool:
        return self.wrong <= max(2, len(self.poses) * (self.order + 1) // 8) - (self.order == 1)


@cache
def _masks(order: int) -> Floats:
    """With the sum 2."""
    rows = []
    for j in range(order + 1):
        row = np.ones(1)
        for n in range(order):
            row = np.convolve(row, [0.5, -0.5 if n < j else 0.5])
        rows.append(2 * sqrt(comb(order, j)) * row)
    return np.array(rows)


def spline_fit(lists: Lists, cells: Sequence[Sequence[Cell]]) -> SplineFit | None:
    """The overlay with the fewest wrong taps, if those are few."""
    count = lists.count
    if not 1 < count <= MAX_ORDER + 1 or lists.form.decimations not in (None, (1,) * count, (2,) * count):
        return None
    if 2 * sum(abs(int(np.ptp(np.flatnonzero(x))) + 1 - count) > 1 for x in lists.taps) > len(lists.taps):
        return None
    rooms = [float(max(x.leeway for x in row)) for row in cells]
    sides = [
        _side(lists.taps[first : first + count], rooms[first : first + count])
        for first in range(0, len(lists.taps), count)
    ]
    fit = SplineFit(count - 1, [scale for scale, _ in sides], [x for _, poses in sides for x in poses])
    are_paired = [x.mask for x in sides[0][1]] == [x.mask for x in sides[-1][1]]
    return fit if are_paired and fit.is_likely else None


def _side(lists: Sequence[Floats], rooms: Sequence[float]) -> tuple[float, list[Pose]]:
    masks, options = _masks(len(lists) - 1), []
    # Whatever is wrong in one of the two binomial lists, some tap of the other shows the scale.
    ends = (
        max(lists, key=lambda x: abs(x @ sign ** np.arange(len(x))) / np.abs(x).sum()) for sign in (1, -1)
    )
    sizes = {
        float(f"{np.sort(np.abs(x))[-n] / np.sort(masks[0])[-n]:.4g}")
        for x in ends
        for n in (1, 2)
        if len(x) > 1
    }
    for scale in sorted(sizes - {0.0}, key=lambda x: abs(np.log2(x * x) - round(np.log2(x * x)))) or [1.0]:
        poses = sorted(
            ((x, n) for n, taps in enumerate(lists) for x in _poses(taps, masks, scale, rooms[n])),
            key=lambda each: each[0].wrong,
        )
        chosen: dict[int, Pose] = {}
        for pose, n in poses:
            if n not in chosen and all(pose.mask != each.mask for each in chosen.values()):
                chosen[n] = pose
        options.append((scale, [chosen[n] for n in range(len(lists))]))
    return min(options, key=lambda each: sum(x.wrong for x in each[1]))


def _poses(taps: Floats, masks: Floats, scale: float, room: float) -> list[Pose]:
    """The best for each mask. A lost or added tap counts as one wrong tap, and so does another scale."""
    used, size = np.flatnonzero(taps), len(masks)
    first, last = int(used[0]), int(used[-1])
    padded, options = np.pad(taps, size), []
    slack = np.maximum(AGREEING * scale * np.abs(masks).max(axis=1), min(room, 0.02 * scale))[:, None]
    starts = list(dict.fromkeys((first, last + 1 - size)))
    for sign in (1, -1):
        agree = [np.abs(padded[x + size : x + 2 * size] - sign * scale * masks) <= slack for x in starts]
        ends = agree[0].cumprod(axis=1).sum(axis=1) + agree[-1][:, ::-1].cumprod(axis=1).sum(axis=1)
        is_resized = (abs(last + 1 - first - size) == 1) & (ends >= min(size, last + 1 - first))
        for start, own in zip(starts, agree, strict=True):
            beyond = int(((used < start) | (used >= start + size)).sum())
            # A mask that reaches beyond the list is the less likely of two that are as good.
            wrong = (~own).sum(axis=1) + beyond + 0.01 * (start < 0 or start + size > len(taps))
            options.append((np.where(is_resized, np.minimum(wrong, 1.02), wrong), start, sign * scale))
    poses = [
        min((Pose(float(w[j]), j, at, x) for w, at, x in options), key=lambda x: x.wrong) for j in range(size)
    ]
    window = padded[first + size : first + 2 * size]
    for j, factor in enumerate((masks @ window / (masks**2).sum(axis=1)).tolist()):
        is_multiple = np.abs(window - factor * masks[j]).max() <= AGREEING * np.abs(window).max()
        if poses[j].wrong > 1 and is_multiple and last + 1 - first == size:
            poses[j] = Pose(1, j, first, factor)
    return poses


def spline_proposal(
    table: Table, fit: SplineFit, cells: Sequence[Sequence[Cell]], decimation: int
) -> Proposal:
    count, form = fit.order + 1, form_of(table)
    squares = [
        _square(
            table, cells, fit, [n for n in range(first, first + count) if abs(fit.poses[n].factor) == scale]
        )
        for first, scale in zip(range(0, len(cells), count), fit.scales, strict=True)
    ]
    # Every mask is even or odd, so only the signs of a pair tell convolution from correlation.
    signs = [(1 if x.factor > 0 else -1) for x in fit.poses]
    agreeing = [
        Counter(
            g * h * turn**x.mask for g, h, x in zip(signs, signs[-count:], fit.poses, strict=False)
        ).most_common(1)[0][1]
        for turn in (1, -1)
    ]
    is_convolved = form.has_two_sides and agreeing[1] > agreeing[0]
    placements = []
    for n, (given, pose) in enumerate(zip(table.filters, fit.poses, strict=True)):
        is_own = abs(pose.factor) != fit.scales[n // count]
        square, is_estimate = _square(table, cells, fit, [n], False) if is_own else squares[n // count]
        role = "dual_" * (n >= count) + (f"q{pose.mask}" if pose.mask else "p")
        start, square = given.offset + pose.start, square / given.factor_square
        each = Placement(n, role, pose.mask, 1, (start,), signs[n], square, is_estimate=is_estimate)
        if n >= count and is_convolved:
            each = replace(each, direction=-1, shift=(start + fit.order,), sign=signs[n] * (-1) ** pose.mask)
        placements.append(each)
    return proposal_of(placements, (decimation,) * count, Named(str(RON_SHEN.spec(order=fit.order))))


def _square(
    table: Table,
    cells: Sequence[Sequence[Cell]],
    fit: SplineFit,
    numbers: Sequence[int],
    may_snap: bool = True,
) -> tuple[fmpq, bool]:
    """That of the scale which these lists share, and whether it is an estimate."""
    numbers = numbers or [0]
    rough = rational(fit.poses[numbers[0]].factor) ** 2
    are_whole = are_integers(table.filters)
    if may_snap and not are_whole and ratio(rough, nearest_power(rough)) <= SNAPPED:
        return nearest_power(rough), False
    masks = ron_shen(fit.order).synthesis
    pairs: list[tuple[Cell, Radical]] = [
        (cell, x)
        for n in numbers
        for j, cell in enumerate(cells[n])
        if (x := masks[fit.poses[n].mask][0, 0][(j - fit.poses[n].start,)]) and cell.value
    ]
    exact = Counter(x for cell, tap in pairs if cell.form and (x := (cell.form**2 / tap**2).rational()))
    if len(exact) == 1 and exact.total() == len(pairs):
        return next(iter(exact)), False
    common = next((x for x, count in exact.items() if 4 * count > 3 * len(pairs)), None)
    if common and common == nearest_power(common):  # small whole numbers would fit other scales too
        return common, False
    factor, low, high = fitted_ratio([(x.value, x.leeway, _beside(tap, x)) for x, tap in pairs])
    usual = [nearest_power(factor**2)]
    usual += [x * nearest_power(factor**2 / x) for x in _full_scales(factor) if are_whole]
    if fitting := [x for x in usual if low**2 <= x <= high**2 and (x == usual[0] or full_scale(x))]:
        return fitting[0], False
    if common:
        return common, False
    return (usual[0], False) if may_snap and ratio(factor**2, usual[0]) <= SNAPPED else (factor**2, True)


def _beside(tap: Radical, cell: Cell) -> fmpq:
    """The exact tap, to more digits than the cell has."""
    return cell_of(tap, fmpq(), 64 + 2 * cell.value.height_bits()).value


def _full_scales(factor: fmpq) -> list[fmpq]:
    """The squares of the scales 2^n - 1 and 10^n of fixed point that are about as large."""
    bits = int(factor.floor()).bit_length()
    return [
        fmpq(x) ** 2
        for x in (*(2**n - 1 for n in range(max(bits - 1, 1), bits + 3)), *(10**n for n in range(2, 10)))
    ]
