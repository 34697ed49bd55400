"""The rules on scales that all kinds with a customary scale share."""

from collections.abc import Iterator, Sequence
from math import gcd

from flint import fmpq

from ..model.results import Caution
from .errors import Measured
from .kind import Doubt, Remark
from .scales import TOO_NEAR, are_integers, full_scale, nearest_customary, ratio, root_text
from .tolerance import COARSEST

TOO_FEW_TAPS = "too few taps to tell a filter bank from chance"


def customary_square(each: Measured, dilation: int) -> fmpq:
    """The customary scale that is nearest to the filter's."""
    return nearest_customary(each.whole_square, dilation, are_integers([each.strip.filter]))


def scale_remarks(filters: Sequence[Measured], dilation: int, is_named: bool) -> Iterator[Remark]:
    """A scale that is not customary gets a warning. Within 1% of a customary one it may hide a wrong tap."""
    odd = [
        (each, each.whole_square / nearest)
        for each in filters
        if each.whole_square != (nearest := customary_square(each, dilation))
        if not (is_named and are_integers([each.strip.filter]) and full_scale(each.whole_square))
    ]
    for each, square in odd if is_named else ():
        if ratio(square, fmpq(1)) <= TOO_NEAR:
            yield Doubt(f"the scale of {each.name} is within 1% of a customary one, and is not that one")
    yield from (fitted_scale(each.name, dilation, square) for each, square in odd)


def fitted_scale(name: str, dilation: int, square: fmpq) -> Caution:
    """For a filter whose scale is sqrt(square) times a customary one."""
    message = f"the scale of {name} is no power of sqrt({dilation}), but {root_text(square, 5)} times one"
    return Caution("fitted-scale", message)


def not_normalised(name: str) -> Caution:
    """The witness of a pair can take up any scale of one lowpass."""
    return Caution("fitted-scale", f"the taps of {name} or of its dual do not have a customary sum")


def scale_room(each: Measured, tolerance: fmpq | None = None) -> fmpq:
    """By what factor the square of its scale may be off: a fitted one is only known to the tolerance."""
    tolerance = tolerance or max(tap.tolerance for tap in each.taps)
    return (1 + 2 * each.placement.is_estimate * tolerance / each.largest) ** 2


def channel_gains(side: Sequence[Measured]) -> Iterator[Caution]:
    """A warning for each filter on one side of an orthogonal bank whose gain is not that of the first."""
    for each in side[1:]:
        if ratio(each.whole_square, side[0].whole_square) > scale_room(each) * scale_room(side[0]):
            gain = root_text(each.whole_square / side[0].whole_square, 6)
            yield Caution("channel-gain", f"{each.name} has {gain} times the gain of {side[0].name}")


def is_stretched(taps: Sequence[fmpq], tolerances: Sequence[fmpq]) -> bool:
    """Whether it is H(z^g). That has the scaling function phi(x/g)/g, whose norm is not 1 if phi's is."""
    cap = max(map(abs, taps)) * COARSEST
    places = [i for i, tap in enumerate(taps) if abs(tap) > min(tolerances[i], cap)]
    is_one_spike = sum(abs(tap) > cap for tap in taps) < 2
    return not is_one_spike and gcd(*(i - places[0] for i in places)) > 1


def no_vanishing_moment(name: str) -> Caution:
    return Caution(
        "no-vanishing-moment", f"{name} is far from having a zero at pi, so it is no wavelet lowpass"
    )


def round_trip_gain(one: Measured, other: Measured, dilation: int) -> str:
    """Of the channel that these two filters make."""
    sign = "-" * (one.placement.sign != other.placement.sign)
    return sign + root_text(one.whole_square * other.whole_square * dilation**2, 6)
