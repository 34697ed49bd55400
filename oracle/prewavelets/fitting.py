"""Finds the exact vector that one list of taps stands for, up to scale."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from operator import sub

from flint import fmpq, fmpq_mat

from ...reference.algebra.laurent import Point
from ...reference.nullspace import System
from ...reference.nullspace.system import MAX_UNKNOWNS, Label, Vector
from ..identify.placement import agreeing_digits
from ..identify.resemblance import AGREEING, NEARLY
from ..identify.shape import Shape
from ..tolerance import COARSEST
from .spaces import Space, moved


@dataclass(frozen=True)
class Fitted:
    """`vector` is an exact mask at its own place. The table has it at direction * k + shift."""

    role: str
    vector: Vector
    shift: Point
    direction: int = 1
    is_unique: bool = True  # False for one of many exact wavelets that are near the table
    is_projected: bool = False  # onto the null space, so that its digits beyond the table's mean nothing

    @property
    def placed(self) -> Vector:
        return moved(self.vector, self.shift, self.direction)


@dataclass(frozen=True)
class Miss:
    """Why a filter has no exact vector. With a kind of fault, that is proved."""

    reason: str
    kind: str | None = None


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
    found: Vector, tolerances: Vector, known: Mapping[str, Vector], dimension: int, may_turn: bool
) -> tuple[Fitted | None, bool]:
    """The known mask that most taps agree with, or that all are near; and whether all agree."""
    labels = list(found)
    shape = Shape.of(list(found.values()), [tolerances[k] for k in labels])
    table = dict(zip(labels, zip(shape.values, shape.slack, strict=True), strict=True))
    nonzero, peaks = [k for k in labels if found[k]], [labels[i] for i in shape.peaks[:2]]
    best, best_score = None, 0.0
    for direction in (1, -1) if may_turn else (1,):
        for role, vector in known.items():
            floats = dict(zip(vector, Shape.of(list(vector.values())).values, strict=True))
            turned = moved(floats, (0,) * dimension, direction)
            for shift in _shifts(nonzero, peaks, turned, dimension):
                rows = _rows(table, turned, shift)
                errors = [abs(a - b) - 2 * slack for a, b, slack in rows]
                fitted = Fitted(role, vector, shift, direction)
                if rows and max(errors) <= 1e-9:
                    return fitted, True
                telling = [
                    e
                    for e, (a, b, _) in zip(errors, rows, strict=True)
                    if max(abs(a), abs(b)) > 10 * AGREEING
                ]
                is_majority = 2 * sum(e <= AGREEING for e in telling) > max(len(telling), 4)
                score = sum(agreeing_digits(*row) for row in rows)
                if rows and (is_majority or max(errors) <= NEARLY) and score > best_score:
                    best, best_score = fitted, score
    return best, False


def _shifts(
    nonzero: Sequence[Label], peaks: Sequence[Label], exact: Mapping[Label, float], dimension: int
) -> Iterator[Point]:
    """Those that align the first taps, the last, or the largest."""
    tops = sorted(exact, key=lambda k: -abs(exact[k]))[:2]
    pairs = [(min(nonzero), min(exact)), (max(nonzero), max(exact)), *product(peaks, tops)]
    yield from dict.fromkeys(tuple(map(sub, one[:dimension], other)) for one, other in pairs)


def _rows(
    table: Mapping[Label, tuple[float, float]], exact: Mapping[Label, float], shift: Point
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


def exact_wavelet(found: Vector, space: Space) -> Fitted | None:
    """The taps themselves, if they are orthogonal at some shift."""
    vector = {k: x for k, x in found.items() if x}
    for shift, system in space.systems(list(vector)) if len(vector) <= MAX_UNKNOWNS else ():
        if system.holds_for(moved(vector, shift)):
            return Fitted("q", moved(vector, shift), tuple(-n for n in shift))
    return None


def wavelet_near(found: Vector, tolerances: Vector, space: Space) -> Fitted | Miss:
    """An exact wavelet within the tolerance, or else within 1/1000 of the largest tap."""
    if len(found) > MAX_UNKNOWNS:
        return Miss(f"an unknown wavelet is limited to {MAX_UNKNOWNS} taps")
    largest = max(map(abs, found.values()))
    roomy = {k: max(room, largest * COARSEST) for k, room in tolerances.items()}
    # The zeros are kept first, since a wavelet's support is part of its design.
    pinned = {k: room if found[k] else fmpq() for k, room in tolerances.items()}
    possible = [
        (shift, rows)
        for shift, system in space.systems(list(found))
        for rows in [system.without_empty_rows().matrix.tolist()]
        if all(abs(_dot(row, found)) <= _dot(list(map(abs, row)), roomy) for row in rows)
    ]
    for leeway, (shift, rows) in product((pinned, tolerances, roomy), possible):
        vector = _projected(rows, found, leeway)
        if vector and any(vector.values()) and all(abs(vector[k] - found[k]) <= leeway[k] for k in found):
            exact = moved({k: x for k, x in vector.items() if x}, shift)
            return Fitted(
                "q", exact, tuple(-n for n in shift), is_unique=leeway is not roomy, is_projected=True
            )
    if possible:
        return Miss("a wavelet nearby could be neither proved nor refuted")
    return Miss("is no wavelet", "not-orthogonal")


def _dot(row: Sequence[fmpq], vector: Vector) -> fmpq:
    return sum((a * b for a, b in zip(row, vector.values(), strict=True)), fmpq())


def _projected(rows: Sequence[Sequence[fmpq]], found: Vector, leeway: Vector) -> Vector | None:
    """The null vector with the least sum of (change / leeway)^2."""
    weighted = [
        [a * room for a, room in zip(row, leeway.values(), strict=True)] + [_dot(row, found)] for row in rows
    ]
    reduced, rank = System.of(weighted, [*found, ()]).matrix.rref()
    independent = reduced.tolist()[:rank]
    if not independent or not any(independent[-1][:-1]):
        return None if independent else found
    matrix, defects = fmpq_mat([row[:-1] for row in independent]), fmpq_mat([row[-1:] for row in independent])
    changes = (matrix.transpose() * (matrix * matrix.transpose()).solve(defects)).entries()
    return {k: found[k] - leeway[k] * change for k, change in zip(found, changes, strict=True)}
