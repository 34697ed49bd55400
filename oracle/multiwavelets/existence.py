"""Banks outside the catalogue: an exact one near the table, or a bound on how near any can be."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from flint import arb, fmpq

from ...properties.gram import gram_defects
from ...reference.algebra.balls import bits_for, bounds, midpoint, precision, rational
from ...reference.algebra.krawczyk import column, largest
from ...reference.algebra.matrix import LaurentMatrix
from ...reference.algebra.quadratic import ONE, Quadratics
from ...reference.algebra.radicals import enclosure
from ...reference.algebra.rounding import TWO
from ...reference.bank import FilterBank, Witness
from ...reference.errors import InputError
from ...reference.extension.biorthogonal import biorthogonal_near
from ...reference.extension.lattice import Place, orthonormality
from ...reference.extension.nearby import Rough, orthonormal_near, sum_rules
from ..tolerance import GUARD_BITS
from .given import Given, simplest, stacked, taps_of

MAX_PROVED_TAPS = 640
MAX_PROVED_DIGITS = 100
MAX_ORDER = 12
MOST_REPAIRS = 6


def exact_bank(
    filters: Sequence[Given], lowpass: LaurentMatrix | None = None, is_pair: bool = False
) -> FilterBank | None:
    """The table itself, if it solves the equations exactly. `lowpass` takes the place of its first filter."""
    trusted = filters if lowpass is None else filters[1:]
    if not largest(defects(trusted, is_pair)[1]) < 1e-30:
        return None
    try:
        masks = simplest([*([] if lowpass is None else [lowpass]), *(each.exactly() for each in trusted)])
        bank = as_bank(masks, filters[0].dilation, is_pair)
        if not all(bank.field.certain_zeros(gram_defects(bank, bank.sides[0], bank.sides[-1]))):
            return None
    except InputError:  # too many different square roots
        return None
    return bank.witnessed(Witness("exact", "exact arithmetic on the taps as given"))


def as_bank(masks: Sequence[LaurentMatrix], dilation: int, is_pair: bool) -> FilterBank:
    half = len(masks) // 2 if is_pair else len(masks)
    return FilterBank(tuple(masks[:half]), tuple(masks[half:]) or None, dilation)


def defects(filters: Sequence[Given], is_pair: bool = False) -> tuple[Quadratics, Any]:
    """The equations of orthonormality or biorthogonality, and a column of balls around their values."""
    taps = stacked([each.balls for each in filters], filters[0].size)
    unknowns, duals = (
        {place: n for n, place in enumerate(taps)},
        is_pair * len(filters) * filters[0].size // 2,
    )
    system = Quadratics(orthonormality(unknowns, filters[0].dilation, duals))
    with precision(filters[0].bits):
        return system, system.values(column(list(taps.values())))


def least_distance(filters: Sequence[Given], is_pair: bool = False, is_scale_known: bool = True) -> fmpq:
    """No solution whose filters are up to twice as long is nearer to the table, in the table's own scale.

    Moving all taps by r moves a sum of n products a b by at most r (sum |a| + sum |b|) + n r^2.
    """
    size, (system, values) = filters[0].size, defects(filters, is_pair)
    with precision(64):
        rows, lengths = [], {}
        for number, each in enumerate(filters):
            for (i, _, _), ball in each.balls.items():
                rows.append(number * size + i)
                lengths[rows[-1]] = lengths.get(rows[-1], arb(0)) + abs(ball)
        gains = [arb(each.magnification) / arb(each.filter.factor_square).sqrt() for each in filters]
        count = 2 * max(len(each.balls) for each in filters) // size
        best = fmpq()
        for terms, value in zip(system.equations, values.entries(), strict=True):
            if terms[-1][1] == ONE or (terms[0][1] == ONE and not is_scale_known):
                continue
            a, b = rows[terms[-1][1]], rows[terms[-1][2]]
            slope = lengths[a] * gains[b // size] + lengths[b] * gains[a // size]
            curvature, defect = count * gains[a // size] * gains[b // size], value.abs_lower()
            if defect > 0:
                root = 2 * defect / (slope + (slope * slope + 4 * curvature * defect).sqrt())
                best = max(best, bounds(root)[0])
    return best


def is_provable(filters: Sequence[Given]) -> bool:
    return (
        sum(len(each.numbers) for each in filters) <= MAX_PROVED_TAPS
        and filters[0].accuracy.bits <= bits_for(MAX_PROVED_DIGITS) + GUARD_BITS
    )


def rough_of(filters: Sequence[Given], is_pair: bool, least: fmpq | None = None) -> Rough:
    """No leeway is below `least`, and none is zero."""
    first, size = filters[0], filters[0].size
    floor = max(least or 0, TWO ** (24 - first.accuracy.bits))
    leeway = {p: max(x, floor) for p, x in stacked([each.tolerances for each in filters], size).items()}
    taps = stacked([each.values for each in filters], size)
    return Rough(taps, leeway, (len(filters) * size, size), first.dilation, is_pair)


def bank_within(rough: Rough, bits: int) -> FilterBank | None:
    """With as many sum rules as can be had, and if possible with the table's zeros."""
    order, weights = (0, []) if rough.is_pair else _possible_order(rough)
    sparse = replace(rough, taps={place: x for place, x in rough.taps.items() if x})
    least = min(rough.leeway.values())
    for wanted in sorted({order, max(order - 1, 0), min(order, 1), 0}, reverse=True):
        for each in [sparse, rough][: 1 + (len(sparse.taps) < len(rough.taps))]:
            if len({i for i, _, _ in each.taps}) < each.shape[0]:
                continue
            bank = (
                biorthogonal_near(each, bits)
                if each.is_pair
                else orthonormal_near(each, wanted, bits, weights)
            )
            if bank and all(x <= rough.leeway.get(p, least) for p, x in moves(rough, bank).items()):
                return bank
    return None


