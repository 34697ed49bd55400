"""A sufficient test for Cohen's condition, on which two checks rest."""

from itertools import product

from flint import acb, acb_mat, acb_poly, arb, fmpq

from ..reference.algebra.balls import precision
from ..reference.algebra.laurent import Laurent

BITS = 64
STEPS_PER_TAP = 32
MAX_GRID = 2**16  # points, in several variables


def has_no_zero_in_band(mask: Laurent, dilation: int) -> bool:
    """Whether a symbol is proved nonzero where every |w_i| <= pi / dilation (Mallat 1989)."""
    if mask.dimension > 1:
        return _has_no_zero_on_a_grid(mask, dilation)
    (first,), (last,) = mask.box()
    taps = [mask.field.enclose(tap, BITS) for tap in mask.to_list(first, last)]
    with precision(BITS):
        symbol = acb_poly(taps)
        # |symbol| has a slope of at most sum |c_k| |k - m| for any m. The heaviest tap is a good one.
        sizes = [tap.abs_upper() for tap in taps]
        middle = sizes.index(max(sizes))
        slope = arb.pi() * sum(size * abs(k - middle) for k, size in enumerate(sizes))
        # Centres and radii, in units of pi. The modulus of a real mask's symbol is even.
        half = fmpq(1, 2 * dilation)
        pending = [(half, half)] if mask.field.real else [(half, half), (-half, half)]
        for _ in range(STEPS_PER_TAP * len(taps)):
            centre, radius = pending.pop()
            modulus = abs(symbol(acb(centre).exp_pi_i()))
            if not modulus > 0:
                return False
            pieces = _pieces(slope * radius / modulus)
            if pieces > 1:
                small = radius / pieces
                pending += [(centre + (2 * i + 1 - pieces) * small, small) for i in range(pieces)]
            if not pending:
                return True
    return False


def _has_no_zero_on_a_grid(mask: Laurent, dilation: int) -> bool:
    """Whether on some grid every value is further from 0 than the symbol can move within a cell."""
    axes = [range(low, high + 1) for low, high in zip(*mask.box(), strict=True)]
    with precision(BITS):
        taps = {k: acb(mask.field.enclose(mask[k], BITS)) for k in product(*axes)}
        lever = {k: sum(abs(2 * n - x[0] - x[-1]) for n, x in zip(k, axes, strict=True)) for k in taps}
        slope = arb.pi() * sum(abs(x) * lever[k] for k, x in taps.items()) / 2
        points = 8
        while points**mask.dimension <= MAX_GRID:
            radius, values = fmpq(1, points * dilation), list(taps.values())
            for axis in axes:  # each turn sums over the first index, and appends that of the grid
                waves = [[acb(k * n * radius).exp_pi_i() for n in range(1 - points, points, 2)] for k in axis]
                values = (
                    acb_mat(len(axis), len(values) // len(axis), values).transpose() * acb_mat(waves)
                ).entries()
            least = min(x.abs_lower() for x in values)
            if least > slope * radius:
                return True
            if not least * MAX_GRID ** (1 / mask.dimension) * dilation > slope:
                break
            points *= 2
    return False


def _pieces(change: arb) -> int:
    """Into how many parts to cut an interval over which the modulus may change by this share of itself."""
    if change < 1:
        return 1
    return 2 + int(float(change)) if change < 256 else 2
