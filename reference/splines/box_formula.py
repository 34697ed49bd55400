"""A box spline in sympy: one polynomial for each cell of its mesh."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from flint import fmpq, fmpq_mpoly

from ..algebra.laurent import Point
from ..algebra.symbolic import sympy_number, variable_names
from ..errors import InputError
from .box_recurrence import dot

MAX_CELLS = 1000

# A convex polytope, by its corners. Each has the numbers of the planes that it lies on.
Cell = dict[tuple[fmpq, ...], frozenset[int]]
Plane = tuple[Point, fmpq]
Mesh = Sequence[tuple[Point, list[fmpq], int]]


def formula(mesh: Mesh, extents: Sequence[tuple[Any, Any]], piece: Callable[..., fmpq_mpoly]) -> Any:
    """A Piecewise whose cells hold their lower faces, which gives the limits from the right and above."""
    import sympy

    dimension = len(mesh[0][0])
    x = list(map(sympy.Symbol, variable_names(dimension, "x")))
    cases = []
    for cell in _cells(mesh, extents):
        centre = [sum(axis) / len(cell) for axis in zip(*cell, strict=True)]
        bounds = []
        for normal, levels, _ in mesh:
            place, height = bisect_right(levels, dot(normal, centre)), dot(normal, x)
            bounds += [height >= sympy_number(levels[place - 1]), height < sympy_number(levels[place])]
        terms = piece(*centre).to_dict().items()
        value = sympy.Add(*(sympy.Mul(sympy_number(c), *map(pow, x, map(int, k))) for k, c in terms))
        cases.append((value, sympy.And(*bounds)))
    return sympy.Piecewise(*cases, (0, True), evaluate=False)


def _cells(mesh: Mesh, extents: Sequence[tuple[Any, Any]]) -> list[Cell]:
    """The bounding box is cut down to the support first, and then along each inner plane."""
    box = {
        tuple(fmpq(ends[side]) for ends, side in zip(extents, sides, strict=True)): frozenset(
            2 * axis + side for axis, side in enumerate(sides)
        )
        for sides in product((0, 1), repeat=len(extents))
    }
    number = 2 * len(extents)
    for normal, levels, _ in mesh:
        box = _halves(_halves(box, (normal, levels[0]), number)[1], (normal, levels[-1]), number + 1)[0]
        number += 2
    cells = [box]
    for normal, levels, _ in mesh:
        for level in levels[1:-1]:
            cells = [half for cell in cells for half in _halves(cell, (normal, level), number) if half]
            number += 1
            if len(cells) > MAX_CELLS:
                raise InputError(f"the spline has over {MAX_CELLS} pieces: take those you need with piece")
    return cells


def _halves(cell: Cell, plane: Plane, number: int) -> tuple[Cell, Cell]:
    """The parts below and above the plane. One without volume is empty."""
    heights = {corner: dot(plane[0], corner) - plane[1] for corner in cell}
    below, above = ({x: on for x, on in cell.items() if sign * heights[x] > 0} for sign in (-1, 1))
    if not (below and above):
        return (cell, {}) if below else ({}, cell)
    section = {x: on | {number} for x, on in cell.items() if not heights[x]}
    for a, b in ((a, b) for a in below for b in above):
        # Two corners end an edge if no third lies on all the planes that they share.
        shared = cell[a] & cell[b]
        if sum(shared <= on for on in cell.values()) == 2:
            share = heights[a] / (heights[a] - heights[b])
            section[tuple(p + (q - p) * share for p, q in zip(a, b, strict=True))] = shared | {number}
    return below | section, above | section
