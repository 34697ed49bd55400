"""Lays an exact mask over a filter: in which order, place, sign and scale does it fit best?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from operator import sub

from ..shape import MOST_SLACK, Shape, agreeing_digits
from .target import Mask

SNAP = math.log2(1.01)
TIGHT = 1e-7
PERFECT = 1e-10
PERFECT_PEAK = -math.log(1e-7)
FINALISTS = 6
SURPRISE = 4.0  # less than two digits


def snapped(log_scale: float) -> int | None:
    """The j for which this scale is within 1% of sqrt(2)^j."""
    power = round(2 * log_scale)
    return power if abs(log_scale - power / 2) <= SNAP else None


@dataclass(frozen=True)
class Pose:
    """In floats: filter[start + direction k] = sign 2^log_scale mask_k, times (-1)^k if `modulated`."""

    base: int  # which of the target's masks
    modulated: bool
    direction: int
    start: int
    sign: int = 1
    log_scale: float = 0.0
    other_starts: tuple[int, ...] = ()  # that fit as well, as where a box has a tap too many

    def position(self, k: int) -> int:
        return self.start + self.direction * k

    def sign_at(self, k: int) -> int:
        return -self.sign if self.modulated and k % 2 else self.sign

    def span(self, mask: Mask, length: int) -> range:
        """The positions that the filter or the mask occupies."""
        ends = self.position(mask.indices[0]), self.position(mask.indices[-1])
        return range(min(0, *ends), max(length - 1, *ends) + 1)


@dataclass(frozen=True)
class Overlay:
    """A filter and a placed mask, tap by tap, in the scale of the filter's shape."""

    pose: Pose
    found: Sequence[float]
    expected: Sequence[float]
    slack: Sequence[float]
    score: float

    @property
    def is_tight(self) -> bool:
        rows = zip(self.found, self.expected, self.slack, strict=True)
        return all(abs(found - expected) <= max(2 * slack, TIGHT) for found, expected, slack in rows)


def place(shape: Shape, masks: Sequence[Mask]) -> Overlay:
    """The pose under which the most digits agree."""
    overlays = []
    # A mask of the filter's own length is the likeliest.
    for base in sorted(range(len(masks)), key=lambda base: abs(len(masks[base].indices) - len(shape.core))):
        trials = []
        for score, pose in _trials(shape, masks[base], base):
            trials.append((score, pose))
            if score > PERFECT_PEAK * len(masks[base].shape.peaks):
                overlay = _overlay(shape, masks[base], pose)
                if max(map(abs, map(sub, overlay.found, overlay.expected))) < PERFECT:
                    return overlay
        # The peaks cannot always tell a mask from its reverse, or from a shift of it.
        trials.sort(key=lambda trial: -trial[0])
        finalists = [
            each for score, each in trials[:FINALISTS] if score >= trials[0][0] - abs(trials[0][0]) / 3
        ]
        overlays += [_overlay(shape, masks[base], pose) for pose in finalists]
    best = max(overlays, key=lambda overlay: overlay.score)
    ties = (each.pose for each in overlays if each.score >= best.score - TIGHT and each.pose != best.pose)
    starts = tuple(each.start for each in ties if replace(each, start=best.pose.start) == best.pose)
    return replace(best, pose=replace(best.pose, other_starts=starts))


def orientations(pose: Pose, shape: Shape, mask: Mask) -> list[Pose]:
    """This pose at each of its starts, and its mirror image where symmetry makes that as good."""
    starts = (pose.start, *pose.other_starts)
    return [x for start in starts for x in _with_its_mirror(replace(pose, start=start), shape, mask)]


def _with_its_mirror(pose: Pose, shape: Shape, mask: Mask) -> list[Pose]:
    if mask.exact.is_symmetric:
        total = mask.indices[0] + mask.indices[-1]
        start, sign = pose.position(total), pose.sign_at(total)
    elif mirror := shape.mirror():
        start, sign = mirror[0] - pose.start, mirror[1] * pose.sign
    else:
        return [pose]
    return [pose, replace(pose, direction=-pose.direction, start=start, sign=sign)]


