"""The properties of a table of edge filters, with the signs and the scale of the exact rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from flint import arb

from .... import properties
from ....properties import Outcome, Status
from ....reference.algebra.balls import widened
from ....reference.algebra.dense import Matrix, matrix
from ....reference.algebra.fields import Balls
from ....reference.algebra.radicals import enclosure
from ....reference.interval.listing import named_matrices
from ....reference.interval_bank import IntervalBank
from ...base.figures import figure
from .fitting import Fitting
from .measuring import MeasuredRow

_BANDS = {"H": "scaling_rows", "G": "wavelet_rows"}


def properties_of(
    bank: IntervalBank, fitting: Fitting, rows: Sequence[MeasuredRow], is_close: bool, bits: int
) -> dict[str, Outcome]:
    """`is_close` says that the exact bank is as near as the table is accurate. It supplies absent bands."""
    checks: dict[str, Callable[[IntervalBank], Outcome]] = {
        "biorthogonality" if bank.dual else "orthogonality": (
            properties.biorthogonality if bank.dual else properties.orthogonality
        ),
        "completeness": properties.completeness,
        "polynomial_reproduction": properties.polynomial_reproduction,
    }
    if {fit.role[0] for fit in fitting.fits} < set(named_matrices(bank)):
        del checks["completeness"]
    printed = _with_given_rows(bank, fitting, rows, Balls(bits), blur=False)
    judged = bank if is_close else _with_given_rows(bank, fitting, rows, Balls(bits), blur=True)
    outcomes = {
        name: replace(check(judged), residual=check(printed).residual) for name, check in checks.items()
    }
    if not is_close:  # the check knows only the exact bank's edge coefficients, and others might do
        outcomes["polynomial_reproduction"] = Outcome(Status.UNDECIDED)
    return outcomes | {"staggered_support": properties.staggered_support(judged)}


def accuracy_by_band(fitting: Fitting, rows: Sequence[MeasuredRow]) -> Iterator[tuple[str, Outcome]]:
    """Whether the rows are within their tolerance. Wavelet rows are often far less accurate."""
    for letter, name in _BANDS.items():
        pairs = zip(fitting.fits, rows, strict=True)
        if taps := [tap for fit, row in pairs if fit.role[0][-1] == letter for tap in row.measured.taps]:
            status = Status.REFUTED if any(tap.is_off for tap in taps) else Status.UNDECIDED
            status = Status.PROVED if all(tap.is_within for tap in taps) else status
            yield name, Outcome(status, details={"max_error": figure(max(tap.error for tap in taps))})


def _with_given_rows(
    bank: IntervalBank, fitting: Fitting, rows: Sequence[MeasuredRow], balls: Balls, blur: bool
) -> IntervalBank:
    def enclosed(exact: Matrix) -> Matrix:
        if exact is None:
            return None
        return matrix(
            balls, [[enclosure(x, balls.bits) for x in row] for row in exact.tolist()], exact.ncols()
        )

    def side(exact: IntervalBank, prefix: str, dual: IntervalBank | None) -> IntervalBank:
        known = exact.polynomials
        known = known and replace(known, fine=enclosed(known.fine), coarse=enclosed(known.coarse))
        low, high = bands[prefix + "H"], bands[prefix + "G"]
        return IntervalBank(low, high, None, 2, balls, dual, enclosed(exact.neighbours), known)

    bands = {name: enclosed(each) for name, each in named_matrices(bank).items()}
    with balls.working():
        for fit, row in zip(fitting.fits, rows, strict=True):
            (band, k), scale = fit.role, fit.sign / arb(2).sqrt() ** fit.power
            for tap in row.measured.taps:
                if 0 <= (j := fit.direction * (tap.position - fit.start)) < bands[band].ncols():
                    value = widened(tap.found.value, tap.tolerance + tap.radius if blur else 0) * scale
                    bands[band][k, j] = -value if j in fitting.flipped else value
    return side(bank, "", bank.dual and side(bank.dual, "dual_", None))
