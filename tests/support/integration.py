"""Inner products by integrating polynomial pieces, which no Gram symbol enters."""

from collections import Counter
from functools import cache
from itertools import product
from math import comb, factorial

from flint import fmpq, fmpq_poly

from wavecert.reference.splines import BoxSpline, PiecewisePolynomial


@cache
def b_spline(order):
    """From truncated powers."""
    terms = [(-1) ** j * comb(order, j) * fmpq_poly([-j, 1]) ** (order - 1) for j in range(order)]
    return PiecewisePolynomial(
        range(order + 1), [sum(terms[: i + 1]) / factorial(order - 1) for i in range(order)]
    )


def function_of(mask, order, dilation):
    (first,), (last,) = mask.box()
    return b_spline(order).refined(mask.to_list(first, last), dilation, first)


def over_triangle(polynomial, is_lower):
    """The integral over the half of the unit square below or above its diagonal."""
    terms = polynomial.to_dict().items()
    return sum((c / ((a + b + 2) * ((b if is_lower else a) + 1)) for (a, b), c in terms), fmpq())


def on_triangle(spline, corner, is_lower, dilation=1):
    """The piece on one triangle of the mesh refined by the dilation, in that triangle's own coordinates."""
    inside = (fmpq(2, 3), fmpq(1, 3))[:: 1 if is_lower else -1]
    piece = spline.piece(*((n + x) / dilation for n, x in zip(corner, inside, strict=True)))
    return piece.compose(*((x + n) / dilation for n, x in zip(corner, piece.context().gens(), strict=True)))


@cache
def box_cross_products(multiplicities, dilation):
    """k -> the integral of N(x) N(dilation x - k), times dilation^2, for three directions."""
    spline, products = BoxSpline.standard(*multiplicities), Counter()
    cells = list(product(*map(range, spline.total)))
    for is_lower in (True, False):
        fine = {cell: on_triangle(spline, cell, is_lower) for cell in cells}
        for corner in product(*(range(dilation * n) for n in spline.total)):
            coarse = on_triangle(spline, corner, is_lower, dilation)
            for (i, j), piece in fine.items():
                products[corner[0] - i, corner[1] - j] += over_triangle(coarse * piece, is_lower)
    return {k: value for k, value in products.items() if value}
