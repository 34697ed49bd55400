"""Whether two arrays are a quincunx pair, but for one slip. This only proposes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from operator import mul
from typing import NamedTuple

from flint import fmpz_poly

from ....model.table import Filter

Point = tuple[int, ...]
Stencil = Mapping[Point, float]  # without its zeros

# The defect of a rounded pair, as a share of the product at its origin.
NEARLY = 1e-3
MOST_LEAKAGE = 0.02  # of a mask without a slip
MOST_RIPPLE = 0.1  # the same, of a pair that needs no repair. The ladders of Phoong et al. have 0.03
GAINED = 20  # a repair must leave so many times less of the defect
TRIED_LAGS = 6
FEWEST_TAPS = 4
# Of the largest tap and of the next, over the fourth. In the pair with 5 and 13 taps they are up to 7 and 1.
MOST_LEADS = 200, 12


class Alignment(NamedTuple):
    """Tap n of the second array belongs beside tap direction * (n - shift) of the first."""

    direction: int
    shift: Point
    defects: dict[Point, float]  # by the lag, as shares of the gain
    gain: float

    @property
    def defect(self) -> float:
        return max(map(abs, self.defects.values()), default=0.0)

    def moved(self, point: Point) -> Point:
        return tuple(self.direction * (n - s) for n, s in zip(point, self.shift, strict=True))


class Repair(NamedTuple):
    """The taps at these points of one array change by `step`."""

    side: int
    points: Sequence[Point]
    step: float
    left: float  # of the defect

    def applied_to(self, stencil: Stencil) -> Stencil:
        return {**stencil, **{k: stencil.get(k, 0.0) + self.step for k in self.points}}


def stencil_of(rows: Sequence[Sequence[float]]) -> dict[Point, float]:
    return {(i, j): x for i, row in enumerate(rows) for j, x in enumerate(row) if x}


def stencil_in(found: Filter) -> dict[Point, float]:
    """By the indices of its frame."""
    assert found.frame
    return {k: float(x.value) for k, x in zip(found.frame.indices(), found.taps, strict=True) if x.value}


def is_highpass(stencil: Stencil) -> bool:
    return abs(sum(modulated(stencil).values())) > abs(sum(stencil.values()))


def modulated(stencil: Stencil) -> dict[Point, float]:
    return {k: -x if sum(k) % 2 else x for k, x in stencil.items()}


def as_lowpasses(stencil: Stencil) -> list[Stencil]:
    """The likelier first. A gross slip may make a lowpass look like a highpass."""
    both: list[Stencil] = [stencil, modulated(stencil)]
    return both[:: -1 if is_highpass(stencil) else 1][: 1 + (leakage(stencil) > MOST_LEAKAGE)]


def leakage(stencil: Stencil) -> float:
    """Its gain at 0 or at (pi, pi), whichever is less, as a share of the other."""
    smaller, larger = sorted(abs(sum(each.values())) for each in (stencil, modulated(stencil)))
    return smaller / larger if larger else 1.0


def alignments(one: Stencil, other: Stencil) -> Iterator[Alignment]:
    """Those with the origin at the middle of their product, or at its largest tap. The best is first."""
    found = []
    for direction in (1,) if one is other else (1, -1):
        sums = _product({(-direction * a, -direction * b): x for (a, b), x in one.items()}, other)
        middle = tuple((min(axis) + max(axis)) // 2 for axis in zip(*sums, strict=True))
        for origin in dict.fromkeys([middle, max(sums, key=lambda lag: abs(sums[lag]))]):
            lags: dict[Point, float] = {
                (direction * (c - origin[0]), direction * (d - origin[1])): x for (c, d), x in sums.items()
            }
            if gain := lags.pop((0, 0), 0.0):
                defects = {lag: x / gain for lag, x in lags.items() if sum(lag) % 2 == 0}
                found.append(Alignment(direction, origin, defects, gain))
    return iter(sorted(found, key=lambda each: each.defect))


def _product(one: Stencil, other: Stencil) -> dict[Point, float]:
    """At each point where two taps meet. The rows are laid end to end in whole numbers, which is fast."""
    both = one, other
    corners = [list(map(min, zip(*each, strict=True))) for each in both]
    top, left = map(sum, zip(*corners, strict=True))
    width = sum(max(b for _, b in each) for each in both) - left + 1
    units = [2.0 ** max(math.frexp(max(map(abs, each.values())))[1] - 60, -1000) for each in both]
    values = counts = fmpz_poly([1])
    for each, (i, j), unit in zip(both, corners, units, strict=True):
        flat = {(a - i) * width + b - j: round(x / unit) for (a, b), x in each.items()}
        values *= fmpz_poly([flat.get(n, 0) for n in range(max(flat) + 1)])
        counts *= fmpz_poly([int(n in flat) for n in range(max(flat) + 1)])
    return {
        (top + n // width, left + n % width): int(values[n]) * units[0] * units[1]
        for n, count in enumerate(counts.coeffs())
        if count
    }


def repairs(one: Stencil, other: Stencil, alignment: Alignment) -> list[Repair]:
    """The changes of one tap, or of all that are equal to it, that take nearly all of the defect away."""
    masks, defects = [one, {alignment.moved(k): x for k, x in other.items()}], alignment.defects
    found, least = [], min(NEARLY, alignment.defect / GAINED)
    worst = sorted(defects, key=lambda lag: -abs(defects[lag]))[:TRIED_LAGS]
    for side, given in enumerate([one] if one is other else [one, other]):
        alike: dict[float, list[Point]] = {}
        for point, value in given.items():
            alike.setdefault(value, []).append(point)
        box = product(*(range(min(axis), max(axis) + 1) for axis in zip(*given, strict=True)))
        for points in [
            *([each] for each in box),
            *(each for each in alike.values() if len(each) > 1 and one is not other),
        ]:
            moved = list(map(alignment.moved, points)) if side else points
            signs = (1, -1) if one is other else (1 - 2 * side,)
            # One step must fit the worst lags, which few repairs get past.
            tried = [
                (
                    sum(masks[1 - side].get((a + n * i, b + n * j), 0.0) for a, b in moved for n in signs),
                    defects[i, j],
                )
                for i, j in worst
            ]
            if any(
                not s or abs(s * e - t * d) > least * (abs(s) + abs(t))
                for (s, d), (t, e) in product(tried[:1], tried)
            ):
                continue
            slopes: dict[Point, float] = {}
            for (a, b), ((c, d), x) in product(moved, masks[1 - side].items()):
                for sign in signs:
                    lag = sign * (c - a), sign * (d - b)
                    if any(lag) and sum(lag) % 2 == 0:
                        slopes[lag] = slopes.get(lag, 0.0) + x / alignment.gain
            if energy := sum(map(mul, slopes.values(), slopes.values())):
                step = -sum(x * defects.get(lag, 0.0) for lag, x in slopes.items()) / energy
                left = max(
                    abs(defects.get(lag, 0.0) + step * slopes.get(lag, 0.0)) for lag in {*defects, *slopes}
                )
                # To take a whole mask away leaves no defect either, and no gain.
                at_origin = sum(masks[1 - side].get(each, 0.0) for each in moved)
                if one is other or abs(1 + step * at_origin / alignment.gain) > NEARLY:
                    found.append(Repair(side, points, step, left))
    return sorted((each for each in found if each.left < least), key=lambda each: each.left)


def are_dual(one: Stencil, other: Stencil) -> bool:
    """Whether these lowpasses are nearly biorthogonal, but for one slip. They may be one array."""
    if not (_is_spread(one) and _is_spread(other)):
        return False
    for each in alignments(one, other):
        if len(each.defects) >= FEWEST_TAPS and each.defect < NEARLY:
            return min(leakage(one), leakage(other)) < MOST_RIPPLE
        for repair in repairs(one, other, each) if len(each.defects) >= 2 * FEWEST_TAPS else ():
            mended = repair.applied_to((one, other)[repair.side])
            if _is_spread(mended) and leakage(mended) < MOST_LEAKAGE:
                return True
    return False


def _is_spread(stencil: Stencil) -> bool:
    """False if few taps outweigh the rest, which makes any array nearly orthogonal. One may be a slip."""
    sizes = sorted(map(abs, stencil.values()), reverse=True)
    return len(sizes) >= FEWEST_TAPS and all(
        x < most * sizes[3] for x, most in zip(sizes, MOST_LEADS, strict=False)
    )
