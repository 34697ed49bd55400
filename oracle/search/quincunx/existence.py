"""A witness for an exact quincunx pair near one or two arrays."""

from collections.abc import Iterator, Mapping, Sequence
from math import gcd

from flint import fmpq, fmpq_mat, fmpz_mat

from ....reference.algebra.equations import Place
from ....reference.algebra.laurent import Point
from ...kernel.kinds.quincunx import are_a_pair, lag_equations, sum_rules
from ...kernel.scales import nearest_power
from ...model.forms.quincunx import LatticeMasks
from ...model.proposal import BankShape
from ..box import box_of

MAX_UNKNOWNS = 120
MAX_ORDER = 8
SPARE_BITS = 32

Masks = Sequence[Mapping[Point, fmpq]]


def witnesses(masks: Masks, tolerance: fmpq, bits: int) -> Iterator[LatticeMasks]:
    """The masks themselves if they are a pair. Or else boxes, from the most sum rules to none."""
    places = {(side, a, b): x for side, mask in enumerate(masks) for (a, b), x in mask.items()}
    gain = sum((x * masks[-1].get(k, 0) for k, x in masks[0].items()), fmpq())
    if not gain:
        return
    if are_a_pair(masks, gain):
        yield LatticeMasks(masks, gain)
        return
    gain = nearest_power(abs(gain)) * (1 if gain > 0 else -1)
    # Equal taps stay equal, which keeps the symmetries of a mask, and makes its equations repeat each other.
    alike = {(side, x): None for (side, _, _), x in places.items()}
    shared = {place: list(alike).index((place[0], x)) for place, x in places.items()}
    for unknowns in shared, {place: n for n, place in enumerate(places)}:
        start = list({n: places[place] for place, n in unknowns.items()}.values())
        most = [_possible_order(places, side, tolerance) for side in range(len(masks))]
        for less in range(max(most) + 1) if len(start) <= MAX_UNKNOWNS else ():
            shape = BankShape(unknowns, len(masks) > 1, [max(each - less, 0) for each in most])
            basis = _obeying_the_rules(shape, len(start))
            own = fmpq_mat(basis)
            weights = (
                (own.transpose() * own).solve(own.transpose() * fmpq_mat(len(start), 1, start))
                if basis.ncols()
                else None
            )
            if weights and (
                box := box_of(
                    shape, lag_equations(unknowns, gain), weights.entries(), bits, SPARE_BITS, basis
                )
            ):
                yield LatticeMasks(box, gain)


def _possible_order(places: Mapping[Place, fmpq], side: int, tolerance: fmpq) -> int:
    """The most sum rules that the tolerance does not plainly rule out."""
    own = {place: x for place, x in places.items() if place[0] == side}
    middle = [(min(axis) + max(axis)) // 2 for axis in zip(*own, strict=True)]
    centred, values = (
        {(0, a - middle[1], b - middle[2]): n for n, (_, a, b) in enumerate(own)},
        list(own.values()),
    )
    for order in range(MAX_ORDER):
        for rule in sum_rules(centred, [order + 1]):
            if abs(sum(c * values[n] for c, n, _ in rule)) > tolerance * sum(abs(c) for c, _, _ in rule):
                return order
    return MAX_ORDER


def _obeying_the_rules(shape: BankShape, count: int) -> fmpz_mat:
    """Short whole columns that span the unknowns with all the sum rules."""
    rows = [[0] * count]
    for rule in sum_rules(shape.unknowns, shape.orders):
        rows.append([sum(c for c, own, _ in rule if own == n) for n in range(count)])
    columns, nullity = fmpz_mat(rows).nullspace()
    if not nullity:
        return fmpz_mat(count, 0)
    spanning = [[x // gcd(*map(int, row)) for x in row] for row in columns.transpose().tolist()[:nullity]]
    return fmpz_mat(spanning).lll().transpose()
