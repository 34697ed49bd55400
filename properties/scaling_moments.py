"""Scope: scalar banks whose lowpass sum is certainly not zero."""

from collections.abc import Iterator
from itertools import islice

from ..reference.bank import FilterBank
from .jets import moments
from .orders import Degree, judge_orders
from .outcome import Outcome, all_zero, not_applicable
from .scope import shift_invariant


@shift_invariant
def scaling_moments(bank: FilterBank, at_least: int = 2) -> Outcome:
    """The moments 1 to `order` of phi vanish about its centre of mass, as a coiflet's do.

    The first always does. The moments of phi vanish exactly as far as those of its mask.
    """
    if bank.multiplicity > 1 or bank.field.is_zero(bank.lowpass[0, 0].at_one()) is not False:
        return not_applicable("it takes a scalar lowpass with a nonzero sum")
    return judge_orders(bank, "scaling_moments", [_central_moments(bank)], at_least)


def _central_moments(bank: FilterBank) -> Iterator[Degree]:
    mask = bank.lowpass[0, 0]
    with bank.field.working():
        centre = [
            sum(tap * k[axis] for k, tap in mask.terms.items()) / mask.at_one()
            for axis in range(bank.dimension)
        ]
        axes = [[k[axis] - middle for k in mask.terms] for axis, middle in enumerate(centre)]
    width = max(1, *(high - low for low, high in zip(*mask.box(), strict=True)))
    yield Degree(True)
    for degree, sums in enumerate(islice(moments(mask, axes), 2, len(mask.terms) + 2), 2):
        yield Degree(all_zero(bank, sums), sums, bank.channels * width**degree)
