"""The spline framelets of Ron and Shen (1997): the terms of (cos^2 + sin^2)^m, each under its root."""

from math import comb

from flint import fmpq, fmpz_poly

from ..algebra.radicals import Radical
from ..bank import FilterBank, Guarantee


def ron_shen(order: int) -> FilterBank:
    """The masks 2 sqrt(C(m, j)) ((1 + z)/2)^(m - j) ((1 - z)/2)^j for j from 0 to the order m, exactly."""
    masks = [
        [root * fmpq(x, 2 ** (order - 1)) for x in whole.coeffs()]
        for j in range(order + 1)
        for root in [Radical(comb(order, j)).sqrt()]
        for whole in [fmpz_poly([1, 1]) ** (order - j) * fmpz_poly([1, -1]) ** j]
    ]
    why = f"the framelets of the B-spline of order {order} (Ron and Shen 1997)"
    return FilterBank.from_taps(masks).witnessed(Guarantee("theorem", why))
