"""The engine: a homogeneous system whose unknowns are the taps of a wavelet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from operator import sub
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_mat

from ..algebra.balls import rational
from ..algebra.dense import sympy_matrix
from ..algebra.symbolic import Symbolic
from ..errors import InputError, whole_number

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

MAX_UNKNOWNS = 2500
MAX_INDEX = 10**9

# The index of a tap in each variable, and then, for several scaling functions, which one it multiplies.
FunctionIndex = tuple[int, ...]
Vector = dict[FunctionIndex, fmpq]
# For each scaling function, the one that is its mirror image, and the sign of that.
Mirrors = Sequence[tuple[int, int]]


def require_size(unknowns: int) -> None:
    """Raises InputError if a system of so many unknowns is beyond the limit."""
    if unknowns > MAX_UNKNOWNS:
        raise InputError(
            f"the system would have {unknowns} unknowns, and the limit is {MAX_UNKNOWNS}: "
            "take a lower order or dilation"
        )


def label_of(given: Any) -> FunctionIndex:
    """The index of a function as a tuple, from one whole number or several."""
    indices = given if isinstance(given, Iterable) else [given]
    return tuple(whole_number("an index", n, -MAX_INDEX, MAX_INDEX) for n in indices)


@dataclass(frozen=True, repr=False)
class System(Symbolic):
    """H q = 0. A row holds the inner products of one coarse function with the fine ones in `unknowns`."""

    matrix: fmpq_mat
    unknowns: Sequence[FunctionIndex]
    mirrors: Mirrors | None = ()  # empty for one scaling function, and None if several have no symmetry

    @classmethod
    def of(cls, rows: Sequence[Sequence[fmpq]], unknowns: Sequence[FunctionIndex]) -> System:
        return cls(fmpq_mat(len(rows), len(unknowns), [rational(x) for row in rows for x in row]), unknowns)

    def __repr__(self) -> str:
        return "<System: {} equations in {} unknowns>".format(*self.shape)

    def __str__(self) -> str:
        return str(self.matrix)

    def _sympy_(self) -> Any:
        return sympy_matrix(self.matrix)

    @property
    def shape(self) -> tuple[int, int]:
        return self.matrix.nrows(), self.matrix.ncols()

    @property
    def rank(self) -> int:
        return int(self.matrix.rank())

    def without_empty_rows(self) -> System:
        return self._with_rows([row for row in self.matrix.tolist() if any(row)])

    def _with_rows(self, rows: Sequence[Sequence[fmpq]]) -> System:
        return replace(self, matrix=System.of(rows, self.unknowns).matrix)

    def with_symmetry(self, sign: int) -> System:
        """With the equations of a symmetric wavelet added, for the sign 1, or of an antisymmetric one."""
        if sign not in (1, -1):
            raise InputError(f"the sign must be 1 for symmetry or -1 for antisymmetry, not {sign!r}")
        sign = int(sign)
        if self.mirrors is None:
            raise InputError("the scaling functions are not symmetric about one point, so no wavelet is")
        total = [min(axis) + max(axis) for axis in zip(*self.unknowns, strict=True)]
        places = {label: place for place, label in enumerate(self.unknowns)}
        rows = self.matrix.tolist()
        for label, place in places.items():
            mirrored, factor = tuple(map(sub, total, label)), sign
            if self.mirrors:
                function, own = self.mirrors[label[-1]]
                mirrored, factor = (*mirrored[:-1], function), sign * own
            image = places.get(mirrored)
            if image is None or image > place or (image == place and factor < 0):
                rows.append([fmpq(j == place) - (factor if j == image else 0) for j in range(len(places))])
        return self._with_rows(rows)

    def nullspace(self, free: Sequence[Any] = ()) -> list[Vector]:
        """The echelon basis: each vector is 1 at its own free unknown, and 0 at the others.

        The free unknowns are these, or else the latest possible, so that the first vector ends earliest.
        """
        free = list(map(label_of, free))
        if unknown := set(free) - set(self.unknowns):
            raise InputError(f"{min(unknown)} is not among the unknowns")
        order = [label for label in self.unknowns if label not in free] + list(free)
        matrix = self.matrix
        if free:
            columns = dict(zip(self.unknowns, matrix.transpose().tolist(), strict=True))
            matrix = System.of(list(zip(*(columns[label] for label in order), strict=True)), order).matrix
        reduced, rank = matrix.rref()
        pivots: list[int] = []
        for i in range(rank):
            start = pivots[-1] + 1 if pivots else 0
            pivots.append(next(j for j in range(start, len(order)) if reduced[i, j]))
        others = sorted(set(range(len(order))) - set(pivots))
        if free and [order[j] for j in others] != list(free):
            raise InputError(f"{list(free)} do not parametrise a null space of dimension {len(others)}")
        return [
            {order[p]: -entry for i, p in enumerate(pivots) if (entry := reduced[i, j])} | {order[j]: fmpq(1)}
            for j in others
        ]

    def holds_for(self, vector: Vector) -> bool:
        column = fmpq_mat(len(self.unknowns), 1, [vector.get(label, 0) for label in self.unknowns])
        return set(vector) <= set(self.unknowns) and not any((self.matrix * column).entries())

    def ql(self) -> tuple[NDArray[numpy.floating[Any]], NDArray[numpy.floating[Any]]]:
        """In floats, an orthogonal Q and an L with H^T = Q L: rows of zeros above a lower triangle."""
        import numpy

        if self.shape[0] >= self.shape[1]:
            raise InputError("the QL route needs more unknowns than equations")
        floats = numpy.array([[float(entry) for entry in row] for row in self.matrix.tolist()]).T
        # QL is QR with the rows and columns in reverse order.
        orthogonal, triangle = numpy.linalg.qr(floats[::-1, ::-1], mode="complete")
        return orthogonal[::-1, ::-1], triangle[::-1, ::-1]

    def ql_null_vector(self) -> NDArray[numpy.floating[Any]]:
        """The floating-point route: the first column of Q in H^T = Q L, with norm 1. It proves nothing."""
        return self.ql()[0][:, 0]


def normalised(vector: Vector, size: fmpq | int) -> Vector:
    """The scale of a wavelet is free. This one has a positive first tap, and moduli that sum to `size`."""
    factor = size / sum(map(abs, vector.values()), fmpq()) * (1 if vector[min(vector)] > 0 else -1)
    return {label: vector[label] * factor for label in sorted(vector)}
