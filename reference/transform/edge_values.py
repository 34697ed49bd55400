"""The scaling functions and wavelets at the edge of an interval, at the points k / 2^level."""

from fractions import Fraction
from typing import Any

import numpy

from ..algebra.dense import Matrix, matrix
from ..algebra.fields import Balls, Element
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..any_bank import spec_behind
from ..bank import FilterBank
from ..catalogue import parse_spec
from ..errors import InputError, whole_number
from ..interval.algorithm import moved_matrix
from ..interval.specs import wavelets_of
from ..interval.wavelets import IntervalWavelets
from .dyadic import GridFunction, dyadic_values
from .given import working_bits

MAX_LEVEL = 14


def edge_values(
    wavelets: Any,
    level: int,
    edge: str | None = None,
    *,
    dual: bool = False,
    digits: int = 50,
    exact: bool = False,
) -> tuple[GridFunction, GridFunction]:
    """The scaling functions and the wavelets of one edge, with a last axis that counts them.

    `wavelets` is an `IntervalWavelets` or a spec of the family interval. `edge` is by default that of the
    spec, or the left one. The points are distances from the boundary. The values are balls, or with `exact`
    members of the edge's field. The grid covers the supports, so that of the `dual` functions may be longer.

    >>> scaling, _ = edge_values("interval:kind=biorthogonal,base=bior2.2", 1, exact=True)
    >>> scaling.values[:, 0].tolist()
    [1, 1/2, 0, 0, 0, 0, 0, 0]
    """
    bits, unit = working_bits(digits), 2 ** whole_number("level", level, 0, MAX_LEVEL)
    if not isinstance(wavelets, IntervalWavelets):
        spec = parse_spec(wavelets) if isinstance(wavelets, str) else spec_behind(wavelets)
        if spec is None or spec.name != "interval":
            raise InputError("give an IntervalWavelets, or a spec such as interval:base=db3,edge=left")
        wavelets, edge = wavelets_of(spec, bits), edge or spec.get("edge")
    found = wavelets._edge(edge or "left")
    side = found.sides[-1 if dual else 0]
    if exact and not found.field.exact:
        raise InputError("this edge is only enclosed: leave out exact")
    field = found.field if exact else Balls(bits)
    (first,), (last,) = side.lowpass.box()
    phi = dyadic_values(FilterBank((LaurentMatrix([[side.lowpass]]),)), level, digits=digits, exact=exact)[0]
    samples = Laurent.from_list(field, phi.values, first * unit)
    # The last fine function ends at stop - 1 + last, which is twice as far as any coarse one reaches.
    size = (found.stop + last) * unit // 2 + 1

    def shifts(labels: range, step: int) -> list[list[Element]]:
        """Row l has phi(step x - l)."""
        return [[samples[(step * k - label * unit,)] for k in range(size)] for label in labels]

    with field.working():
        combination, labels = moved_matrix(field, side.functions), range(1 - last, found.interior)
        scaling = combination * matrix(field, shifts(labels, 1))
        fine = (combination * matrix(field, shifts(labels, 2))).tolist()
        details = moved_matrix(field, side.wavelets) * matrix(
            field, fine + shifts(range(found.interior, found.stop), 2)
        )
    points = (tuple(Fraction(k, unit) for k in range(size)),)
    return GridFunction(points, _columns(scaling)), GridFunction(points, _columns(details))


def _columns(rows: Matrix) -> Any:
    return numpy.array(rows.transpose().tolist(), object)
