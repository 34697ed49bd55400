"""A proved lower bound on the distance from a table to any orthogonal filter, or biorthogonal pair.

Let F be the defects of the lag equations, and J their Jacobian. If moving the masks by e and f solves them,
then y.F = -y.J(e, f) - y.(the lag sums of e and f) for any weights y. So if no tap moves by more than r,
    |y.F| <= r |J^T y|_1 + r^2 |y|_1 sqrt(m n),
where m and n count the taps. Any y gives a bound, and a few are tried.
"""

from collections.abc import Sequence

from flint import arb, fmpq

from .....properties import Status, biorthogonality
from .....reference.algebra.balls import bounds, precision
from .....reference.algebra.laurent import Laurent
from .....reference.two_channel import complete
from .lowpass import Lowpass


def is_refuted(masks: Sequence[Lowpass], bits: int, is_roomy: bool) -> bool:
    """Whether no valid bank is within the tolerance, or if `is_roomy` within 1/1000 of the norm.

    One more tap at each end may move too, since a zero there need not have been printed.
    """
    symbols = []
    for each in (mask.with_margins() for mask in masks):
        rooms = each.roomy if is_roomy else each.tolerances
        padded = Lowpass([fmpq(), *each.taps, fmpq()], (), each.first - 1, each.square)
        symbols.append(padded.balls(bits, [min(rooms), *rooms, min(rooms)]))
    return biorthogonality(complete(*symbols)).status is Status.REFUTED


def is_far(masks: Sequence[Lowpass], distance: fmpq) -> bool:
    """Whether this distance exceeds every tolerance, and 1/1000 of each norm."""
    return all(distance**2 > max(each.roomy) ** 2 * each.factor_square for each in masks)


def least_distance(masks: Sequence[Lowpass], bits: int, blur: fmpq) -> fmpq:
    """In the largest tap and the table's own scale, for masks aligned and normalised as these are.

    The bank may use the zeros that were printed, and one more tap at each end. `blur` bounds how far the
    numbers are from those that were given.
    """
    printed = [each.with_margins() for each in masks]
    symbols = [each.balls(bits, [blur] * len(each.taps) if blur else None) for each in printed]
    spans = [range(each.first - 1, each.first + len(each.taps) + 1) for each in printed]
    one, other = symbols[0], symbols[-1]
    sums = (one * other.reflected()).on_coset(2, (0,))
    defects = (sums - Laurent.monomial(one.field, (0,), 2)).terms
    with precision(bits):
        # What a unit of the table's scale is in the scale of the masks.
        units = [arb(each.square / each.factor_square).sqrt() for each in masks]
        curvature = units[0] * units[-1] * arb(len(spans[0]) * len(spans[-1])).sqrt()

        def bound(weights: dict[tuple[int, ...], arb]) -> fmpq:
            y = Laurent(one.field, 1, weights)
            slopes = [y * other, y.reflected() * one]
            slopes = slopes if len(masks) == 2 else [slopes[0] + slopes[1]]
            a = sum((weight * defects[lag] for lag, weight in weights.items()), arb()).abs_lower()
            rows = zip(units, slopes, spans, strict=True)
            b = sum((unit * abs(slope[k,]) for unit, slope, span in rows for k in span), arb()).abs_upper()
            c = curvature * sum(map(abs, weights.values()))
            return bounds(2 * a / (b + (b * b + 4 * a * c).sqrt()))[0] if a > 0 else fmpq()

        middles = {lag: defect.mid() for lag, defect in defects.items() if not defect.contains(0)}
        if not middles:
            return fmpq()
        worst = max(middles, key=lambda lag: abs(middles[lag]))
        return max(bound({worst: arb(1)}), bound(middles), fmpq())
