"""The functions of a spline bank as piecewise polynomials, and the wavelet series of a spline."""

from functools import reduce
from operator import add
from typing import Any

from flint import fmpq

from ..algebra.fields import RATIONALS
from ..algebra.laurent import Laurent
from ..algebra.matrix import LaurentMatrix
from ..any_bank import as_filter_bank
from ..bank import FilterBank
from ..errors import InputError, whole_number
from ..nullspace import ScaleRelation
from ..splines import BoxSpline, PiecewisePolynomial, SplineSpace
from .completion import completed
from .inverse import inverse_blocks
from .quotient import Quotient

MAX_LEVEL = 64
MAX_SHIFTS = 100_000


def spline_functions(bank: Any) -> list[PiecewisePolynomial]:
    """The scaling functions and then the wavelets, where the lowpass is a B-spline's or Bernstein's.

    >>> phi, psi = spline_functions("cardinal:order=2")
    >>> phi(1), psi(1.5)
    (1, 5/6)
    """
    given = as_filter_bank(bank)
    basis = _scaling_functions(given)
    zero = basis[0].dilated(given.dilation, given.lowpass.box()[0][0]) * 0
    functions = []
    for row in (row for mask in given.synthesis[1:] for row in mask.rows):
        pairs = zip(basis, row, strict=True)
        parts = [
            f.dilated(given.dilation, k) * tap for f, entry in pairs for (k,), tap in entry.terms.items()
        ]
        functions.append(reduce(add, parts or [zero]))
    return basis + functions


def wavelet_series(signal: Any, bank: Any, level: int) -> list[Quotient[Laurent]]:
    """For each f of `spline_functions`, the coefficients of the f(dilation^level x - j) in the signal.

    Together they give the signal's orthogonal projection on the space of the next level. For semi-orthogonal
    wavelets, those of all levels sum to the signal.
    """
    from ..extension.prewavelets import inner_products  # slow to import, and few transforms need it

    function, given = as_spline(signal, "the signal"), as_filter_bank(bank)
    basis = spline_functions(completed(given) if len(given.synthesis) == 1 else given)
    factor = fmpq(given.dilation) ** whole_number("the level", level, -MAX_LEVEL, MAX_LEVEL)
    if (function.breaks[-1] - function.breaks[0]) * factor > MAX_SHIFTS:
        raise InputError(f"at level {level} the signal meets more than {MAX_SHIFTS} shifts: take a lower one")
    stretched = function.dilated(1 / factor)

    def moments(f: PiecewisePolynomial) -> Laurent:
        first, last = (
            (stretched.breaks[0] - f.breaks[-1]).floor(),
            (stretched.breaks[-1] - f.breaks[0]).ceil(),
        )
        shifts = range(int(first), int(last))
        return Laurent(RATIONALS, 1, {(j,): stretched.inner(f.dilated(1, j)) for j in shifts})

    # The normal equations: the coefficients times the Gram symbol are the inner products.
    row = LaurentMatrix([map(moments, basis)])
    return [
        Quotient((row @ top)[0, 0], bottom) for top, bottom in inverse_blocks(inner_products(basis, 1), 1)
    ]


def as_spline(value: Any, what: str) -> PiecewisePolynomial:
    if isinstance(value, BoxSpline):
        return value.piecewise()
    if not isinstance(value, PiecewisePolynomial):
        raise InputError(
            f"{what} must be a PiecewisePolynomial or a BoxSpline, not a {type(value).__name__}: "
            "SplineSpace makes one from samples, with interpolate and function"
        )
    return value


def as_wavelet(value: Any) -> PiecewisePolynomial:
    """A spline, or the first wavelet of a bank of splines."""
    if isinstance(value, (BoxSpline, PiecewisePolynomial)):
        return as_spline(value, "the wavelet")
    bank = as_filter_bank(value)
    return spline_functions(completed(bank) if len(bank.synthesis) == 1 else bank)[bank.multiplicity]


def _scaling_functions(bank: FilterBank) -> list[PiecewisePolynomial]:
    if (bank.field, bank.dimension) == (RATIONALS, 1):
        (low,), (high,) = bank.lowpass.box()
        order, rest = divmod(high - low, bank.dilation - 1)
        mask = bank.lowpass.map(lambda entry: entry.shifted((-low,)))
        if order > 0 and not rest:
            if bank.multiplicity == 1:
                due = LaurentMatrix([[BoxSpline.cardinal(order).mask(bank.dilation)]])
                basis = [BoxSpline.cardinal(order).piecewise()]
            else:
                due = ScaleRelation.of_bernstein(bank.multiplicity - 1, bank.dilation).mask
                basis = SplineSpace.bernstein(bank.multiplicity - 1).basis
            if not (mask - due).coefficients():
                return [each.dilated(1, fmpq(low, bank.dilation - 1)) for each in basis]
    raise InputError(
        "the lowpass is not that of a B-spline or of Bernstein's polynomials: give the function as a "
        "PiecewisePolynomial, or for its values see dyadic_values"
    )
