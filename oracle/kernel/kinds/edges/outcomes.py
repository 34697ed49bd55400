"""The properties of a table of edge filters, with the signs and the scale of the exact rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from flint import arb

from ..... import properties
from .....properties import Outcome, Status
from .....reference.algebra.balls import widened
from .....reference.algebra.dense import Matrix, matrix
from .....reference.algebra.fields import Balls
from .....reference.algebra.radicals import enclosure
from .....reference.interval.listing import named_matrices
from .....reference.interval_bank import IntervalBank
from ....base.figures import figure
from ...errors import Measured

_BANDS = {"H": "scaling_rows", "G": "wavelet_rows"}


def outcomes_of(
    bank: IntervalBank, rows: Sequence[Measured], flipped: frozenset[int], is_close: bool, bits: int
) -> dict[str, Outcome]:
    """`is_close` says that the exact bank is as near as the table is accurate. It supplies absent bands."""
    checks: dict[str, Callable[[IntervalBank], Outcome]] = {
        "biorthogonality" if bank.dual else "orthogonality": (
            properties.biorthogonality if bank.dual else properties.orthogonality
        ),
        "completeness": properties.completeness,
        "polynomial_reproduction": properties.polynomial_reproduction,
    }
    if {each.placement.role for each in rows} < set(named_matrices(bank)):
        del checks["completeness"]
    printed = _with_given_rows(bank, rows, flipped, Balls(bits), blur=False)
    judged = bank if is_close else _with_given_rows(bank, rows, flipped, Balls(bits), blur=True)
    outcomes = {
        name: replace(check(judged), residual=check(printed).residual) for name, check in checks.items()
    }
    if not is_close:  # the check knows only the exact bank's edge coefficients, and others might do
        outcomes["polynomial_reproduction"] = Outcome(Status.UNDECIDED)
    return outcomes | {"staggered_support": properties.staggered_support(judged)}


def accuracy_by_band(rows: Sequence[Measured]) -> Iterator[tuple[str, Outcome]]:
    """Whether the rows are within their tolerance. Wavelet rows are often far less accurate."""
    for letter, name in _BANDS.items():
        if taps := [tap for each in rows if each.placement.role[-1] == letter for tap in each.taps]:
            status = Status.REFUTED if any(tap.is_off for tap in taps) else Status.UNDECIDED
            status = Status.PROVED if all(tap.is_within for tap in taps) else status
            yield name, Outcome(status, details={"max_error": figure(max(tap.error for tap in taps))})


def _with_given_rows(
    bank: IntervalBank, rows: Sequence[Measured], flipped: frozenset[int], balls: Balls, blur: bool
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
        for each in rows:
            band, scale = bands[each.placement.role], arb(each.placement.square).rsqrt() * each.placement.sign
            for (j,), tap in zip(each.coordinates, each.taps, strict=True):
                if 0 <= j < band.ncols():
                    value = widened(tap.found.value, tap.tolerance + tap.radius if blur else 0) * scale
                    band[each.placement.mask, j] = -value if j in flipped else value
    return side(bank, "", bank.dual and side(bank.dual, "dual_", None))
