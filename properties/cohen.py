"""A sufficient test for Cohen's condition, on which two checks rest."""

from flint import acb, acb_poly, arb, fmpq

from ..reference.algebra.balls import precision
from ..reference.algebra.laurent import Laurent

BITS = 64
STEPS_PER_TAP = 32


def has_no_zero_in_band(mask: Laurent, dilation: int) -> bool:
    """Whether a symbol in one variable is proved nonzero for |w| <= pi / dilation (Mallat 1989)."""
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


def _pieces(change: arb) -> int:
    """Into how many parts to cut an interval over which the modulus may change by this share of itself."""
    if change < 1:
        return 1
    return 2 + int(float(change)) if change < 256 else 2
