"""Scope: real scalar banks in one variable, with any number of channels."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from ..reference.algebra.balls import bounds, fraction
from ..reference.algebra.determinants import laurent_determinant
from ..reference.algebra.fields import RATIONALS
from ..reference.algebra.laurent import Laurent
from ..reference.algebra.matrix import LaurentMatrix
from ..reference.algebra.rounding import TWO, floor_log
from ..reference.algebra.torus import has_no_zero
from ..reference.bank import FilterBank
from ..reference.errors import whole_number
from .frame_operator import SCALAR_ONLY, Decimations, decimations_of, frame_operator, is_scalar
from .outcome import Outcome, Status, not_applicable
from .scope import shift_invariant

MOST_DIGITS = 50
GUARD_BITS = 12


@shift_invariant
def frame_bounds(bank: FilterBank, decimations: Decimations = None, digits: int = 6) -> Outcome:
    """The shifts of the synthesis filters are a frame: A |x|^2 <= sum <x, g>^2 <= B |x|^2 with A > 0.

    The best A lies from `lower` to `lower_at_most`, and the best B from `upper_at_least` to `upper`. Each is
    known to about 10^-digits of B, unless the taps are wider balls. They are the extreme eigenvalues of the
    polyphase Gram matrix on the circle, for one level and for the masks in their own scale.
    """
    if not is_scalar(bank) or not bank.field.real:
        return not_applicable(SCALAR_ONLY + ", with real taps")
    share = fmpq(1, 10 ** whole_number("digits", digits, 1, MOST_DIGITS))
    rows = frame_operator(bank.synthesis, bank.synthesis, decimations_of(bank, decimations))
    size = bank.field.upper_bound([row[(0,)] for row in rows])
    if not size.is_finite() or size.is_zero():
        return Outcome(Status.REFUTED if size.is_zero() else Status.UNDECIDED)
    width = share * bounds(size)[1]
    gram, blur = _rounded_gram(rows, TWO ** (floor_log(width, 2) - GUARD_BITS), digits)
    least, most = _least_eigenvalue(gram, width), _least_eigenvalue(gram * -1, width)
    ends = {
        "lower": max(least[0] - blur, fmpq()),
        "upper": blur - most[0],
        "lower_at_most": least[1] + blur,
        "upper_at_least": -most[1] - blur,
    }
    status = Status.PROVED if ends["lower"] else _without_a_margin(rows)
    return Outcome(status, details={name: fraction(x) for name, x in ends.items()})


def _gram(rows: Sequence[Laurent]) -> LaurentMatrix:
    period = len(rows)
    return LaurentMatrix(
        [row.shifted((p,)).downsampled(period, (q,)) for q in range(period)] for p, row in enumerate(rows)
    )


def _rounded_gram(rows: Sequence[Laurent], unit: fmpq, digits: int) -> tuple[LaurentMatrix, fmpq]:
    """A Hermitian matrix of short rationals, and how far its eigenvalues may be from the true ones (Weyl)."""
    period = len(rows)
    terms: list[dict[tuple[int, ...], fmpq]] = [{} for _ in rows]
    blurs = [fmpq()] * period
    # Entry (p, p + d) equals entry (p + d, p), so the lags from 0 on say all.
    for p, row in enumerate(rows):
        for (d,), x in row.terms.items():
            if d >= 0:
                low, high = bounds(row.field.enclose(x, 4 * digits + 64))
                value = ((low + high) / (2 * unit) + fmpq(1, 2)).floor() * unit
                for phase, lag in {(p, d), ((p + d) % period, -d)}:
                    terms[phase][(lag,)] = value
                    blurs[phase] += max(high - value, value - low)
    return _gram([Laurent(RATIONALS, 1, each) for each in terms]), max(blurs)


def _least_eigenvalue(gram: LaurentMatrix, width: fmpq) -> tuple[fmpq, fmpq]:
    """Bounds on its minimum over the circle, by bisection from Gershgorin's bound and the diagonal's mean."""
    means = [row[p][(0,)] for p, row in enumerate(gram.rows)]
    spreads = [sum((abs(x) for entry in row for x in entry.terms.values()), fmpq()) for row in gram.rows]
    low, high = min(x + abs(x) - spread for x, spread in zip(means, spreads, strict=True)), min(means)
    while high - low > width:
        middle = (low + high) / 2
        moved = gram - LaurentMatrix.diagonal(Laurent.from_list(RATIONALS, [middle]), gram.shape)
        low, high = (middle, high) if _is_definite(moved) else (low, middle)
    return low, high


def _is_definite(gram: LaurentMatrix) -> bool:
    """Positive at z = 1, and no eigenvalue passes through 0."""
    at_one = gram.at_one()
    minors = (fmpq_mat([row[:n] for row in at_one[:n]]).det() for n in range(1, len(at_one) + 1))
    return all(x > 0 for x in minors) and bool(has_no_zero(laurent_determinant(gram)))


def _without_a_margin(rows: Sequence[Laurent]) -> Status:
    """Whether A > 0, which a rational operator decides however small A is."""
    if rows[0].field != RATIONALS:
        return Status.UNDECIDED
    return Status.PROVED if _is_definite(_gram(rows)) else Status.REFUTED