def _trials(shape: Shape, mask: Mask, base: int) -> Iterator[tuple[float, Pose]]:
    """Poses that align ends or peaks, each with its score on the mask's peaks."""
    peaks = [(mask.indices[0] + i, mask.shape.values[i]) for i in mask.shape.peaks]
    for direction in (1,) if mask.exact.is_symmetric else (1, -1):
        ends = mask.indices[::direction]
        anchors = [(shape.core[0], ends[0]), (shape.core[-1], ends[-1])]
        anchors += product(shape.peaks[:2], (k for k, _ in peaks[:2]))
        for start, modulated in product(dict.fromkeys(i - direction * k for i, k in anchors), (False, True)):
            rows = [
                (shape.values[i], -x if modulated and k % 2 else x, shape.slack[i])
                for k, x in peaks
                if 0 <= (i := start + direction * k) < len(shape.values)
            ]
            ratios = _ratios(rows)
            if abs(len(mask.indices) - len(shape.core)) == 1:
                # A tap lost among the peaks moves most of them, but not the nearer end.
                ratios += [
                    shape.values[i] / x * (-1 if modulated and k % 2 else 1)
                    for i, k in anchors[:2]
                    if i - direction * k == start and abs(x := mask.shape.values[k - mask.indices[0]]) > 1e-3
                    if shape.values[i]
                ]
            if 2 < len(rows) == len(shape.core) <= 4 and shape.mirror():
                # Two numbers have no majority. The customary scale tells which is right.
                offset = shape.log_size - mask.shape.log_size
                own = [found / x for found, x, _ in rows if found and abs(found / x) < 1e100]
                ratios = [x for x in own if x and snapped(math.log2(abs(x)) + offset) is not None] or ratios
            for ratio in ratios:
                score = sum(agreeing_digits(found, ratio * x, slack) for found, x, slack in rows)
                log_scale = math.log2(abs(ratio)) + shape.log_size - mask.shape.log_size
                yield score, Pose(base, modulated, direction, start, 1 if ratio > 0 else -1, log_scale)


def _ratios(rows: Sequence[tuple[float, float, float]]) -> list[float]:
    """The median ratios, which a wrong tap does not move, each taken at the largest tap that shares it."""
    ratios = [(found / x, slack / abs(x)) for found, x, slack in rows if found and abs(found / x) < 1e100]
    ordered = sorted(ratios)
    middles = ordered[(len(ordered) - 1) // 2 : len(ordered) // 2 + 1]
    return list(
        dict.fromkeys(
            next(ratio for ratio, room in ratios if abs(ratio - middle) <= room + width)
            for middle, width in middles
        )
    )


def _overlay(shape: Shape, mask: Mask, pose: Pose) -> Overlay:
    span = pose.span(mask, len(shape.values))
    before, after = -span.start, span.stop - len(shape.values)
    found = [0.0] * before + list(shape.values) + [0.0] * after
    least = min(*shape.slack, MOST_SLACK)
    slack = [least] * before + list(shape.slack) + [least] * after
    size = 2 ** (pose.log_scale + mask.shape.log_size - shape.log_size)
    expected = [0.0] * len(span)
    for k, x in zip(mask.indices, mask.shape.values, strict=True):
        expected[pose.position(k) + before] = pose.sign_at(k) * size * x
    # Short filters have several readings that explain equally many taps. The plainest one wins.
    lost = sum(abs(x) > 0.1 for x in (*expected[:before], *expected[len(span) - after :]))
    is_negated_lowpass = pose.sign < 0 and not (pose.modulated or shape.has_a_label)  # rarer than a highpass
    surprise = SURPRISE * (lost + (pose.modulated != shape.is_said_highpass) + 1.1 * is_negated_lowpass)
    return Overlay(pose, found, expected, slack, sum(map(agreeing_digits, found, expected, slack)) - surprise)
