"""Finds the mask of a spec that one list of taps stands for, up to scale."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from operator import sub

from flint import fmpq

from ....reference.algebra.laurent import Point
from ....reference.nullspace.system import FunctionIndex, Vector
from ...kernel.kinds.prewavelets.spaces import moved
from ..shape import AGREEING, NEARLY, Shape, agreeing_digits

FLOAT_NOISE = 1e-9


@dataclass(frozen=True)
class Fitted:
    """`vector` is an exact mask at its own place. The table has it at direction * k + shift."""

    role: str
    vector: Vector
    shift: Point
    direction: int = 1
    is_unique: bool = True  # False for one of many exact wavelets that are near the table

    @property
    def placed(self) -> Vector:
        return moved(self.vector, self.shift, self.direction)


@dataclass(frozen=True)
class Miss:
    """Why a filter has no exact vector. With a role, the kernel is asked to refute it in that."""

    reason: str
    role: str | None = None


def is_multiple(found: Vector, exact: Vector) -> bool:
    ratio = common_ratio(found, exact)
    return ratio is not None and all(found.get(k, 0) == ratio * exact.get(k, 0) for k in {*found, *exact})


def common_ratio(found: Vector, exact: Vector) -> fmpq | None:
    """The ratio that most taps have exactly, if two different numbers have it or all do."""
    ratios = {k: found[k] / x for k, x in exact.items() if found.get(k)}
    for (top, bottom), count in Counter((ratio.p, ratio.q) for ratio in ratios.values()).most_common(1):
        sizes = {(abs(exact[k].p), exact[k].q) for k, x in ratios.items() if (x.p, x.q) == (top, bottom)}
        if 2 * count > len(exact) and (len(sizes) > 1 or count == len(exact)):
            return fmpq(top, bottom)
    return None


def known_copy(
    found: Vector, tolerances: Vector, known: Mapping[str, Vector], dimension: int, may_turn: bool, name: str
) -> tuple[Fitted | None, float]:
    """The known mask that most taps agree with, or that all are near; and the worst error, 0 if all agree.

    That error is a share of the largest tap. "Most" is at least three taps, or two of the mask of this name.
    """
    labels = list(found)
    shape = Shape.of(list(found.values()), [tolerances[k] for k in labels])
    table = dict(zip(labels, zip(shape.values, shape.slack, strict=True), strict=True))
    nonzero, peaks = [k for k in labels if found[k]], [labels[i] for i in shape.peaks[:2]]
    best, best_score, worst = None, 0.0, math.inf
    for direction in (1, -1) if may_turn else (1,):
        for role, vector in known.items():
            floats = dict(zip(vector, Shape.of(list(vector.values())).values, strict=True))
            turned = moved(floats, (0,) * dimension, direction)
            for shift in _shifts(nonzero, peaks, turned, dimension):
                rows = _rows(table, turned, shift)
                errors = [abs(a - b) - 2 * slack for a, b, slack in rows]
                fitted = Fitted(role, vector, shift, direction)
                if rows and max(errors) <= FLOAT_NOISE:
                    return fitted, 0.0
                telling = [
                    e
                    for e, (a, b, _) in zip(errors, rows, strict=True)
                    if max(abs(a), abs(b)) > 10 * AGREEING
                ]
                agreeing = sum(e <= AGREEING for e in telling)
                is_majority = 2 * agreeing > len(telling) and agreeing >= (2 if role == name else 3)
                score = sum(agreeing_digits(*row) for row in rows)
                if rows and (is_majority or max(errors) <= NEARLY) and score > best_score:
                    best, best_score, worst = fitted, score, max(errors)
    return best, worst


def _shifts(
    nonzero: Sequence[FunctionIndex],
    peaks: Sequence[FunctionIndex],
    exact: Mapping[FunctionIndex, float],
    dimension: int,
) -> Iterator[Point]:
    """Those that align the first taps, the last, or the largest."""
    tops = sorted(exact, key=lambda k: -abs(exact[k]))[:2]
    pairs = [(min(nonzero), min(exact)), (max(nonzero), max(exact)), *product(peaks, tops)]
    yield from dict.fromkeys(tuple(map(sub, one[:dimension], other)) for one, other in pairs)


def _rows(
    table: Mapping[FunctionIndex, tuple[float, float]], exact: Mapping[FunctionIndex, float], shift: Point
) -> list[tuple[float, float, float]]:
    """Found, expected and slack, with the scale that the largest taps suggest."""
    placed = moved(exact, shift)
    tops = sorted(placed, key=lambda k: -abs(placed[k]))[:7]
    ratios = sorted(table[k][0] / placed[k] for k in tops if k in table and table[k][0] and placed[k])
    if not ratios:
        return []
    ratio, absent = ratios[len(ratios) // 2], (0.0, min(slack for _, slack in table.values()))
    return [
        (found, ratio * placed.get(k, 0), slack)
        for k in {*table, *placed}
        for found, slack in [table.get(k, absent)]
    ]
