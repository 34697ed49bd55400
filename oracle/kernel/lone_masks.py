"""The Sobolev exponent of a lowpass that belongs to no bank which the kernel could prove."""

from dataclasses import replace
from fractions import Fraction
from math import prod

from flint import fmpq, fmpq_mat

from ... import properties
from ...properties import Outcome, Status
from ...properties.jets import powers
from ...properties.refinable import with_dilation
from ...properties.smoothness import ceiling
from ...reference.algebra.balls import midpoint, rational
from ...reference.algebra.fields import RATIONALS, Element
from ...reference.algebra.laurent import Laurent
from ...reference.algebra.matrix import LaurentMatrix, cosets
from ...reference.algebra.radicals import enclosure
from ...reference.bank import FilterBank
from ..base.figures import counted
from ..model.decimals import is_plainly_exact
from ..model.table import Geometry, Number, Table
from .exponents import exponents
from .parts import frame_of
from .tolerance import COARSEST, accuracy_of

MOST_RULES = 16  # that rounded taps are given


def own_exponent(table: Table, digits: int | None) -> dict[str, Outcome]:
    """That of the first filter, or nothing if it is no lowpass with a sum rule.

    Rounded scalar taps stand for the nearest mask that has exactly the sum rules which they have to their
    digits.
    """
    given, geometry = table.filters[0], table.geometry or Geometry(2, 1, 1)
    frame, size = frame_of(given), geometry.multiplicity
    is_lowpass = len(table.filters) == 1 or given.band == "lo" or given.name == "p"
    is_formed = len(frame.offset) == geometry.dimension and frame.shape[geometry.dimension :] == (
        size,
    ) * 2 * (size > 1)
    if table.form or not (is_lowpass and is_formed):
        return {}
    room = max(accuracy_of(table, digits).for_filter(given).before_matching(given.taps))
    largest = max(abs(tap.value) for tap in given.taps)
    # Short decimals are meant as they stand.
    is_exact = not room or all(map(is_plainly_exact, given.taps))
    is_coarse = not is_exact and room > COARSEST * largest
    taps = frame.nested([_value(tap, is_exact) for tap in given.taps])
    printed = with_dilation(FilterBank.from_taps([taps], dimension=geometry.dimension), geometry.dilation)
    if printed is None:
        return {}
    room *= max(abs(midpoint(enclosure(x, 64))) for x in printed.lowpass.coefficients()) / largest
    around = printed if is_exact else printed.within(room)
    if properties.approximation_order(around).status is Status.REFUTED:
        return {}
    if is_coarse:
        reason = "so few digits do not tell its sum rules: give more, or fractions"
        return {"sobolev_exponent": Outcome(Status.UNDECIDED, details={"reason": reason})}
    if is_exact or size > 1 or printed.field != RATIONALS:
        return exponents(printed, around)
    exact, order = printed, 0
    while order < MOST_RULES and (nearer := _with_sum_rules(printed, order + 1, room)):
        exact, order = nearer, order + 1
    ((name, outcome),) = exponents(exact, around).items()
    details = {
        "reason": f"of an exact mask within the tolerance with {counted(order, 'sum rule')}",
        **outcome.details,
    }
    if outcome and ceiling(around, fmpq(order)) is None:
        # Unstable shifts can give smoothness without sum rules, and rounding destroys that.
        reason = f"{details['reason']}, but others may be smoother"
        return {name: Outcome(Status.UNDECIDED, details={**details, "reason": reason, "upper": None})}
    return {name: replace(outcome, details=details)}


def _value(tap: Number, is_exact: bool) -> Element:
    if tap.formula:
        return tap.formula.exact
    is_short = is_exact and tap.binary and tap.place is not None and tap.digits <= 2
    return rational(Fraction(tap.text)) if is_short else tap.value


def _with_sum_rules(bank: FilterBank, order: int, room: fmpq) -> FilterBank | None:
    """The nearest scalar mask on the same points with so many sum rules. None if a tap moves beyond `room`.

    All cosets have the same moments. That is a linear system C x = 0, on whose null space the taps are
    projected.
    """
    terms = bank.lowpass[0, 0].terms
    first, *others = cosets(bank.dilation, bank.dimension)
    own = {k: tuple(n % bank.dilation for n in k) for k in terms}
    rows = [
        [prod(map(pow, k, power)) * ((own[k] == coset) - (own[k] == first)) for k in terms]
        for degree in range(order)
        for power in powers(degree, bank.dimension)
        for coset in others
    ]
    echelon, rank = fmpq_mat(rows).rref()
    system, taps = fmpq_mat(echelon.tolist()[:rank]), fmpq_mat([[x] for x in terms.values()])
    move = system.transpose() * (system * system.transpose()).solve(system * taps)
    if max(map(abs, move.entries())) > room:
        return None
    mask = Laurent(RATIONALS, bank.dimension, dict(zip(terms, (taps - move).entries(), strict=True)))
    return with_dilation(FilterBank((LaurentMatrix([[mask]]),), None, bank.dilation), bank.dilation)
