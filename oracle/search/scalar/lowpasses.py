"""Chooses, among the filters of a table outside the catalogue, the one or two lowpass masks behind them."""

from collections.abc import Sequence
from itertools import product

from flint import fmpq

from ...kernel.kinds.two_channel.lowpass import Lowpass, best_lag, normalised
from .overlay import place
from .resemblance import Resemblance, resemblance
from .target import Mask, shape_of


def lowpasses_of(filters: Sequence[Lowpass], copies: Resemblance) -> list[Lowpass]:
    """One mask, scaled as if orthogonal; or two, scaled and aligned as if biorthogonal.

    Filters that resemble each other as much as `copies` are one mask, and the one that best solves the
    equations stands for it. The first filter gives the synthesis mask.
    """
    groups: list[list[Lowpass]] = []
    for each in filters:
        group = next((group for group in groups if _likeness(each, group[0]) >= copies), None)
        if group is None:
            groups.append([each])
        else:
            group.append(each)
    if len(groups) == 1:
        return normalised([min(groups[0], key=lambda each: best_lag(each, each)[0])])
    pairs = (
        normalised(pair)
        for i, group in enumerate(groups)
        for pair in product(group, (each for later in groups[i + 1 :] for each in later))
    )
    return min(pairs, key=lambda pair: best_lag(*pair)[0])


def excess_gain(masks: Sequence[Lowpass]) -> fmpq:
    """The square of the masks' sum at lag 0, over the 4 that it is in a valid bank."""
    return best_lag(masks[0], masks[-1])[2] ** 2 * masks[0].square * masks[-1].square / 4


def _likeness(one: Lowpass, other: Lowpass) -> Resemblance:
    return resemblance(place(shape_of(one), [Mask.of(other)]))