def moves(rough: Rough, bank: FilterBank) -> dict[Place, fmpq]:
    """About how far each tap is from the bank's."""
    exact = {p: midpoint(enclosure(x, 256)) for p, x in taps_of(LaurentMatrix.stacked(sum(bank.sides, ())))}
    return {place: abs(rough.taps.get(place, 0) - exact.get(place, 0)) for place in {*rough.taps, *exact}}


def repaired_bank(filters: Sequence[Given], is_pair: bool) -> FilterBank | None:
    """A bank within the tolerance of all taps but one, if no other tap would serve as well."""
    rough, bits = rough_of(filters, is_pair), filters[0].accuracy.bits
    repairs = list(_repairs(filters, rough))
    found: dict[Place, tuple[int, FilterBank]] = {}
    for place, change in repairs if len(repairs) <= MOST_REPAIRS else ():
        room = max(abs(change) / 10**9, 1000 * rough.leeway[place])
        mended = replace(
            rough,
            taps={**rough.taps, place: rough.taps[place] + change},
            leeway={**rough.leeway, place: room},
        )
        if (bank := bank_within(mended, bits)) and bank.witness:
            order = bank.witness.orders.get("approximation_order", (0,))[0]
            if place not in found or order > found[place][0]:
                found[place] = order, bank
    most = max((order for order, _ in found.values()), default=0)
    best = [bank for order, bank in found.values() if order == most]
    return best[0] if len(best) == 1 else None


def sum_rule_defect(taps: Mapping[Place, Any], size: int, dilation: int) -> tuple[float, list[float]]:
    """The least |u P_e(1) - u| over all cosets e together, and its unit row u."""
    import numpy

    sums = numpy.array([-numpy.eye(size)] * dilation)
    for (i, k, j), value in taps.items():
        if i < size:
            sums[k % dilation, i, j] += float(value)
    left, singular, _ = numpy.linalg.svd(numpy.hstack(list(sums)))
    return float(singular[-1]), left[:, -1].tolist()


def _possible_order(rough: Rough) -> tuple[int, list[float]]:
    """The most sum rules that the leeway does not plainly rule out."""
    size, taps = rough.shape[1], list(rough.taps.values())
    defect, weights = sum_rule_defect(rough.taps, size, rough.dilation)
    leeway = [rough.leeway[place] for place in rough.taps]
    if defect > float(sum(x for (i, _, _), x in rough.leeway.items() if i < size)) + 1e-14:
        return 0, weights
    rules = sum_rules(rough.unknowns, 1, rough.dilation, MAX_ORDER) if size == 1 else []
    for number, terms in enumerate(rules):
        if abs(sum(c * taps[n] for c, n, _ in terms)) > sum(abs(c) * leeway[n] for c, n, _ in terms):
            return number // (rough.dilation - 1), weights
    return MAX_ORDER if rules else 1, weights


def _repairs(filters: Sequence[Given], rough: Rough) -> Iterator[tuple[Place, fmpq]]:
    """Each change of one tap that brings all equations within what the tolerances explain, by floats."""
    import numpy

    system, balls = defects(filters, rough.is_pair)
    with precision(64):
        jacobian = system.jacobian(column([arb(x) for x in rough.taps.values()]))
    slopes = numpy.array([[float(x) for x in row] for row in jacobian.tolist()])
    values = numpy.array([float(x) for x in balls.entries()])
    leeway = numpy.array([float(rough.leeway[place]) for place in rough.taps])
    rooms = (numpy.abs(slopes) + leeway.max()) @ leeway + 1e-14 * numpy.abs(values).max()
    # Only the length of a tap's own row is not linear in it.
    lengths = {i: n for n, terms in enumerate(system.equations) for _, i, j in terms if i == j != ONE}
    for number, place in enumerate(rough.taps) if len(values) > 2 else ():
        slope, square = slopes[:, number], numpy.arange(len(values)) == lengths.get(number, -1)
        linear = numpy.where(square, 0, slope) / rooms
        changes = list(numpy.roots([1, *slope[square], *values[square]]).real)
        changes += [-(linear @ (values / rooms)) / (linear @ linear)] if linear @ linear > 0 else []
        misfits = {x: (numpy.abs(values + x * slope + x * x * square) / rooms).max() for x in changes}
        fitting = sorted((x for x in changes if misfits[x] < 2), key=misfits.__getitem__)
        distinct = [x for n, x in enumerate(fitting) if all(abs(x - y) > abs(x) / 10 for y in fitting[:n])]
        yield from ((place, rational(float(change))) for change in distinct)
