"""A rational ladder with exact zeros that lies within the tolerance of printed steps, or one slip away."""

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_mat

from ....reference.lifting.ladder import KINDS, centred_first
from ...model.forms.lifting import RationalSteps
from .printed import GivenStep


def as_printed(steps: Sequence[GivenStep]) -> RationalSteps | None:
    """The steps themselves, or symmetric ones within their tolerances, if their filters have both zeros."""
    is_even = all(
        len(x.weights) % 2 == 0 and abs(a - b) <= room + other
        for x in steps
        for a, b, room, other in zip(
            x.weights, x.weights[::-1], x.tolerances, x.tolerances[::-1], strict=True
        )
    )
    is_exact = not any(_defects(steps, [sum(x.weights, fmpq()) for x in steps]))
    if is_exact and (not is_even or all(list(x.weights) == list(x.weights)[::-1] for x in steps)):
        return _placed(steps, [x.weights for x in steps], is_even)
    return _fitted(steps) if is_even else None


def mended(steps: Sequence[GivenStep]) -> RationalSteps | None:
    """If one weight lacks its mirror image, and just one of the two gives the filters their zeros."""
    uneven = [
        (number, k)
        for number, x in enumerate(steps)
        for k, (a, b) in enumerate(zip(x.weights, x.weights[::-1], strict=True))
        if a != b
    ]
    if len(uneven) != 2 or any(len(x.weights) % 2 for x in steps):
        return None
    options = list(_mirrored(steps, uneven))
    exact = [each for each in options if not any(_defects(each, [sum(x.weights, fmpq()) for x in each]))]
    found = list(filter(None, map(as_printed, exact or options)))
    return found[0] if len(found) == 1 else None


def _mirrored(steps: Sequence[GivenStep], places: Sequence[tuple[int, int]]) -> Iterator[list[GivenStep]]:
    for number, k in places:
        weights, rooms = list(steps[number].weights), list(steps[number].tolerances)
        weights[k], rooms[k] = weights[-1 - k], rooms[-1 - k]
        yield [
            *steps[:number],
            steps[number]._replace(weights=weights, tolerances=rooms),
            *steps[number + 1 :],
        ]


def _placed(steps: Sequence[GivenStep], weights: Sequence[Sequence[fmpq]], is_centred: bool) -> RationalSteps:
    return tuple(
        (x.kind, centred_first(x.kind, len(own)) if is_centred or x.first is None else x.first, tuple(own))
        for x, own in zip(steps, weights, strict=True)
    )


def _defects(steps: Sequence[GivenStep], sums: Sequence[fmpq]) -> list[fmpq]:
    """The highpass of a constant signal, and the lowpass of an alternating one. Only the sums count."""
    signals = [[fmpq(1), fmpq(1)], [fmpq(1), fmpq(-1)]]
    for step, total in zip(steps, sums, strict=True):
        source = KINDS.index(step.kind)
        for each in signals:
            each[1 - source] += total * each[source]
    return [signals[0][1], signals[1][0]]


def _slope(steps: Sequence[GivenStep], sums: Sequence[fmpq], number: int) -> list[fmpq]:
    """The defects are linear in each sum by itself."""
    moved = _defects(steps, [x + int(n == number) for n, x in enumerate(sums)])
    return [a - b for a, b in zip(moved, _defects(steps, sums), strict=True)]


def _fitted(steps: Sequence[GivenStep]) -> RationalSteps | None:
    """A step of least squares spreads the defects over all sums. The last two then take up what is left."""
    printed, rooms = [sum(x.weights, fmpq()) for x in steps], [sum(x.tolerances, fmpq()) for x in steps]
    slopes = fmpq_mat([[x * room for x in _slope(steps, printed, n)] for n, room in enumerate(rooms)])
    gram = slopes.transpose() * slopes
    if not gram.det() or not all(rooms):
        return None
    moves = (slopes * gram.solve(fmpq_mat(2, 1, _defects(steps, printed)))).entries()
    sums = [
        x - room * (move * 2**20).floor() / 2**20 for x, room, move in zip(printed, rooms, moves, strict=True)
    ]
    for kind, number in sorted({x.kind: n for n, x in enumerate(steps)}.items(), key=lambda each: each[1]):
        if not (slope := _slope(steps, sums, number)[KINDS.index(kind)]):
            return None
        sums[number] -= _defects(steps, sums)[KINDS.index(kind)] / slope
    weights = []
    for step, old, new, whole in zip(steps, printed, sums, rooms, strict=True):
        own = [x + (new - old) * room / whole for x, room in zip(step.weights, step.tolerances, strict=True)]
        weights.append([(a + b) / 2 for a, b in zip(own, own[::-1], strict=True)])
        if any(
            abs(a - b) > room for a, b, room in zip(weights[-1], step.weights, step.tolerances, strict=True)
        ):
            return None
    return _placed(steps, weights, True)
