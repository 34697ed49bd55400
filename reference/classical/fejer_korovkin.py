"""The Fejer-Korovkin filters (Nielsen 2001): the ideal lowpass, smoothed by a kernel that is never negative.

The kernel of degree n is a multiple of (cos((n+2)w/2) / (cos w - cos t))^2, for t = pi/(n+2). With its cosine
coefficients rho_k, and c_k = (-1)^((k-1)/2) rho_k / k for odd k, |H|^2 is 1 + sum c_k cos kw / sum c_k.
That is a halfband filter whatever the c_k are, and the divisor gives it a zero at pi.
"""

from flint import acb_poly, arb, arb_poly, fmpq, fmpz_poly

from .. import two_channel
from ..algebra.balls import is_accurate, raising_precision
from ..algebra.fields import Balls
from ..algebra.laurent import Laurent
from ..bank import FilterBank
from .halfband import inside_root


def fejer_korovkin(length: int, bits: int) -> FilterBank:
    """The factor with all roots inside the circle, and with the sum 2, each tap accurate to `bits`."""
    degree = 3 if length == 4 else length  # the degree 4 gives db2
    # The curvature of |H|^2 at pi is the slope of the kernel at pi/2, which is a double root if 4 divides n.
    zeros = 1 if degree % 4 else 2
    lowpass = raising_precision(
        lambda working_bits: _lowpass(_response(length, degree), zeros, bits, working_bits),
        bits + 32 + 6 * length,
        f"enclose the Fejer-Korovkin filter of {length} taps",
    )
    statement = f"the spectral factor of the Fejer-Korovkin kernel of degree {degree} (Nielsen 2001)"
    facts = two_channel.witness("theorem", statement, (zeros, zeros), orthogonal=True)
    return two_channel.complete(lowpass).witnessed(facts)


def _response(length: int, degree: int) -> arb_poly:
    """A multiple of |H|^2, as a polynomial in cos w."""

    def sine(multiple: int) -> arb:
        return arb.sin_pi_fmpq(fmpq(multiple, degree + 2))

    response = arb_poly([])
    for k in range(1, length, 2):
        rho = (degree - k + 3) * sine(k + 1) - (degree - k + 1) * sine(k - 1)
        response += arb_poly(fmpz_poly.chebyshev_t(k) + 1) * (rho * (-1) ** (k // 2) / k)
    return response


def _lowpass(response: arb_poly, zeros: int, bits: int, working_bits: int) -> Laurent | None:
    cofactor = acb_poly(response // arb_poly([1, 1]) ** zeros)
    try:
        cosines = cofactor.roots(tol=arb(2) ** -(bits + working_bits >> 1), maxprec=2 * working_bits)
    except ValueError:
        return None
    roots = [inside_root((1 - x) / 2) for x in cosines]
    # With no root on the circle, |H|^2 keeps its sign, and these roots come in conjugate pairs.
    if not all(abs(z) < 1 for z in roots):
        return None
    product = [x.real for x in acb_poly.from_roots([*roots, *[-1] * zeros]).coeffs()[::-1]]
    scale = 2 / sum(product, arb(0))
    taps = [x * scale for x in product]
    return Laurent.from_list(Balls(working_bits), taps) if all(is_accurate(x, bits) for x in taps) else None
