"""Scope: scalar banks in one variable whose lowpass is proved to be normalised."""

from typing import Any

from flint import acb_mat, arb, arb_mat, fmpq

from ..reference.algebra.balls import bounds, fraction, precision
from ..reference.algebra.fields import Balls
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.bank import FilterBank
from .approximation import approximation_order
from .cohen import has_no_zero_in_band
from .lawton import orthonormal_shifts
from .normalisation import normalisation
from .outcome import Outcome, Status, not_applicable
from .scope import shift_invariant
from .transition import transition_matrix

SQUARINGS = 40
WIDEST_ENCLOSURE = fmpq(1, 10**6)
MAX_SOBOLEV_TAPS = 200


@shift_invariant
def sobolev_exponent(bank: FilterBank, at_least: Any = None) -> Outcome:
    """Enclose, between `lower` and `upper`, the supremum of the s for which phi lies in H^s.

    With N sum rules divided out of the mask, and rho the spectral radius of the quotient's transition
    operator, it is N - log(rho) / (2 log dilation) (Eirola 1992, Villemoes 1994). That needs Cohen's
    condition; without it there is only the lower bound. `at_least` turns the answer into a test.
    """
    if (bank.dimension, bank.multiplicity) != (1, 1) or not normalisation(bank):
        return not_applicable("it takes a scalar, normalised lowpass in one variable")
    (first,), (last,) = bank.lowpass.box()
    if last - first >= MAX_SOBOLEV_TAPS:
        return Outcome(Status.UNDECIDED, details={"reason": f"the limit is {MAX_SOBOLEV_TAPS} taps"})
    rules = approximation_order(bank, 0).details
    bits = bank.field.bits if isinstance(bank.field, Balls) else bits_needed(last - first)
    field = Balls(bits, bank.field.real)
    taps = [bank.field.enclose(tap, bits) for tap in bank.lowpass[0, 0].to_list(first, last)]
    with precision(bits):
        quotient = Laurent.from_list(field, _divided(taps, bank.dilation, rules["order"]))
        matrix = transition_matrix(LaurentMatrix([[quotient]]), bank.dilation)
        small, large = _log_radius((arb_mat if field.real else acb_mat)(matrix) / bank.dilation)
        lower, upper = (rules["order"] - log / (2 * arb(bank.dilation).log()) for log in (large, small))
    if not lower.is_finite():
        return Outcome(Status.UNDECIDED, details={"reason": "the taps are not known precisely enough"})
    low = bounds(lower)[0]
    # The two have the same zeros in the band, and either may be too small there for the test.
    is_equal = rules["sharp"] and (
        any(has_no_zero_in_band(each, bank.dilation) for each in (bank.lowpass[0, 0], quotient))
        or bool(orthonormal_shifts(bank))
    )
    high = bounds(upper)[1] if is_equal and upper.is_finite() else None
    details = {"lower": fraction(low), "upper": None if high is None else fraction(high)}
    if at_least is None:
        decided = high is not None and high - low <= WIDEST_ENCLOSURE
        return Outcome(Status.PROVED if decided else Status.UNDECIDED, details=details)
    if high is not None and fraction(high) < at_least:
        return Outcome(Status.REFUTED, details=details)
    return Outcome(Status.PROVED if fraction(low) >= at_least else Status.UNDECIDED, details=details)


def bits_needed(length: int) -> int:
    """The accuracy of the taps that gives a narrow enclosure."""
    return 256 + 16 * length


def _divided(taps: list[Any], dilation: int, times: int) -> list[Any]:
    """Divide by (1 + z + ... + z^(dilation-1)) / dilation. The remainder is known to be zero."""
    for _ in range(times):
        quotient: list[Any] = []
        for tap in taps[: 1 - dilation]:
            quotient.append(dilation * tap - sum(quotient[1 - dilation :]))
        taps = quotient
    return taps


def _log_radius(matrix: Any) -> tuple[arb, arb]:
    """Bounds on log rho, from |trace M^n| / size <= rho^n <= |M^n| at n = 1, 2, 4, ..."""
    size = matrix.nrows()
    small, large = arb.neg_inf(), arb.pos_inf()
    for squarings in range(SQUARINGS + 1):
        norm = sum((entry.abs_upper() for entry in matrix.entries()), arb(0))
        below, above = ((abs(matrix.trace()) / size).log(), norm.log())
        if above.is_finite():
            large = above / 2**squarings
        if not below.is_finite() and small.is_finite():
            break
        if below.is_finite():
            small = below / 2**squarings
        matrix = matrix * matrix
    return small, large
