"""Names the one wrong tap of a bank outside the catalogue, where only one repair fits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from flint import arb, fmpq

from ....reference.algebra.balls import precision, rational
from ....reference.algebra.equations import Place, sum_rules
from ....reference.algebra.krawczyk import column
from ....reference.algebra.quadratic import ONE, Quadratics
from .existence import MAX_ORDER, Near, bank_within, defects, rough_of
from .orthonormal import Rough
from .placed_filter import PlacedFilter

MOST_REPAIRS = 6


def repaired_bank(filters: Sequence[PlacedFilter], is_pair: bool) -> Near | None:
    """A bank within the tolerance of all taps but one, if no other tap would serve as well."""
    rough, bits = rough_of(filters, is_pair), filters[0].accuracy.bits
    repairs = _repairs(filters, rough)
    found: dict[Place, tuple[int, Near]] = {}
    for place, change in repairs if len(repairs) <= MOST_REPAIRS else ():
        room = max(abs(change) / 10**9, 1000 * rough.leeway[place])
        tap = rough.taps[place] + change
        taps = {**rough.taps, place: tap if abs(tap) > room else fmpq()}
        mended = replace(rough, taps=taps, leeway={**rough.leeway, place: room})
        if (bank := bank_within(mended, bits)) and (facts := bank.bank.witness):
            order = facts.orders.get("approximation_order", (0,))[0]
            if place not in found or order > found[place][0]:
                found[place] = order, bank
    most = max((order for order, _ in found.values()), default=0)
    best = [bank for order, bank in found.values() if order == most]
    return best[0] if len(best) == 1 else None


def _repairs(filters: Sequence[PlacedFilter], rough: Rough) -> list[tuple[Place, fmpq]]:
    """The changes of one tap that bring the equations, with the most sum rules, within their tolerance."""
    system, _ = defects(filters, rough.is_pair)
    is_scalar = rough.shape[1] == 1 and not rough.is_pair
    most = min(len(filters[0].numbers) // rough.dilation, MAX_ORDER) * is_scalar
    rules = sum_rules(rough.unknowns, 1, rough.dilation, most)
    return next(
        filter(None, _single_changes(Quadratics([*system.equations, *rules]), rough, most, filters[0].bits)),
        [],
    )


def _single_changes(
    system: Quadratics, rough: Rough, most: int, bits: int
) -> Iterator[list[tuple[Place, fmpq]]]:
    """By floats, with one sum rule fewer each time. Two equations can be met by chance, and do not count."""
    import numpy

    with precision(bits):
        point = column([arb(x) for x in rough.taps.values()])
        slopes = numpy.array([[float(x) for x in row] for row in system.jacobian(point).tolist()])
        values = numpy.array([float(x) for x in system.values(point).entries()])
    if not numpy.abs(values).max() < 1e30:
        return
    leeway = numpy.array([float(rough.leeway[place]) for place in rough.taps])
    rooms = (numpy.abs(slopes) + leeway.max()) @ leeway + 1e-14 * numpy.abs(values).max()
    # Only the length of a tap's own row is not linear in it.
    lengths = {i: n for n, terms in enumerate(system.equations) for _, i, j in terms if i == j != ONE}
    for dropped in range(most + 1):
        count = len(values) - dropped * (rough.dilation - 1)
        yield [
            (place, rational(change))
            for number, place in enumerate(rough.taps)
            if count > 2
            for change in _changes(values[:count], slopes[:count, number], lengths.get(number), rooms[:count])
        ]


def _changes(values: Any, slope: Any, squared: int | None, rooms: Any) -> list[float]:
    """The distinct x for which values + x slope, and x^2 more in one equation, is within the rooms."""
    import numpy

    square = numpy.arange(len(values)) == squared
    linear = numpy.where(square, 0, slope) / rooms
    changes = list(numpy.roots([1, *slope[square], *values[square]]).real)
    changes += [-(linear @ (values / rooms)) / (linear @ linear)] if linear @ linear > 0 else []
    misfits = {x: (numpy.abs(values + x * slope + x * x * square) / rooms).max() for x in changes}
    fitting = sorted((x for x in misfits if misfits[x] < 2), key=misfits.__getitem__)
    return [float(x) for n, x in enumerate(fitting) if all(abs(x - y) > abs(x) / 10 for y in fitting[:n])]
