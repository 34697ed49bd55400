"""Proofs that a list is no wavelet of a space, or is not its scaling mask."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq

from .....reference.algebra.laurent import Point
from .....reference.nullspace.system import MAX_UNKNOWNS, Vector
from ...parts import Part
from ...tolerance import COARSEST
from .spaces import Space


@dataclass(frozen=True)
class Defects:
    """The equations of a wavelet on some taps, moved by `shift`. Each row holds its nonzero entries."""

    shift: Point
    rows: Sequence[Vector]
    values: Sequence[fmpq]

    def rooms(self, leeway: Vector) -> Iterator[fmpq]:
        """How far moves within the leeway can change each value."""
        return (sum((abs(a) * leeway[k] for k, a in row.items()), fmpq()) for row in self.rows)

    def may_hold(self, leeway: Vector) -> bool:
        return all(abs(x) <= room for x, room in zip(self.values, self.rooms(leeway), strict=True))


def defects_of(found: Vector, space: Space) -> Iterator[Defects]:
    """At each shift that makes a difference."""
    labels = list(found)
    for shift, system in space.systems(labels):
        sparse = ({k: a for k, a in zip(labels, row, strict=True) if a} for row in system.matrix.tolist())
        rows = list(filter(None, sparse))
        yield Defects(shift, rows, [sum((a * found[k] for k, a in row.items()), fmpq()) for row in rows])


def are_whole(part: Part) -> bool:
    """Whether all its taps are integers or fractions."""
    return all(tap.fraction or tap.value.q == 1 for tap in part.taps.values())


def leeway_of(part: Part, tolerances: Vector) -> Vector:
    """At least 1/1000 of the largest tap. Small whole numbers are a primitive vector, and not a rounding."""
    least = COARSEST * max(map(abs, part.values.values()))
    is_primitive = are_whole(part) and max(tolerances.values()) > least
    return {k: fmpq() if is_primitive else max(room, least) for k, room in tolerances.items()}


def is_no_wavelet(part: Part, tolerances: Vector, space: Space) -> bool:
    """Whether no wavelet on these taps is within the leeway, at any shift."""
    values, leeway = part.values, leeway_of(part, tolerances)
    if not any(values.values()):
        return True
    return len(values) <= MAX_UNKNOWNS and not any(
        each.may_hold(leeway) for each in defects_of(values, space)
    )


def is_no_copy(part: Part, tolerances: Vector, space: Space) -> bool:
    """Whether no multiple of a scaling mask is within the leeway, at any shift and in either direction."""
    leeway = leeway_of(part, tolerances)
    for mask in (vector for name, vector in space.known.items() if name.startswith("p")):
        peak, size = max(mask, key=lambda k: abs(mask[k])), space.dimension
        for label, direction in ((k, d) for k in part.taps if k[size:] == peak[size:] for d in (1, -1)):
            placed = {
                (
                    *(n + direction * (a - b) for n, a, b in zip(label[:size], k, peak, strict=False)),
                    *k[size:],
                ): x
                for k, x in mask.items()
            }
            # The scale is known from the peak to within its leeway, and no other tap is larger.
            scale, found = part.taps[label].value / mask[peak], part.values
            gaps = ((k, abs(found.get(k, 0) - scale * placed.get(k, 0))) for k in (*placed, *found))
            if all(gap <= leeway.get(k, leeway[label]) + leeway[label] for k, gap in gaps):
                return False
    return True
