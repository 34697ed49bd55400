"""Existence proofs for square nonlinear systems (Krawczyk 1969).

Vectors are `arb_mat` columns, and everything runs at the caller's precision.
"""

from dataclasses import dataclass
from typing import Protocol

from flint import arb, arb_mat, ctx

from .balls import widened


class SmoothMap(Protocol):
    """A smooth map F. Given a box, both methods enclose their result over the whole box."""

    def values(self, point: arb_mat) -> arb_mat: ...

    def jacobian(self, point: arb_mat) -> arb_mat: ...


@dataclass(frozen=True)
class Slice:
    """u -> F(base + basis u), which makes a system with spare unknowns square."""

    system: SmoothMap
    base: arb_mat
    basis: arb_mat

    def lift(self, point: arb_mat) -> arb_mat:
        return self.base + self.basis * point

    def values(self, point: arb_mat) -> arb_mat:
        return self.system.values(self.lift(point))

    def jacobian(self, point: arb_mat) -> arb_mat:
        return self.system.jacobian(self.lift(point)) * self.basis


def column(entries: list[arb]) -> arb_mat:
    """The entries as a matrix of one column."""
    return arb_mat(len(entries), 1, entries)


def identity(size: int) -> arb_mat:
    """The identity matrix of this size."""
    return arb_mat([[int(i == j) for j in range(size)] for i in range(size)])


def largest(vector: arb_mat) -> arb:
    """An exact upper bound on the moduli of the entries."""
    bound = arb(0)
    for entry in vector.entries():
        bound = bound.max(entry.abs_upper())
    return bound.abs_upper()


def newton(system: SmoothMap, start: arb_mat, goal: arb, max_steps: int = 60) -> arb_mat | None:
    """Iterate until a step is below `goal`. The result is a guess: it proves nothing."""
    point = start.mid()
    for _ in range(max_steps):
        try:
            step = system.jacobian(point).mid().solve(system.values(point).mid(), algorithm="approx")
        except ZeroDivisionError:
            return None
        point = (point - step).mid()
        if largest(step) < goal:
            return point
    return None


def enclose_root(system: SmoothMap, guess: arb_mat) -> arb_mat | None:
    """A box near `guess` that is proved to hold exactly one root of F, or None.

    For any matrix Y, if K = c - Y F(c) + (I - Y F'(X)) (X - c) lies in the interior of the box X
    around c, then X holds exactly one root, and that root is in K.
    """
    centre = guess.mid()
    size = centre.nrows()
    unit = identity(size)
    try:
        preconditioner = system.jacobian(centre).mid().solve(unit, algorithm="approx").mid()
    except ZeroDivisionError:
        return None
    correction = preconditioner * system.values(centre)
    radius = (16 * largest(correction) + arb(2) ** -(2 * ctx.prec)).abs_upper()
    if not radius.is_finite():
        return None
    offsets = column([widened(0, radius)] * size)  # a superset of X - c
    image = (unit - preconditioner * system.jacobian(centre + offsets)) * offsets - correction
    return centre + image if largest(image) < radius else None
