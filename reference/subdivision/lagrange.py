"""The interpolating masks of Deslauriers and Dubuc (1989)."""

from functools import cache
from math import prod

from flint import fmpq

from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..bank import FilterBank


@cache
def midpoint_weights(points: int) -> tuple[fmpq, ...]:
    """Those with which the polynomial through the nodes -(points - 1), ..., -1, 1, ... is evaluated at 0."""
    nodes = range(1 - points, points, 2)
    return tuple(prod((fmpq(y, y - x) for y in nodes if y != x), start=fmpq(1)) for x in nodes)


def deslauriers_dubuc(points: int) -> FilterBank:
    """The mask alone, centred on 0: it keeps the old values, and puts a new one between each two."""
    odd = zip(range(1 - points, points, 2), midpoint_weights(points), strict=True)
    mask = Laurent(RATIONALS, 1, {(0,): fmpq(1)} | {(k,): weight for k, weight in odd})
    return FilterBank((LaurentMatrix([[mask]]),))
