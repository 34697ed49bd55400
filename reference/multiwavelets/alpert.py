"""Alpert's multiwavelets (1993), whose scaling functions are Legendre's polynomials on [0, 1].

Project the first 2k polynomials on those of degree below k on each half of the interval, and orthonormalise
them in order. The first k stay as they are. The others are the wavelets, of which number j has k + j moments.
"""

from functools import cache

from flint import fmpq, fmpq_poly

from ..algebra.coefficients import from_coefficients
from ..algebra.radicals import RADICALS, Radical
from ..bank import FilterBank, Guarantee


@cache
def alpert_bank(order: int) -> FilterBank:
    """Exact: every tap has a rational square."""
    # A function is even or odd about the middle, so its left half says all. There P_l has the squared length
    # 1/(2l + 1), and functions of unlike parity are orthogonal already.
    weights = [fmpq(1, 2 * degree + 1) for degree in range(order)]

    def inner(one: list[fmpq], other: list[fmpq]) -> fmpq:
        return sum((a * b * weight for a, b, weight in zip(one, other, weights, strict=True)), fmpq())

    rows: list[list[fmpq]] = []
    for degree in range(2 * order):
        row = _on_the_left_half(degree)[:order] + [fmpq()] * (order - degree - 1)
        for earlier in rows[degree % 2 :: 2]:
            part = inner(row, earlier) / inner(earlier, earlier)
            row = [a - part * b for a, b in zip(row, earlier, strict=True)]
        rows.append(row)
    roots = [Radical(weight).sqrt() for weight in weights]
    left = [
        [scale * root * x for x, root in zip(row, roots, strict=True)]
        for row in rows
        for scale in [Radical(1 / inner(row, row)).sqrt()]
    ]
    right = [[x * (-1) ** (i + j) for j, x in enumerate(row)] for i, row in enumerate(left)]
    masks = (
        from_coefficients(RADICALS, {0: left[i : i + order], 1: right[i : i + order]}) for i in (0, order)
    )
    why = "Legendre's polynomials, and the process of Gram and Schmidt (Alpert 1993)"
    orders = dict.fromkeys(("approximation_order", "vanishing_moments"), (order, order))
    return FilterBank(tuple(masks)).witnessed(Guarantee("exact", why, frozenset(), orders))


def _on_the_left_half(degree: int) -> list[fmpq]:
    """The coefficients of P_degree((t - 1)/2) in P_0(t), P_1(t) and so on."""
    rest, coefficients = fmpq_poly.legendre_p(degree)(fmpq_poly([-1, 1], 2)), []
    for power in range(degree, -1, -1):
        legendre = fmpq_poly.legendre_p(power)
        coefficients.append(rest[power] / legendre[power])
        rest -= legendre * coefficients[-1]
    return coefficients[::-1]
