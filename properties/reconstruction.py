"""Scope: banks with equally many masks on both sides, at least dilation^d."""

from ..reference.algebra.balls import precision
from ..reference.algebra.laurent import Laurent, Point
from ..reference.algebra.matrix import LaurentMatrix, cosets
from ..reference.bank import FilterBank, Side
from . import on_interval
from .outcome import Outcome, Status, judge, not_applicable, plain
from .scope import on_an_interval


@on_an_interval(on_interval.perfect_reconstruction)
def perfect_reconstruction(bank: FilterBank) -> Outcome:
    """Analysis followed by synthesis returns every signal, with gain 1, after some `delay`."""
    if bank.analysis is None or not bank.channels <= len(bank.analysis) == len(bank.synthesis):
        return not_applicable("it takes all filters of both sides")
    responses = [
        _impulse_response(bank, bank.analysis, coset) for coset in cosets(bank.dilation, bank.dimension)
    ]

    def with_delay(delay: Point) -> Outcome:
        impulse = LaurentMatrix.diagonal(
            Laurent.monomial(bank.field, delay, -bank.channels), bank.lowpass.shape
        )
        defects = [value for response in responses for value in (response + impulse).coefficients()]
        return judge(bank, "perfect_reconstruction", defects, delay=plain(delay))

    first = responses[0][0, 0].terms
    is_zero, gain = bank.field.is_zero, bank.field.element(bank.channels)
    with bank.field.working():
        delays = [k for k, value in first.items() if is_zero(value - gain) is not False]
    survivors = [outcome for outcome in map(with_delay, delays) if outcome.status is not Status.REFUTED]
    if len(survivors) == 1:
        return survivors[0]
    if survivors:
        return Outcome(Status.UNDECIDED, survivors[0].residual)
    # No delay fits. The residual is measured at the peak of the response.
    origin = (0,) * bank.dimension
    with precision(64):
        peak = max(first, key=lambda k: bank.field.enclose(first[k], 64).abs_upper(), default=origin)
    return Outcome(Status.REFUTED, with_delay(peak).residual)


def _impulse_response(bank: FilterBank, analysis: Side, coset: Point) -> LaurentMatrix:
    """dilation^d times the output for an impulse in `coset`, with the impulse moved to 0."""
    met = LaurentMatrix.stacked(analysis).map(lambda entry: entry.on_coset(bank.dilation, coset))
    return met.adjoint() @ LaurentMatrix.stacked(bank.synthesis)
